//! A Gram matrix as in Nebe and Sloane's catalogue: the line `n 0`, then the lower triangle.

use super::reader::{Parsed, Reader, as_natural, exactly, words};
use crate::input::{RawMatrix, RawRow};

fn size(reader: &Reader) -> Option<usize> {
    let [size, "0"] = exactly(words(reader.lines().next()?))? else { return None };
    as_natural(size)
}

/// Two rows of two entries are a matrix as they stand.
pub(super) fn opens(reader: &Reader) -> bool {
    size(reader).is_some() && !reader.lines().map(|line| words(line).count()).eq([2, 2])
}

/// Row i has i entries, wherever the lines break.
pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let first = reader.lines().next().unwrap_or(reader.end());
    if !reader.request.is_square {
        return Err(reader.fault(
            first,
            "a triangle is only half a matrix",
            "read it with `set X gram from`",
        ));
    }
    let header = size(reader);
    let mut entries = reader.lines().skip(usize::from(header.is_some())).flat_map(words);
    let found = entries.clone().count();
    let size = header.unwrap_or((2 * found).isqrt());
    if size.saturating_mul(size.saturating_add(1)) / 2 != found {
        let problem =
            format!("the lower triangle of a {size} × {size} matrix does not have {found} entries");
        return Err(reader.fault(
            first,
            &problem,
            "give i entries for row i; the file may have been cut short",
        ));
    }
    let mut rows = Vec::new();
    for length in 1..=size {
        let mut row = RawRow::zeros(0, reader.source.span_of(first));
        for word in entries.by_ref().take(length) {
            row.push(reader.number(word)?);
        }
        reader.finish(row, &mut rows)?;
    }
    Ok(RawMatrix { rows, declared_width: None })
}
