//! Values as literals of the language, with aligned columns.

use std::fmt::{self, Display};

use num_rational::BigRational;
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

/// The entries of some rows as text. The zeros take no room.
pub(crate) struct Entries {
    nonzero: Vec<Vec<(usize, String)>>,
    width: usize,
}

impl Entries {
    pub fn of(rows: &Rows) -> Entries {
        Entries { nonzero: rows.nonzero_strings(), width: width(rows.sets()) }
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

/// The canonical form, as `lk` prints it and reads it.
impl Display for Linkage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (space, lattice) = (&self.space_basis(), &self.lattice_basis());
        match (space.is_empty(), lattice.is_empty()) {
            (true, true) => write!(f, "zero{}", list(self.sets())),
            (false, true) => Literal::new("space", space).fmt(f),
            (true, false) => Literal::new("lattice", lattice).fmt(f),
            (false, false) => {
                let lattice = Literal { indent: 2, ..Literal::new("lattice", lattice) };
                write!(f, "{}\n+ {lattice}", Literal::new("space", space))
            }
        }
    }
}

/// As `lk` prints them and reads them.
impl Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Literal::new("rows", self).fmt(f)
    }
}

/// Displays as `word[S, P] { … }`, a row at a time.
struct Literal<'a> {
    word: &'a str,
    rows: &'a Rows,
    /// The column in which it starts.
    indent: usize,
}

impl<'a> Literal<'a> {
    fn new(word: &'a str, rows: &'a Rows) -> Literal<'a> {
        Literal { word, rows, indent: 0 }
    }
}

impl Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = format!("{}{}", self.word, list(self.rows.sets()));
        if self.rows.is_empty() {
            return write!(f, "{head} {{}}");
        }
        let entries = Entries::of(self.rows);
        let mut widths = vec![1; entries.width];
        for (j, text) in entries.nonzero.iter().flatten() {
            widths[*j] = text.len().max(widths[*j]);
        }
        let margin = self.indent + head.width() + 3;
        let (first, between, last) = if margin > WIDEST_MARGIN && self.rows.len() > 1 {
            ("\n  ", "\n  ".to_owned(), "\n")
        } else {
            (" ", format!("\n{:margin$}", ""), " ")
        };
        write!(f, "{head} {{")?;
        let mut line = String::new();
        for (i, row) in entries.rows().enumerate() {
            let mut cells = row.zip(&widths);
            line.clear();
            for set in self.rows.sets() {
                line.push_str(if line.is_empty() { "" } else { " |" });
                for (text, width) in cells.by_ref().take(set.size()) {
                    let gap = width - text.len() + usize::from(!line.is_empty());
                    line.extend(std::iter::repeat_n(' ', gap));
                    line.push_str(text);
                }
            }
            write!(f, "{}{line}", if i == 0 { first } else { &between })?;
        }
        write!(f, "{last}}}")
    }
}
