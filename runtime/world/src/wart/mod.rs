//! What WART programs ask of the world: the network and other programs.

mod network;

use std::io::Write;
use std::process::{Command, Stdio};

use kruffy_machine::Answer;
use kruffy_machine::wart::Request;

use crate::files::Files;

pub(crate) fn answer(request: &Request, files: &Files) -> Answer {
    let outcome = match request {
        _ if files.is_sandboxed() => {
            Err("the sandbox allows no network and starts no program".into())
        }
        Request::Transfer { method, url, body, user, password } => {
            network::transfer(*method, url, body, (user, password))
                .map(Answer::Wart)
                .map_err(|error| format!("{url}: {error}"))
        }
        Request::Start(line) => start(line, files, None),
        Request::Print(text) => start("lpr", files, Some(text)),
    };
    outcome.unwrap_or_else(Answer::Failed)
}

/// No shell reads the line: it is split at blanks outside quotes. With `input`, it waits for the end.
fn start(line: &str, files: &Files, input: Option<&[u8]>) -> Result<Answer, String> {
    let parts = line.split('"').enumerate();
    let mut words =
        parts.flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        );
    let program = words.next().ok_or("no program is named")?;
    let mut command = Command::new(program);
    command.args(words).current_dir(files.here()).stdin(Stdio::piped()).stdout(std::io::stderr());
    let mut child =
        command.spawn().map_err(|error| format!("cannot start `{program}`: {error}"))?;
    let written = child.stdin.take().zip(input).map(|(mut stdin, input)| stdin.write_all(input));
    match written.map(|written| written.and_then(|()| child.wait())) {
        None => _ = std::thread::spawn(move || child.wait()),
        Some(Ok(status)) if status.success() => {}
        Some(_) => return Err(format!("`{program}` failed")),
    }
    Ok(Answer::Done)
}
