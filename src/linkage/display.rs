//! Values as literals of the language, with aligned columns.

use std::fmt::{self, Display};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use unicode_width::UnicodeWidthStr;

use crate::linkage::{Linkage, Rows, list, width};
use crate::matrix::Int;

/// Rows that would start further right than this go on lines of their own.
pub(crate) const WIDEST_MARGIN: usize = 48;

/// `3` or `-7/2`.
pub(crate) fn number_text(number: &BigRational) -> String {
    let [numerator, denominator] = [number.numer(), number.denom()].map(|n| Int::from(n.clone()));
    if denominator.is_one() { numerator.to_string() } else { format!("{numerator}/{denominator}") }
}

/// [`number_text`], but that with some `digits` a number that is not whole is a decimal of so many
/// significant digits, after `≈` if that rounds it. A half rounds away from zero.
pub(crate) fn rounded_text(number: &BigRational, digits: Option<usize>) -> String {
    let Some(digits) = digits.filter(|_| !number.is_integer()).map(|digits| digits.max(1) as i64)
    else {
        return number_text(number);
    };
    let [size, denominator] = [number.numer(), number.denom()].map(|n| Int::from(n.clone()).abs());
    let power = |exponent: i64| Int::from(BigInt::from(10).pow(exponent.max(0) as u32));
    // The power of ten of the leading digit, from below: log₁₀ 2 is between 0.30102 and 0.30103.
    let bits = size.bits() as i64 - denominator.bits() as i64 - 1;
    let mut exponent = (bits * if bits < 0 { 30_103 } else { 30_102 }).div_euclid(100_000);
    let (text, is_exact) = loop {
        let shift = digits - 1 - exponent;
        let (above, below) = (&size * &power(shift), &denominator * &power(-shift));
        let (whole, rest) = above.div_mod_floor(&below);
        let text = if &rest + &rest >= below { &whole + &Int::ONE } else { whole }.to_string();
        if text.len() as i64 <= digits {
            break (text, rest.is_zero());
        }
        exponent += (text.len() as i64 - digits - 1).max(1);
    };
    let text = if is_exact { text.trim_end_matches('0') } else { &text };
    let pointed =
        |at: usize| format!("{}.{}", &text[..at], &text[at..]).trim_end_matches('.').to_owned();
    let body = match exponent {
        -5..0 => format!("0.{}{text}", "0".repeat((-exponent - 1) as usize)),
        0.. if exponent < text.len() as i64 => pointed(exponent as usize + 1),
        _ => format!("{}e{exponent}", pointed(1)),
    };
    format!(
        "{}{}{body}",
        if is_exact { "" } else { "≈" },
        if number.is_negative() { "-" } else { "" }
    )
}

/// The entries of some rows as text. The zeros take no room.
pub(crate) struct Entries {
    nonzero: Vec<Vec<(usize, String)>>,
    width: usize,
}

impl Entries {
    pub fn of(rows: &Rows) -> Entries {
        Entries { nonzero: rows.nonzero_strings(), width: width(rows.sets()) }
    }

    fn rounded(rows: &Rows, digits: usize) -> Entries {
        let row = |i| rows.nonzeros(i).map(|(j, x)| (j, rounded_text(&x, Some(digits)))).collect();
        Entries { nonzero: (0..rows.len()).map(row).collect(), width: width(rows.sets()) }
    }

    /// All the entries, a row at a time.
    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &str>> {
        self.nonzero.iter().map(|row| {
            let mut rest = row.iter().peekable();
            (0..self.width)
                .map(move |j| rest.next_if(|(at, _)| *at == j).map_or("0", |(_, text)| text))
        })
    }
}

/// The canonical form, as `lk` prints it and reads it. A precision, as in `{:.6}`, shows fractions as
/// decimals of so many significant digits.
impl Display for Linkage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (space, lattice) = (&self.space_basis(), &self.lattice_basis());
        match (space.is_empty(), lattice.is_empty()) {
            (true, true) => write!(f, "zero{}", list(self.sets())),
            (false, true) => write_literal(f, "space", space, 0),
            (true, false) => write_literal(f, "lattice", lattice, 0),
            (false, false) => {
                write_literal(f, "space", space, 0)?;
                f.write_str("\n+ ")?;
                write_literal(f, "lattice", lattice, 2)
            }
        }
    }
}

/// As `lk` prints them and reads them.
impl Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_literal(f, "rows", self, 0)
    }
}

/// Writes `word[S, P] { … }`, a row at a time, for a start in column `indent`.
fn write_literal(
    f: &mut fmt::Formatter<'_>,
    word: &str,
    rows: &Rows,
    indent: usize,
) -> fmt::Result {
    let head = format!("{word}{}", list(rows.sets()));
    if rows.is_empty() {
        return write!(f, "{head} {{}}");
    }
    let entries = match f.precision() {
        Some(digits) => Entries::rounded(rows, digits),
        None => Entries::of(rows),
    };
    let length =
        |text: &str| text.len() - if text.starts_with('≈') { '≈'.len_utf8() - 1 } else { 0 };
    let mut widths = vec![1; entries.width];
    for (j, text) in entries.nonzero.iter().flatten() {
        widths[*j] = length(text).max(widths[*j]);
    }
    let margin = indent + head.width() + 3;
    let (first, between, last) = if margin > WIDEST_MARGIN && rows.len() > 1 {
        ("\n  ", "\n  ".to_owned(), "\n")
    } else {
        (" ", format!("\n{:margin$}", ""), " ")
    };
    write!(f, "{head} {{")?;
    let mut line = String::new();
    for (i, row) in entries.rows().enumerate() {
        let mut cells = row.zip(&widths);
        line.clear();
        for set in rows.sets() {
            line.push_str(if line.is_empty() { "" } else { " |" });
            for (text, width) in cells.by_ref().take(set.size()) {
                let gap = width - length(text) + usize::from(!line.is_empty());
                line.extend(std::iter::repeat_n(' ', gap));
                line.push_str(text);
            }
        }
        write!(f, "{}{line}", if i == 0 { first } else { &between })?;
    }
    write!(f, "{last}}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_have_their_digits_and_say_if_they_round() {
        let cases = [
            ("47/22", "≈2.14"),
            ("-1/3", "≈-0.333"),
            ("1/8", "0.125"),
            ("1/2", "0.5"),
            ("1/16", "0.0625"),
            ("1999/2", "≈1.00e3"),
            ("9995/10000", "≈1.00"),
            ("201/2", "≈101"),
            ("123456", "123456"),
            ("1/3000000", "≈3.33e-7"),
            ("1/1000", "0.001"),
            ("100000001/1000", "≈1.00e5"),
        ];
        for (number, text) in cases {
            assert_eq!(rounded_text(&number.parse().unwrap(), Some(3)), text);
        }
    }
}
