//! Cuts the module at the marks of `boxwise_lazy`, into a main module and the parts that it fetches when needed.

use std::fs;
use std::path::{Path, PathBuf};

use wasm_split_cli_support::{Options, transform};

use crate::{Result, files};

/// How the splitter's script starts a part, which fails on a host that has no media type for WebAssembly.
const STREAMING: &str = "WebAssembly.instantiateStreaming(src, imports)";
const FROM_BYTES: &str = "WebAssembly.instantiate(await (await src).arrayBuffer(), imports)";

/// Writes the parts and their script under `folder`, and returns the main module, which has still to be bound.
///
/// A part fits only the main module that it was cut from, and a page may stay open while its server is updated. So the
/// parts' folder is named by a hash of the whole module: an old page is refused a part, and never given a wrong one.
pub fn split(module: &Path, folder: &Path) -> Result<PathBuf> {
    let (whole, main) = (fs::read(module)?, module.with_file_name("main.wasm"));
    let release = files::hash(&whole);
    let (parts, script) = (folder.join(&release), format!("./{release}/parts.js"));
    fs::create_dir_all(&parts)?;

    let mut options = Options::new(&whole);
    (options.output_dir, options.main_out_path) = (folder, &main);
    (options.link_name, options.main_module) = (&script, "../app.js");
    for part in transform(options)?.split_modules {
        fs::rename(&part, parts.join(part.file_name().ok_or("a part has no name")?))?;
    }

    let text = fs::read_to_string(folder.join(&script))?;
    if !text.contains(STREAMING) {
        return Err("the splitter's script has changed: see `STREAMING` in app/site/src/split.rs".into());
    }
    fs::write(folder.join(&script), text.replace(STREAMING, FROM_BYTES))?;
    Ok(main)
}
