use std::path::{Path, PathBuf};
use std::process::ExitCode;

use kruffy_files::Kind;
use kruffy_harness::{Recorder, TestFile};
use kruffy_line::{Settings, Signals};
use kruffy_syntax::Dialect;
use kruffy_world::{
    Caller, Confinement, Console, Halt, Launch, Options, Outcome, Session, Terminal,
};

use crate::given::Given;
use crate::output::OutputFile;

/// The shell's status for a program that Ctrl-C ended.
pub(super) const INTERRUPTED: u8 = 130;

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
  kruffy run plot.gs 2024 --strict          with GrADS behind the commands")]
pub(super) struct Args {
    // It stands first, because each field takes its value out of what clap has matched.
    #[command(flatten)]
    given: Given,
    file: PathBuf,
    /// What the script is given. A GrADS script also gets the options that are not listed here.
    #[arg(allow_negative_numbers = true)]
    args: Vec<String>,
    /// Read the file as this dialect, whatever its name and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
    /// A virtual clock jumps to the next event, so that waits take no time.
    #[arg(long, default_value = "real", value_parser = ["real", "virtual"])]
    clock: String,
    /// Allow no shell, network or real port, and no write outside the working folder.
    #[arg(long)]
    sandbox: bool,
    /// JSON gives Alephino's messages and WAISStation's settings in a form for programs.
    #[arg(long, default_value = "text", value_parser = ["text", "json"])]
    format: String,
    /// Write the run, with its timing, as a test file.
    #[arg(long, value_name = "FILE", conflicts_with = "interact")]
    record: Option<PathBuf>,
    /// The WART function or Alephino procedure to start at.
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,

    /// A device, or modem://, loop://, socket://HOST:PORT, telnet://HOST:PORT or rfc2217://HOST:PORT.
    #[arg(id = "port", long = "port", value_name = "PORT", help_heading = "Modem scripts")]
    ports: Vec<String>,
    /// What is at the far end of a simulated line.
    #[arg(long, value_name = "FILE", help_heading = "Modem scripts")]
    peer: Option<PathBuf>,
    /// The speed that the line starts with.
    #[arg(long, default_value_t = 9600, value_parser = clap::value_parser!(u32).range(1..), help_heading = "Modem scripts")]
    baud: u32,
    /// Data bits, parity and stop bits.
    #[arg(long, default_value = "8N1", help_heading = "Modem scripts")]
    framing: String,
    #[arg(long, default_value = "none", value_parser = ["none", "software", "hardware"], help_heading = "Modem scripts")]
    flow: String,
    /// Keep DTR and RTS low when the port is opened, for boards that they reset.
    #[arg(long, help_heading = "Modem scripts")]
    no_dtr_rts: bool,
    /// Hand the line to the keyboard when the script has ended well.
    #[arg(long, help_heading = "Modem scripts")]
    interact: bool,
    /// Do not show the traffic on standard error.
    #[arg(long, short, help_heading = "Modem scripts")]
    quiet: bool,
    /// Let Fido's file errors set &E instead of stopping the script.
    #[arg(long, help_heading = "Modem scripts")]
    unattended: bool,

    /// Take a secret from this environment variable. It replaces the argument @NAME, or else
    /// answers a question for a password.
    #[arg(long, value_name = "NAME", help_heading = "Secrets")]
    secret_env: Vec<String>,
    /// One more text by which a question or a prompt asks for a secret.
    #[arg(long = "secret-prompt", value_name = "TEXT", help_heading = "Secrets")]
    secret_prompts: Vec<String>,
    /// Show secrets on the screen. Recordings and logs still do not get them.
    #[arg(long, help_heading = "Secrets")]
    reveal_secrets: bool,

    /// Stop at the first command that fails, whatever its rc.
    #[arg(long, help_heading = "GrADS")]
    strict: bool,
    /// The GrADS program.
    #[arg(long, value_name = "PROGRAM", help_heading = "GrADS")]
    grads: Option<PathBuf>,
    /// Show GrADS's window instead of running it in batch mode.
    #[arg(long, help_heading = "GrADS")]
    window: bool,
    /// Start GrADS in portrait instead of landscape.
    #[arg(long, help_heading = "GrADS")]
    portrait: bool,
    /// Show each command with all of GrADS's output, on standard error.
    #[arg(long, help_heading = "GrADS")]
    grads_output: bool,

