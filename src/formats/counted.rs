//! 4ti2's format: the numbers of rows and of columns, then the entries row by row.

use super::{Outcome, Reader, Request, is_natural, words};
use crate::input::{RawMatrix, RawRow};

const EXTENSIONS: [&str; 13] =
    ["mat", "lat", "rhs", "sign", "gra", "gro", "mar", "hil", "ray", "cir", "zbas", "chk", "4ti2"];

/// Whether the first line is a header and not a row of two entries.
pub(super) fn applies(reader: &Reader, request: &Request) -> Outcome<bool> {
    let mut lines = reader.lines();
    let first = lines.next().unwrap_or_default();
    let [height, width] = words(first).take(3).collect::<Vec<_>>()[..] else { return Ok(false) };
    if !is_natural(height) || !is_natural(width) {
        return Ok(false);
    }
    if request.has_extension(&EXTENSIONS) {
        return Ok(true);
    }
    let (height, width) = (height.parse::<usize>().ok(), width.parse::<usize>().ok());
    let claimed = height.zip(width).and_then(|(height, width)| height.checked_mul(width));
    let counts_agree = claimed == Some(lines.clone().flat_map(words).count()) && width != Some(0);
    let two_columns = lines.all(|line| words(line).count() == 2);
    match request.width {
        _ if request.has_extension(&["csv", "tsv"]) => Ok(false),
        _ if !two_columns || !counts_agree => Ok(!two_columns && width.is_some()),
        Some(wanted) if width != Some(2) => Ok(wanted != 2),
        _ => Err(reader.fault(
            first,
            "the first line could be a 4ti2 header or a row of two entries",
            "say which, with `format \"4ti2\"` or `format \"plain\"` after the file's name",
        )),
    }
}

pub(super) fn read(reader: &mut Reader) -> Outcome<RawMatrix> {
    let mut entries = reader.lines().flat_map(words);
    let end = &reader.text()[reader.text().trim_end().len()..][..0];
    let (height, width, header) =
        reader.shape(entries.next().unwrap_or(end), entries.next().unwrap_or(end))?;
    let found = entries.clone().count();
    if found != height * width {
        let problem =
            format!("the 4ti2 header promises {height} × {width} entries, but {found} follow");
        let help = "correct the header; if this line is a row, add `format \"plain\"` after the file's name";
        return Err(reader.fault_at(header, &problem, help));
    }
    let mut rows = Vec::new();
    for _ in 0..height {
        let mut row = RawRow::zeros(0, header);
        for word in entries.by_ref().take(width) {
            row.push(reader.number(word)?);
        }
        reader.cells.finish(row, &mut rows)?;
    }
    Ok(RawMatrix { rows, declared_width: Some((width, header)) })
}
