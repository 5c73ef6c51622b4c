//! Makes a counterexample small enough to check by hand.

use crate::check::{Program, SetId};
use crate::matrix::{Generators, Int, IntMatrix, Matrix};
use crate::symbolic::oracle::Instance;
use crate::{IndexSet, Linkage};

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
            let candidates = moves.filter_map(|(column, contract)| {
                without_column(program, &best, class, column, contract)
            });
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
    let Generators { space, lattice } = linkage.canonical();
    let entries = space.rows().iter().chain(lattice.numerators().rows()).flatten();
    let digits: u64 = entries.map(|entry| 2 * entry.bits() + u64::from(entry.is_negative())).sum();
    (space.height() + lattice.height(), digits + 4 * lattice.denominator().bits())
}

/// The linkage with no rows, without one row, without its denominator, or with one smaller entry.
fn simplifications(linkage: &Linkage) -> impl Iterator<Item = Linkage> {
    let Generators { space, lattice } = linkage.canonical();
    let (split, width) = (space.height(), space.width());
    let rows = [space.rows(), lattice.numerators().rows()].concat();
    let build = move |mut rows: Vec<Vec<Int>>, denominator: &Int| {
        let lattice =
            Matrix::new(IntMatrix::new(width, rows.split_off(split)), denominator.clone());
        linkage.with_generators(Generators { space: IntMatrix::new(width, rows), lattice })
    };
    let coarse = [
        build(vec![vec![Int::ZERO; width]; rows.len()], &Int::ONE),
        build(rows.clone(), &Int::ONE),
    ];
    let whole_rows = (0..rows.len()).map(|i| (i, None));
    let entries = (0..rows.len()).flat_map(move |i| {
        (0..width).flat_map(move |j| (0..3).map(move |way| (i, Some((j, way)))))
    });
    let fine = whole_rows.chain(entries).filter_map(move |(i, change)| {
        let mut row = rows[i].clone();
        match change {
            None => row.fill(Int::ZERO),
            Some((j, _)) if row[j].is_zero() => return None,
            Some((j, way)) => {
                row[j] = [Int::ZERO, Int::ONE, row[j].div_floor(&2i64.into())][way].clone()
            }
        }
        let mut rows = rows.clone();
        rows[i] = row;
        Some(build(rows, lattice.denominator()))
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
) -> Option<Instance> {
    let mut smaller = instance.clone();
    *smaller.sizes.get_mut(&class)? -= 1;
    for (&name, value) in &instance.linkages {
        let ids = program[name].ty.sets();
        let stays = ids.iter().zip(value.sets()).flat_map(|(&id, set)| {
            (0..set.size()).map(move |j| j != column || program.sets.class(id) != class)
        });
        let columns: Vec<_> = stays.map(|stays| (IndexSet::new("", 1), stays)).collect();
        let all: Vec<_> = columns.iter().map(|(set, _)| set.clone()).collect();
        let kept: Vec<_> =
            columns.into_iter().filter(|(_, stays)| *stays).map(|(set, _)| set).collect();
        let split = value.repartition(&all).ok()?;
        let minor = if contract { split.contract(&kept) } else { split.restrict(&kept) };
        let value = minor.ok()?.repartition(&smaller.sets(program, ids)).ok()?;
        smaller.linkages.insert(name, value);
    }
    Some(smaller)
}
