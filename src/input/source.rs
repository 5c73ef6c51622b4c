//! The texts that a run has read, and places in them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// A range of bytes. Each source has offsets of its own, so a span also says which it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
    /// Which repetition of a family the text stands for here, or 0 outside any.
    pub iteration: usize,
}

impl Span {
    pub const fn new(start: usize, end: usize) -> Span {
        Span { start, end, iteration: 0 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// Whether `offset` is in this span or just past it.
    pub fn contains(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&offset)
    }
}

/// A program, a REPL entry or a data file.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// What tells its file from all others, if it is a file.
    pub origin: Option<PathBuf>,
    /// The offset of the first byte.
    pub base: usize,
    line_starts: OnceLock<Vec<usize>>,
    /// The characters before each block of bytes, so that a column in a long line is found at once.
    characters: OnceLock<Vec<usize>>,
}

const BLOCK: usize = 256;

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl Source {
    /// The span of `part`, a slice of this source's text.
    pub fn span_of(&self, part: &str) -> Span {
        let start = self.base + (part.as_ptr().addr() - self.text.as_ptr().addr());
        Span::new(start, start + part.len())
    }

    /// The whole text.
    pub fn span(&self) -> Span {
        self.span_of(&self.text)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start - self.base..span.end - self.base]
    }

    /// The number of the line that has `offset`, from 1.
    pub fn line_number(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset - self.base)
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (line, bytes) = (self.line_number(offset), self.text.as_bytes());
        let totals = self.characters.get_or_init(|| {
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += characters(block);
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        let before =
            |end: usize| totals[end / BLOCK] + characters(&bytes[end / BLOCK * BLOCK..end]);
        (line, before(offset - self.base) - before(self.line_starts()[line - 1]) + 1)
    }

    /// Line `number`, from 1, without its ending.
    pub fn line(&self, number: usize) -> Option<&str> {
        let starts = self.line_starts();
        let start = *starts.get(number.checked_sub(1)?)?;
        let end = starts.get(number).copied().unwrap_or(self.text.len());
        Some(self.text[start..end].trim_end_matches(['\n', '\r']))
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after = |ending: char| self.text.match_indices(ending).map(|(at, _)| at + 1);
            let lone_returns = after('\r').filter(|&next| !self.text[next..].starts_with('\n'));
            let mut starts: Vec<_> =
                [0].into_iter().chain(after('\n')).chain(lone_returns).collect();
            starts.sort_unstable();
            starts
        })
    }
}

/// All the sources of a run. It is shared, because one thread reports while another reads files.
#[derive(Debug, Default)]
pub(crate) struct Sources(RwLock<Vec<Arc<Source>>>);

impl Sources {
    pub fn add(&self, name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        self.add_file(name, text, None)
    }

    pub fn add_file(
        &self,
        name: impl Into<String>,
        text: impl Into<String>,
        origin: Option<PathBuf>,
    ) -> Arc<Source> {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        // The gap gives the place just past a source's end to that source.
        let base = all.last().map_or(0, |last| last.base + last.text.len() + 1);
        let (line_starts, characters) = Default::default();
        let source = Arc::new(Source {
            name: name.into(),
            text: text.into(),
            origin,
            base,
            line_starts,
            characters,
        });
        all.push(Arc::clone(&source));
        source
    }

    /// The source that `span` came from.
    pub fn containing(&self, span: Span) -> Arc<Source> {
        let all = self.0.read().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(&all[all.partition_point(|source| source.base <= span.start) - 1])
    }

    /// The line on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.containing(span).line_number(span.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_and_every_kind_of_line_ending() {
        let sources = Sources::default();
        sources.add("first", "abc");
        let source = sources.add("second", format!("a\r\nb\rc\n{}x", "↔".repeat(500)));
        let x = source.span_of(&source.text[source.text.len() - 1..]);
        assert_eq!(sources.containing(x).name, "second");
        assert_eq!(source.position(x.start), (4, 501));
        assert_eq!(source.line(2), Some("b"));
    }
}
