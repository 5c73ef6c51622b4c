//! The texts that a run has read, and places in them.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// A range of bytes. Each source has offsets of its own, so a span also says which it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }
}

/// A program, a REPL entry or a data file.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The offset of the first byte.
    pub base: usize,
    index: OnceLock<Index>,
}

#[derive(Debug)]
struct Index {
    line_starts: Vec<usize>,
    /// The characters before each block of bytes, so that a column in a long line is found at once.
    characters: Vec<usize>,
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

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start - self.base..span.end - self.base]
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (index, offset) = (self.index(), offset - self.base);
        let line = index.line_starts.partition_point(|&start| start <= offset);
        let before = |end: usize| {
            index.characters[end / BLOCK]
                + characters(&self.text.as_bytes()[end / BLOCK * BLOCK..end])
        };
        (line, before(offset) - before(index.line_starts[line - 1]) + 1)
    }

    /// Line `number`, from 1, without its ending.
    pub fn line(&self, number: usize) -> Option<&str> {
        let starts = &self.index().line_starts;
        let start = *starts.get(number.checked_sub(1)?)?;
        let end = starts.get(number).copied().unwrap_or(self.text.len());
        Some(self.text[start..end].trim_end_matches(['\n', '\r']))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&i: &usize| {
                bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
            };
            let line_starts = (0..bytes.len()).filter(ends_line).map(|i| i + 1);
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += characters(block);
                Some(*total)
            });
            Index {
                line_starts: [0].into_iter().chain(line_starts).collect(),
                characters: [0].into_iter().chain(totals).collect(),
            }
        })
    }
}

/// All the sources of a run. It is shared, because one thread reports while another reads files.
#[derive(Debug, Default)]
pub(crate) struct Sources(RwLock<Vec<Arc<Source>>>);

impl Sources {
    pub fn add(&self, name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        // The gap gives the place just past a source's end to that source.
        let base = all.last().map_or(0, |last| last.base + last.text.len() + 1);
        let source = Source { name: name.into(), text: text.into(), base, index: OnceLock::new() };
        let source = Arc::new(source);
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
        self.containing(span).position(span.start).0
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
