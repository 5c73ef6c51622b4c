//! The numbers of rows and of columns, then the entries row by row. 4ti2 and LattE put the two
//! numbers on a line, Normaliz's output on two, and FLINT on one line with the entries.

use super::entries::{Order, listed};
use super::reader::{Parsed, Reader, as_natural, exactly, words};
use crate::input::RawMatrix;

const EXTENSIONS: [&str; 13] =
    ["mat", "lat", "rhs", "sign", "gra", "gro", "mar", "hil", "ray", "cir", "zbas", "chk", "4ti2"];

/// Whether the first two numbers are a header and not entries.
pub(super) fn applies(reader: &mut Reader) -> Parsed<bool> {
    let (mut lines, request) = (reader.lines(), reader.request);
    let first = lines.next().unwrap_or_default();
    if lines.clone().next().is_none() && flint_vector(first).is_some() {
        let length = words(first).count();
        return Ok(request.fits(1, length) != Some(true));
    }
    let mut all = reader.lines().flat_map(words);
    let sizes = [all.next(), all.next()].map(|word| word.and_then(as_natural));
    let [Some(height), Some(width)] = sizes else { return Ok(false) };
    let counts_agree = || width > 0 && height.checked_mul(width) == Some(all.clone().count());
    let all_have = |size: usize| lines.clone().all(|line| words(line).count() == size);
    match words(first).take(3).count() {
        1 => {
            let is_header = lines.clone().next().is_some_and(|line| words(line).count() == 1);
            Ok(is_header && !all_have(1) && counts_agree())
        }
        2 if request.has_extension(&EXTENSIONS) || !all_have(2) => Ok(true),
        2 if !counts_agree() => Ok(false),
        2 => match (request.fits(height, width), request.fits(lines.count() + 1, 2)) {
            (Some(counted), Some(plain)) if counted != plain => Ok(counted),
            _ => Err(reader.fault(
                first,
                "the first line could be a 4ti2 header or a row of two entries",
                "say which, with `format \"4ti2\"` or `format \"plain\"` after the file's name",
            )),
        },
        _ if lines.next().is_some() || !counts_agree() => Ok(false),
        _ => Ok(is_flint_matrix(reader, first, height, width)),
    }
}

/// Whether the only line, which has as many entries as its first two numbers promise, is FLINT's.
fn is_flint_matrix(reader: &mut Reader, line: &str, height: usize, width: usize) -> bool {
    let is_spaced = line.split(' ').nth(2) == Some("") && line.matches("  ").count() == 1;
    match (reader.request.fits(height, width), reader.request.fits(1, height * width + 2)) {
        (Some(counted), Some(plain)) if counted != plain => return counted,
        _ if is_spaced || height.min(width) < 2 => return is_spaced,
        _ => {}
    }
    let help = "say which, with `format \"flint\"` or `format \"plain\"` after the file's name";
    reader.warn(line, "the first two numbers are read as entries, but could be the shape", help);
    false
}

/// The length in `3  1 2 3`, as FLINT prints a vector.
fn flint_vector(line: &str) -> Option<usize> {
    let (length, entries) = line.split_once("  ").filter(|(_, rest)| !rest.contains("  "))?;
    as_natural(length).filter(|&length| length > 1 && length == words(entries).count())
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let mut entries = reader.lines().flat_map(words);
    let first = entries.next().unwrap_or(reader.end());
    let only = exactly(reader.lines()).filter(|_| !reader.request.names(&["4ti2"]));
    let shape = match only.and_then(|[line]| flint_vector(line)) {
        Some(length) => reader.allowed(1, length, reader.source.span_of(first))?,
        None => reader.shape(first, entries.next().unwrap_or(reader.end()))?,
    };
    let (height, width, found) = (shape.height, shape.width, entries.clone().count());
    if found != height.saturating_mul(width) {
        let problem = format!("the header promises {height} × {width} entries, but {found} follow");
        let help = "correct the header; if this line is a row, add `format \"plain\"` after the file's name";
        return Err(reader.fault_at(shape.span, &problem, help));
    }
    listed(reader, shape, Order::ByRows, entries)
}
