//! Reading a command line, after V.250: case is free, and blanks count only inside quotes.

use std::fmt;
use std::ops::Range;

use super::{Command, Form, Parameter, find, spelling};
use crate::{did_you_mean, visible};

/// The name of a basic command is a letter, perhaps after one of these.
const BASIC_SIGNS: &[u8] = b"&\\%-*\":)@";
/// The name of an extended command is a word after one of these.
const EXTENDED_SIGNS: &[u8] = b"+#$^!_%-*";
/// How much of an unknown name a message shows.
const NAME_SHOWN: usize = 24;

/// One command of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// In what was given to [`parse`].
    pub range: Range<usize>,
    /// In capitals and with its sign. A register's is `S` and its number.
    pub name: String,
    /// `None` if the table lacks it.
    pub command: Option<&'static Command>,
    pub action: Result<Action, Refusal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// The number of a basic command, which is 0 if it was left out.
    Number(u32),
    /// In capitals, and without blanks.
    Dial(Vec<u8>),
    ReadRegister {
        number: u8,
        bit: Option<u8>,
    },
    SetRegister {
        number: u8,
        bit: Option<u8>,
        value: u8,
    },
    /// `+X`
    Run,
    /// `+X?`
    Read,
    /// `+X=?`
    Test,
    /// `+X=…`
    Set(Vec<Argument>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    Omitted,
    /// Without quotes, as a number is.
    Bare(String),
    Quoted(String),
}

/// Why no modem would obey a command. It never holds an argument, which may be a secret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    Unknown {
        suggestion: Option<&'static str>,
    },
    NumberTooLarge {
        max: u32,
    },
    NoSuchRegister,
    NoOperator,
    UnclosedQuote,
    NotAscii,
    NoSeparator,
    TooManyArguments {
        max: usize,
    },
    /// `position` is counted from 1.
    WrongArgument {
        position: usize,
        wanted: Parameter,
    },
}

/// Where the commands stand in `text`: after its `AT`, up to a CR or the end. `None` unless `text`
/// starts with `AT`, perhaps after blanks and line ends.
pub fn command_line(text: &[u8]) -> Option<Range<usize>> {
    let rest = text.trim_ascii_start();
    rest.get(..2).filter(|prefix| prefix.eq_ignore_ascii_case(b"AT"))?;
    let start = text.len() - rest.len() + 2;
    let length = memchr::memchr(b'\r', &text[start..]).unwrap_or(text.len() - start);
    Some(start..start + length)
}

/// The commands of `line`, which is what follows `AT`. A modem stops at the first that is refused,
/// but this goes on.
pub fn parse(line: &[u8]) -> impl Iterator<Item = Item> + '_ {
    let mut parser = Parser { line, at: 0 };
    std::iter::from_fn(move || parser.item())
}

impl Argument {
    pub fn text(&self) -> &str {
        match self {
            Self::Omitted => "",
            Self::Bare(text) | Self::Quoted(text) => text,
        }
    }

    pub fn number(&self) -> Option<u32> {
        self.text().parse().ok()
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(text) => write!(f, "\"{text}\""),
            _ => f.write_str(self.text()),
        }
    }
}

