//! What Octave's `save` writes by default: comments that describe a variable, then its entries.

use super::entries::{Entries, Order, listed, require_count};
use super::reader::{Parsed, Reader, all_lines, exactly, words};
use crate::input::{RawMatrix, excerpt};
use crate::matrix::Int;

/// The values of the lines `# key: value`.
fn values<'a>(text: &'a str, key: &str) -> impl Iterator<Item = &'a str> {
    all_lines(text).filter_map(move |line| {
        let rest = line.strip_prefix(['#', '%'])?.trim_start().strip_prefix(key)?;
        Some(rest.strip_prefix(':')?.trim_start())
    })
}

/// Whether the first lines describe a variable.
pub(super) fn opens(text: &str) -> bool {
    let has = |key| all_lines(text).take(50).any(|line| values(line, key).next().is_some());
    let is_described = ["rows", "ndims", "size", "length", "elements"].into_iter().any(has);
    has("type") && has("name") && (is_described || text.starts_with("# Created by Octave"))
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let (text, end) = (reader.text(), reader.end());
    let value = |reader: &Reader, key| {
        let help = "save the matrix again, with `save -text a.txt A`";
        let missing = || reader.fault(&text[..0], &format!("the header has no `# {key}:`"), help);
        values(text, key).next().ok_or_else(missing)
    };
    let written = value(reader, "type")?;
    let is_precision = |word: &&str| {
        let is_integer = word.trim_start_matches('u').starts_with("int");
        is_integer || ["global", "float", "bool"].contains(word)
    };
    let kind: Vec<_> = words(written).filter(|word| !is_precision(word)).take(3).collect();
    if !matches!(
        kind[..],
        [] | ["scalar" | "matrix"] | ["sparse" | "diagonal" | "permutation", "matrix"]
    ) {
        let problem = format!("an Octave value of type `{}` cannot be read", excerpt(written, 30));
        let help = "save a real matrix; `A = [A]` makes one of a range";
        return Err(reader.fault(written, &problem, help));
    }
    if let Some(second) = values(text, "name").nth(1) {
        let help = "save one variable in a file, with `save -text a.txt A`";
        return Err(reader.fault(second, "the file holds a second variable", help));
    }
    let shape = |reader: &Reader| reader.shape(value(reader, "rows")?, value(reader, "columns")?);
    let mut lines = reader.lines();
    let all = lines.clone().flat_map(words);
    match kind[..] {
        ["matrix"] if value(reader, "ndims").is_ok() => {
            let sizes = lines.next().unwrap_or(end);
            let Some([height, width]) = exactly(words(sizes)) else {
                let help = "save one page, such as `B = A(:, :, 1)`";
                return Err(reader.fault(sizes, "this array does not have two dimensions", help));
            };
            listed(reader, reader.shape(height, width)?, Order::ByColumns, lines.flat_map(words))
        }
        ["matrix"] => listed(reader, shape(reader)?, Order::ByRows, all),
        ["sparse", _] => {
            let (mut entries, count) = (Entries::new(shape(reader)?), value(reader, "nnz")?);
            let promised = reader.natural(count, "the number of entries")?;
            require_count(reader, count, promised, lines.clone().count())?;
            lines.try_for_each(|line| entries.triple(reader, line))?;
            entries.finish(reader)
        }
        ["diagonal", _] => {
            let mut entries = Entries::new(shape(reader)?);
            let length = entries.shape.height.min(entries.shape.width);
            require_count(reader, written, length, all.clone().count())?;
            for (i, word) in all.enumerate() {
                entries.put((i, i), reader.number(word)?);
            }
            entries.finish(reader)
        }
        ["permutation", _] => {
            let size = value(reader, "size")?;
            let by_columns = value(reader, "orient")? == "c";
            let mut entries = Entries::new(reader.shape(size, size)?);
            require_count(reader, size, entries.shape.height, all.clone().count())?;
            let mut is_taken = vec![false; entries.shape.height];
            for (k, word) in all.enumerate() {
                let (image, _) = entries.position(reader, word, word)?;
                if std::mem::replace(&mut is_taken[image], true) {
                    let problem = format!("the permutation lists {} twice", image + 1);
                    return Err(reader.fault(word, &problem, "list each index once"));
                }
                entries.put(if by_columns { (image, k) } else { (k, image) }, (Int::ONE, Int::ONE));
            }
            entries.finish(reader)
        }
        _ => {
            let shape = reader.allowed(1, 1, reader.source.span_of(written))?;
            listed(reader, shape, Order::ByRows, all)
        }
    }
}
