//! Bracketed matrices. One reader takes the spellings of fplll, NTL, Python, Sage, gp, GAP, Magma,
//! Matlab and Julia, which differ only in their punctuation; the writers are for three of them.

mod calls;
mod lists;
mod scanner;

use self::calls::{at_call, is_call_name, skip_type};
use self::lists::{Parser, closer};
use self::scanner::{Scanner, after_prelude};
use super::reader::{Outcome, Reader};
use super::writer::{Gram, Unfit, dense, grams, require_integers};
use crate::input::RawMatrix;
use crate::linkage::width;
use crate::{IndexSet, Rows};

/// Whether a file with this text is bracketed.
pub(super) fn opens(text: &str) -> bool {
    let mut scanner = Scanner::new(after_prelude(text).0);
    skip_type(&mut scanner);
    closer(scanner.token).is_some() || at_call(&scanner)
}

/// Reads the one matrix in `text`, a slice of the file.
pub(super) fn read<'a>(reader: &mut Reader<'a>, text: &'a str) -> Outcome<RawMatrix> {
    let (value, is_magma) = after_prelude(text);
    let mut scanner = Scanner::new(value);
    // Magma uses the extension `m` too.
    let is_named = reader.request.says(&["matlab", "m", "julia", "jl"]) && !is_magma;
    let is_matlab = skip_type(&mut scanner) || is_named;
    let mut parser = Parser { reader, scanner, matrix: RawMatrix::default(), is_matlab };
    if is_call_name(parser.scanner.token) {
        parser.call(is_magma)?;
    } else if parser.is_nested() {
        parser.nested()?;
    } else {
        let breaks = parser.breaks()?;
        parser.flat(breaks)?;
        // gp and Sage print a matrix as one bracketed row a line. A lone column is one vector.
        if parser.matrix.rows.len() < 2 && !parser.scanner.skip("~") {
            parser.scanner.skip(",");
            while closer(parser.scanner.token).is_some() {
                parser.row()?;
                parser.scanner.skip(",");
            }
        }
    }
    while parser.scanner.skip(";") || parser.scanner.skip(":") {}
    if parser.scanner.token.is_empty() {
        Ok(parser.matrix)
    } else {
        parser.unexpected("the end of the file")
    }
}

/// A matrix, or `[space, lattice]`. A comment after it gives the sets' forms.
pub(crate) fn write_gp(space: Option<&Rows>, lattice: &Rows) -> Result<String, Unfit> {
    let matrix = |rows: &Rows| match rows.len() {
        0 => Ok(format!("matrix(0, {})", width(rows.sets()))),
        1 => dense(rows, ["Mat([", ", ", "", "])"]),
        _ => dense(rows, ["[", ", ", "; ", "]"]),
    };
    let value = match space {
        Some(space) => format!("[{}, {}]", matrix(space)?, matrix(lattice)?),
        None => matrix(lattice)?,
    };
    let spell = |gram: Gram, size: usize| match gram {
        Gram::Scalar(factor) => format!("{factor} * matid({size})"),
        Gram::Diagonal(weights) => format!("matdiagonal([{}])", weights.join(", ")),
        Gram::Dense(rows) => format!("[{}]", joined(&rows, "; ")),
    };
    Ok(with_forms(value, lattice.sets(), [" /* ", " */"], spell))
}

/// A matrix, or `(space, lattice)`. A comment after it gives the sets' forms.
pub(crate) fn write_sage(space: Option<&Rows>, lattice: &Rows) -> Result<String, Unfit> {
    let matrix = |rows: &Rows| match rows.len() {
        0 => Ok(format!("matrix(QQ, 0, {})", width(rows.sets()))),
        _ => dense(rows, ["matrix(QQ, [[", ", ", "], [", "]])"]),
    };
    let value = match space {
        Some(space) => format!("({}, {})", matrix(space)?, matrix(lattice)?),
        None => matrix(lattice)?,
    };
    let spell = |gram: Gram, size: usize| match gram {
        Gram::Scalar(factor) => format!("{factor} * identity_matrix(QQ, {size})"),
        Gram::Diagonal(weights) => format!("diagonal_matrix(QQ, [{}])", weights.join(", ")),
        Gram::Dense(rows) => format!("matrix(QQ, [[{}]])", joined(&rows, "], [")),
    };
    Ok(with_forms(value, lattice.sets(), ["  # ", ""], spell))
}

/// fplll takes integers, and measures them by the usual dot product. A multiple of that gives the
/// same reductions and the same nearest vectors.
pub(crate) fn write_fplll(rows: &Rows) -> Result<String, Unfit> {
    let form = crate::linkage::Form::of(rows.sets());
    if form.is_some_and(|form| form.as_scalar().is_none()) {
        return Err(Unfit::Form);
    }
    require_integers(rows)?;
    if rows.is_empty() { Ok("[]".into()) } else { dense(rows, ["[[", " ", "]\n[", "]\n]"]) }
}

fn joined(rows: &[Vec<String>], between: &str) -> String {
    rows.iter().map(|row| row.join(", ")).collect::<Vec<_>>().join(between)
}

fn with_forms(
    mut text: String,
    sets: &[IndexSet],
    [open, close]: [&str; 2],
    spell: impl Fn(Gram, usize) -> String,
) -> String {
    for (set, gram) in grams(sets) {
        text += &format!("{open}the Gram matrix of {set} is {}{close}", spell(gram, set.size()));
    }
    text
}
