//! The site's files that need no compiler.

use std::path::Path;

use boxwise_state::gallery::Pictures;

use crate::files::{self, Files};
use crate::{Result, gallery};

/// Each address, with the file or folder of the workspace that is served there.
pub const SERVED: [(&str, &str); 7] = [
    ("/index.html", "app/index.html"),
    ("/boot.js", "app/boot.js"),
    ("/home.js", "app/home.js"),
    ("/theme.js", "app/theme.js"),
    ("/style", "style"),
    ("/assets", "assets"),
    ("/worker.js", "wasm-core/worker/worker.js"),
];

/// Those files, and the gallery of their assets. Only the pictures that `pictures` lacks are drawn.
pub fn read(pictures: &mut Pictures) -> Result<Files> {
    let mut site = Files::new();
    for (address, source) in SERVED {
        site.extend(files::read(address, Path::new(source))?);
    }
    site.insert("/gallery.html".into(), gallery::html(&site, pictures).into());
    Ok(site)
}
