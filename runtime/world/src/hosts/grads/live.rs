//! The commands that a real GrADS is at work on, and the output that waits its turn behind them.

use std::collections::VecDeque;
use std::time::Duration;

use bytes::Bytes;
use kruffy_machine::grads::{Action, Answer, Origin, Problem};
use kruffy_machine::{Notice, Question, QuestionKind, StatementId};

use super::images;
use super::lookahead::Lookahead;
use super::outputs::{self, Fwrite};
use super::process::{Loss, Process};
use super::reports::Reports;
use crate::console::Typed;
use crate::hosts::Services;
use crate::interrupt::Halt;

/// About how many bytes of commands and output the script may be ahead of GrADS.
const MAX_BACKLOG: usize = 1 << 20;
/// With more entries than this to go, answers are left to gather. To wake for each would cost
/// GrADS more than a small command does.
const LONG_BACKLOG: usize = 256;
const GATHERING: Duration = Duration::from_micros(500);

pub(super) struct Live {
    process: Process,
    /// In the script's order. The first is always a command.
    backlog: VecDeque<Entry>,
    backlog_size: usize,
    /// The answer that the script waits for, once it has come.
    awaited: Option<Answer>,
    pub(super) lookahead: Lookahead,
    fwrite: Fwrite,
    shows_output: bool,
    /// The user has been asked for a line for GrADS.
    is_asking: bool,
    /// How much of the output of the command under way has been shown, as it may hold a question.
    shown: usize,
    pub(super) has_used_keyboard: bool,
    /// A line that was taken for GrADS, which did not read it.
    pub(super) typed_ahead: Option<Vec<u8>>,
    pub(super) end: Option<End>,
    /// The statement that GrADS was lost at, if the script had gone on.
    pub(super) culprit: Option<StatementId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// At the end of the run, or by a `quit` in a file that GrADS itself ran.
    Quit,
    Lost,
}

pub(super) enum Entry {
    Command { command: Vec<u8>, reader: Reader, fwrite: Fwrite },
    Print(Bytes),
    Notice(Notice),
}

/// Who wants the answer to a command.
#[derive(PartialEq)]
pub(super) enum Reader {
    Script,
    /// Only a problem matters, which is reported at this place.
    User(Origin),
    /// The script will probably ask for it.
    Lookahead,
    Nobody,
}

impl Entry {
    fn size(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Command { command, .. } => command.len(),
                Self::Print(bytes) => bytes.len(),
                Self::Notice(notice) => notice.text.len(),
            }
    }
}

impl Live {
    pub(super) fn new(process: Process, shows_output: bool) -> Self {
        Self {
            process,
            backlog: VecDeque::new(),
            backlog_size: 0,
            awaited: None,
            lookahead: Lookahead::new(),
            fwrite: Fwrite::default(),
            shows_output,
            is_asking: false,
            shown: 0,
            has_used_keyboard: false,
            typed_ahead: None,
            end: None,
            culprit: None,
        }
    }

    pub(super) fn is_behind(&self) -> bool {
        !self.backlog.is_empty()
    }

    /// Whether the script has given a command and not yet taken its answer.
    pub(super) fn is_awaited(&self) -> bool {
        self.awaited.is_some()
            || matches!(self.backlog.back(), Some(Entry::Command { reader: Reader::Script, .. }))
    }

    pub(super) fn abandon(&mut self) {
        self.awaited = None;
        if let Some(Entry::Command { reader: reader @ Reader::Script, .. }) =
            self.backlog.back_mut()
        {
            *reader = Reader::Nobody;
        }
    }

    pub(super) fn hold(&mut self, entry: Entry) {
        self.backlog_size += entry.size();
        self.backlog.push_back(entry);
    }

