//! A script's questions to its user.

use kruffy_machine::{Answer, Question, QuestionKind};

use super::World;
use crate::console::Typed;
use crate::interrupt::Halt;
use crate::interrupt::SLICE;

impl World {
    pub(super) fn ask(&mut self, question: &Question) -> Result<Answer, Halt> {
        let question = &self.as_shown(question);
        if question.kind == QuestionKind::Secret
            && let Some(answer) = self.secret_answers.pop_front()
        {
            return Ok(Answer::Bytes(answer.into_bytes()));
        }
        if !self.is_asking {
            self.drain()?;
            self.services.flush()?;
            self.services.console.ask(question);
            self.is_asking = true;
        }
        let answer = loop {
            match self.services.console.answer(question, SLICE) {
                Typed::Answer(bytes) => break Answer::Bytes(bytes),
                Typed::Nothing => break Answer::Absent,
                Typed::NotYet if question.until.is_some_and(|until| self.now() >= until) => {
                    break Answer::Done;
                }
                Typed::NotYet => self.pass_time(Some(self.now()))?,
            };
        };
        match (question.kind, &answer) {
            (QuestionKind::Secret, Answer::Bytes(secret)) => self.secrets.learn(secret),
            (QuestionKind::Line, Answer::Bytes(typed)) => self.secrets.note_input(typed),
            // Keys that go straight to the line may be anything.
            (QuestionKind::Key, Answer::Bytes(_)) => {
                self.wire.state.departures.mark_next_as_secret()
            }
            _ => {}
        }
        self.is_asking = false;
        Ok(answer)
    }

    /// GrADS and WART print their prompt first, and then ask with none.
    fn as_shown(&self, question: &Question) -> Question {
        let is_secret = question.kind == QuestionKind::Line
            && self.wire.ports.is_empty()
            && self.secrets.is_asked_for(&self.last_printed);
        Question {
            prompt: self.secrets.hide(&question.prompt).into_owned(),
            kind: if is_secret { QuestionKind::Secret } else { question.kind },
            until: question.until,
        }
    }
}
