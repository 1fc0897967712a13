//! Where a file becomes text.

use boxwise_model::nl;

use crate::InputError;

/// Files that people drop by mistake: how each starts, what it is, and what to do.
const FOREIGN: [(&[u8], &str, &str); 14] = [
    (
        b"PK\x03\x04",
        "a zip archive or an office document (xlsx, docx, ods)",
        "unpack it, or save it as CSV or plain text",
    ),
    (b"\xd0\xcf\x11\xe0", "an office document (xls, doc)", "save it as CSV or plain text"),
    (b"%PDF-", "a PDF document", "copy the model's text out of it"),
    (b"{\\rtf", "a rich text (RTF) document", "save it as plain text"),
    (b"\x1f\x8b", "a gzip archive", "unpack it first"),
    (b"\xfd7zXZ", "an xz archive", "unpack it first"),
    (b"7z\xbc\xaf", "a 7z archive", "unpack it first"),
    (b"Rar!\x1a", "a RAR archive", "unpack it first"),
    (b"version https://git-lfs", "a pointer to a file in Git LFS", "fetch the file itself, with `git lfs pull`"),
    (b"\x89PNG", "a PNG image", USE_TEXT),
    (b"\xff\xd8\xff", "a JPEG image", USE_TEXT),
    (b"GIF8", "a GIF image", USE_TEXT),
    (b"MATLAB 5.0 MAT", "a MATLAB data file", "export it as CSV"),
    (b"IBEX COVERING", "a COV file of Ibex's results", "open the model that it was computed from"),
];
const USE_TEXT: &str = "a model or a bay is a plain text file";

/// What Windows-1252 puts at the bytes 0x80 to 0x9f, where it differs from Latin-1.
const WINDOWS_1252: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/// The text of a file, without its byte order mark.
///
/// Reads UTF-8, UTF-16 with or without a mark, and UTF-32 with one. Other text is taken for Windows-1252: any other
/// code page differs from it only outside ASCII, so in comments. A terminal's colour codes are dropped. A file that is
/// not plain text is refused.
pub fn decode(bytes: &[u8]) -> Result<String, InputError> {
    if let Some((_, what, remedy)) = FOREIGN.iter().find(|(start, ..)| bytes.starts_with(start)) {
        return Err(InputError::new(format!("this file is {what}, not plain text"), *remedy));
    }
    if nl::is_binary(bytes) {
        return Err(InputError::new(nl::BINARY[0], nl::BINARY[1]));
    }
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_utf16(bytes, u16::from_le_bytes) => utf16(bytes, u16::from_le_bytes),
        _ if is_utf16(bytes, u16::from_be_bytes) => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| legacy(bytes), str::to_owned),
    };
    // Some tools write the mark twice, or pad the end with zeros or DOS's end-of-file character.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let text = without_colours(text);
    let starts_with = |tag: &&str| text.trim_start().get(..tag.len()).is_some_and(|own| own.eq_ignore_ascii_case(tag));
    if ["<!doctype", "<html", "<?xml", "<svg"].iter().any(starts_with) {
        let remedy = "save the text alone: on a site that shows code, with its Raw button";
        return Err(InputError::new("this file is a web page or an XML document, not plain text", remedy));
    }
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || controls > text.len() / 20 + 1 {
        return Err(InputError::new("this is a binary file, not plain text", USE_TEXT));
    }
    Ok(text)
}

/// Drops sequences such as `ESC[1;32m`, which come with text that a program meant for a terminal.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix(['m', 'K']);
        plain.extend(rest.map_or(["\u{1b}[", piece], |rest| ["", rest]));
    }
    plain
}

/// Tells UTF-16 that has no byte order mark, by reading the bytes in pairs with `unit`. It is that if over a third of
/// the pairs are ASCII characters, and if the other byte order gives fewer of them.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = || bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    let is_ascii = |unit: &u16| (1..0x80).contains(unit);
    let ascii = units().filter(is_ascii).count();
    3 * ascii > bytes.len() / 2 && ascii > units().map(u16::swap_bytes).filter(is_ascii).count()
}

/// Damage, such as a character that is cut off, shows as U+FFFD, which the readers point at.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    characters.chain(rest.first().map(|_| None)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (quads, rest) = bytes.as_chunks();
    let characters = quads.iter().map(|&quad| char::from_u32(unit(quad)));
    characters.chain(rest.first().map(|_| None)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Windows-1252, or UTF-8 to which another editor has added a few such characters, whichever explains more bytes.
fn legacy(bytes: &[u8]) -> String {
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if 2 * strays >= bytes.iter().filter(|byte| !byte.is_ascii()).count() {
        return bytes.iter().map(windows_1252).collect();
    }
    let chunks = bytes.utf8_chunks();
    chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(windows_1252))).collect()
}

fn windows_1252(&byte: &u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into()));
    special.unwrap_or(char::from(byte))
}
