//! What a word stands for once its escapes are worked out, as Debian's chat 2.4.9 has it.

use std::time::Duration;

use crate::lexer::is_in_name;

/// chat waits this long before each byte that it sends.
pub const BYTE_TIME: Duration = Duration::from_millis(10);
const DELAY: Duration = Duration::from_secs(1);
/// The manual says a tenth of a second, but this is what the program does.
const PAUSE: Duration = Duration::from_millis(10);

/// What the options of a run put into its words.
pub trait Substitutions {
    /// The text for `\T` or `\U`, by its letter.
    fn option(&self, letter: u8) -> Option<&[u8]>;

    /// `None` if variables are not substituted, so that `$` stands for itself.
    fn variable(&self, name: &[u8]) -> Option<&[u8]>;
}

/// As for a run with no options.
pub struct NoSubstitutions;

impl Substitutions for NoSubstitutions {
    fn option(&self, _letter: u8) -> Option<&[u8]> {
        None
    }

    fn variable(&self, _name: &[u8]) -> Option<&[u8]> {
        None
    }
}

/// The smallest part of a word.
#[derive(Clone, Copy)]
pub(super) enum Unit<'a> {
    Plain(u8),
    /// From `^X`.
    Control(u8),
    Octal(u8),
    /// What follows a backslash.
    Escape(u8),
    /// The name after a `$`, which may be empty.
    Variable(&'a [u8]),
}

/// Each unit of a word, with the bytes that spell it.
pub(super) fn units(mut word: &[u8]) -> impl Iterator<Item = (Unit<'_>, &[u8])> {
    std::iter::from_fn(move || {
        let (unit, length) = match word {
            [] => return None,
            [b'^', letter, ..] => (Unit::Control(letter & 0x1F), 2),
            [b'\\', b'0'..=b'7', ..] => {
                let digits = word[1..].iter().take(3).take_while(|it| matches!(it, b'0'..=b'7'));
                let code = digits.clone().fold(0, |code: u8, digit| (code << 3) | (digit - b'0'));
                (Unit::Octal(code), 1 + digits.count())
            }
            [b'\\', letter, ..] => (Unit::Escape(*letter), 2),
            [b'$', rest @ ..] => {
                let length = rest.iter().take_while(|&&byte| is_in_name(byte)).count();
                (Unit::Variable(&rest[..length]), 1 + length)
            }
            [byte, ..] => (Unit::Plain(*byte), 1),
        };
        let (spelling, rest) = word.split_at(length);
        word = rest;
        Some((unit, spelling))
    })
}

/// The names after each `$` of a word.
pub fn variables(word: &[u8]) -> impl Iterator<Item = &str> {
    units(word).filter_map(|(unit, _)| match unit {
        Unit::Variable(name @ [_, ..]) => str::from_utf8(name).ok(),
        _ => None,
    })
}

fn escaped_byte(letter: u8) -> u8 {
    match letter {
        b'b' => 0x08,
        b'n' => b'\n',
        b'r' => b'\r',
        b's' => b' ',
        b't' => b'\t',
        other => other,
    }
}

/// The bytes that a wait, or the operand of a keyword, stands for.
pub fn awaited(word: &[u8], substitutions: &dyn Substitutions) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (unit, spelling) in units(word) {
        match unit {
            Unit::Control(0) | Unit::Octal(0) | Unit::Escape(b'q') => {}
            Unit::Plain(byte) | Unit::Control(byte) | Unit::Octal(byte) => bytes.push(byte),
            Unit::Escape(b'T' | b'U') => bytes.extend(spelling),
            Unit::Escape(letter) => bytes.push(escaped_byte(letter)),
            Unit::Variable(name) => bytes.extend(substitutions.variable(name).unwrap_or(spelling)),
        }
    }
    bytes
}

/// It holds at the start, and after a `TIMEOUT` whose operand is 0 or no number.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(45);

