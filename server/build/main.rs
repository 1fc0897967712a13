//! Builds the page and its worker for wasm32, and lists every file of the site, compressed, for `src/http/site.rs`.

mod wasm;

use std::error::Error;
use std::fmt::Write as _;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use brotli::BrotliCompress;
use brotli::enc::BrotliEncoderParams;
use flate2::Compression;
use flate2::write::GzEncoder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each address, with the file or folder of the workspace that is served there.
const SOURCES: [(&str, &str); 6] = [
    ("/index.html", "app/index.html"),
    ("/boot.js", "app/boot.js"),
    ("/theme.js", "app/theme.js"),
    ("/style", "style"),
    ("/assets", "assets"),
    ("/worker.js", "wasm-core/worker/worker.js"),
];

fn main() -> ExitCode {
    match write_site() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("The page could not be built: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write_site() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=migrations");
    let mut files = Vec::new();
    if cfg!(feature = "page") {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("the server is outside its workspace")?;
        for input in ["Cargo.lock", "Cargo.toml", "app", "assets", "style", "wasm-core"] {
            if root.join(input).exists() {
                println!("cargo::rerun-if-changed={}", root.join(input).display());
            }
        }
        collect("/pkg", &wasm::build(root, &out)?, &mut files)?;
        for (address, source) in SOURCES {
            collect(address, &root.join(source), &mut files)?;
        }
    }
    files.sort();

    let packed = out.join("packed");
    fs::create_dir_all(&packed)?;
    let (mut table, mut used) = (String::from("&[\n"), Vec::new());
    for (address, path) in files {
        let bytes = fs::read(path)?;
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        let hash = format!("{:016x}", hasher.finish());
        let (gzip, brotli) = (packed.join(format!("{hash}.gz")), packed.join(format!("{hash}.br")));
        write_once(&gzip, || {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
            encoder.write_all(&bytes).and_then(|()| encoder.finish())
        })?;
        write_once(&brotli, || {
            let mut packed = Vec::new();
            let widest_window = BrotliEncoderParams { lgwin: 24, ..BrotliEncoderParams::default() };
            BrotliCompress(&mut &bytes[..], &mut packed, &widest_window).map(|_| packed)
        })?;
        let forms = format!("gzip: include_bytes!({gzip:?}), brotli: include_bytes!({brotli:?})");
        writeln!(table, "File {{ address: {address:?}, hash: {hash:?}, {forms} }},")?;
        used.extend([gzip, brotli]);
    }
    for entry in fs::read_dir(&packed)? {
        let path = entry?.path();
        if !used.contains(&path) {
            fs::remove_file(path)?;
        }
    }
    Ok(fs::write(out.join("site.rs"), table + "]")?)
}

/// Writes a file that an earlier build has not, whole or not at all.
fn write_once(path: &Path, content: impl FnOnce() -> io::Result<Vec<u8>>) -> io::Result<()> {
    if path.exists() {
        return Ok(());
    }
    let partial = path.with_extension("partial");
    fs::write(&partial, content()?)?;
    fs::rename(partial, path)
}

/// Adds a file, or every visible file under a folder, to `files` with its address.
fn collect(address: &str, path: &Path, files: &mut Vec<(String, PathBuf)>) -> Result<()> {
    if path.is_file() {
        files.push((address.into(), path.into()));
    } else if path.is_dir() {
        for entry in fs::read_dir(path)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if !name.starts_with('.') {
                collect(&format!("{address}/{name}"), &entry.path(), files)?;
            }
        }
    }
    Ok(())
}
