//! Keeps passwords out of what people and files get to see.
//!
//! A value becomes a secret where it enters a run, or where it is first seen to be one. From then
//! on [`Secrets`] finds it in any text, also when it has been cut, garbled or put in another case.
//! The script and the far end always get the real bytes.

mod arrivals;
mod departures;
mod patterns;
mod plain;
mod prompts;
mod search;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kruffy_line::Step;
use kruffy_syntax::Encoding;

pub(crate) use arrivals::{Arrival, Arrivals};
pub(crate) use departures::Departures;
use plain::PlainText;

use crate::options::Launch;
pub use crate::options::secrets::Options;

/// What is shown in place of a secret.
pub const HIDDEN: &str = "(hidden)";
/// A shorter reply to a prompt is hidden on the line, but not searched for in other text.
const SHORTEST_REPLY: usize = 3;

/// The secrets of one run. Clones share them.
#[derive(Clone, Default)]
pub struct Secrets(Arc<Mutex<Known>>);

#[derive(Default)]
struct Known {
    /// Folded, as a [`PlainText`] is.
    secrets: Vec<search::Secret>,
    /// What the user gave the script. A word of it is a secret once a part of it is.
    inputs: Vec<Vec<u8>>,
    /// The script's own text, folded.
    script: Vec<u8>,
    encoding: Option<Encoding>,
    more_prompts: Vec<String>,
    are_revealed: bool,
}

impl Secrets {
    pub(crate) fn of(launch: &Launch) -> Self {
        let options = &launch.options;
        let source = &launch.script.source;
        let secrets = Self(Arc::new(Mutex::new(Known {
            secrets: Vec::new(),
            inputs: options.start.args.iter().map(|it| it.clone().into_bytes()).collect(),
            script: source.text.bytes().map(plain::fold).collect(),
            encoding: Some(source.encoding),
            more_prompts: options.start.secret_prompts.clone(),
            are_revealed: options.secrets.reveal,
        })));
        for secret in &options.secrets.given {
            secrets.learn(secret.as_bytes());
        }
        let calls = options.peer.phone_book.iter().map(|call| &call.far_end);
        for steps in calls.chain([&options.peer.far_end]).flatten() {
            secrets.learn_from_far_end(steps);
        }
        secrets
    }

