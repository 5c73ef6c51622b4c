//! Bytes to text, as editors and spreadsheets save them, and back.

const MARK: char = '\u{FEFF}';

/// Line breaks that [`decode`] turns into `\n`.
const OTHER_BREAKS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// UTF-8, UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct Encoding {
    /// The bytes in a code unit.
    unit: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// By the byte-order mark, or by the zeros around a first character that is ASCII.
    fn of(bytes: &[u8]) -> Encoding {
        let (unit, is_big_endian) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=127, ..] => (4, true),
            [0xFF, 0xFE, ..] | [1..=127, 0, ..] => (2, false),
            [0xFE, 0xFF, ..] | [0, 1..=127, ..] => (2, true),
            _ => (1, false),
        };
        Encoding { unit, is_big_endian }
    }

    /// The text, with U+FFFD for each run of bytes that is no character. `replaced` is given the
    /// bytes behind every U+FFFD of the text, in order.
    fn decode<'a>(self, bytes: &'a [u8], mut replaced: impl FnMut(&'a [u8])) -> String {
        let mut text = String::with_capacity(bytes.len() / self.unit);
        if self.unit == 1 {
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                chunk.valid().matches('\u{FFFD}').for_each(|genuine| replaced(genuine.as_bytes()));
                if !chunk.invalid().is_empty() {
                    text.push('\u{FFFD}');
                    replaced(chunk.invalid());
                }
            }
            return text;
        }
        let mut rest = bytes;
        while !rest.is_empty() {
            let character = self.first_wide(rest);
            let length = character.map_or(self.unit, |c| self.unit.max(2 * c.len_utf16()));
            let (taken, after) = rest.split_at(length.min(rest.len()));
            text.push(character.unwrap_or('\u{FFFD}'));
            if text.ends_with('\u{FFFD}') {
                replaced(taken);
            }
            rest = after;
        }
        text
    }

    fn first_wide(self, bytes: &[u8]) -> Option<char> {
        let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        let mut units = bytes.chunks_exact(self.unit).map(|unit| match self.is_big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rfold(0, append),
        });
        match self.unit {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).next()?.ok(),
            _ => char::from_u32(units.next()?),
        }
    }

    fn encode(self, text: &str, bytes: &mut Vec<u8>) {
        let put = |unit: u32| match self.is_big_endian {
            true => bytes.extend(&unit.to_be_bytes()[4 - self.unit..]),
            false => bytes.extend(&unit.to_le_bytes()[..self.unit]),
        };
        match self.unit {
            1 => bytes.extend(text.as_bytes()),
            2 => text.encode_utf16().map(u32::from).for_each(put),
            _ => text.chars().map(u32::from).for_each(put),
        }
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Any other byte becomes U+FFFD. That is harmless in a comment or a title, and anywhere else it
/// is an error that names the cause: guessing a code page could turn `×` into a letter.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let mut text = Encoding::of(bytes).decode(bytes, |_| ());
    if text.starts_with(MARK) {
        text.remove(0);
    }
    if OTHER_BREAKS.iter().any(|&other| text.contains(other)) {
        text.replace(OTHER_BREAKS, "\n")
    } else {
        text
    }
}

/// `text`, a reformatting of `original` whose lines end in `\n`, saved as that was: in its
/// encoding, with its byte-order mark and its commonest line ending, and with the bytes of a
/// comment in another encoding put back.
pub(crate) fn encode_like(text: &str, original: &[u8]) -> Vec<u8> {
    let (encoding, mut replaced, mut bytes) = (Encoding::of(original), Vec::new(), Vec::new());
    let old = encoding.decode(original, |run| replaced.push(run));
    if old.starts_with(MARK) {
        encoding.encode(&old[..MARK.len_utf8()], &mut bytes);
    }
    let mut replaced = replaced.into_iter();
    for part in text.replace('\n', line_ending(&old)).split_inclusive('\u{FFFD}') {
        match part.strip_suffix('\u{FFFD}').zip(replaced.next()) {
            Some((before, run)) => {
                encoding.encode(before, &mut bytes);
                bytes.extend(run);
            }
            None => encoding.encode(part, &mut bytes),
        }
    }
    // A file cut short ends in a part of a unit, and whatever followed that would be garbled.
    if let Some(cut) = original.chunks(encoding.unit).last().filter(|c| c.len() < encoding.unit) {
        let mut ending = Vec::new();
        encoding.encode(line_ending(&old), &mut ending);
        if bytes.ends_with(&[cut, &ending].concat()) {
            bytes.truncate(bytes.len() - ending.len());
        }
    }
    bytes
}

fn line_ending(text: &str) -> &'static str {
    let pairs = text.matches("\r\n").count();
    let uses = |ending: &&str| match *ending {
        "\r" | "\n" => text.matches(ending).count() - pairs,
        _ => text.matches(ending).count(),
    };
    // Of equals, the last wins.
    let endings = ["\u{2029}", "\u{2028}", "\u{85}", "\r", "\r\n", "\n"];
    endings.into_iter().max_by_key(uses).unwrap_or("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In UTF-8, then UTF-16 and UTF-32 of both byte orders.
    fn encodings(text: &str) -> [Vec<u8>; 5] {
        let short = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let long = |unit: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(unit).collect();
        let (little, big) = (short(u16::to_le_bytes), short(u16::to_be_bytes));
        [text.into(), little, big, long(u32::to_le_bytes), long(u32::to_be_bytes)]
    }

    #[test]
    fn every_encoding_mark_and_line_ending_is_read_and_kept() {
        let text = "print K ↔ L\n\n# 𝕂 \u{FFFD}\n";
        for mark in ["", "\u{FEFF}"] {
            for ending in ["\n", "\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"] {
                for bytes in encodings(&format!("{mark}{}", text.replace('\n', ending))) {
                    assert_eq!(decode(&bytes).replace("\r\n", "\n").replace('\r', "\n"), text);
                    assert_eq!(encode_like(text, &bytes), bytes);
                }
            }
        }
    }

    #[test]
    fn mixed_line_endings_become_the_commonest() {
        assert_eq!(encode_like("a\nb\nc\n", b"a\r\nb\nc\n"), b"a\nb\nc\n");
        assert_eq!(encode_like("a\nb\nc\n", b"a\r\nb\nc\r\n"), b"a\r\nb\r\nc\r\n");
        assert_eq!(encode_like("a\n", b"a"), b"a\n");
    }

    #[test]
    fn bytes_that_are_no_character_survive_rewriting() {
        let latin_1 = b"# caf\xE9 \xEF\xBF\xBD \xB5\r\n";
        let lone_surrogate = b"#\0\0\xD8a\0\n\0";
        let past_unicode = b"\0\0\0#\0\x11\0\0\0\0\0\n";
        let cut_short = b"a\0\n\0#\0b";
        for original in [&latin_1[..], lone_surrogate, past_unicode, cut_short] {
            let text = format!("{}\n", decode(original).trim_end());
            assert_eq!(encode_like(&text, original), original);
        }
    }
}
