//! One run of `kruffy chat`, from its command line to chat's exit status.

use std::ffi::OsString;
use std::path::Path;

use kruffy_harness::Recorder;
use kruffy_syntax::chat::script_of_words;
use kruffy_syntax::{Dialect, Source};
use kruffy_world::chat::{Message, Options, status};
use kruffy_world::{Caller, Console, Launch, Outcome, Request, ScriptFile, Session};

use super::console::{ChatConsole, Log};
use crate::commands::run::{check_recording, claim_recording, write_recording};
use crate::output::OutputFile;

pub(super) fn run(words: &[OsString], record: Option<&Path>) -> u8 {
    let texts: Vec<String> = words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    let (options, script_length) = match Options::read(&texts) {
        Ok((options, script)) => (options, script.len()),
        Err(error) => {
            crate::complain(&format!("{error}; `kruffy chat --help` lists the options"));
            return status::BAD_USAGE;
        }
    };
    let log = Log::new(&options);
    let (option_words, script) = words.split_at(words.len() - script_length);
    let prepared = match option_words.iter().all(|word| word.to_str().is_some()) {
        true => prepare(&options, script, record),
        false => Err("the options must be UTF-8".into()),
    };
    match prepared {
        Ok((launch, output)) => call(launch, output, &options, &log),
        Err(message) => {
            log.complain(&message);
            status::BAD_USAGE
        }
    }
}

fn prepare(
    options: &Options,
    script: &[OsString],
    record: Option<&Path>,
) -> Result<(Launch, Option<OutputFile>), String> {
    let mut launch = match (&options.script_file, script) {
        _ if record == Some(Path::new("")) => return Err("`--record` needs a file".into()),
        (Some(path), []) => {
            crate::launch::load(Path::new(path), Some(Dialect::Chat), Caller::CommandLine)?
        }
        (Some(_), _) => return Err("give either `-f` or the words of a script, not both".into()),
        (None, _) if record.is_some() => {
            return Err("a recording names its script, so `--record` needs `-f`".into());
        }
        (None, words) => {
            let bytes = script_of_words(words.iter().map(|word| word.as_encoded_bytes()));
            let source = Source::decode(bytes, Dialect::Chat.code_page());
            let script = ScriptFile { path: "<arguments>".into(), source };
            Launch { script, dialect: Dialect::Chat, options: Default::default() }
        }
    };
    launch.options.start.args = options.for_script();
    launch.options.ports = vec![kruffy_line::STANDARD_STREAMS.into()];
    let output = record.map(|path| claim_recording(path, &launch)).transpose()?;
    Ok((launch, output))
}

fn call(launch: Launch, output: Option<OutputFile>, options: &Options, log: &Log) -> u8 {
    let recording = output.map(|output| (Recorder::new(&launch), output));
    let console = ChatConsole::new(options, log.clone());
    let echo = console.echo_switch();
    let console: Box<dyn Console> = match &recording {
        Some((recorder, _)) => recorder.tap(Box::new(console)),
        None => Box::new(console),
    };
    let mut session = match Session::start(launch, console) {
        Ok(session) => session,
        Err(message) => {
            log.complain(&message);
            return status::ERROR;
        }
    };
    let interrupt = session.world.interrupt();
    interrupt.raise_on_signals();
    let mut hang_up = interrupt.raise_on_hang_up();
    let mut status_of_failure = status::ERROR;
    let outcome = session.run(u64::MAX, &mut |request, reply| {
        recording.iter().for_each(|(recorder, _)| recorder.observe(request, reply));
        match *request {
            Request::Chat(Message::Echo(is_on)) => echo.set(is_on),
            Request::Chat(Message::HangUp(is_on)) => hang_up.set(is_on),
            Request::Chat(Message::Status(status)) => status_of_failure = status,
            _ => {}
        }
    });
    session.world.release_arrivals();
    let can_record = recording
        .as_ref()
        .map_or(Ok(()), |(_, output)| check_recording(output, &session, &outcome));
    // This restores the terminal and logs the last traffic.
    drop(session);
    let status = match &outcome {
        Outcome::Finished(_) => 0,
        Outcome::Failed(failure) => {
            log.explain_failure(&failure.to_string());
            status_of_failure
        }
        Outcome::Interrupted => {
            log.complain("a signal or a hang-up has ended the call");
            status::ERROR
        }
    };
    if let Some((recorder, output)) = recording {
        // A test runs the script as `kruffy run` does, where every failure is status 1.
        let written = can_record.and_then(|()| write_recording(&recorder, &output, status.min(1)));
        // The status is left alone: pppd must not drop a good call over its recording.
        match written {
            Ok(note) => note.iter().for_each(|note| log.explain(note)),
            Err(message) => log.explain(&format!("kruffy: {message}")),
        }
    }
    status
}
