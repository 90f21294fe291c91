//! What the keywords do.

use kruffy_syntax::chat::{DEFAULT_TIMEOUT, Keyword, Reply, awaited, seconds};
use kruffy_syntax::visible;

use super::waits::LONGEST_TEXT;
use super::{Chat, Message, status};
use crate::Request;

/// Of `ABORT` texts, and of `REPORT` texts.
const MOST_TEXTS: usize = 50;

impl Chat {
    pub(super) fn obey(&mut self, keyword: Keyword, operand: &[u8]) {
        let text = awaited(operand, &self.values);
        match keyword {
            Keyword::Abort | Keyword::Report => self.watch_for(keyword, text),
            Keyword::ClearAbort => self.aborts.retain(|it| *it != text),
            Keyword::ClearReport => self.reports.texts.retain(|it| *it != text),
            Keyword::Timeout => self.set_timeout(&text),
            Keyword::Say => self.say(operand),
            Keyword::Echo => self.request(Request::Chat(Message::Echo(operand == b"ON"))),
            Keyword::Hangup => self.request(Request::Chat(Message::HangUp(operand != b"OFF"))),
        }
    }

    /// A text to say has the escapes of a reply, but gets no carriage return.
    fn say(&mut self, operand: &[u8]) {
        self.request(Request::Print(Reply::of_text(operand, &self.values).text().into()));
    }

    fn watch_for(&mut self, keyword: Keyword, text: Vec<u8>) {
        let name = keyword.name();
        let texts =
            if keyword == Keyword::Abort { &mut self.aborts } else { &mut self.reports.texts };
        if texts.len() >= MOST_TEXTS {
            let message = format!("chat takes at most {MOST_TEXTS} `{name}` texts");
            self.fail(status::ERROR, message, Vec::new());
        } else if text.len() >= LONGEST_TEXT {
            self.fail(status::BAD_USAGE, format!("this `{name}` is too long for chat"), Vec::new());
        } else {
            texts.push(text);
        }
    }

    fn set_timeout(&mut self, text: &[u8]) {
        let given = seconds(text);
        self.timeout = Some(given.unwrap_or(DEFAULT_TIMEOUT));
        if given.is_none() && text != b"0" {
            let advice = if text.starts_with(b"$") { "; a variable needs `-E`" } else { "" };
            let text = visible::bytes(text);
            self.remark(format!(
                "\"{text}\" is no number of seconds, so the timeout is 45{advice}"
            ));
        }
    }
}
