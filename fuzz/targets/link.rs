//! Addresses, self-contained links and the other stored formats. Mutations rarely get past the compression, so the
//! input is also packed as a link's content.

#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use boxwise_state::route::Route;
use boxwise_state::stored::{Draft, Lab, Link, ResultFile};
use miniz_oxide::deflate::compress_to_vec;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let packed = format!("1.{}", URL_SAFE_NO_PAD.encode(compress_to_vec(text.as_bytes(), 0)));
    for link in [text, &packed].into_iter().flat_map(Link::decode) {
        assert_eq!(Link::decode(&link.encode()).map(|again| again.job), Ok(link.job));
    }
    if let Ok(file) = ResultFile::read(text) {
        assert_eq!(ResultFile::read(&file.write()).map(|again| again.job), Ok(file.job));
    }
    if let Ok(draft) = Draft::read(text) {
        assert_eq!(Draft::read(&draft.write()).map(|again| again.job), Ok(draft.job));
    }
    for name in ["enclosures", "linear"] {
        if let Ok(Route::Lab(path)) = Lab::read(&format!("{name}/{packed}")).map(|lab| lab.route()) {
            assert_eq!(Lab::read(&path).err(), None);
        }
    }
    // An address is followed from the explorer's root, and must not lead out of it.
    let address = Route::parse(text, text).address();
    assert!(address.starts_with("#/") || (address.starts_with("s/") && !address.contains('.')), "{address}");
});
