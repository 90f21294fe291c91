//! Setting a case up, to be run or debugged.

use std::path::{Component, Path};

use kruffy_line::{Bytes, Peer};
use kruffy_machine::grads;
use kruffy_world::{Caller, ClockKind, Confinement, Launch, Loader};
use tempfile::TempDir;

use crate::{Case, TestFile};

pub struct Stage {
    pub launch: Launch,
    /// All that the user types.
    pub stdin: Vec<u8>,
    /// Where the run writes. It must outlive the run.
    pub scratch: TempDir,
}

impl TestFile {
    pub fn stage(&self, case: &Case, loader: &Loader) -> Result<Stage, String> {
        let scratch = tempfile::tempdir()
            .map_err(|error| format!("cannot make a scratch folder: {error}"))?;
        let launch = self.launch(case, loader, scratch.path())?;
        Ok(Stage { launch, stdin: case.stdin.clone().unwrap_or_default().into_bytes(), scratch })
    }

    fn launch(&self, case: &Case, loader: &Loader, scratch: &Path) -> Result<Launch, String> {
        for (name, content) in case.files.iter().flatten() {
            if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
                return Err(format!("`{name}` is no plain name inside the scratch folder"));
            }
            let path = scratch.join(name);
            let written = std::fs::create_dir_all(path.parent().unwrap_or(scratch))
                .and_then(|()| std::fs::write(&path, content.as_slice()));
            written.map_err(|error| format!("cannot write `{name}`: {error}"))?;
        }
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let mut launch = loader(
            &folder.join(&self.script),
            self.dialect.as_deref().map(str::parse).transpose()?,
        )?;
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
            noise: case.noise,
            paced: case.paced,
        };
        let answers = case.commands.iter().flatten().map(|it| {
            let result = it.result.as_ref().map_or(&[][..], Bytes::as_slice).to_vec();
            let answer = grads::Answer { rc: it.rc.unwrap_or(0), result, printed: Vec::new() };
            (it.expect.as_slice().to_vec(), answer)
        });
        options.grads.answers = Some(answers.collect());
        Ok(launch)
    }
}