    /// The records to run the script on.
    #[arg(long, value_name = "FILE", help_heading = "Alephino")]
    records: Option<PathBuf>,
    /// Where to write the records. It may name the input.
    #[arg(long, value_name = "FILE", requires = "records", help_heading = "Alephino")]
    out: Option<PathBuf>,
    /// Show what would change in each record, and write nothing.
    #[arg(long, help_heading = "Alephino")]
    diff: bool,
    /// Exit with status 1 if there was any MESSAGE.
    #[arg(long, help_heading = "Alephino")]
    fail_on_message: bool,
    /// Exit with status 1 if any record is damaged.
    #[arg(long, help_heading = "Alephino")]
    fail_on_damaged: bool,
    /// The encoding of the records, in place of a guess: utf-8, marc-8, iso-5426, windows-1252 and others.
    #[arg(long, value_name = "NAME", help_heading = "Alephino")]
    encoding: Option<kruffy_world::alephino::Charset>,
    /// Take message texts from message.XXX.
    #[arg(long, value_name = "XXX", help_heading = "Alephino")]
    language: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let mut launch = crate::launch::load(&self.file, self.dialect, Caller::CommandLine)?;
        let terminal = Terminal::new(!self.quiet, !launch.dialect.prints_raw_bytes());
        let (interacts, record) = (self.interact, self.record.clone());
        let advice = match launch.dialect {
            Dialect::Grads => ". To pass it on to the script, put it after `--`",
            _ => "",
        };
        for note in Caller::CommandLine.notes_on_options(launch.dialect, &self.given.0) {
            crate::remark(&format!("note: {note}{advice}"));
        }
        self.apply(&mut launch.options)?;
        let record = record.map(|path| claim_recording(&path, &launch)).transpose()?;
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
            Outcome::Finished(status) => status as u8,
            Outcome::Interrupted => INTERRUPTED,
            Outcome::Failed(failure) => {
                crate::remark(&failure.to_string());
                1
            }
        };
        match (recording, can_record) {
            (Some((recorder, output)), Ok(())) => {
                let recording = recorder.recording(Some(output.folder()), status.into());
                let recording =
                    recording.map_err(|error| output.not_written(&error.to_string()))?;
                output.write(recording.toml)?;
                if let Some(cause) = recording.complaint {
                    crate::remark(&format!("note: the recording does not pass as a test: {cause}"));
                }
            }
            (_, Err(message)) if status == 0 => return Err(message),
            (_, Err(message)) => crate::complain(&message),
            (None, Ok(())) => {}
        }
        Ok(ExitCode::from(status))
    }

    fn apply(self, options: &mut Options) -> Result<(), String> {
        let flow = self.flow.parse()?;
        options.start.line =
            Settings { baud: self.baud, flow, ..Settings::default() }.framed(&self.framing)?;
        if let Some(path) = &self.peer {
            options.peer = kruffy_line::read_toml(path)?;
            options.read_from.push(path.clone());
        }
        options.start.args = self.args;
        options.start.secret_prompts.extend(self.secret_prompts);
        options.secrets.reveal = self.reveal_secrets;
        for name in &self.secret_env {
            options.take_secret_from_environment(name)?;
        }
        options.start.entry = self.entry;
        options.start.unattended = self.unattended;
        options.start.strict = self.strict;
        options.ports = self.ports;
        options.signals = if self.no_dtr_rts { Signals::Low } else { Signals::Raised };
        options.clock = self.clock.parse()?;
        options.confinement = if self.sandbox { Confinement::Folder } else { Confinement::None };
        options.start.json = self.format == "json";
        options.grads.program = self.grads.or(options.grads.program.take());
        options.grads.window = self.window;
        options.grads.portrait = self.portrait;
        options.grads.shows_output = self.grads_output;
        options.grads.is_unobserved = self.record.is_none();
        options.alephino.records = self.records;
        options.alephino.out = self.out;
        options.alephino.diff = self.diff;
        options.alephino.fail_on_message = self.fail_on_message;
        options.alephino.fail_on_damaged = self.fail_on_damaged;
        options.alephino.encoding = self.encoding.or(options.alephino.encoding);
        options.alephino.language = self.language.or(options.alephino.language.take());
        Ok(())
    }
}

fn claim_recording(path: &Path, launch: &Launch) -> Result<OutputFile, String> {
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
fn check_recording(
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
