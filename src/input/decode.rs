//! Bytes to text, as editors and spreadsheets save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Any other byte becomes U+FFFD. That is harmless in a comment or a title, and anywhere else it
/// is an error that names the cause: guessing a code page could turn `×` into a letter.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let text = match *bytes {
        [0xFF, 0xFE, 0, 0, ref rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ref rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => encoding(bytes).decode(bytes).0.into_owned(),
    };
    const OTHER_BREAKS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
    if OTHER_BREAKS.iter().any(|&other| text.contains(other)) {
        text.replace(OTHER_BREAKS, "\n")
    } else {
        text
    }
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ => UTF_8,
    }
}

/// `text`, a reformatting of `original`, saved as that was: with its byte-order mark, its line
/// endings, UTF-16 if it was so, and the bytes of a comment in another encoding put back.
pub(crate) fn encode_like(text: &str, original: &[u8]) -> Vec<u8> {
    let mark = if Encoding::for_bom(original).is_some() { "\u{FEFF}" } else { "" };
    let ending = if decode(original).contains("\r\n") { "\r\n" } else { "\n" };
    let text = format!("{mark}{}", text.replace('\n', ending));
    if encoding(original) != UTF_8 {
        let unit = if encoding(original) == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return text.encode_utf16().flat_map(unit).collect();
    }
    let replaced = original.utf8_chunks().flat_map(|chunk| {
        let genuine = chunk.valid().matches('\u{FFFD}').map(str::as_bytes);
        genuine.chain([chunk.invalid()].into_iter().filter(|bytes| !bytes.is_empty()))
    });
    let between = replaced.chain([&[][..]]);
    text.split('\u{FFFD}').zip(between).flat_map(|(a, b)| [a.as_bytes(), b].concat()).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |chunk: &[u8]| chunk.try_into().ok().map(unit).and_then(char::from_u32);
    bytes.chunks(4).map(|chunk| character(chunk).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_encodings_give_the_same_text_and_are_kept() {
        let text = "print K ↔ L";
        for marked in [text.to_owned(), format!("\u{FEFF}{text}")] {
            let wide = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
            for bytes in
                [marked.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
            {
                assert_eq!(decode(&bytes), text);
                assert_eq!(encode_like(text, &bytes), bytes);
            }
        }
        let units = "\u{FEFF}print K ↔ L".chars().flat_map(|c| u32::from(c).to_le_bytes());
        assert_eq!(decode(&units.collect::<Vec<_>>()), text);
    }

    #[test]
    fn a_latin_1_comment_survives_rewriting() {
        let original = b"# caf\xE9 \xEF\xBF\xBD \xB5\r\n";
        assert_eq!(encode_like(&decode(original).replace('\r', ""), original), original);
    }
}