/// The limit that `TIMEOUT` or `-t` sets. Like C's `atoi`, it reads what digits there are.
pub fn seconds(text: &[u8]) -> Option<Duration> {
    let text = text.trim_ascii_start();
    let digits =
        text.strip_prefix(b"+").unwrap_or(text).iter().take_while(|it| it.is_ascii_digit());
    let number = digits
        .fold(0, |sum: i64, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()));
    let seconds = u64::try_from(number as i32).ok().filter(|&seconds| seconds > 0)?;
    Some(Duration::from_secs(seconds))
}

/// The file whose content a reply such as `@name` stands for.
pub fn file_named(word: &[u8]) -> Option<&[u8]> {
    word.strip_prefix(b"@").map(<[u8]>::trim_ascii_start).filter(|name| !name.is_empty())
}

/// What chat does to send a word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reply {
    /// No two `Bytes` are neighbours.
    pub steps: Vec<Step>,
    /// It has a `\q`.
    pub is_secret: bool,
    /// It does not end in `\c`, so a carriage return is the last of its bytes.
    pub adds_return: bool,
    /// The letter of a `\T` or `\U` whose option was not given, and which is sent in its place.
    pub missing_option: Option<char>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Bytes(Vec<u8>),
    Wait(Duration),
    Break,
}

impl Reply {
    pub fn new(word: &[u8], substitutions: &dyn Substitutions) -> Self {
        match word {
            b"EOT" => Self::of_text(br"^D\c", substitutions),
            b"BREAK" => Self::of_text(br"\K\c", substitutions),
            text => Self::of_text(text, substitutions),
        }
    }

    /// Like [`Self::new`], where `EOT` and `BREAK` are mere text.
    pub fn of_text(word: &[u8], substitutions: &dyn Substitutions) -> Self {
        let mut reply = Self::default();
        let mut units = units(word).peekable();
        while let Some((unit, spelling)) = units.next() {
            match unit {
                Unit::Escape(b'c') if units.peek().is_none() => return reply,
                Unit::Control(0) => {}
                Unit::Plain(byte) | Unit::Control(byte) | Unit::Octal(byte) => reply.push(byte),
                Unit::Escape(b'q') => reply.is_secret = true,
                Unit::Escape(b'N') => reply.push(0),
                Unit::Escape(letter @ (b'T' | b'U')) => match substitutions.option(letter) {
                    Some(text) => reply.push_substitute(text),
                    None => {
                        reply.missing_option = Some(letter.into());
                        reply.push(letter);
                    }
                },
                Unit::Escape(letter) => reply.push_escape(letter, escaped_byte(letter)),
                Unit::Variable(name) => {
                    reply.push_substitute(substitutions.variable(name).unwrap_or(spelling));
                }
            }
        }
        reply.push(b'\r');
        reply.adds_return = true;
        reply
    }

    /// All that is sent, without the waits and breaks.
    pub fn bytes(&self) -> Vec<u8> {
        let runs = self.steps.iter().filter_map(|step| match step {
            Step::Bytes(bytes) => Some(bytes),
            Step::Wait(_) | Step::Break => None,
        });
        runs.flatten().copied().collect()
    }

    /// Like [`Self::bytes`], without the carriage return that is added.
    pub fn text(&self) -> Vec<u8> {
        let mut bytes = self.bytes();
        bytes.truncate(bytes.len() - usize::from(self.adds_return));
        bytes
    }

    /// The steps that are taken under a time limit, and whether that is all of them. chat looks at
    /// the limit before each byte.
    pub fn within(&self, limit: Option<Duration>) -> (Vec<Step>, bool) {
        let mut left = limit.unwrap_or(Duration::MAX);
        let mut taken = Vec::new();
        for step in &self.steps {
            match step {
                Step::Bytes(bytes) => {
                    let fitting = left.as_millis() / BYTE_TIME.as_millis();
                    if fitting < bytes.len() as u128 {
                        let start = bytes[..fitting as usize].to_vec();
                        taken.extend((fitting > 0).then_some(Step::Bytes(start)));
                        return (taken, false);
                    }
                    left -= BYTE_TIME * bytes.len() as u32;
                }
                Step::Wait(time) => left = left.saturating_sub(*time),
                Step::Break => {}
            }
            taken.push(step.clone());
        }
        (taken, true)
    }

