//! Instructions that are under way: what they wait for, and what they do with the answer.

use std::sync::Arc;
use std::time::Duration;

use kruffy_syntax::fido::matches_end;
use kruffy_syntax::visible;

use super::registers::Locals;
use super::{Fido, Frame, records};
use crate::{
    Answer, Event, LineRequest, Machine, Question, QuestionKind, Request, ScriptFile, Wait,
};

const DAY: u32 = 24 * 60 * 60;

#[derive(Clone)]
pub(super) enum Activity {
    Ready,
    Over(Event),
    Matching { awaited: Arc<[Vec<u8>]>, until: Duration, has_asked: bool },
    Sampling,
    // The failure of a polling loop is being reported, and the trap fires next.
    GivingUp,
    Sleeping { until: Duration },
    Quiet { span: Duration, until: Duration },
    Keyboard { last: u8 },
    Asking(QuestionKind),
    ReadingTime { wanted: u32 },
    Calling { name: String, locals: Box<Locals> },
    CountingFiles,
    OpeningFile { name: String, is_new: bool },
    WritingRecord { length: usize },
}

impl Fido {
    pub(super) fn wait(&mut self, activity: Activity) {
        self.idle.reset();
        self.activity = activity;
    }

    pub(super) fn ask(&mut self, request: Request, activity: Activity) {
        self.outbox.push_back(request);
        self.activity = activity;
    }

    /// Ends the wait, or asks the world for more.
    pub(super) fn go_on_waiting(&mut self) -> Result<(), String> {
        match self.activity.clone() {
            Activity::Matching { awaited, until, has_asked } => {
                self.go_on_matching(awaited, until, has_asked)
            }
            Activity::Sleeping { .. } if self.is_trap_due() => {
                if !self.give_up_polling() {
                    self.spring_trap();
                }
            }
            _ if self.spring_trap() => {}
            Activity::Sleeping { until } if self.now < until => {
                self.outbox.push_back(Request::SleepUntil(self.before_trap(until)));
            }
            Activity::Quiet { span, mut until } => {
                while let Some(byte) = self.incoming.take() {
                    self.registers.shift_in(byte);
                    until = self.now + span;
                }
                self.activity = Activity::Ready;
                if self.now < until {
                    self.receive(until, [].into(), Activity::Quiet { span, until });
                }
            }
            Activity::Keyboard { .. } => {
                let (kind, until) = (QuestionKind::Key, self.trap_deadline());
                self.outbox.push_back(Request::Ask(Question {
                    prompt: String::new(),
                    kind,
                    until,
                }));
            }
            _ => self.activity = Activity::Ready,
        }
        Ok(())
    }

    fn go_on_matching(&mut self, awaited: Arc<[Vec<u8>]>, until: Duration, has_asked: bool) {
        let pattern = &awaited[0];
        while let Some(byte) = self.incoming.take() {
            self.registers.shift_in(byte);
            if matches_end(&self.registers.shift, pattern) {
                self.incoming.matched(self.position(), pattern);
                self.registers.error = false;
                self.activity = Activity::Ready;
                return;
            }
        }
        let deadline = self.before_trap(until);
        if !has_asked || self.now < deadline {
            let activity =
                Activity::Matching { awaited: Arc::clone(&awaited), until, has_asked: true };
            return self.receive(until, awaited, activity);
        }
        self.registers.error |= self.now >= until;
        self.ask(Request::Notice(self.incoming.timed_out(&awaited)), Activity::Ready);
    }

    fn receive(&mut self, until: Duration, awaited: Arc<[Vec<u8>]>, activity: Activity) {
        let wait = Wait { until: Some(self.before_trap(until)), awaited, polling: false };
        self.ask(Request::Line(LineRequest::Receive(wait)), activity);
    }

    pub(super) fn before_trap(&self, until: Duration) -> Duration {
        self.trap_deadline().map_or(until, |trap| trap.min(until))
    }

    pub(super) fn take_answer(&mut self, answer: Answer) -> Result<(), String> {
        match (std::mem::replace(&mut self.activity, Activity::Ready), answer) {
            (
                activity @ (Activity::Matching { .. } | Activity::Quiet { .. }),
                Answer::Bytes(bytes),
            ) => {
                self.incoming.add(&bytes);
                self.activity = activity;
            }
            (activity, Answer::Queued { received }) => {
                self.incoming.queued(received);
                self.activity = activity;
            }
            (Activity::Sampling, Answer::Bytes(bytes)) => {
                self.incoming.add(&bytes);
                self.shift_one();
            }
            (Activity::Keyboard { last }, Answer::Bytes(keys)) => {
                self.send(&keys, Duration::ZERO);
                if !keys.contains(&last) {
                    self.activity = Activity::Keyboard { last };
                }
            }
            (
                Activity::Keyboard { .. } | Activity::Asking(QuestionKind::AnyKey),
                Answer::Absent,
            ) => {}
            (Activity::Asking(_), Answer::Absent) => {
                return Err("input ended before an answer was given".into());
            }
            (Activity::Asking(kind), Answer::Bytes(typed)) => self.take_typed(kind, &typed),
            (Activity::ReadingTime { wanted }, Answer::Time(time)) => {
                self.sleep_until(wanted, time.time())
            }
            (Activity::Calling { locals, .. }, Answer::Script(file)) => self.enter(file, *locals),
            (Activity::Calling { name, .. }, Answer::Absent) => {
                let name = visible::text(&name);
                return Err(format!(
                    "there is no script `{name}` beside this one or in the working folder"
                ));
            }
            (Activity::CountingFiles, Answer::Count(count)) => {
                self.registers.accumulator = count.try_into().unwrap_or(u16::MAX);
            }
            (
                Activity::OpeningFile { is_new: false, .. } | Activity::WritingRecord { .. },
                Answer::Failed(_),
            ) if self.unattended => {
                self.registers.error = true;
            }
            (_, Answer::Failed(reason)) => return Err(reason),
            (Activity::OpeningFile { name, is_new }, answer) => {
                self.file_opened(name, is_new, answer)
            }
            (Activity::WritingRecord { length }, _) => self.record_written(length),
            (activity, _) => self.activity = activity,
        }
        Ok(())
    }

    fn take_typed(&mut self, kind: QuestionKind, typed: &[u8]) {
        if kind == QuestionKind::YesNo {
            self.registers.error = matches!(typed.trim_ascii_start().first(), Some(b'y' | b'Y'));
        } else if kind != QuestionKind::AnyKey {
            let words = records::fields(&self.encoding().literal(&String::from_utf8_lossy(typed)));
            self.take_in("the answer", &words);
        }
    }

    fn sleep_until(&mut self, wanted: u32, time: jiff::civil::Time) {
        let since_midnight = time.duration_since(jiff::civil::Time::midnight()).unsigned_abs();
        let ahead = (wanted + DAY - since_midnight.as_secs() as u32) % DAY;
        // Within the very minute there is nothing to wait for.
        if ahead <= DAY - 60 {
            let left = Duration::from_secs(ahead.into());
            let until = self.now
                + left.saturating_sub(Duration::from_nanos(since_midnight.subsec_nanos().into()));
            self.wait(Activity::Sleeping { until });
        }
    }

    fn enter(&mut self, file: Arc<ScriptFile>, locals: Locals) {
        let known = self.program.scripts().iter().position(|script| script.file == file);
        match known.map_or_else(|| self.add_script(file), Ok) {
            Ok(script) => self.frames.push(Frame { script, next: 0, current: 0, locals }),
            Err(error) => self.activity = Activity::Over(Event::Failed(error)),
        }
    }
}
