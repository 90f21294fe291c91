//! Reading no more than a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Enough to tell what kind of file it is.
const HEAD_SIZE: u64 = 4096;

/// All of `from`, unless it has more than `limit` bytes. `expected` is its size, or 0 if that is
/// not known. Knowing it spares a large file the doubling of its buffer.
pub fn read_limited(from: impl Read, limit: u64, expected: u64) -> io::Result<Vec<u8>> {
    if expected > limit {
        return Err(too_large(limit));
    }
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    if from.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large(limit));
    }
    Ok(bytes)
}

pub fn too_large(limit: u64) -> io::Error {
    let message = format!("it is larger than the limit of {} MiB", limit >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

/// The start of a file as text, or nothing if it cannot be read.
pub fn read_head(path: &Path) -> String {
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(HEAD_SIZE).read_to_end(&mut head));
    String::from_utf8_lossy(&head).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_holds_whether_or_not_the_size_is_known() {
        assert_eq!(read_limited(&b"abc"[..], 3, 0).unwrap(), b"abc");
        for expected in [0, 4] {
            let error = read_limited(&b"abcd"[..], 3, expected).unwrap_err();
            assert_eq!(error.kind(), io::ErrorKind::FileTooLarge);
        }
    }
}
