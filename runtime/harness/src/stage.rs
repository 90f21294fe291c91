//! Setting a case up, to be run or debugged.

use std::path::{Component, Path};

use kruffy_line::{Bytes, Peer};
use kruffy_machine::grads;
use kruffy_world::{ClockKind, Confinement, Launch, Loader};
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
        let options = &mut launch.options;
        (options.folder, options.clock, options.confinement) =
            (folder.into(), ClockKind::Virtual, Confinement::Scratch(scratch.into()));
        (options.start.args, options.start.entry) =
            (case.args.clone().unwrap_or_default(), case.entry.clone());
        (options.start.unattended, options.start.strict) =
            (case.unattended == Some(true), case.strict == Some(true));
        options.start.secret_prompts.extend(case.secret_prompts.iter().flatten().cloned());
        options.start.line.baud = case.baud.unwrap_or(options.start.line.baud);
        options.ports = Vec::from_iter(case.port.clone());
        options.peer = Peer {
            far_end: case.far_end.clone(),
            phone_book: case.phone_book.clone(),
            noise: case.noise,
            paced: case.paced,
        };
        (options.alephino.records, options.alephino.out) = (case.records.clone(), case.out.clone());
        options.alephino.fail_on_damaged = case.fail_on_damaged == Some(true);
        if let Some(name) = &case.encoding {
            let encoding = name.parse().map_err(|error| format!("`encoding`: {error}"))?;
            options.alephino.encoding = Some(encoding);
        }
        let answers = case.commands.iter().flatten().map(|it| {
            let result = it.result.as_ref().map_or(&[][..], Bytes::as_slice).to_vec();
            let answer = grads::Answer { rc: it.rc.unwrap_or(0), result, printed: Vec::new() };
            (it.expect.as_slice().to_vec(), answer)
        });
        options.grads.answers = Some(answers.collect());
        Ok(launch)
    }
}
