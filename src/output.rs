//! A file that an option names for a command to write.

use std::io;
use std::path::{Path, PathBuf};

use kruffy_files::{Destination, Kind};

/// Each error is a whole message.
pub(crate) struct OutputFile {
    /// As the user wrote it.
    pub(crate) path: PathBuf,
    destination: Destination,
}

impl OutputFile {
    /// Call this before the work starts, so that a refusal wastes none.
    pub(crate) fn claim(
        path: &Path,
        kind: Kind,
        inputs: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<Self, String> {
        let destination = Destination::new(path).map_err(|error| cannot_write(path, &error))?;
        let output = Self { path: path.to_owned(), destination };
        output.refuse_inputs(inputs)?;
        output.destination.refuse_other_kinds(kind).map_err(|error| cannot_write(path, &error))?;
        Ok(output)
    }

    /// For inputs that only the work brings to light.
    pub(crate) fn refuse_inputs(
        &self,
        inputs: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), String> {
        self.destination.refuse_inputs(inputs).map_err(|error| cannot_write(&self.path, &error))
    }

    /// The folder that paths in the content are relative to.
    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().filter(|_| self.destination.is_file()).unwrap_or(Path::new(""))
    }

    pub(crate) fn write(&self, content: impl AsRef<[u8]>) -> Result<(), String> {
        self.destination.write(content.as_ref()).map_err(|error| cannot_write(&self.path, &error))
    }

    pub(crate) fn not_written(&self, reason: &str) -> String {
        format!("{} is not written, since {reason}", self.path.display())
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
