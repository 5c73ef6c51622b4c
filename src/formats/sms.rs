//! The SMS format of LinBox: `rows columns M`, lines of `row column value`, then `0 0 0`.

use super::entries::Entries;
use super::reader::{Parsed, Reader, exactly, is_natural, words};
use super::writer::triples;
use crate::input::RawMatrix;
use crate::linkage::{Rows, width};

/// The words for the shape. In place of M, LinBox also takes I, R and P.
fn header(line: &str) -> Option<[&str; 2]> {
    let [height, width, tag] = exactly(words(line))?;
    let is_tag = tag.len() == 1 && "MIRPmirp".contains(tag);
    (is_natural(height) && is_natural(width) && is_tag).then_some([height, width])
}

pub(super) fn is_header(line: &str) -> bool {
    header(line).is_some()
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let mut lines = reader.lines();
    let mut last = lines.next().unwrap_or(reader.text());
    let Some([height, width]) = header(last) else {
        return Err(reader.fault(last, "this is no SMS header", "start with `rows columns M`"));
    };
    let mut entries = Entries::new(reader.shape(height, width)?);
    while let Some(line) = lines.next() {
        last = line;
        if words(line).eq(["0"; 3]) {
            let Some(extra) = lines.next() else { return entries.finish(reader) };
            let problem = "this follows the closing `0 0 0`";
            return Err(reader.fault(extra, problem, "keep one matrix in a file"));
        }
        entries.triple(reader, line)?;
    }
    let help = "end the file with the line `0 0 0`; it may have been cut short";
    Err(reader.fault(last, "the SMS file has no closing line", help))
}

pub(crate) fn write(rows: &Rows) -> String {
    format!("{} {} M{}\n0 0 0", rows.len(), width(rows.sets()), triples(rows).0)
}
