//! What WART programs ask of the world: the network and other programs.

mod network;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use kruffy_machine::Answer;
use kruffy_machine::wart::{self, Request};

use crate::hosts::Services;
use crate::interrupt::Errand;
use crate::interrupt::Halt;
use crate::secrets::Secrets;

/// What a transfer brought, or the reason for a failure.
type Outcome = Result<Option<wart::Answer>, String>;

#[derive(Default)]
pub(crate) struct WartHost {
    under_way: Option<Errand<Outcome>>,
}

impl WartHost {
    pub(crate) fn answer(
        &mut self,
        request: &Request,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        if services.files.is_sandboxed() {
            return Ok(Answer::Failed(
                "the sandbox allows no network and starts no program".into(),
            ));
        }
        services.flush()?;
        let errand = self.under_way.get_or_insert_with(|| {
            let request = request.clone();
            let folder = services.files.here().to_owned();
            Errand::start(move || perform(&request, &folder))
        });
        let outcome = errand.wait(&services.interrupt)?;
        self.under_way = None;
        if !matches!(request, Request::Transfer { .. }) {
            services.files.forget_listings();
        }
        Ok(outcome
            .map_or_else(Answer::Failed, |brought| brought.map_or(Answer::Done, Answer::Wart)))
    }
}

fn perform(request: &Request, folder: &Path) -> Outcome {
    match request {
        Request::Transfer { method, url, body, user, password } => {
            let login = network::Login { user: user.clone(), password: password.clone() };
            // A script may print the reason, which must not show the login.
            let reason =
                |cause: String| Secrets::default().hide(&format!("{url}: {cause}")).into_owned();
            let answer = network::transfer(*method, url, body, login);
            let mut answer = answer.map_err(|error| reason(error.to_string()))?;
            answer.refusal = answer.refusal.map(reason);
            Ok(Some(answer))
        }
        Request::Start(line) => start(line, folder, None),
        Request::Print(text) => start("lpr", folder, Some(text)),
    }
}

/// No shell reads the line: it is split at blanks outside quotes. With `input`, it waits for the end.
fn start(line: &str, folder: &Path, input: Option<&[u8]>) -> Outcome {
    let parts = line.split('"').enumerate();
    let mut words =
        parts.flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        );
    let program = words.next().ok_or("no program is named")?;
    let mut command = Command::new(program);
    command.args(words).current_dir(folder).stdin(Stdio::piped()).stdout(std::io::stderr());
    let mut child =
        command.spawn().map_err(|error| format!("cannot start `{program}`: {error}"))?;
    let written = child.stdin.take().zip(input).map(|(mut stdin, input)| stdin.write_all(input));
    match written.map(|written| written.and_then(|()| child.wait())) {
        None => _ = std::thread::spawn(move || child.wait()),
        Some(Ok(status)) if status.success() => {}
        Some(_) => return Err(format!("`{program}` failed")),
    }
    Ok(None)
}
