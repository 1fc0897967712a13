//! Compressed JSON, the form in which jobs, events, outcomes, checkpoints and links are stored.

use std::io::{self, BufReader, BufWriter, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn pack(value: &impl Serialize) -> Vec<u8> {
    pack_with(|out| Ok(serde_json::to_writer(out, value)?))
}

/// Packs what is JSON already.
pub fn pack_text(json: &str) -> Vec<u8> {
    pack_with(|out| out.write_all(json.as_bytes()))
}

/// Packs the JSON that `write` writes.
pub fn pack_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Vec<u8> {
    let mut writer = BufWriter::with_capacity(1 << 16, GzEncoder::new(Vec::new(), Compression::fast()));
    write(&mut writer).expect("plain data can be written to memory");
    writer.into_inner().map_err(io::Error::from).and_then(GzEncoder::finish).expect("memory can be written to")
}

/// The JSON, as it is decompressed.
pub fn reader(packed: &[u8]) -> impl Read {
    GzDecoder::new(packed)
}

pub fn unpack<T: DeserializeOwned>(packed: &[u8]) -> io::Result<T> {
    Ok(serde_json::from_reader(BufReader::new(reader(packed)))?)
}

/// The first `most` bytes of what was compressed.
pub fn inflate(packed: &[u8], most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader(packed).take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn text(packed: &[u8]) -> io::Result<String> {
    String::from_utf8(inflate(packed, u64::MAX)?).map_err(io::Error::other)
}
