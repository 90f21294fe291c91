//! What GrADS scripts ask of the world: commands and the shell.

mod glance;
mod images;
mod live;
mod lookahead;
mod outbox;
mod outputs;
mod pipes;
mod process;
mod protocol;
mod reports;
mod shell;

use std::ffi::OsString;

use bytes::Bytes;
pub use kruffy_machine::grads::Action;
use kruffy_machine::grads::{self, Origin, Request};
use kruffy_machine::{Answer, Machine, Notice, StatementId};
use kruffy_syntax::{Dialect, visible};

use crate::files::Files;
use crate::hosts::Services;
use crate::interrupt::Halt;
pub use crate::options::grads::Options;
use crate::options::{Caller, Launch};
use crate::secrets::Secrets;
use live::{End, Entry, Live, Reader};
use process::Process;
use reports::Reports;
use shell::{Output, Shell};

pub(crate) struct GradsHost {
    options: Options,
    caller: Caller,
    secrets: Secrets,
    live: Option<Live>,
    shell: Option<Shell>,
    reports: Reports,
    has_quit: bool,
    has_used_keyboard: bool,
    may_do_more_than_print: bool,
    /// How many of the scripted answers have been given.
    pub(crate) answered: usize,
    pub(crate) has_drawn: bool,
}

/// A request as a test file spells it. One that is no command has no spelling.
pub fn spelling(request: &Request) -> Vec<u8> {
    match request {
        Request::Command(command) | Request::Unread { command, .. } => command.clone(),
        Request::Shell { command, .. } => [b"!", &command[..]].concat(),
        Request::Report { .. } | Request::Quit => Vec::new(),
    }
}

impl GradsHost {
    pub(crate) fn new(launch: &Launch, secrets: Secrets) -> Self {
        let mut host = Self {
            options: launch.options.grads.clone(),
            caller: launch.options.caller,
            reports: Reports::new(secrets.clone()),
            secrets,
            live: None,
            shell: None,
            has_quit: false,
            has_used_keyboard: false,
            may_do_more_than_print: launch.dialect == Dialect::Grads
                && glance::may_do_more_than_print(&launch.script.source.text),
            answered: 0,
            has_drawn: false,
        };
        if launch.dialect == Dialect::Grads
            && host.options.is_unobserved
            && !host.is_scripted()
            && glance::surely_needs_grads(&launch.script.source.text)
        {
            // A failure comes again at the first command, where it has a place.
            host.live = host.start(&Files::new(&launch.options)).ok();
        }
        host
    }

    /// The next scripted command, if the run has not come to it.
    pub(crate) fn unmet(&self) -> Option<Vec<u8>> {
        Some(self.options.answers.as_ref()?.get(self.answered)?.0.clone())
    }

    pub(crate) fn is_scripted(&self) -> bool {
        self.options.answers.is_some()
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.has_quit || self.live.as_ref().is_some_and(|it| it.end.is_some())
    }

    /// What is lost, beside output, if the script is stopped now.
    pub(crate) fn unfinished(&self) -> Option<String> {
        (self.may_do_more_than_print || self.live.is_some())
            .then(|| "the rest of the script's work was not done".into())
    }

