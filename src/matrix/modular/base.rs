//! From p-adic digits to integers, in a few long products.

use crate::matrix::Int;

/// A base p, ready for numbers of up to some length.
pub(in crate::matrix) struct Base {
    /// p, p², p⁴, … as far as the exponent stays at most that length.
    squares: Vec<Int>,
}

impl Base {
    pub fn new(base: Int, length: usize) -> Base {
        let mut squares = vec![base];
        for i in 0..length.max(1).ilog2() as usize {
            squares.push(&squares[i] * &squares[i]);
        }
        Base { squares }
    }

    pub fn power(&self, exponent: usize) -> Int {
        let used = self.squares.iter().enumerate().filter(|(bit, _)| exponent >> bit & 1 == 1);
        used.fold(Int::ONE, |product, (_, square)| &product * square)
    }

    /// Σ dᵢ·pⁱ, for digits of any size and sign.
    pub fn number(&self, digits: impl Iterator<Item = Int>) -> Int {
        let mut parts = Vec::from_iter(digits);
        for (level, power) in self.squares.iter().enumerate() {
            let half = 1 << level;
            for low in (0..parts.len().saturating_sub(half)).step_by(2 * half) {
                let high = std::mem::take(&mut parts[low + half]);
                parts[low].add_mul(&high, power);
            }
        }
        parts.into_iter().next().unwrap_or_default()
    }
}