    /// Says whether a batch is full.
    pub(super) fn queue(&mut self, command: &[u8], action: Action<'_>, reader: Reader) -> bool {
        // `reinit` would close the standard output that the answers come on.
        if action == Action::Grads("reinit") {
            self.close_fwrite();
        }
        self.fwrite = self.fwrite.after(command, action);
        self.hold(Entry::Command { command: command.to_vec(), reader, fwrite: self.fwrite });
        self.process.queue(command)
    }

    /// Has GrADS send the last of the grids that go to standard output.
    pub(super) fn close_fwrite(&mut self) {
        if self.fwrite != Fwrite::File && self.end.is_none() {
            self.queue(b"disable fwrite", Action::Grads("disable"), Reader::Nobody);
            self.fwrite = Fwrite::File;
        }
    }

    /// Lets GrADS close its files and end.
    pub(super) fn finish(&mut self, services: &Services) -> Result<(), Halt> {
        if self.end.is_some() {
            return Ok(());
        }
        let finished = self.process.finish(&services.interrupt);
        self.end = Some(if finished.is_ok() { End::Quit } else { End::Lost });
        finished
    }

    /// Waits for the script's command.
    pub(super) fn take_answer(
        &mut self,
        reports: &mut Reports,
        services: &mut Services,
    ) -> Result<Option<Answer>, Halt> {
        self.catch_up(0, reports, services)?;
        Ok(self.awaited.take())
    }

    /// Sends commands and passes answers on. It waits only if the script is too far ahead.
    pub(super) fn keep_up(
        &mut self,
        reports: &mut Reports,
        services: &mut Services,
    ) -> Result<(), Halt> {
        if self.is_far_behind() {
            return self.catch_up(MAX_BACKLOG / 2, reports, services);
        }
        // The answer that a paused script waits for is left for it to ask for again.
        if !self.is_behind() || self.is_awaited() {
            return Ok(());
        }
        self.process.send();
        match self.process.receive() {
            Ok(_) => self.pass_on(reports, services),
            Err(loss) => self.lose(&loss, reports, services),
        }
    }

    pub(super) fn is_far_behind(&self) -> bool {
        self.backlog_size > MAX_BACKLOG
    }

    /// Waits until the backlog is no larger than `size`.
    pub(super) fn catch_up(
        &mut self,
        size: usize,
        reports: &mut Reports,
        services: &mut Services,
    ) -> Result<(), Halt> {
        while self.backlog_size > size {
            self.process.send();
            let is_long = self.backlog.len() > LONG_BACKLOG;
            let mut has_moved = if is_long { Ok(false) } else { self.process.spin() };
            let sleeps = matches!(has_moved, Ok(false));
            if sleeps {
                services.flush()?;
                if is_long {
                    std::thread::sleep(GATHERING);
                }
                has_moved = self.process.wait();
            }
            match has_moved {
                Ok(true) => self.pass_on(reports, services)?,
                Ok(false) => self.offer_keyboard(reports, services),
                Err(loss) => return self.lose(&loss, reports, services),
            }
            if self.backlog_size > size {
                services.interrupt.check()?;
            }
        }
        Ok(())
    }

    /// Deals with the answers that have come, and with the output that stood behind them.
    fn pass_on(&mut self, reports: &mut Reports, services: &mut Services) -> Result<(), Halt> {
        loop {
            let answer = match self.backlog.front() {
                Some(Entry::Command { command, .. }) => match self.process.answer(command) {
                    Ok(Some(answer)) => answer,
                    Ok(None) => return Ok(()),
                    Err(loss) => return self.lose(&loss, reports, services),
                },
                _ => Answer::default(),
            };
            let Some(entry) = self.backlog.pop_front() else { return Ok(()) };
            self.backlog_size -= entry.size();
            match entry {
                Entry::Print(bytes) => services.print(&bytes)?,
                Entry::Notice(notice) => services.console.notice(&notice),
                Entry::Command { command, reader, fwrite } => {
                    let answer = self.digest(&command, fwrite, answer, reports, services)?;
                    match reader {
                        Reader::Script => self.awaited = Some(answer),
                        Reader::User(origin) => {
                            if let Some(problem) = Problem::find(&command, &answer) {
                                let place = origin.to_string();
                                reports.problem(&place, &problem, &mut *services.console);
                            }
                        }
                        Reader::Lookahead => self.lookahead.answers.push_back((command, answer)),
                        Reader::Nobody => {}
                    }
                }
            }
        }
    }

