//! The site's files that need no compiler.

use std::path::Path;

use crate::Result;
use crate::files::{self, Files};

/// Each address, with the file or folder of the workspace that is served there.
pub const SERVED: [(&str, &str); 6] = [
    ("/index.html", "app/index.html"),
    ("/boot.js", "app/boot.js"),
    ("/theme.js", "app/theme.js"),
    ("/style", "style"),
    ("/assets", "assets"),
    ("/worker.js", "wasm-core/worker/worker.js"),
];

pub fn read() -> Result<Files> {
    let mut site = Files::new();
    for (address, source) in SERVED {
        site.extend(files::read(address, Path::new(source))?);
    }
    Ok(site)
}
