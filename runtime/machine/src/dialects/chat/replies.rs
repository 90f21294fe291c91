//! Sending a word, and the words that are secret.

use std::time::Duration;

use kruffy_syntax::at;
use kruffy_syntax::chat::{BYTE_TIME, Reply, Step, file_named};

use super::lower::Instruction;
use super::{Chat, Task, status};
use crate::{FileName, FileRequest, LineRequest, Request, Signal, names_password};

const BREAK_TIME: Duration = Duration::from_millis(250);
/// A shorter secret is hidden on the line, but would be found in all sorts of other text.
const SHORTEST_SECRET: usize = 3;

impl Chat {
    pub(super) fn send(&mut self, word: Vec<u8>) {
        match file_named(&word) {
            Some(name) => {
                let name = FileName::Native(String::from_utf8_lossy(name).into_owned());
                self.request(Request::File(FileRequest::Read(name)));
            }
            None => self.send_text(&word),
        }
    }

    /// What a file holds is a word like any other, with escapes.
    pub(super) fn send_content(&mut self, content: &[u8]) {
        let content = content.strip_suffix(b"\n").unwrap_or(content);
        let word = content.split(|&byte| byte == 0).next().unwrap_or_default().to_vec();
        let lookups = self.look_up_variables(std::iter::once(&word));
        self.tasks.push_front(Task::SendText(word));
        self.do_first(lookups);
    }

    pub(super) fn send_text(&mut self, word: &[u8]) {
        let reply = Reply::new(word, &self.values);
        let is_secret = reply.is_secret;
        let bytes = reply.bytes();
        self.last_command = (!is_secret && at::command_line(&bytes).is_some()).then_some(bytes);
        let (steps, is_whole) = reply.within(self.timeout);
        if !is_whole {
            let seconds = self.timeout.unwrap_or_default().as_secs();
            let message = format!("this takes longer to send than the timeout of {seconds} s");
            let note = "each `\\d` takes a second, and each byte a hundredth".to_owned();
            self.fail(status::BAD_USAGE, message, vec![note]);
        }
        self.do_first(steps.into_iter().map(|step| Task::Transmit { step, is_secret }));
        if let Some(letter) = reply.missing_option {
            self.remark(format!(
                "without `-{letter}`, `\\{letter}` is sent as the letter {letter}"
            ));
        }
    }

    /// Each step is over before the next begins, so a wait's time starts after the last byte.
    pub(super) fn transmit(&mut self, step: Step, is_secret: bool) {
        let mut requests = Vec::new();
        match step {
            Step::Bytes(bytes) => {
                requests.extend(self.incoming.sending(&bytes).map(Request::Notice));
                requests.push(Request::SleepUntil(self.now + BYTE_TIME));
                requests.extend(is_secret.then_some(Request::Line(LineRequest::MarkSecret)));
                requests.push(Request::Line(LineRequest::Send { bytes, gap: BYTE_TIME }));
                requests.push(Request::Line(LineRequest::Drain));
            }
            Step::Wait(time) => requests.push(Request::SleepUntil(self.now + time)),
            Step::Break => {
                let pulse = LineRequest::Pulse { signal: Signal::Break, length: BREAK_TIME };
                requests.push(Request::Line(pulse));
            }
        }
        self.do_first(requests.into_iter().map(Task::Request));
    }

    /// A secret shares its line with the wait before it, and an error in that wait quotes the line.
    /// So the world is told of them at the start.
    pub(super) fn declare_secrets(&mut self) {
        let mut secrets = Vec::new();
        let mut is_password_due = false;
        for instruction in self.code.iter() {
            let words = instruction.words();
            let replies: Vec<_> = match instruction {
                Instruction::Send(word) => vec![word],
                Instruction::Expect(parts) => parts.iter().skip(1).step_by(2).collect(),
                Instruction::Obey(..) | Instruction::UnclosedQuote => Vec::new(),
            };
            let is_reply = matches!(instruction, Instruction::Send(_));
            for word in replies.into_iter().filter(|word| file_named(word).is_none()) {
                let reply = Reply::new(word, &self.values);
                let text = reply.bytes().trim_ascii().to_vec();
                let is_secret = reply.is_secret || (is_reply && is_password_due);
                if is_secret && text.len() >= SHORTEST_SECRET {
                    secrets.extend(spelling_of_secret(word, &text));
                    secrets.push(text);
                }
            }
            is_password_due = matches!(instruction, Instruction::Expect(_))
                && words.last().is_some_and(|prompt| self.asks_for_password(prompt));
        }
        self.do_first(secrets.into_iter().map(|it| Task::Request(Request::Secret(it.into()))));
    }

    /// Scripts leave out the start of a prompt, as in `ssword:`.
    fn asks_for_password(&self, prompt: &[u8]) -> bool {
        let prompt = String::from_utf8_lossy(prompt).to_lowercase();
        let word = prompt.trim_end_matches([':', ' ']);
        let is_end_of_word = word.len() >= "word".len() && "password".ends_with(word);
        is_end_of_word || names_password(&prompt, &self.secret_prompts)
    }
}

/// The word itself, if escapes keep its secret from being found in it. One that only says where
/// the secret comes from is none.
fn spelling_of_secret(word: &[u8], secret: &[u8]) -> Option<Vec<u8>> {
    let holds = |text: &[u8]| memchr::memmem::find(word, text).is_some();
    let is_substituted = holds(b"$") || holds(br"\T") || holds(br"\U");
    (!holds(secret) && !is_substituted).then(|| word.to_vec())
}
