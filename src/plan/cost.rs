//! The cost model: what a step takes, from the widths, ranks and bit sizes of its operands.
//!
//! Costs are in word operations, about a nanosecond each. They choose an order, and never touch a
//! result.

use super::Node;
use crate::linkage::width;
use crate::matrix::Row;

/// What any step costs, however small.
const OVERHEAD: f64 = 2000.0;

/// The size of a composition of some nodes, if they are in general position. It depends on the
/// nodes alone, not on the order of composing them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    pub width: usize,
    /// The dimensions of the vector part and of the span: each shared column takes one from both.
    /// Here they run on below 0 and above the width.
    space: i64,
    span: i64,
    /// The bit size of the nodes' largest minors: their sum, and the greatest.
    total_bits: f64,
    most_bits: f64,
}

impl Shape {
    /// An abstract node is taken for a relation of half the full rank, with small entries.
    pub fn of(node: &Node) -> Shape {
        let width = width(&node.sets);
        let (space, span, bits) = match node.value.as_ref().map(|value| value.generators()) {
            None => (width / 2, width / 2, width as f64),
            Some(given) => {
                let bits: f64 = given.rows().take(width).map(length_bits).sum();
                (given.space.height().min(width), given.height().min(width), bits)
            }
        };
        Shape { width, space: space as i64, span: span as i64, total_bits: bits, most_bits: bits }
    }

    /// The composition of two shapes that have `shared` columns in common.
    pub fn join(self, other: Shape, shared: usize) -> Shape {
        Shape {
            width: self.width + other.width - 2 * shared,
            space: self.space + other.space - shared as i64,
            span: self.span + other.span - shared as i64,
            total_bits: self.total_bits + other.total_bits,
            most_bits: self.most_bits.max(other.most_bits),
        }
    }

    fn rank(self) -> f64 {
        self.span.clamp(0, self.width as i64) as f64
    }

    /// Bit sizes add up, unless both dimensions have been pushed past their ends. Then many minors
    /// compete, only their common factors remain, and the entries stay as small as one node's.
    fn bits(self) -> f64 {
        let inside = |dimension| (0..=self.width as i64).contains(&dimension);
        if inside(self.space) || inside(self.span) { self.total_bits } else { self.most_bits }
    }

    /// Bringing this many of the columns to canonical form.
    pub fn minor_cost(self, columns: usize) -> f64 {
        let pivots = self.rank().min(columns as f64);
        OVERHEAD + self.rank() * columns as f64 * entry_cost(pivots, self.bits())
    }
}

/// A rough base-2 logarithm of a row's length.
fn length_bits(row: Row) -> f64 {
    let bits = row.entries.iter().map(|(_, x)| x.bits()).max().unwrap_or(1);
    (bits - 1) as f64 + f64::from(row.entries.len().max(1).ilog2()) / 4.0
}

/// The work on one entry when `pivots` rows act on it and results have `bits` bits. Past a few
/// dozen pivots the modular methods take over, in which one more is cheap.
fn entry_cost(pivots: f64, bits: f64) -> f64 {
    let limbs = bits / 64.0;
    10.0 + (pivots.min(24.0) + pivots / 8.0) * limbs * (4.0 + limbs / 8.0)
}

/// Stacking two operands that have `shared` columns in common, and eliminating those.
pub(super) fn eliminate(a: Shape, b: Shape, shared: usize) -> f64 {
    let (rows, columns) = (a.rank() + b.rank(), (a.width + b.width - shared) as f64);
    let pivots = if shared == 0 { 0.0 } else { rows.min(columns) };
    OVERHEAD + rows * columns * entry_cost(pivots, a.bits() + b.bits())
}

/// Bringing the tail alone to canonical form, and lifting the head through it. This never
/// exceeds [`eliminate`].
pub(super) fn transport(tail: Shape, head: Shape, shared: usize) -> f64 {
    let columns = (tail.width + head.width - shared) as f64;
    let reducing = tail.rank() * entry_cost(tail.rank(), tail.bits());
    let pivots = tail.rank().min(shared as f64);
    let lifting = head.rank() * entry_cost(pivots, tail.bits() + head.bits());
    OVERHEAD + columns * (reducing + 0.75 * lifting)
}
