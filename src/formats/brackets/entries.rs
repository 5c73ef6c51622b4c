//! The numbers between one pair of brackets, and the rows that they form.

use pest::Parser;
use pest::iterators::Pair;

use super::tools::Tool;
use super::{Grammar, Rule};
use crate::formats::reader::{Parsed, Reader, is_natural};
use crate::input::{Diagnostic, Fraction, RawMatrix, RawRow, prefix};

/// A number, and what stands between it and the one before.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry<'a> {
    /// The function around it, such as `Fraction`.
    wrapper: &'a str,
    word: &'a str,
    /// The wrapper's second argument.
    denominator: Option<&'a str>,
    /// The first `,` or `;` that follows another, or arithmetic after the number.
    stray: Option<&'a str>,
    pub commas: usize,
    semicolons: usize,
    starts_line: bool,
    /// A lone `,` and nothing else.
    is_tight: bool,
}

/// The entries in a text that the rule `entries` has matched.
pub(super) fn entries(mut rest: &str, tool: Tool) -> impl Iterator<Item = Entry<'_>> + Clone {
    std::iter::from_fn(move || {
        let (mut entry, start) = (Entry::default(), rest.len());
        loop {
            crate::progress::checkpoint();
            let mut length = 1;
            match rest.as_bytes().first()? {
                b' ' | b'\t' | b'|' => {}
                b'\n' | b'\r' => entry.starts_line = true,
                mark @ (b',' | b';') => {
                    *(if *mark == b',' { &mut entry.commas } else { &mut entry.semicolons }) += 1;
                    let is_repeated = entry.commas.max(entry.semicolons) > 1;
                    entry.stray = entry.stray.or(is_repeated.then(|| &rest[..1]));
                }
                b'.' if tool == Tool::Matlab => {
                    let skipped = first_match(Rule::continuation, rest).map(|it| it.as_str().len());
                    length = skipped.unwrap_or_else(|| item(rest, &mut entry));
                }
                _ => length = item(rest, &mut entry),
            }
            entry.is_tight = entry.commas == 1 && start - rest.len() == 1;
            rest = &rest[length..];
            if !entry.word.is_empty() {
                return Some(entry);
            }
        }
    })
}

/// The length of the comment, blank or number that `text` starts with. A number goes to `entry`.
fn item<'a>(text: &'a str, entry: &mut Entry<'a>) -> usize {
    let digits = prefix(text, |c| c.is_ascii_digit() || c == '-');
    let next = text[digits..].trim_start_matches(' ');
    if !text[..digits].ends_with('-') && digits > 0 && is_plain_after(&text[digits..], next) {
        entry.word = &text[..digits];
        return digits;
    }
    let item = first_match(Rule::item, text).expect("any character is an item");
    for part in item.clone().into_inner() {
        match part.as_rule() {
            Rule::wrapper => entry.wrapper = part.as_str(),
            Rule::word | Rule::stray if entry.word.is_empty() => entry.word = part.as_str(),
            Rule::word => entry.denominator = Some(part.as_str()),
            Rule::operation => entry.stray = Some(part.as_str().trim_start()),
            _ => {}
        }
    }
    item.as_str().len()
}

fn first_match(rule: Rule, text: &str) -> Option<Pair<'_, Rule>> {
    Grammar::parse(rule, text).ok()?.next()
}

/// Whether an integer ends in front of `rest`, whose first word starts `next`.
fn is_plain_after(rest: &str, next: &str) -> bool {
    (next.len() < rest.len() && !next.starts_with(['E', '%', '/']))
        || rest.is_empty()
        || rest.starts_with([',', ';', '\n', '\r'])
}

/// What ends a row, besides `;`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowEnd {
    /// Nothing, and there must be no `;`.
    Never,
    /// This many entries.
    Width(usize),
    /// A line break with no comma beside it.
    BareBreak,
    AnyBreak,
}

/// The matrix so far, and what is known of its text.
pub(super) struct Reading<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub tool: Tool,
    pub matrix: RawMatrix,
    /// The value is given a name with `=`, as in a program and not in fplll's files.
    pub is_assigned: bool,
}

