//! Setting a case up, to be run or debugged.

use std::path::{Component, Path};

use kruffy_line::{Bytes, Peer};
use kruffy_machine::grads;
use kruffy_world::{Caller, ClockKind, Confinement, Launch, Loader};
use tempfile::TempDir;

use crate::format::Exchange;
use crate::{Case, TestFile};

/// A case whose files are written, and whose script is ready to start.
pub struct PreparedCase {
    pub launch: Launch,
    /// All that the user types.
    pub stdin: Vec<u8>,
    /// Where the run writes. It must outlive the run.
    pub scratch: TempDir,
}

impl TestFile {
    pub fn prepare(&self, case: &Case, loader: &Loader) -> Result<PreparedCase, String> {
        let scratch = tempfile::tempdir()
            .map_err(|error| format!("cannot make a scratch folder: {error}"))?;
        for (name, content) in case.files.iter().flatten() {
            write_inside(scratch.path(), name, content.as_slice())?;
        }
        let launch = self.launch(case, loader, scratch.path())?;
        let stdin = case.stdin.clone().unwrap_or_default().into_bytes();
        Ok(PreparedCase { launch, stdin, scratch })
    }

    #[deprecated = "renamed to `prepare`"]
    pub fn stage(&self, case: &Case, loader: &Loader) -> Result<PreparedCase, String> {
        self.prepare(case, loader)
    }

    fn launch(&self, case: &Case, loader: &Loader, scratch: &Path) -> Result<Launch, String> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let dialect = self.dialect.as_deref().map(str::parse).transpose()?;
        let mut launch = loader(&folder.join(&self.script), dialect)?;
        launch.options.caller = Caller::TestFile;
        // Files stay relative, as they are looked for in the scratch folder first.
        case.settings.apply(&mut launch, Path::new(""))?;
        let options = &mut launch.options;
        options.folder = folder.into();
        options.clock = ClockKind::Virtual;
        options.confinement = Confinement::Scratch(scratch.into());
        options.peer = Peer {
            far_end: case.far_end.clone(),
            phone_book: case.phone_book.clone(),
            modem: case.modem.clone(),
            faults: case.faults.clone(),
            noise: case.noise,
            paced: case.paced,
        };
        let answers = case.commands.iter().flatten().map(command_and_answer);
        options.grads.answers = Some(answers.collect());
        Ok(launch)
    }
}

fn write_inside(scratch: &Path, name: &str, content: &[u8]) -> Result<(), String> {
    if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
        return Err(format!("`{name}` is no plain name inside the scratch folder"));
    }
    let path = scratch.join(name);
    std::fs::create_dir_all(path.parent().unwrap_or(scratch))
        .and_then(|()| std::fs::write(&path, content))
        .map_err(|error| format!("cannot write `{name}`: {error}"))
}

fn command_and_answer(exchange: &Exchange) -> (Vec<u8>, grads::Answer) {
    let result = exchange.result.as_ref().map_or(&[][..], Bytes::as_slice).to_vec();
    let answer = grads::Answer { rc: exchange.rc.unwrap_or(0), result, printed: Vec::new() };
    (exchange.expect.as_slice().to_vec(), answer)
}

#[cfg(test)]
mod tests {
    use super::write_inside;

    #[test]
    fn a_file_gets_the_folders_that_it_needs() {
        let scratch = tempfile::tempdir().unwrap();
        write_inside(scratch.path(), "in/2024/list", b"one").unwrap();
        assert_eq!(std::fs::read(scratch.path().join("in/2024/list")).unwrap(), b"one");
    }

    #[test]
    fn a_name_cannot_lead_out_of_the_scratch_folder() {
        let outer = tempfile::tempdir().unwrap();
        let scratch = outer.path().join("scratch");
        let beside = outer.path().join("beside");
        for name in ["../beside", "in/../../beside", beside.to_str().unwrap()] {
            let error = write_inside(&scratch, name, b"").unwrap_err();
            assert!(error.contains("no plain name"), "{error}");
        }
        assert!(!beside.exists());
    }
}
