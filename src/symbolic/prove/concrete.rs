//! Proves an inclusion that rests on the values of its concrete leaves.
//!
//! The wiring and the concrete leaves of a side evaluate to one linkage G, and the side is G
//! composed with its abstract occurrences. If those can be paired, each with a sign, so that one
//! G lies in the other, so does the side. A set with no size is wired to no concrete matrix, and
//! its columns all behave alike, so one column stands for any number.

use num_rational::BigRational;

use super::builder::Builder;
use super::wiring::{Occurrence, Part, WIDEST, Wiring};
use crate::{IndexSet, Linkage, Rows};

/// Each has two signs to try.
const MOST_PAIRS: usize = 8;

pub(super) fn includes(builder: &Builder, smaller: &Wiring, larger: &Wiring) -> Option<()> {
    let is_abstract =
        |occurrence: &&Occurrence| builder.atoms[occurrence.leaf.atom].value.is_none();
    smaller
        .occurrences
        .iter()
        .chain(&larger.occurrences)
        .find(|occurrence| !is_abstract(occurrence))?;
    let targets: Vec<_> = larger.occurrences.iter().filter(is_abstract).collect();
    (targets.len() <= MOST_PAIRS).then_some(())?;
    // An occurrence left without a partner is taken as free, which only enlarges the smaller side.
    let mut unpaired: Vec<_> = smaller.occurrences.iter().filter(is_abstract).collect();
    let mut partner = |target: &&Occurrence| {
        let fits = |source: &&Occurrence| source.leaf == target.leaf && source.part <= target.part;
        let same_place =
            unpaired.iter().position(|source| fits(source) && source.place == target.place);
        Some(unpaired.remove(same_place.or(unpaired.iter().position(fits))?))
    };
    let sources: Vec<_> = targets.iter().map(&mut partner).collect::<Option<_>>()?;
    let (inner, outer) = (frame(builder, smaller, &sources)?, frame(builder, larger, &targets)?);
    let outer = outer.repartition(inner.sets()).ok()?;
    let owners: Vec<_> = sources
        .iter()
        .enumerate()
        .flat_map(|(i, source)| source.ports.iter().map(move |_| i))
        .collect();
    let holds_with = |signs: usize| {
        let flipped =
            inner.sets().iter().zip(&owners).filter(|(_, owner)| signs >> **owner & 1 == 1);
        let flipped: Vec<_> = flipped.map(|(set, _)| set.clone()).collect();
        inner.negate(&flipped).and_then(|inner| outer.contains(&inner)).unwrap_or(false)
    };
    (0..1 << sources.len()).any(holds_with).then_some(())
}

/// G, on new sets for the ports of `open` in order and then for the outputs.
fn frame(builder: &Builder, wiring: &Wiring, open: &[&Occurrence]) -> Option<Linkage> {
    let sizes: Vec<_> = wiring.sets.iter().map(|&set| builder.program.sets[set].size()).collect();
    let width: usize = sizes.iter().sum();
    (width <= WIDEST).then_some(())?;
    let kept: Vec<_> = open
        .iter()
        .flat_map(|occurrence| &occurrence.ports)
        .chain(&wiring.outputs)
        .copied()
        .collect();
    let order: Vec<_> = kept
        .iter()
        .copied()
        .chain((0..sizes.len()).filter(|variable| !kept.contains(variable)))
        .collect();
    let mut sets: Vec<_> =
        order.iter().map(|&variable| (variable, IndexSet::new("", sizes[variable]))).collect();
    sets.sort_by_key(|(variable, _)| *variable);
    let sets: Vec<_> = sets.into_iter().map(|(_, set)| set).collect();
    let on = |variables: &[usize]| {
        variables.iter().map(|&variable| sets[variable].clone()).collect::<Vec<_>>()
    };

    let mut rows = Vec::new();
    for equation in &wiring.equations {
        let size = equation.terms().next().map_or(0, |(variable, _)| sizes[variable]);
        let entry = |k, variable, j| {
            if j == k { equation.coefficient(variable) } else { BigRational::default() }
        };
        let row = |k| {
            (0..sizes.len())
                .flat_map(|v| (0..sizes[v]).map(move |j| entry(k, v, j)))
                .collect::<Vec<_>>()
        };
        rows.extend((0..size).map(row));
    }
    let mut frame = Linkage::space(&Rows::new(&sets, rows).ok()?).complement();
    for occurrence in &wiring.occurrences {
        let Some(value) = &builder.atoms[occurrence.leaf.atom].value else { continue };
        let value = if occurrence.leaf.dual { value.dual() } else { value.clone() };
        let value = match occurrence.part {
            Part::Vector => value.vector_part(),
            Part::Whole => value,
            Part::Span => value.span(),
        };
        frame = frame.matched(&value.repartition(&on(&occurrence.ports)).ok()?);
    }
    frame.restrict(&on(&kept)).ok()
}
