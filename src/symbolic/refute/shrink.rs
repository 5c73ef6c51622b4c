//! Makes a counterexample small enough to check by hand.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::halves::Halves;
use crate::check::{Program, SetId};
use crate::linkage::Linkage;
use crate::symbolic::oracle::Instance;

/// Takes every simplification at which the claim still `fails`, trying at most `budget`.
pub(super) fn shrink(
    program: &Program,
    mut best: Instance,
    mut budget: usize,
    fails: &mut dyn FnMut(&Instance) -> bool,
) -> Instance {
    let mut progress = true;
    while progress && budget > 0 {
        progress = false;
        let mut accept = |candidate: &Instance| {
            budget.checked_sub(1).map(|left| budget = left).map(|()| fails(candidate))
        };
        for (class, size) in best.sizes.clone().into_iter().filter(|(_, size)| *size > 1) {
            let moves = (0..size).flat_map(|column| [(column, false), (column, true)]);
            let candidates = moves
                .map(|(column, contract)| without_column(program, &best, class, column, contract));
            let mut verdicts =
                candidates.map_while(|candidate| Some((accept(&candidate)?, candidate)));
            if let Some((_, smaller)) = verdicts.find(|(still_fails, _)| *still_fails) {
                (best, progress) = (smaller, true);
            }
        }
        for (name, value) in best.linkages.clone() {
            let mut current = value.clone();
            for simpler in simplifications(&value).filter(|simpler| size(simpler) < size(&value)) {
                best.linkages.insert(name, simpler.clone());
                let verdict = accept(&best);
                if verdict == Some(true) {
                    (current, progress) = (simpler, true);
                }
                if verdict != Some(false) {
                    break;
                }
            }
            best.linkages.insert(name, current);
        }
    }
    best
}

/// Rows first, then digits, of the form that is printed.
fn size(linkage: &Linkage) -> (usize, u64) {
    let Halves { space, lattice } = Halves::of(linkage);
    let digits = |entry: &BigRational| {
        2 * entry.numer().bits() + u64::from(entry.is_negative()) + 4 * (entry.denom().bits() - 1)
    };
    (space.len() + lattice.len(), space.iter().chain(&lattice).flatten().map(digits).sum())
}

/// The linkage with no rows, without its denominators, without one row, or with one smaller entry.
fn simplifications(linkage: &Linkage) -> impl Iterator<Item = Linkage> {
    let Halves { space, lattice } = Halves::of(linkage);
    let (split, rows) = (space.len(), [space, lattice].concat());
    let build = move |mut space: Vec<Vec<BigRational>>| {
        let lattice = space.split_off(split.min(space.len()));
        Halves { space, lattice }.on(linkage.sets())
    };
    let numerators =
        |row: &Vec<BigRational>| row.iter().map(|entry| entry.numer().clone().into()).collect();
    let coarse = [build(Vec::new()), build(rows.iter().map(numerators).collect())];
    let width = rows.first().map_or(0, Vec::len);
    let whole_rows = (0..rows.len()).map(|i| (i, None));
    let entries = (0..rows.len()).flat_map(move |i| {
        (0..width).flat_map(move |j| (0..3).map(move |way| (i, Some((j, way)))))
    });
    let fine = whole_rows.chain(entries).filter_map(move |(i, change)| {
        let mut row = rows[i].clone();
        match change {
            None => row.fill(BigRational::zero()),
            Some((j, _)) if row[j].is_zero() => return None,
            Some((j, 0)) => row[j].set_zero(),
            Some((j, 1)) => row[j].set_one(),
            Some((j, _)) => row[j] = BigRational::new(row[j].numer() >> 1, row[j].denom().clone()),
        }
        let mut rows = rows.clone();
        rows[i] = row;
        Some(build(rows))
    });
    coarse.into_iter().chain(fine)
}

/// Drops one column from every set of a class, by restriction or by contraction.
fn without_column(
    program: &Program,
    instance: &Instance,
    class: SetId,
    column: usize,
    contract: bool,
) -> Instance {
    let mut smaller = instance.clone();
    smaller.sizes.entry(class).and_modify(|size| *size -= 1);
    let turned = |value: Linkage| if contract { value.dual() } else { value };
    for (&name, value) in &instance.linkages {
        let ids = program[name].ty.sets();
        let stays = ids.iter().zip(value.sets()).flat_map(|(&id, set)| {
            (0..set.size()).map(move |j| j != column || program.sets.class(id) != class)
        });
        let stays: Vec<_> = stays.collect();
        if stays.contains(&false) {
            let cut = |row: Vec<_>| {
                row.into_iter()
                    .zip(&stays)
                    .filter_map(|(entry, stays)| stays.then_some(entry))
                    .collect()
            };
            let value = Halves::of(&turned(value.clone())).map(cut).on(&smaller.sets(program, ids));
            smaller.linkages.insert(name, turned(value));
        }
    }
    smaller
}
