//! Compresses the site's files, and lists them as Rust for `server/src/http/site.rs`.

use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::{fs, thread};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::Result;
use crate::files::{self, Files};

/// A file's extension, and how its content is made from the plain one.
type Encoding = (&'static str, fn(&[u8]) -> io::Result<Vec<u8>>);

const GZIP: Encoding = ("gz", gzip);
#[cfg(feature = "release")]
const BROTLI: Option<Encoding> = Some(("br", brotli));
#[cfg(not(feature = "release"))]
const BROTLI: Option<Encoding> = None;

fn gzip(plain: &[u8]) -> io::Result<Vec<u8>> {
    let level = if cfg!(feature = "release") { Compression::best() } else { Compression::default() };
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(plain).and_then(|()| encoder.finish())
}

#[cfg(feature = "release")]
fn brotli(mut plain: &[u8]) -> io::Result<Vec<u8>> {
    let mut packed = Vec::new();
    let widest_window = brotli::enc::BrotliEncoderParams { lgwin: 24, ..Default::default() };
    brotli::BrotliCompress(&mut plain, &mut packed, &widest_window).map(|_| packed)
}

/// Writes `site.rs` into `out`, and beside it the compressed files that it includes.
pub fn write(site: &Files, out: &Path) -> Result<()> {
    let folder = out.join("packed");
    // A thread for each file, as the few large ones take nearly all the time.
    let packed = thread::scope(|scope| {
        let threads: Vec<_> = site.values().map(|content| scope.spawn(|| Packed::new(content, &folder))).collect();
        threads.into_iter().map(|thread| thread.join().expect("a thread has panicked")).collect::<io::Result<Vec<_>>>()
    })?;

    let mut table = String::from("&[\n");
    for (address, Packed { hash, gzip, brotli }) in site.keys().zip(&packed) {
        let brotli = brotli.as_ref().map_or("None".into(), |path| format!("Some(include_bytes!({path:?}))"));
        let forms = format!("gzip: include_bytes!({gzip:?}), brotli: {brotli}");
        writeln!(table, "File {{ address: {address:?}, hash: {hash:?}, {forms} }},")?;
    }
    for (_, path) in files::list("", &folder)? {
        if !packed.iter().any(|file| file.gzip == path || file.brotli.as_ref() == Some(&path)) {
            fs::remove_file(path)?;
        }
    }
    Ok(fs::write(out.join("site.rs"), table + "]")?)
}

/// Where the compressed forms of one content lie. They are named by its hash, so a later build can use them again.
struct Packed {
    hash: String,
    gzip: PathBuf,
    brotli: Option<PathBuf>,
}

impl Packed {
    fn new(content: &[u8], folder: &Path) -> io::Result<Self> {
        let hash = files::hash(content);
        let pack = |(extension, compress): Encoding| -> io::Result<PathBuf> {
            let path = folder.join(format!("{hash}.{extension}"));
            if !path.exists() {
                files::write(&path, &compress(content)?)?;
            }
            Ok(path)
        };
        Ok(Self { gzip: pack(GZIP)?, brotli: BROTLI.map(pack).transpose()?, hash })
    }
}