impl Item {
    /// The name, fit for a message.
    pub fn shown_name(&self) -> String {
        visible::shortened(&self.name, NAME_SHOWN).into_owned()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown { suggestion } => {
                write!(f, "it is no known command{}", did_you_mean(*suggestion))
            }
            Self::NumberTooLarge { max } => write!(f, "it takes no number above {max}"),
            Self::NoSuchRegister => write!(f, "registers go up to 255, and their bits up to 7"),
            Self::NoOperator => write!(f, "it needs `=` and a value, or `?`"),
            Self::UnclosedQuote => write!(f, "a quote is not closed"),
            Self::NotAscii => write!(f, "an argument is not ASCII; are its quotes typographic?"),
            Self::NoSeparator => write!(f, "a `,` or `;` is missing"),
            Self::TooManyArguments { max: 0 } => write!(f, "it takes no arguments"),
            Self::TooManyArguments { max } => write!(f, "it has more arguments than its {max}"),
            Self::WrongArgument { position, wanted } => {
                write!(f, "argument {position}, {wanted}, must be ")?;
                match wanted {
                    Parameter::Number(_, min, max) => write!(f, "a number from {min} to {max}"),
                    Parameter::Choice(_, choices) => write!(f, "one of {}", choices.join(", ")),
                    Parameter::Text(_) | Parameter::More => write!(f, "a text"),
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    line: &'a [u8],
    at: usize,
}

impl Parser<'_> {
    fn item(&mut self) -> Option<Item> {
        while self.eat(b';') {}
        let start = self.next_position()?;
        let mut name = self.name()?;
        let command = find(&name);
        let action = match command.map(|command| command.form) {
            Some(Form::Basic { max }) => match self.number().unwrap_or(0) {
                number if number <= max => Ok(Action::Number(number)),
                _ => Err(Refusal::NumberTooLarge { max }),
            },
            Some(Form::Dial) => Ok(Action::Dial(self.take_while(|_| true))),
            Some(Form::Register) => {
                let number = self.number().unwrap_or(0);
                name = format!("S{number}");
                self.register(number)
            }
            Some(form) => self.extended().and_then(|action| check(form, action)),
            None => {
                self.skip_unknown(&name);
                Err(Refusal::Unknown { suggestion: spelling::suggestion(&name) })
            }
        };
        Some(Item { range: start..self.at, name, command, action })
    }

    fn name(&mut self) -> Option<String> {
        let first = self.bump()?;
        let mut name = vec![first];
        if EXTENDED_SIGNS.contains(&first) {
            let mut ahead = *self;
            let word = ahead.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let long_name = ascii(&[&name[..], &word].concat());
            // `%C1E0` is two basic commands, and `%CESQ` is one extended command.
            let is_word = word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count() >= 3;
            let is_known = find(&long_name).is_some_and(Command::is_extended);
            if is_known || is_word || !BASIC_SIGNS.contains(&first) {
                *self = ahead;
                return Some(long_name);
            }
        }
        if BASIC_SIGNS.contains(&first) && self.peek().is_some_and(|it| it.is_ascii_alphabetic()) {
            name.extend(self.bump());
        }
        Some(ascii(&name))
    }

    fn skip_unknown(&mut self, name: &str) {
        if name.len() > 2 || name.starts_with('+') {
            // Whatever else is wrong with it, its name is the first fault.
            let _ = self.extended();
        } else {
            self.number();
        }
    }

    fn register(&mut self, number: u32) -> Result<Action, Refusal> {
        let bit = self.eat(b'.').then(|| self.number().unwrap_or(0));
        let value = if self.eat(b'?') {
            None
        } else if !self.eat(b'=') {
            return Err(Refusal::NoOperator);
        } else if self.eat(b'?') {
            return Ok(Action::Test);
        } else {
            Some(self.number().unwrap_or(0))
        };
        if number > 255 || bit.is_some_and(|bit| bit > 7) {
            return Err(Refusal::NoSuchRegister);
        }
        let number = number as u8;
        let bit = bit.map(|bit| bit as u8);
        let max = if bit.is_some() { 1 } else { 255 };
        match value {
            None => Ok(Action::ReadRegister { number, bit }),
            Some(value) if value > max => Err(Refusal::NumberTooLarge { max }),
            Some(value) => Ok(Action::SetRegister { number, bit, value: value as u8 }),
        }
    }

    fn extended(&mut self) -> Result<Action, Refusal> {
        let action = if self.eat(b'?') {
            Action::Read
        } else if !self.eat(b'=') {
            Action::Run
        } else if self.eat(b'?') {
            Action::Test
        } else {
            let mut arguments = vec![self.argument()?];
            while self.eat(b',') {
                arguments.push(self.argument()?);
            }
            Action::Set(arguments)
        };
        if self.peek().is_none_or(ends_extended_command) {
            return Ok(action);
        }
        self.take_while(|byte| byte != b';');
        Err(Refusal::NoSeparator)
    }

    fn argument(&mut self) -> Result<Argument, Refusal> {
        if self.eat(b'"') {
            let rest = &self.line[self.at..];
            let length = memchr::memchr(b'"', rest);
            self.at += length.map_or(rest.len(), |length| length + 1);
            let text = &rest[..length.ok_or(Refusal::UnclosedQuote)?];
            return Ok(Argument::Quoted(String::from_utf8_lossy(text).into_owned()));
        }
        let rest = &self.line[self.at..];
        let is_inside = |byte: &&u8| !b",\"".contains(byte) && !ends_extended_command(**byte);
        let mut text: Vec<u8> = rest.iter().take_while(is_inside).copied().collect();
        self.at += text.len();
        if !text.is_ascii() {
            return Err(Refusal::NotAscii);
        }
        text.retain(u8::is_ascii_graphic);
        Ok(if text.is_empty() { Argument::Omitted } else { Argument::Bare(ascii(&text)) })
    }

    fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty()).then(|| ascii(&digits).parse().unwrap_or(u32::MAX))
    }

    fn take_while(&mut self, fits: impl Fn(u8) -> bool) -> Vec<u8> {
        let mut taken = Vec::new();
        while self.peek().is_some_and(&fits) {
            taken.extend(self.bump());
        }
        taken
    }

    fn eat(&mut self, wanted: u8) -> bool {
        self.peek() == Some(wanted) && self.bump().is_some()
    }

    fn bump(&mut self) -> Option<u8> {
        self.at = self.next_position()? + 1;
        Some(self.line[self.at - 1].to_ascii_uppercase())
    }

    fn peek(&self) -> Option<u8> {
        Some(self.line[self.next_position()?].to_ascii_uppercase())
    }

    fn next_position(&self) -> Option<usize> {
        Some(self.at + self.line[self.at..].iter().position(u8::is_ascii_graphic)?)
    }
}

/// V.250 asks for `;`. Many modems do without it before a sign that can only begin a command.
fn ends_extended_command(byte: u8) -> bool {
    b";&\\".contains(&byte)
}

fn ascii(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn check(form: Form, action: Action) -> Result<Action, Refusal> {
    match (form, &action) {
        (Form::Setting { .. }, Action::Run) => return Err(Refusal::NoOperator),
        (
            Form::Setting { parameters, .. } | Form::Action { parameters, .. },
            Action::Set(given),
        ) => {
            check_arguments(parameters, given)?;
        }
        _ => {}
    }
    Ok(action)
}

fn check_arguments(parameters: &[Parameter], arguments: &[Argument]) -> Result<(), Refusal> {
    for (index, argument) in arguments.iter().enumerate() {
        let Some(&wanted) = parameters.get(index) else {
            return Err(Refusal::TooManyArguments { max: parameters.len() });
        };
        let fits = match wanted {
            Parameter::More => break,
            Parameter::Text(_) => true,
            Parameter::Number(_, min, max) => {
                argument.number().is_some_and(|number| (min..=max).contains(&number))
            }
            Parameter::Choice(_, choices) => {
                choices.iter().any(|choice| choice.eq_ignore_ascii_case(argument.text()))
            }
        };
        if !fits && *argument != Argument::Omitted {
            return Err(Refusal::WrongArgument { position: index + 1, wanted });
        }
    }
    Ok(())
}