    /// Does what every answer needs, whoever reads it.
    fn digest(
        &mut self,
        command: &[u8],
        fwrite: Fwrite,
        mut answer: Answer,
        reports: &Reports,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        let data = outputs::take_data(command, fwrite, &mut answer);
        if !data.is_empty() {
            services.print(&data)?;
        }
        if self.shows_output {
            reports.output(&std::mem::take(&mut self.process.banner), &mut *services.console);
            reports.exchange(command, &answer, &mut *services.console);
        }
        if self.backlog.is_empty() && Action::of(command).may_run_a_file() {
            self.is_asking = false;
            self.shown = 0;
            self.typed_ahead = self.typed_ahead.take().or_else(|| self.process.take_back());
        }
        images::check(services.files.here(), command, &mut answer, |name| self.may_rewrite(name));
        Ok(answer)
    }

    /// Whether GrADS may by now be writing this image anew.
    fn may_rewrite(&self, name: &[u8]) -> bool {
        self.backlog.iter().any(|entry| {
            matches!(entry, Entry::Command { command, .. } if images::writes(command, name))
        })
    }

    fn is_in_a_file(&self) -> bool {
        matches!(self.backlog.front(), Some(Entry::Command { command, .. })
            if Action::of(command).may_run_a_file())
    }

    /// A script that GrADS itself runs, below `exec`, may have come to a `pull`.
    fn offer_keyboard(&mut self, reports: &Reports, services: &mut Services) {
        if !self.is_in_a_file() || !self.process.may_want_input() {
            return;
        }
        let question = Question { prompt: String::new(), kind: QuestionKind::Line, until: None };
        self.has_used_keyboard = true;
        let is_new = !std::mem::replace(&mut self.is_asking, true);
        if is_new {
            services.console.ask(&question);
        }
        let typed = match self.typed_ahead.take() {
            Some(line) => Typed::Answer(line),
            None => services.console.answer(&question, Duration::from_millis(1)),
        };
        match typed {
            Typed::Answer(line) => self.process.type_in(Some(&line)),
            Typed::Nothing => self.process.type_in(None),
            // Input that is piped in may take a moment.
            Typed::NotYet if is_new => return,
            // The user needs to see the question. It stays in the answer, to be graded there.
            Typed::NotYet => {
                let printed = self.process.printed();
                let shown = std::mem::replace(&mut self.shown, printed.len());
                let fresh = printed.get(shown..).unwrap_or_default();
                return reports.output(fresh, &mut *services.console);
            }
        }
        self.is_asking = false;
    }

    /// What stands behind the command never happened, as far as the user is to know.
    fn lose(
        &mut self,
        loss: &Loss,
        reports: &Reports,
        services: &mut Services,
    ) -> Result<(), Halt> {
        let has_quit =
            matches!(loss, Loss::Ended) && self.is_in_a_file() && self.process.has_quit();
        self.end = Some(if has_quit { End::Quit } else { End::Lost });
        if let Some(Entry::Command { reader: Reader::User(origin), .. }) = self.backlog.front() {
            self.culprit = Some(origin.statement);
        }
        let last = self.backlog.pop_front();
        self.backlog.clear();
        self.backlog_size = 0;
        match last {
            Some(Entry::Command { command, fwrite, .. }) if has_quit => {
                let printed = outputs::before_quit(self.process.printed()).to_vec();
                let answer = Answer { printed, ..Answer::default() };
                self.awaited = Some(self.digest(&command, fwrite, answer, reports, services)?);
                Ok(())
            }
            _ => Err(Halt::Fatal(self.process.explain(loss))),
        }
    }
}
