//! Offsets in bytes, and the protocol's positions: lines, and UTF-16 code units within them.

use std::ops;

use lsp_types::{Position, Range};

/// An index of one text. A line ends at `\n`, `\r\n` or `\r`.
pub(super) struct Lines {
    starts: Vec<usize>,
    /// The end of each character outside ASCII, and by how much bytes outnumber units up to there.
    excess: Vec<(usize, usize)>,
}

impl Lines {
    pub fn of(text: &str) -> Lines {
        let (mut starts, mut excess, mut total) = (vec![0], Vec::new(), 0);
        for (offset, c) in text.char_indices() {
            let end = offset + c.len_utf8();
            if c == '\n' || (c == '\r' && !text[end..].starts_with('\n')) {
                starts.push(end);
            } else if !c.is_ascii() {
                total += c.len_utf8() - c.len_utf16();
                excess.push((end, total));
            }
        }
        Lines { starts, excess }
    }

    pub fn range(&self, range: &ops::Range<usize>) -> Range {
        Range::new(self.position(range.start), self.position(range.end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let units = self.units_before(offset) - self.units_before(self.starts[line]);
        let narrow = |number| u32::try_from(number).unwrap_or(u32::MAX);
        Position::new(narrow(line), narrow(units))
    }

    /// The offset in `text`, which this indexes. A position past the end of its line or of the
    /// text stands for that end, and one inside a character for its start.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let is_there = |c: char| {
            units += c.len_utf16();
            units > position.character as usize || matches!(c, '\n' | '\r')
        };
        text[start..].find(is_there).map_or(text.len(), |length| start + length)
    }

    fn units_before(&self, offset: usize) -> usize {
        let wide = self.excess.partition_point(|&(end, _)| end <= offset);
        offset - self.excess[..wide].last().map_or(0, |&(_, total)| total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_in_lines_of_every_ending() {
        let lines = ["a↔𝐊é", "", "𝐊𝐊\u{2028}x", "", "z"];
        let endings = ["\r\n", "\r", "\n", "\n", ""];
        let text: String = lines.iter().zip(endings).flat_map(|(line, end)| [line, end]).collect();
        let (index, mut start) = (Lines::of(&text), 0);
        for ((line, ending), number) in lines.iter().zip(endings).zip(0..) {
            for at in (0..=line.len()).filter(|&at| line.is_char_boundary(at)) {
                let position = Position::new(number, line[..at].encode_utf16().count() as u32);
                assert_eq!(index.position(start + at), position);
                assert_eq!(index.offset(&text, position), start + at);
            }
            assert_eq!(index.offset(&text, Position::new(number, 99)), start + line.len());
            start += line.len() + ending.len();
        }
        assert_eq!(index.offset(&text, Position::new(0, 3)), "a↔".len());
        assert_eq!(index.offset(&text, Position::new(99, 0)), text.len());
    }
}
