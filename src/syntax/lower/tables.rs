//! Matrices: written out, computed, diagonal or in a file.

use super::{Lowering, Parsed, inside, next, parts};
use crate::input::{Code, Diagnostic, Fraction, RawMatrix, RawRow, Span};
use crate::syntax::ast::{Entries, Entry, Family, FileRef, Layout, Repeated, Row, Table};
use crate::syntax::grammar::Rule;
use crate::syntax::matrix::{Piece, pieces};
use crate::syntax::spelling::is_name;

/// More faults than this in one matrix would only bury the first.
const MOST_ERRORS: usize = 5;

impl Lowering<'_> {
    pub(super) fn table(&mut self, pair: Parsed) -> Table {
        let span = self.span(&pair);
        let mut parts = parts(pair);
        let layout =
            match parts.next_if(|part| !matches!(part.as_rule(), Rule::matrix | Rule::file)) {
                Some(word) if word.as_rule() == Rule::kw_diagonal => Layout::Diagonal,
                Some(_) => Layout::Sparse,
                None => Layout::Rows,
            };
        self.entries(span, next(&mut parts), layout, parts.next().is_some())
    }

    /// The table at `span`, whose `body` is a matrix or a file.
    pub(super) fn entries(
        &mut self,
        span: Span,
        body: Parsed,
        layout: Layout,
        transposed: bool,
    ) -> Table {
        if body.as_rule() == Rule::file {
            let by_file = transposed && layout == Layout::Rows;
            let entries = Entries::File(self.file(body, by_file));
            return Table { entries, layout, transposed: transposed && !by_file, span };
        }
        let (body, reported) = (inside(&body), self.errors.len());
        let entries = match body.contains(['(', '[']) || body.contains("for") {
            _ if layout == Layout::Diagonal => Entries::Listed(self.diagonal(body)),
            true => Entries::Computed(self.computed(body)),
            false => Entries::Written(self.written(body)),
        };
        let entries = if self.errors.len() == reported { entries } else { Entries::Invalid };
        Table { entries, layout, transposed, span }
    }

    pub(super) fn file(&mut self, pair: Parsed, transposed: bool) -> Box<FileRef> {
        let mut parts = parts(pair);
        let path = self.string(&next(&mut parts));
        let mut file = FileRef { path, format: None, line: None, columns: None, transposed };
        for part in parts {
            let span = self.span(&part);
            let is_repeated = match part.as_rule() {
                Rule::format => {
                    file.format.replace(self.string(&next(&mut super::parts(part)))).is_some()
                }
                Rule::line => file.line.replace(self.name(&part)).is_some(),
                _ => {
                    let columns = self.repeated(super::parts(part), Self::claim);
                    file.columns.replace((columns, span)).is_some()
                }
            };
            if is_repeated {
                let error =
                    Diagnostic::error(Code::Syntax, "this is said twice of the file", "keep one");
                self.errors.push(error.label(span, "again here"));
            }
        }
        Box::new(file)
    }

    /// Hands `take` each piece with its span, and a line break at the end. The rest of a row is
    /// skipped after a fault, for which `take` gives `None`.
    fn each_piece<'t>(
        &mut self,
        body: &'t str,
        mut take: impl FnMut(&mut Self, Piece<'t>, Span) -> Option<()>,
    ) {
        let (reported, mut is_faulty) = (self.errors.len(), false);
        for piece in pieces(body).chain([Piece::LineBreak]) {
            let span = match piece {
                Piece::Comment(_) => continue,
                Piece::Semicolon | Piece::LineBreak => Span::default(),
                _ if is_faulty => continue,
                Piece::Entry(text) | Piece::Bar(text) | Piece::Family(text) => {
                    self.cells.source.span_of(text)
                }
            };
            is_faulty = take(self, piece, span).is_none();
            let faults = &self.errors[reported..];
            if faults.len() >= MOST_ERRORS || faults.last().is_some_and(|e| e.code == Code::Limit) {
                break;
            }
        }
    }

    fn recorded<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }

    fn written(&mut self, body: &str) -> RawMatrix {
        let (mut rows, mut row) = (Vec::new(), None::<RawRow>);
        self.each_piece(body, |this, piece, span| {
            let (Piece::Entry(text) | Piece::Bar(text)) = piece else {
                let finished = row.take().map_or(Ok(()), |row| this.cells.finish(row, &mut rows));
                return this.recorded(finished);
            };
            let row = row.get_or_insert_with(|| RawRow::after(rows.last(), span));
            row.span.end = span.end;
            if let Piece::Bar(_) = piece {
                row.bars.push((row.width(), span));
                return this.spend(span);
            }
            this.fraction(text).map(|value| row.push(value))
        });
        RawMatrix { rows, declared_width: None }
    }

    fn computed(&mut self, body: &str) -> Vec<Repeated<Row>> {
        let (mut rows, mut is_open) = (Vec::<Repeated<Row>>::new(), false);
        self.each_piece(body, |this, piece, span| {
            let was_open = std::mem::take(&mut is_open);
            let text = match piece {
                Piece::Entry(text) | Piece::Bar(text) => text,
                Piece::Family(text) => {
                    let item = rows.last().map(|row| row.item.span);
                    return this.attach(text, rows.last_mut().map(|row| &mut row.family).zip(item));
                }
                _ => return Some(()),
            };
            if !was_open {
                this.spend(span)?;
                rows.push(Row { entries: Vec::new(), bars: Vec::new(), span }.into());
            }
            let row = &mut rows.last_mut()?.item;
            (row.span.end, is_open) = (span.end, true);
            if let Piece::Bar(_) = piece {
                row.bars.push((row.entries.len(), span));
            } else {
                row.entries.push(this.entry(text)?);
            }
            this.spend(span)
        });
        rows
    }

    fn diagonal(&mut self, body: &str) -> Vec<Repeated<Entry>> {
        let (mut entries, mut last) = (Vec::<Repeated<Entry>>::new(), None);
        self.each_piece(body, |this, piece, span| match piece {
            Piece::Entry(text) => {
                entries.push(this.entry(text)?.into());
                last = Some(span);
                this.spend(span)
            }
            Piece::Family(text) => {
                this.attach(text, entries.last_mut().map(|entry| &mut entry.family).zip(last))
            }
            _ => Some(()),
        });
        entries
    }

    /// Gives the family that is written as `text` to the item before it, which is at a span.
    fn attach(&mut self, text: &str, item: Option<(&mut Option<Box<Family>>, Span)>) -> Option<()> {
        let Some((slot @ None, item)) = item else {
            let help = "write the clauses after the row or the entry that they repeat";
            let error = Diagnostic::error(Code::Syntax, "this `for` has nothing to repeat", help);
            return self.recorded(Err(error.label(self.cells.source.span_of(text), "here")));
        };
        let pair = next(&mut self.parse(Rule::matrix_family, text)?);
        *slot = Some(self.family(pair, item));
        Some(())
    }

    fn entry(&mut self, text: &str) -> Option<Entry> {
        if !text.contains(['(', '[']) {
            return self.fraction(text).map(Entry::Number);
        }
        let pair = next(&mut self.parse(Rule::matrix_entry, text)?);
        Some(Entry::Computed(Box::new(self.expression(pair))))
    }

    #[inline]
    fn fraction(&mut self, text: &str) -> Option<Fraction> {
        let read = self.cells.read(text).map_err(|mut error| {
            let is_computed =
                is_name(text.trim_start_matches('-')) || text.contains(['^', '*', '{']);
            if is_computed && text.len() <= 30 {
                error.help += &format!("; a name or a formula goes in round brackets: `({text})`");
            }
            error
        });
        self.recorded(read)
    }

    fn spend(&mut self, span: Span) -> Option<()> {
        let spent = self.cells.spend(1, span);
        self.recorded(spent)
    }
}
