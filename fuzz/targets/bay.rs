//! Bay files in any encoding. What is read is written in each format, and must read back the same.

#![no_main]

use boxwise_core::bay::{Format, file_name, read, write};
use boxwise_core::text::decode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    // The first line stands in for the file's name, from which a height may be read.
    let bay = match read(&text, text.lines().next(), None) {
        Ok(file) => file.bay,
        Err(error) => return boxwise_fuzz::check_error(error, &text),
    };
    for format in [Format::Counted, Format::BortfeldtForster, Format::Exposito, Format::Grid] {
        if let Ok(written) = write(&bay, format) {
            let again = read(&written, Some(&file_name(&bay, format)), None);
            assert_eq!(again.map(|file| file.bay).as_ref(), Ok(&bay), "{written}");
        }
    }
});