    /// Text for a person.
    pub fn hide<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.are_revealed() {
            return Cow::Borrowed(text);
        }
        match replaced(text.as_bytes(), &self.find(text.as_bytes())) {
            Cow::Borrowed(_) => Cow::Borrowed(text),
            Cow::Owned(bytes) => Cow::Owned(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    /// Like [`Self::hide`], for what a script prints. That may be data, so only values that are
    /// known to be secret are hidden, and not all that looks like a login.
    pub fn hide_in_output<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let known = self.known();
        if known.are_revealed || known.secrets.is_empty() {
            return Cow::Borrowed(bytes);
        }
        replaced(bytes, &known.find(bytes, false))
    }

    /// Text for a file, which gets no secrets even if they are revealed on the screen.
    pub(crate) fn hide_always(&self, text: &[u8]) -> String {
        String::from_utf8_lossy(&replaced(text, &self.find(text))).into_owned()
    }

    pub fn are_revealed(&self) -> bool {
        self.known().are_revealed
    }

    /// Where `text` holds a secret, in order and with no overlap.
    pub fn find(&self, text: &[u8]) -> Vec<Range<usize>> {
        self.known().find(text, true)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.known().secrets.is_empty()
    }

    /// A script may split a secret into words, so each of those is one too.
    pub(crate) fn learn(&self, secret: &[u8]) {
        let mut known = self.known();
        let secret = secret.trim_ascii();
        let words = words(secret).filter(|word| word.len() >= SHORTEST_REPLY);
        for part in [secret].into_iter().chain(words) {
            known.add(part);
        }
    }

    /// Learns what was sent as a secret, and the words of the user's input that it was cut from.
    fn learn_reply(&self, reply: &[u8]) {
        if reply.trim_ascii().len() < SHORTEST_REPLY {
            return;
        }
        self.learn(reply);
        let inputs = self.known().inputs.clone();
        for word in inputs.iter().flat_map(|input| words(input)) {
            if !self.find(word).is_empty() {
                self.learn(word);
            }
        }
    }

    /// For text that starts where a secret is due.
    pub fn learn_first_line(&self, text: &[u8]) {
        self.learn_reply(text.split(|&byte| is_line_end(byte)).next().unwrap_or_default());
    }

    /// An answer that may yet turn out to hold a secret.
    pub(crate) fn note_input(&self, input: &[u8]) {
        const KEPT: usize = 256;
        let inputs = &mut self.known().inputs;
        if inputs.len() >= KEPT {
            inputs.remove(0);
        }
        inputs.push(input.to_vec());
    }

    /// What a scripted far end expects after its prompt for a password is a secret.
    fn learn_from_far_end(&self, steps: &[Step]) {
        let mut said = Vec::new();
        for step in steps {
            match step {
                Step::Send(bytes) => said.extend_from_slice(bytes.as_slice()),
                Step::Expect(reply) => {
                    if self.is_prompt(&said) {
                        self.learn_first_line(reply.as_slice());
                    }
                    said.clear();
                }
                _ => {}
            }
        }
    }

    /// Whether the far end's text ends in a request for a secret.
    fn is_prompt(&self, text: &[u8]) -> bool {
        prompts::is_prompt(text, &self.known().more_prompts)
    }

    /// Whether what a script has printed last asks for a password.
    pub(crate) fn is_asked_for(&self, printed: &[u8]) -> bool {
        let line = printed.trim_ascii_end().rsplit(|&byte| is_line_end(byte)).next();
        let line = String::from_utf8_lossy(line.unwrap_or_default());
        kruffy_machine::names_password(&line, &self.known().more_prompts)
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Known {
    /// What is typed as UTF-8 goes onto the line in the script's own encoding.
    fn add(&mut self, secret: &[u8]) {
        let encoded = match (self.encoding, str::from_utf8(secret)) {
            (Some(encoding), Ok(text)) => encoding.literal(text).into_owned(),
            _ => Vec::new(),
        };
        for form in [secret, &encoded] {
            let secret = search::Secret::new(form, &self.script);
            if !form.is_empty() && !self.secrets.contains(&secret) {
                self.secrets.push(secret);
            }
        }
    }

    fn find(&self, text: &[u8], with_patterns: bool) -> Vec<Range<usize>> {
        let with_patterns = with_patterns && patterns::may_be_in(text);
        if self.secrets.is_empty() && !with_patterns {
            return Vec::new();
        }
        let mut found = Vec::new();
        for plain in PlainText::readings(text) {
            let mut ranges = Vec::new();
            for secret in &self.secrets {
                ranges.extend(secret.find(&plain.bytes, &self.script));
            }
            if with_patterns {
                ranges.extend(patterns::find(&plain.bytes));
            }
            found.extend(ranges.into_iter().map(|range| plain.original(range)));
        }
        merged(found)
    }
}

/// The parts of a secret between the signs at which Fido splits an answer.
fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| b" \t,\"".contains(byte)).filter(|word| !word.is_empty())
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Sorts ranges, and joins those that touch.
pub fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    let mut merged: Vec<Range<usize>> = Vec::new();
    for range in ranges {
        match merged.last_mut() {
            Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
            _ => merged.push(range),
        }
    }
    merged
}

/// Cuts `whole` at the edges of the `secret` ranges. Each piece comes with whether it is secret.
pub fn pieces(whole: Range<usize>, secret: &[Range<usize>]) -> Vec<(Range<usize>, bool)> {
    let first = secret.partition_point(|range| range.end <= whole.start);
    let mut pieces = Vec::new();
    let mut done = whole.start;
    for range in secret[first..].iter().take_while(|range| range.start < whole.end) {
        let start = range.start.max(done);
        pieces.push((done..start, false));
        done = range.end.min(whole.end);
        pieces.push((start..done, true));
    }
    pieces.push((done..whole.end, false));
    pieces.retain(|(range, _)| !range.is_empty());
    pieces
}

fn replaced<'a>(text: &'a [u8], secret: &[Range<usize>]) -> Cow<'a, [u8]> {
    if secret.is_empty() {
        return Cow::Borrowed(text);
    }
    let mut shown = Vec::with_capacity(text.len());
    for (range, is_secret) in pieces(0..text.len(), secret) {
        shown.extend_from_slice(if is_secret { HIDDEN.as_bytes() } else { &text[range] });
    }
    Cow::Owned(shown)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hidden(secret: &str, text: &str) -> String {
        let secrets = Secrets::default();
        secrets.learn(secret.as_bytes());
        secrets.hide(text).into_owned()
    }

    #[test]
    fn a_secret_is_found_when_it_is_changed_on_its_way() {
        for text in [
            "tulip77",
            "TULIP77",
            "tulip",
            "lip77",
            "tuXip77",
            "tuip77",
            "t\x1B[1mul\x1B[0mip77",
            r"t\x1B[1mul\x1B[0mip77",
            r"tu\xEC\xE9p77",
            "t\x08*u\x08*l\x08 \x08*i\0p\x007\x0877",
        ] {
            assert_eq!(hidden("tulip77", &format!("<{text}>")), "<(hidden)>", "{text}");
        }
    }

    #[test]
    fn a_secret_with_a_backslash_is_found_plain_and_escaped() {
        assert_eq!(hidden(r"a\nb-9x", r"a\nb-9x and a\\nb-9x"), "(hidden) and (hidden)");
    }

    #[test]
    fn words_that_only_share_some_letters_stay() {
        let text = "Enter the printer's name";
        assert_eq!(hidden("painter9x", text), text);
        assert_eq!(hidden("he", text), text);
        assert_eq!(hidden("password1", "Password: password1"), "Password: (hidden)");
    }

    #[test]
    fn a_near_match_ends_with_its_line() {
        let text = "tulip77-garden-gnome\r\nYou have mail";
        assert_eq!(hidden("tulip77-garden-gnome-1234", text), "(hidden)\r\nYou have mail");
    }

    #[test]
    fn each_word_of_a_secret_is_one() {
        assert_eq!(hidden("ann tulip77", "tulip77;ann;anna"), "(hidden);(hidden);anna");
    }

    #[test]
    fn output_keeps_what_only_looks_like_a_login() {
        let link = "ftp://ann:tulip77@host/";
        assert_eq!(Secrets::default().hide(link), "ftp://(hidden)@host/");
        assert_eq!(Secrets::default().hide_in_output(link.as_bytes()), link.as_bytes());
    }
}