    /// Whether a live GrADS could take a command now.
    pub(crate) fn check_free(&self) -> Result<(), &'static str> {
        if self.is_scripted() {
            Err("a test has no live GrADS")
        } else if self.shell.is_some() || self.live.as_ref().is_some_and(Live::is_awaited) {
            Err("a command of the script is still under way")
        } else {
            Ok(())
        }
    }

    pub(crate) fn abandon(&mut self) {
        self.shell = None;
        self.live.iter_mut().for_each(Live::abandon);
    }

    /// The statement that a fatal halt belongs to, if that is not the one under way.
    pub(crate) fn take_culprit(&mut self) -> Option<StatementId> {
        self.live.as_mut()?.culprit.take()
    }

    /// Call this before each use of the keyboard. It gives a line that was taken for GrADS, and that
    /// GrADS did not read.
    pub(crate) fn take_typed_ahead(&mut self) -> Option<Vec<u8>> {
        self.has_used_keyboard = true;
        self.live.as_mut()?.typed_ahead.take()
    }

    /// Prints after what the commands so far have to say.
    pub(crate) fn print_in_turn(
        &mut self,
        bytes: &Bytes,
        services: &mut Services,
    ) -> Result<(), Halt> {
        let Some(live) = self.deferring() else { return services.print(bytes) };
        live.hold(Entry::Print(bytes.clone()));
        if live.is_far_behind() { self.keep_up(services) } else { Ok(()) }
    }

    pub(crate) fn notice_in_turn(&mut self, notice: Notice, services: &mut Services) {
        match self.deferring() {
            Some(live) => live.hold(Entry::Notice(notice)),
            None => services.console.notice(&notice),
        }
    }

    /// The live GrADS, if the script has gone on without some of its answers.
    fn deferring(&mut self) -> Option<&mut Live> {
        self.live.as_mut().filter(|it| self.options.is_unobserved && it.is_behind())
    }

    /// Keeps GrADS at work while the script computes.
    pub(crate) fn keep_up(&mut self, services: &mut Services) -> Result<(), Halt> {
        match &mut self.live {
            Some(live) if self.options.is_unobserved => live.keep_up(&mut self.reports, services),
            _ => Ok(()),
        }
    }

    /// Waits until GrADS has carried out every deferred command.
    pub(crate) fn catch_up(&mut self, services: &mut Services) -> Result<(), Halt> {
        match &mut self.live {
            Some(live) if self.options.is_unobserved => {
                live.catch_up(0, &mut self.reports, services)
            }
            _ => Ok(()),
        }
    }

    /// Asks GrADS for the queries that are likely to follow a request of `machine`.
    pub(crate) fn look_ahead(
        &mut self,
        request: &Request,
        machine: &dyn Machine,
        services: &mut Services,
    ) -> Result<(), Halt> {
        let (Request::Command(command), Some(live)) = (request, &mut self.live) else {
            return Ok(());
        };
        if !self.options.is_unobserved || self.options.shows_output || live.end.is_some() {
            return Ok(());
        }
        let queries = live.lookahead.predict(command, machine);
        for query in &queries {
            live.queue(query, Action::Grads("query"), Reader::Lookahead);
        }
        if queries.is_empty() { Ok(()) } else { self.catch_up(services) }
    }

    /// Completes the output, ends GrADS, and counts the problems of the run.
    pub(crate) fn close(&mut self, services: &mut Services) -> Result<(), Halt> {
        if let Some(live) = &mut self.live {
            live.close_fwrite();
            if live.is_behind() {
                live.catch_up(0, &mut self.reports, services)?;
                services.flush()?;
            }
        }
        // The debugger still asks GrADS for the last plot.
        let live = self.live.as_mut().filter(|_| self.caller != Caller::Editor);
        let finished = live.map_or(Ok(()), |live| live.finish(services));
        self.reports.close(&mut *services.console);
        finished
    }

    pub(crate) fn answer(
        &mut self,
        request: &Request,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        match (request, &self.options.answers) {
            (Request::Quit, _) => {
                self.has_quit = true;
                Ok(Answer::Done)
            }
            (Request::Report { place, problem }, _) => {
                self.catch_up(services)?;
                self.reports.problem(place, problem, &mut *services.console);
                Ok(Answer::Done)
            }
            (_, Some(answers)) => {
                self.answered += 1;
                let answer = scripted(answers.get(self.answered - 1), &spelling(request))?;
                let captures = matches!(request, Request::Shell { captures: true, .. });
                Ok(if captures { Answer::Bytes(answer.result) } else { Answer::Grads(answer) })
            }
            (Request::Shell { command, captures }, _) => {
                self.run_shell(command, *captures, services)
            }
            (Request::Command(command), _) => self.command(command, None, services),
            (Request::Unread { command, origin }, _) => {
                self.command(command, Some(origin), services)
            }
        }
    }

    fn start(&self, files: &Files) -> Result<Live, Halt> {
        check_not_sandboxed(files)?;
        tracing::info!(program = ?self.options.program(), folder = ?files.here(), "starting GrADS");
        let process = Process::start(&self.options, files.here()).map_err(|error| {
            Halt::Fatal(format!(
                "cannot start {}: {error}; install GrADS, or name it with {}",
                self.options.program().display(),
                self.caller.option("grads")
            ))
        })?;
        Ok(Live::new(process, self.options.shows_output))
    }

    /// `unread` is the origin of a command whose answer the script never reads. After an
    /// interrupt, the same command is only waited for again.
    fn command(
        &mut self,
        command: &[u8],
        unread: Option<&Origin>,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        let is_first = self.live.is_none();
        let live = match &mut self.live {
            Some(live) => live,
            None => self.live.insert(self.start(&services.files)?),
        };
        match live.end {
            Some(End::Quit) => return Ok(Answer::Absent),
            Some(End::Lost) => return Err(Halt::Fatal("GrADS has ended".into())),
            None => {}
        }
        if let Some(answer) = live.lookahead.take(command) {
            return Ok(Answer::Grads(answer));
        }
        let action = Action::of(command);
        self.has_drawn |= matches!(action, Action::Grads("display" | "draw" | "exec"));
        // A file of commands may quit, or use the keyboard or the shell.
        let may_defer = self.options.is_unobserved && !action.may_run_a_file();
        if let Some(origin) = unread.filter(|_| may_defer) {
            let is_batch_full = live.queue(command, action, Reader::User(origin.clone()));
            live.lookahead.note(command, None);
            if is_batch_full || is_first {
                live.keep_up(&mut self.reports, services)?;
            }
            return Ok(Answer::Done);
        }
        if !live.is_awaited() {
            // Earlier images are checked before a file can move them.
            if action.may_run_a_file() {
                live.catch_up(0, &mut self.reports, services)?;
            }
            live.queue(command, action, Reader::Script);
        }
        let answer = live.take_answer(&mut self.reports, services)?;
        live.lookahead.note(command, answer.as_ref());
        Ok(match answer {
            Some(last) if live.end == Some(End::Quit) => Answer::Bytes(last.printed),
            Some(answer) => Answer::Grads(answer),
            None => Answer::Absent,
        })
    }

    fn run_shell(
        &mut self,
        command: &[u8],
        captures: bool,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        check_not_sandboxed(&services.files)?;
        self.catch_up(services)?;
        services.flush()?;
        let output = if captures {
            Output::Whole
        } else if self.options.is_unobserved && self.secrets.is_empty() {
            Output::Shared
        } else {
            Output::UntilExit
        };
        // Once the keyboard has been used, its reader would race the shell for each line.
        let shares_input = self.options.is_unobserved
            && !self.has_used_keyboard
            && !self.live.as_ref().is_some_and(|it| it.has_used_keyboard);
        let shell = match &mut self.shell {
            Some(shell) => shell,
            None => self.shell.insert(Shell::start(
                command,
                services.files.here(),
                shares_input,
                output,
            )?),
        };
        let output = shell.wait(&services.interrupt)?;
        self.shell = None;
        if captures {
            return Ok(Answer::Bytes(output));
        }
        services.print(&output).map(|()| Answer::Grads(grads::Answer::default()))
    }
}

fn check_not_sandboxed(files: &Files) -> Result<(), Halt> {
    if files.is_sandboxed() {
        return Err(Halt::Fatal("the sandbox starts neither GrADS nor a shell".into()));
    }
    Ok(())
}

/// Bytes of a script as the system takes them, in whatever encoding they are.
fn os_text(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

fn scripted(
    next: Option<&(Vec<u8>, grads::Answer)>,
    command: &[u8],
) -> Result<grads::Answer, Halt> {
    let given = visible::bytes(command);
    match next {
        Some((wanted, answer)) if wanted.trim_ascii() == command.trim_ascii() => Ok(answer.clone()),
        Some((wanted, _)) => Err(Halt::Fatal(format!(
            "the command is `{given}`, but `{}` was expected",
            visible::bytes(wanted)
        ))),
        None => Err(Halt::Fatal(format!("the command `{given}` was not expected"))),
    }
}
