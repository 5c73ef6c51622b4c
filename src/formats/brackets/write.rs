//! Bracketed matrices for gp, Sage and fplll.

use crate::formats::writer::{Gram, Unfit, dense, grams, require_integers};
use crate::linkage::{IndexSet, Rows, width};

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