    /// In substituted text, only the escapes for a wait and a break keep their meaning.
    fn push_substitute(&mut self, text: &[u8]) {
        let mut bytes = text.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte != b'\\' {
                self.push(byte);
            } else if let Some(letter) = bytes.next() {
                self.push_escape(letter, letter);
            }
        }
    }

    fn push_escape(&mut self, letter: u8, otherwise: u8) {
        match letter {
            b'd' => self.steps.push(Step::Wait(DELAY)),
            b'p' => self.steps.push(Step::Wait(PAUSE)),
            b'K' => self.steps.push(Step::Break),
            _ => self.push(otherwise),
        }
    }

    fn push(&mut self, byte: u8) {
        match self.steps.last_mut() {
            Some(Step::Bytes(bytes)) => bytes.push(byte),
            _ => self.steps.push(Step::Bytes(vec![byte])),
        }
    }
}

/// The expected values are what Debian's chat was seen to do.
#[cfg(test)]
mod tests {
    use super::*;

    struct Given;

    impl Substitutions for Given {
        fn option(&self, letter: u8) -> Option<&[u8]> {
            (letter == b'T').then_some(br"5\r^M\d6")
        }

        fn variable(&self, name: &[u8]) -> Option<&[u8]> {
            Some(if name == b"APN" { b"web" } else { b"" })
        }
    }

    fn sent(word: &str) -> Vec<u8> {
        Reply::new(word.as_bytes(), &NoSubstitutions).bytes()
    }

    #[test]
    fn a_reply_ends_in_a_carriage_return_unless_it_ends_in_the_escape_c() {
        assert_eq!(sent(""), b"\r");
        assert_eq!(sent(r"a\cb\c"), b"acb");
        assert_eq!(sent(r"a\\c"), b"a\\c\r");
        assert_eq!(sent("EOT"), b"\x04");
    }

    #[test]
    fn codes_and_carets_give_bytes() {
        assert_eq!(sent(r"\N\400\1234\18"), b"\0\0S4\x018\r");
        assert_eq!(sent(r"^b^?^@\^^"), b"\x02\x1f^^\r");
    }

    #[test]
    fn an_option_that_was_not_given_is_its_letter() {
        let reply = Reply::new(br"ATD\U", &Given);
        assert_eq!((reply.bytes(), reply.missing_option), (b"ATDU\r".to_vec(), Some('U')));
    }

    #[test]
    fn substituted_text_keeps_only_its_waits_and_breaks() {
        let steps = [
            Step::Bytes(b"5r^M".to_vec()),
            Step::Wait(DELAY),
            Step::Bytes(b"6web{X}$APN\r".to_vec()),
        ];
        assert_eq!(Reply::new(br"\T$APN$NONE${X}\$APN", &Given).steps, steps);
    }

    #[test]
    fn the_escapes_of_a_reply_mean_little_in_a_wait() {
        assert_eq!(awaited(br"a\N\0\d\q\T\s$APN\c", &Given), br"aNd\T webc");
    }

    #[test]
    fn a_time_limit_stops_a_reply_before_its_next_byte() {
        let is_whole = |word: &[u8]| Reply::new(word, &Given).within(seconds(b"1")).1;
        assert!(!is_whole(br"\d"));
        assert!(is_whole(br"a\d\d\c"));
        assert!(!is_whole(&[b'x'; 100]));
    }

    #[test]
    fn only_a_positive_number_is_a_limit() {
        assert_eq!(seconds(b" +2x"), Some(Duration::from_secs(2)));
        assert_eq!([seconds(b"0"), seconds(b"-1"), seconds(b"x")], [None; 3]);
    }
}
