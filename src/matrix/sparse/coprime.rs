//! Congruences to several moduli, taken apart.
//!
//! Let each column to be eliminated have a modulus, and let the lcm M of the moduli be a product of
//! coprime factors q. The combinations of the rows that meet all the congruences are the sum, over
//! the q, of M/q times those that meet them modulo q. Each of these problems has only the columns
//! whose moduli meet q, and a pivot row vanishes there instead of filling the others.

use std::collections::{BTreeMap, BTreeSet};

use super::Entry;
use super::active::shorten;
use super::block::Block;
use crate::matrix::Int;
use crate::progress::{checkpoint, require_cells};

/// Each factor costs a pass over the block.
const MOST_FACTORS: usize = 256;

/// Blocks whose remaining rows together generate those of `block`. `None` unless each column to be
/// eliminated has a modulus, and those have several coprime factors.
pub(super) fn split(block: &Block) -> Option<Vec<Block>> {
    let moduli = &block.moduli()[..block.count];
    if moduli.iter().any(Int::is_zero) {
        return None;
    }
    let distinct: BTreeSet<_> = moduli.iter().collect();
    let base = coprime_base(distinct.iter().copied()).filter(|base| base.len() > 1)?;
    let whole = distinct.iter().fold(Int::ONE, |lcm, modulus| lcm.lcm(modulus));
    let mut stored = 0;
    let piece = |factor: &Int| {
        let parts: BTreeMap<_, _> = distinct.iter().map(|&m| (m, part(m, factor))).collect();
        let moduli: Vec<_> = moduli.iter().map(|modulus| &parts[modulus]).collect();
        let reduced = |(j, x): &Entry| {
            let mut x = x.clone();
            moduli.get(*j).into_iter().for_each(|modulus| shorten(&mut x, modulus));
            (!x.is_zero()).then_some((*j, x))
        };
        let rows = block.rows.iter().map(|row| Vec::from_iter(row.iter().filter_map(reduced)));
        let own = moduli.iter().enumerate().filter(|(_, modulus)| !modulus.is_one());
        let own = own.map(|(j, &modulus)| vec![(j, modulus.clone())]);
        let rows: Vec<_> = rows.filter(|row| !row.is_empty()).chain(own).collect();
        stored += rows.iter().map(Vec::len).sum::<usize>();
        require_cells(stored);
        checkpoint();
        let scale = &block.scale * &whole.div_exact(&part(&whole, factor));
        Block::new(block.columns.clone(), block.count, rows, scale)
    };
    Some(base.iter().map(piece).collect())
}

/// The largest power of `factor` that divides `number`.
fn part(number: &Int, factor: &Int) -> Int {
    let (mut power, mut rest) = (Int::ONE, number.clone());
    while let (quotient, Int::Small(0)) = rest.div_mod_floor(factor) {
        power *= factor;
        rest = quotient;
    }
    power
}

/// Coprime numbers above 1 of whose powers each of the positive `numbers` is a product, unless
/// there are too many.
fn coprime_base<'a>(numbers: impl Iterator<Item = &'a Int>) -> Option<Vec<Int>> {
    let (mut base, mut pending) = (Vec::<Int>::new(), Vec::new());
    for number in numbers {
        pending.push(number.clone());
        while let Some(x) = pending.pop() {
            checkpoint();
            if x.is_one() {
                continue;
            }
            match base.iter().map(|b| b.gcd(&x)).enumerate().find(|(_, gcd)| !gcd.is_one()) {
                Some((i, gcd)) => {
                    pending.extend([x.div_exact(&gcd), base.swap_remove(i).div_exact(&gcd), gcd]);
                }
                None if base.len() == MOST_FACTORS => return None,
                None => base.push(x),
            }
        }
    }
    Some(base)
}
