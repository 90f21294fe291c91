use std::path::{Path, PathBuf};
use std::process::ExitCode;

use kruffy_files::Kind;
use kruffy_harness::{Recorder, TestFile};
use kruffy_syntax::Dialect;
use kruffy_world::{Caller, Console, Halt, Launch, Outcome, Session, Terminal};

use crate::output::OutputFile;
use crate::run_flags::RunFlags;

/// The shell's status for a program that Ctrl-C ended.
pub(super) const INTERRUPTED: u8 = 130;

/// The system keeps only the last byte of a status, and that must not make a failure a success.
pub(super) fn exit_status(status: i32) -> u8 {
    (status as u8).max(u8::from(status != 0))
}

/// A recording has one case. To replace a file with more would lose cases that someone wrote.
const RECORDING: Kind = Kind {
    name: "a test file with a single case",
    recognizes: |path| TestFile::read(path).is_ok_and(|file| file.cases.len() <= 1),
};

/// Run a script.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kruffy run dial.scr                       on the built-in modem
  kruffy run dial.scr --port /dev/ttyUSB0   on a real one
  kruffy run plot.gs 2024 --strict          with GrADS behind the commands

The options above, -h included, keep their meaning after the script's name.
To give one to the script, put it after `--`.")]
pub(super) struct Args {
    file: PathBuf,
    /// Read the file as this dialect, whatever its name and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
    /// Write the run, with its timing, as a test file.
    #[arg(long, value_name = "FILE", conflicts_with = "interact")]
    record: Option<PathBuf>,
    #[command(flatten)]
    flags: RunFlags,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let mut launch = crate::launch::load(&self.file, self.dialect, Caller::CommandLine)?;
        let settings = &self.flags.0;
        let terminal = Terminal::new(!settings.has("quiet"), !launch.dialect.prints_raw_bytes());
        let interacts = settings.has("interact");
        for note in settings.apply(&mut launch, Path::new(""))? {
            crate::remark(&format!("note: {note}"));
        }
        launch.options.grads.is_unobserved = self.record.is_none();
        let record = self.record.map(|path| claim_recording(&path, &launch)).transpose()?;
        let recording = record.map(|output| (Recorder::new(&launch), output));
        let console: Box<dyn Console> = match &recording {
            Some((recorder, _)) => recorder.tap(Box::new(terminal)),
            None => Box::new(terminal),
        };
        let mut session = Session::start(launch, console)?;
        session.world.interrupt().raise_on_signals();
        if interacts {
            session.world.keep_lines_open();
        }
        let outcome = session.run(u64::MAX, &mut |request, reply| {
            recording.iter().for_each(|it| it.0.observe(request, reply))
        });
        let ending = if interacts && outcome == Outcome::Finished(0) {
            session.world.interact()
        } else {
            Ok(())
        };
        let outcome = match ending {
            Ok(()) => session.close_lines(outcome),
            Err(_) => outcome,
        };
        let can_record = recording
            .as_ref()
            .map_or(Ok(()), |(_, output)| check_recording(output, &session, &outcome));
        // This restores the terminal and shows the last traffic.
        drop(session);
        if let Err(Halt::Fatal(message)) = ending {
            crate::remark(&message);
        }
        let status = match outcome {
            Outcome::Finished(status) => exit_status(status),
            Outcome::Interrupted => INTERRUPTED,
            Outcome::Failed(failure) => {
                crate::remark(&failure.to_string());
                1
            }
        };
        match (recording, can_record) {
            (Some((recorder, output)), Ok(())) => {
                write_recording(&recorder, &output, status)?
                    .iter()
                    .for_each(|it| crate::remark(it));
            }
            (_, Err(message)) if status == 0 => return Err(message),
            (_, Err(message)) => crate::complain(&message),
            (None, Ok(())) => {}
        }
        Ok(ExitCode::from(status))
    }
}

/// Gives a note if the recording does not pass as a test.
pub(super) fn write_recording(
    recorder: &Recorder,
    output: &OutputFile,
    status: u8,
) -> Result<Option<String>, String> {
    let recording = recorder.recording(Some(output.folder()), status.into());
    let recording = recording.map_err(|error| output.not_written(&error.to_string()))?;
    output.write(recording.toml)?;
    let note = |cause| format!("note: the recording does not pass as a test: {cause}");
    Ok(recording.complaint.map(note))
}

pub(super) fn claim_recording(path: &Path, launch: &Launch) -> Result<OutputFile, String> {
    let alephino = &launch.options.alephino;
    let records = [&alephino.records, &alephino.out].into_iter().filter_map(Option::as_deref);
    let output = OutputFile::claim(path, RECORDING, launch.inputs().chain(records))?;
    if path.is_file()
        && let Ok(old) = TestFile::read(path)
        && !old.is_recording()
        && !kruffy_files::is_same_file(&old.script_path(), &launch.script.path)
    {
        return Err(output.not_written("it is a test of another script, and no recording"));
    }
    Ok(output)
}

/// Fails if there is no whole run to record, or if the run has called the file.
pub(super) fn check_recording(
    output: &OutputFile,
    session: &Session,
    outcome: &Outcome,
) -> Result<(), String> {
    if session.meter.count() == 0 && !matches!(outcome, Outcome::Finished(_)) {
        return Err(output.not_written("the script never started"));
    }
    if session.world.was_cut_short() {
        return Err(output.not_written("standard output was closed before the end"));
    }
    output.refuse_inputs(session.machine.program().scripts().iter().map(|it| &it.file.path))
}
