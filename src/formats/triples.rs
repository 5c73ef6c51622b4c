//! `rows columns count`, then that many lines of `row column value`, as CMR writes a sparse matrix.

use std::collections::HashSet;

use super::entries::{Entries, require_count};
use super::reader::{Parsed, Reader, as_natural, exactly, words};
use crate::input::RawMatrix;

/// Whether a file with no format is this one and not a table of three columns.
///
/// If it reads as both, the sets' sizes decide, or the blank line that CMR puts under the header.
/// Failing those the likelier is taken, with a warning.
pub(super) fn applies(reader: &mut Reader) -> bool {
    let mut lines = reader.lines();
    let first = lines.next().unwrap_or_default();
    let sizes = exactly(words(first).map(as_natural));
    let Some([Some(height), Some(width), Some(count)]) = sizes else { return false };
    let position = |line| {
        let [i, j, _] = exactly(words(line))?;
        as_natural(i).zip(as_natural(j)).filter(|&(i, j)| i <= height && j <= width)
    };
    let found = lines.clone().count();
    if lines.clone().any(|line| position(line).is_none()) {
        return false;
    }
    // Indices from 0 are an error in this format, but too like it to pass in silence as a table.
    let has_zero = lines.clone().filter_map(position).any(|(i, j)| i == 0 || j == 0);
    let sample = lines.clone().take(1000);
    if sample.clone().filter_map(position).collect::<HashSet<_>>().len() < sample.count() {
        return false;
    }
    let breaks_after = |line: &str| {
        let rest = &reader.text()[reader.source.span_of(line).end - reader.source.base..];
        rest[..rest.len() - rest.trim_start().len()].matches('\n').count()
    };
    let is_set_off = count > 1 && breaks_after(first) == 2;
    let is_set_off = is_set_off && lines.next().is_some_and(|line| breaks_after(line) <= 1);
    let help = "say which, with `format \"triples\"` or `format \"plain\"` after the file's name";
    if count != found {
        // A file that was cut short has fewer lines than it promises, and is no table for that.
        let is_table = reader.request.fits(found + 1, 3);
        if has_zero || count > height.saturating_mul(width) {
            return false;
        } else if is_set_off && is_table != Some(true) {
            return true;
        }
        let could_be_sparse = reader.request.fits(height, width) != Some(false);
        if could_be_sparse && (is_set_off || (2..count).contains(&found)) {
            let problem =
                "this is read as a row, but could head a sparse matrix that was cut short";
            reader.warn(first, problem, help);
        }
        return false;
    }
    let applies = match (reader.request.fits(height, width), reader.request.fits(found + 1, 3)) {
        (Some(sparse), Some(dense)) if sparse != dense => return sparse,
        _ if count == 0 || (has_zero && count < 3) => return false,
        _ if is_set_off && !has_zero => return true,
        (sparse, _) => sparse.is_none() && count >= 3 && !has_zero,
    };
    let problem = match applies {
        true => "this is read as the header of a sparse matrix, but could be a row",
        false => "this is read as a row, but could be the header of a sparse matrix",
    };
    reader.warn(first, problem, help);
    applies
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let mut lines = reader.lines();
    let first = lines.next().unwrap_or(reader.end());
    let Some([height, width, count]) = exactly(words(first)) else {
        return Err(reader.fault(first, "this is no header", "start with `rows columns count`"));
    };
    let mut entries = Entries::new(reader.shape(height, width)?);
    let promised = reader.natural(count, "the number of entries")?;
    require_count(reader, first, promised, lines.clone().count())?;
    lines.try_for_each(|line| entries.triple(reader, line))?;
    entries.finish(reader)
}
