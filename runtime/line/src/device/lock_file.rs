//! UUCP lock files, by which `minicom`, `cu`, `pppd` and others keep off each other's ports.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::holders;

/// The first of these that exists is the system's folder for locks.
const FOLDERS: [&str; 3] = ["/var/lock", "/run/lock", "/var/spool/lock"];
/// A lock that names no process is taken to be half written for this long, and then to be stale.
const WRITING_TIME: Duration = Duration::from_secs(5);

/// It is removed when dropped.
pub(super) struct LockFile(PathBuf);

impl LockFile {
    /// `device` is `given` with its links followed. `None` if no lock can be made here. An error
    /// names the holder.
    pub(super) fn take(given: &Path, device: &Path) -> Result<Option<Self>, String> {
        let Some(folder) = FOLDERS.iter().map(Path::new).find(|it| it.is_dir()) else {
            return Ok(None);
        };
        // Programs differ in whether they follow links, and in what they make of `pts/3`.
        for name in [name_below_dev(given), base_name(given), base_name(device)] {
            check(&folder.join(name))?;
        }
        let path = folder.join(name_below_dev(device));
        check(&path)?;
        match File::create_new(&path) {
            Ok(mut file) => {
                let lock = Self(path);
                let text = format!("{:10}\n", std::process::id());
                Ok(file.write_all(text.as_bytes()).is_ok().then_some(lock))
            }
            // Another program was quicker, or a stale lock is not ours to remove.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                check(&path).map(|()| None)
            }
            Err(_) => Ok(None),
        }
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

fn base_name(device: &Path) -> String {
    format!("LCK..{}", device.file_name().unwrap_or_default().to_string_lossy())
}

fn name_below_dev(device: &Path) -> String {
    match device.strip_prefix("/dev") {
        Ok(rest) => format!("LCK..{}", rest.to_string_lossy().replace('/', "_")),
        Err(_) => base_name(device),
    }
}

/// Fails if the lock is held, and removes it if it is stale.
fn check(path: &Path) -> Result<(), String> {
    let Some(about) = path.symlink_metadata().ok().filter(fs::Metadata::is_file) else {
        return Ok(());
    };
    let mut content = Vec::new();
    let read = File::open(path).and_then(|file| file.take(128).read_to_end(&mut content));
    if read.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
        return Ok(());
    }
    let age = about.modified().ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    let holder = match process_in(&content) {
        Some(process) if holders::is_alive(process) => holders::describe(process),
        None if read.is_err() || age < WRITING_TIME => "another program".to_owned(),
        _ => {
            let _ = fs::remove_file(path);
            return Ok(());
        }
    };
    Err(format!("{holder} has locked it with {}", path.display()))
}

/// The number is text, or in the oldest form four bytes.
fn process_in(content: &[u8]) -> Option<i32> {
    let text = String::from_utf8_lossy(content);
    let written = text.split_whitespace().next().and_then(|word| word.parse().ok());
    written.or_else(|| content.try_into().ok().map(i32::from_ne_bytes)).filter(|&it| it > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_process_is_read_in_each_form() {
        assert_eq!(process_in(b"      4711\n"), Some(4711));
        assert_eq!(process_in(b"4711 minicom ann\n"), Some(4711));
        assert_eq!(process_in(&4711_i32.to_ne_bytes()), Some(4711));
        assert_eq!(process_in(b"-1\n"), None);
    }
}