impl<'r, 'a> Reading<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, tool: Tool) -> Self {
        Reading { reader, tool, matrix: RawMatrix::default(), is_assigned: false }
    }

    pub fn refusal(&self, place: &str, problem: &str) -> Diagnostic {
        self.reader.fault(place, problem, &self.tool.advice())
    }

    /// Adds the rows of `list`. There are none if it is empty.
    pub(super) fn rows_of(&mut self, list: &'a str, end: RowEnd) -> Parsed<()> {
        let empty = RawRow::zeros(0, self.reader.source.span_of(list));
        let (mut row, mut separators) = (empty.clone(), [false; 3]);
        for (i, entry) in entries(list, self.tool).enumerate() {
            let has_semicolon = entry.semicolons > 0;
            let is_misplaced = (has_semicolon && matches!(end, RowEnd::Never | RowEnd::Width(_)))
                || (i == 0 && entry.commas > 0);
            if let Some(place) = entry.stray.or(is_misplaced.then_some(entry.word)) {
                return Err(self.refusal(place, "expected a number, after one separator"));
            }
            let ends_row = match end {
                RowEnd::Never => false,
                RowEnd::Width(width) => row.width() == width,
                RowEnd::BareBreak => has_semicolon || (entry.starts_line && entry.commas == 0),
                RowEnd::AnyBreak => has_semicolon || entry.starts_line,
            };
            if ends_row && row.width() > 0 {
                let finished = std::mem::replace(&mut row, empty.clone());
                self.reader.finish(finished, &mut self.matrix.rows)?;
                separators = [false; 3];
            } else if i > 0 && !entry.starts_line {
                self.note_separator(&entry, &mut separators);
            }
            let span = self.reader.source.span_of(entry.word);
            row.span = if row.width() == 0 { span } else { row.span.to(span) };
            row.push(self.number(&entry)?);
        }
        if row.width() == 0 { Ok(()) } else { self.reader.finish(row, &mut self.matrix.rows) }
    }

    /// Warns of a row with both blanks and commas, if one of those could be part of a number.
    fn note_separator(&mut self, entry: &Entry, seen: &mut [bool; 3]) {
        let [has_blank, has_comma, is_ambiguous] = seen;
        let had_all = *has_blank && *has_comma && *is_ambiguous;
        *(if entry.commas == 0 { &mut *has_blank } else { &mut *has_comma }) = true;
        let is_difference = entry.commas == 0 && entry.word.starts_with(['-', '+']);
        *is_ambiguous |= (entry.is_tight && entry.word.len() == 3 && is_natural(entry.word))
            || (is_difference && self.tool != Tool::Matlab);
        if *has_blank && *has_comma && *is_ambiguous && !had_all {
            let problem = "this row is split at commas and at blanks, but a comma could mark \
                           thousands, or a sign a difference";
            let help = "put commas between all entries or none, and none inside a number";
            self.reader.warn(entry.word, problem, help);
        }
    }

    fn number(&mut self, entry: &Entry) -> Parsed<Fraction> {
        let span = self.reader.source.span_of(entry.word);
        let is_python = matches!(self.tool, Tool::Python | Tool::Sage);
        if is_python && entry.word.contains("//") {
            return Err(self.refusal(entry.word, "`//` rounds in Python, and not in Julia"));
        }
        if entry.wrapper.is_empty() && !entry.word.contains([' ', '\n', '\r', '"', '\'']) {
            return self.reader.number_at(entry.word, span);
        }
        let words = [entry.word].into_iter().chain(entry.denominator);
        let words: Vec<_> = words.map(|word| word.trim_matches(['"', '\''])).collect();
        let text = words.join("/").replace("\\\n", "").replace("\\\r", "");
        let value = self.reader.number_at(&text.replace([' ', '\n', '\r'], ""), span)?;
        let is_rational = ["Fraction", "Rational", "mpq", "fmpq", "QQ"].contains(&entry.wrapper);
        let is_any = ["", "big"].contains(&entry.wrapper) || entry.wrapper.contains("float");
        let is_whole = value.0.div_mod_floor(&value.1).1.is_zero();
        if is_rational || (entry.denominator.is_none() && (is_any || is_whole)) {
            return Ok(value);
        }
        Err(self.refusal(entry.wrapper, "this call computes a number, and is not one"))
    }

    /// Which line breaks end a row of a list that stands alone. In Matlab and Julia all do;
    /// elsewhere they only wrap a long vector.
    pub(super) fn row_end(&mut self, list: &'a str) -> Parsed<RowEnd> {
        let (mut has_commas, mut has_semicolons, mut is_bare) = (false, false, false);
        let (mut lines, mut first_width, mut widest, mut width, mut total) = (0, 0, 0, 0, 0);
        for entry in entries(list, self.tool) {
            if entry.starts_line || entry.semicolons > 0 || lines == 0 {
                is_bare |= lines > 0 && entry.commas + entry.semicolons == 0;
                (lines, width) = (lines + 1, 0);
            }
            (width, total) = (width + 1, total + 1);
            widest = widest.max(width);
            first_width += usize::from(lines == 1);
            has_commas |= entry.commas > 0;
            has_semicolons |= entry.semicolons > 0;
        }
        has_semicolons |= list.trim_end().ends_with(';');
        let request = self.reader.request;
        let problem = "these lines could be rows, or one vector";
        let help = "end each row with `;`, or put a vector on one line";
        let is_rectangle = total == lines * widest;
        Ok(match () {
            () if has_semicolons && self.tool == Tool::Matlab && is_rectangle => RowEnd::AnyBreak,
            () if has_semicolons => RowEnd::BareBreak,
            () if widest < 2 => RowEnd::Never,
            () if self.tool == Tool::Matlab || (self.tool == Tool::Julia && !has_commas) => {
                RowEnd::AnyBreak
            }
            () if !is_bare || has_commas => RowEnd::BareBreak,
            () if request.fits(1, total) == Some(true) => RowEnd::Never,
            () if request.fits(lines, first_width) == Some(true) => RowEnd::BareBreak,
            () if is_rectangle => return Err(self.reader.fault(list, problem, help)),
            () => {
                self.reader.warn(list, &format!("{problem}, as they are read"), help);
                RowEnd::Never
            }
        })
    }
}
