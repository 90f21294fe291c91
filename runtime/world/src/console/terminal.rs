//! The console of `kruffy run`: output on standard output, all else on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use kruffy_machine::{Notice, NoticeKind, Question, QuestionKind};
use kruffy_syntax::visible;

use super::keyboard::{Keyboard, Mode};
use crate::console::{Console, Traffic, TrafficLog, Typed, take_answer};
use crate::secrets::Secrets;

pub struct Terminal {
    output: io::BufWriter<io::Stdout>,
    /// What a script prints may have come from the line, and must not drive a terminal.
    guards_output: bool,
    /// `None` if traffic is not shown.
    log: Option<TrafficLog>,
    keyboard: Keyboard,
    secrets: Secrets,
}

impl Terminal {
    pub fn new(shows_traffic: bool, guards_output: bool) -> Self {
        let output = io::BufWriter::new(io::stdout());
        let log = shows_traffic.then(TrafficLog::default);
        Self {
            output,
            guards_output: guards_output && io::stdout().is_terminal(),
            log,
            keyboard: Keyboard::default(),
            secrets: Secrets::default(),
        }
    }

    fn show_traffic(&mut self, all: bool) {
        let lines = self.log.as_mut().map(|log| log.take(all)).unwrap_or_default();
        if !lines.is_empty() {
            let _ = self.output.flush();
            let _ = io::stderr().write_all(
                lines.iter().map(|line| format!("{line}\n")).collect::<String>().as_bytes(),
            );
        }
    }

    fn say(&mut self, text: &str) {
        self.show_traffic(true);
        let _ = self.output.flush().and(io::stderr().write_all(text.as_bytes()));
    }
}

impl Console for Terminal {
    fn use_secrets(&mut self, secrets: Secrets) {
        self.secrets = secrets;
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let bytes = &*self.secrets.hide_in_output(bytes);
        self.show_traffic(true);
        if !self.guards_output {
            return self.output.write_all(bytes);
        }
        let is_kept = |it: char| !visible::is_unsafe(it) || matches!(it, '\n' | '\r' | '\t');
        self.output.write_all(
            String::from_utf8_lossy(bytes).replace(|it| !is_kept(it), "\u{FFFD}").as_bytes(),
        )
    }

    fn flush(&mut self) -> io::Result<()> {
        self.show_traffic(false);
        self.output.flush()
    }

    fn notice(&mut self, notice: &Notice) {
        let label = match notice.kind {
            NoticeKind::Remark | NoticeKind::WaitTimedOut => "note: ",
            NoticeKind::Report => "",
            NoticeKind::StatementFailed => return,
        };
        self.say(&format!("{label}{}\n", visible::text(&notice.text)));
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        self.log.iter_mut().for_each(|log| log.add(traffic.as_shown(&self.secrets)));
    }

    fn ask(&mut self, question: &Question) {
        self.keyboard.set_mode(match question.kind {
            QuestionKind::Secret => Mode::Hidden,
            QuestionKind::Key | QuestionKind::AnyKey => Mode::Keys,
            _ => Mode::Normal,
        });
        let ending = match question.kind {
            _ if question.prompt.is_empty() => return,
            QuestionKind::YesNo => " [y/n] ",
            QuestionKind::AnyKey => "\n",
            _ if io::stdin().is_terminal() => " ",
            _ => "\n",
        };
        self.say(&format!("{}{ending}", visible::text(&question.prompt)));
    }

    fn answer(&mut self, question: &Question, timeout: Duration) -> Typed {
        let takes_one_key = question.kind == QuestionKind::AnyKey && io::stdin().is_terminal();
        let kind = if takes_one_key { QuestionKind::Key } else { question.kind };
        let mut typed = take_answer(&mut self.keyboard.typed, kind, false);
        if typed == Typed::NotYet {
            let has_ended = !self.keyboard.listen(timeout);
            typed = take_answer(&mut self.keyboard.typed, kind, has_ended);
        }
        if typed != Typed::NotYet && question.kind != QuestionKind::Key {
            self.keyboard.set_mode(Mode::Normal);
        }
        typed
    }

    fn hand_over(&mut self) {
        self.say("The line is yours. Ctrl-] ends.\n");
        (self.log, self.guards_output) = (None, false);
        self.keyboard.set_mode(Mode::Raw);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.show_traffic(true);
    }
}
