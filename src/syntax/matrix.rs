//! The text between a literal's braces.

use crate::input::{Cells, Code, Diagnostic, RawMatrix, RawRow, is_blank, line_length, prefix};

/// A part of the text between a literal's braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Entry(&'a str),
    Bar(&'a str),
    Comment(&'a str),
    Semicolon,
    LineBreak,
}

pub(super) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    let separates = |c: char| c == ',' || (is_blank(c) && !matches!(c, '\n' | '\r'));
    let in_entry = |c: char| !matches!(c, ',' | ';' | '|' | '#') && !is_blank(c);
    std::iter::from_fn(move || {
        let gap = &rest[..prefix(rest, separates)];
        rest = &rest[gap.len()..];
        if gap.len() > 1 && gap.matches(',').count() > 1 {
            // An entry is missing, which reads as a malformed one.
            return Some(Piece::Entry(gap.trim_matches(is_blank)));
        }
        let (piece, length) = match rest.as_bytes().first()? {
            b'\r' if rest.starts_with("\r\n") => (Piece::LineBreak, 2),
            b'\n' | b'\r' => (Piece::LineBreak, 1),
            b';' => (Piece::Semicolon, 1),
            b'|' => (Piece::Bar(&rest[..1]), 1),
            b'#' => (Piece::Comment(&rest[..line_length(rest)]), line_length(rest)),
            _ => {
                let length = prefix(rest, in_entry);
                (Piece::Entry(&rest[..length]), length)
            }
        };
        rest = &rest[length..];
        Some(piece)
    })
}

/// Reads the text between a literal's braces. Faults go to `errors`, one for each row at most.
pub(super) fn literal(
    body: &str,
    cells: &mut Cells,
    errors: &mut Vec<Diagnostic>,
) -> Option<RawMatrix> {
    const MOST_ERRORS: usize = 5;
    let (mut rows, mut row) = (Vec::new(), None::<RawRow>);
    let (mut faults, mut row_is_faulty) = (Vec::new(), false);
    for piece in pieces(body).chain([Piece::LineBreak]) {
        let outcome = match piece {
            Piece::Comment(_) => Ok(()),
            Piece::Semicolon | Piece::LineBreak => {
                row_is_faulty = false;
                row.take().map_or(Ok(()), |row| cells.finish(row, &mut rows))
            }
            Piece::Entry(_) | Piece::Bar(_) if row_is_faulty => Ok(()),
            Piece::Entry(text) | Piece::Bar(text) => {
                let span = cells.source.span_of(text);
                let row = row.get_or_insert_with(|| RawRow::zeros(0, span));
                row.span.end = span.end;
                if matches!(piece, Piece::Bar(_)) {
                    row.bars.push((row.width(), span));
                    cells.spend(1, span)
                } else {
                    cells.read(text).map(|value| row.push(value))
                }
            }
        };
        if let Err(fault) = outcome {
            let fatal = fault.code == Code::Limit;
            row_is_faulty = true;
            faults.push(fault);
            if fatal || faults.len() == MOST_ERRORS {
                break;
            }
        }
    }
    let sound = faults.is_empty();
    errors.append(&mut faults);
    sound.then_some(RawMatrix { rows, declared_width: None })
}
