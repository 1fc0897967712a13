//! The checksum by which a saved run and an exported site show that they are unchanged.

use sha2::{Digest, Sha256};

/// In lower-case hexadecimal.
pub fn sha256(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}
