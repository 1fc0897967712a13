//! Encodings, and files that are not text.

use boxwise_core::text::decode;

const TEXT: &str = "// ecuación 𝜋 方程\r\nvariables x in [−2,2];\r\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_is_read_with_or_without_a_mark() {
    for text in [TEXT, "3 1", ""] {
        for marked in [text.to_owned(), format!("\u{feff}{text}"), format!("\u{feff}\u{feff}{text}")] {
            for bytes in
                [marked.clone().into_bytes(), utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)]
            {
                assert_eq!(decode(&bytes).unwrap(), text, "{bytes:?}");
            }
        }
    }
    for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
        let file: Vec<u8> = format!("\u{feff}{TEXT}").chars().flat_map(|c| bytes(c.into())).collect();
        assert_eq!(decode(&file).unwrap(), TEXT);
    }
}

#[test]
fn other_text_is_windows_1252() {
    assert_eq!(decode(b"ecuaci\xf3n: 2\xb7x \x96 1\xa0\x80\x9f").unwrap(), "ecuación: 2·x – 1\u{a0}€Ÿ");
}

#[test]
fn a_stray_byte_does_not_garble_the_rest() {
    let bytes = [b"// caf\xe9\n", "x − 1 ≤ 0".as_bytes()].concat();
    assert_eq!(decode(&bytes).unwrap(), "// café\nx − 1 ≤ 0");
    // The first two bytes of each product are valid UTF-8 by chance.
    assert_eq!(decode(b"2\xa0\xd7\xa0x \x96 1").unwrap(), "2\u{a0}×\u{a0}x – 1");
}

#[test]
fn a_terminal_s_colours_are_dropped() {
    assert_eq!(decode(b"\x1b[1;32mvariables\x1b[m\x1b[K x;").unwrap(), "variables x;");
}

#[test]
fn padding_is_dropped_and_damage_is_shown() {
    assert_eq!(decode(b"variables x;\x1a\0\0\0").unwrap(), "variables x;");
    assert_eq!(decode(b"\xff\xfe1\x002").unwrap(), "1\u{fffd}");
    assert_eq!(decode(b"\xef\xbb\xbf1\xff2").unwrap(), "1\u{fffd}2");
}

#[test]
fn other_files_are_refused_by_name() {
    let noise: Vec<u8> = (1..=255).collect();
    for (bytes, name) in [
        (&b"PK\x03\x04\x14\0"[..], "xlsx"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b"%PDF-1.7\n", "PDF"),
        (b"{\\rtf1\\ansi variables x;}", "RTF"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\x89PNG\r\n", "PNG"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0", "binary"),
        (b"\n\n<!DOCTYPE html>\n<html>variables x;", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (&noise, "binary"),
    ] {
        let error = decode(bytes).unwrap_err();
        assert!(error.message.contains(name) && error.remedy.is_some(), "{error:?}");
    }
}
