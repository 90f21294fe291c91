//! Something that goes wrong with one reply of the far end.

use std::fmt;

use kruffy_syntax::visible;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Bytes, Seconds};

/// Something that goes wrong when the far end is about to give a reply.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Fault {
    /// Only replies count that follow a line which starts with this, in any case.
    pub command: Option<String>,
    /// A text of the reply. The fault begins where this does.
    pub reply: Bytes,
    /// How often the reply comes unharmed first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub skip: u32,
    /// From then on it goes wrong every time, and not just once.
    #[serde(default, skip_serializing_if = "is_default")]
    pub always: bool,
    pub effect: Effect,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    /// The modem gives this result code instead, and any call is over.
    Result(String),
    /// Nothing more comes until the script sends again.
    Silence,
    /// Nothing more comes at all.
    Dead,
    /// Other characters come in place of the text.
    Garbled,
    /// It comes this many seconds later.
    Late(Seconds),
    /// This line comes first.
    Unsolicited(String),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Fault {
    /// Whether a reply that follows this line of the script counts.
    pub fn follows(&self, line: &[u8]) -> bool {
        self.command.as_ref().is_none_or(|command| {
            let start = line.trim_ascii_start().get(..command.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(command.as_bytes()))
        })
    }

    /// What the line remarks when the fault first happens.
    pub fn remark(&self) -> String {
        format!("as planned, {self}")
    }
}

/// A clause, such as "the modem answers `ATD` with BUSY".
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("\"{}\"", visible::bytes(self.reply.as_slice()));
        let reply = match &self.command {
            Some(command) => format!("the {text} for `{command}`"),
            None => text,
        };
        match (&self.effect, &self.command) {
            (Effect::Result(code), Some(command)) => {
                write!(f, "the modem answers `{command}` with {code}")
            }
            (Effect::Result(code), None) => write!(f, "the modem says {code} in place of {reply}"),
            (Effect::Silence, _) => write!(f, "{reply} does not come"),
            (Effect::Dead, _) => write!(f, "the line goes dead before {reply}"),
            (Effect::Garbled, _) => write!(f, "{reply} comes garbled"),
            (Effect::Late(Seconds(seconds)), _) => write!(f, "{reply} comes {seconds} s late"),
            (Effect::Unsolicited(line), _) => write!(f, "the modem says {line} before {reply}"),
        }?;
        match (self.skip, self.always) {
            (0, false) => Ok(()),
            (0, true) => write!(f, " every time"),
            (skip, false) => write!(f, " the {} time", ordinal(u64::from(skip) + 1)),
            (skip, true) => write!(f, " from the {} time on", ordinal(u64::from(skip) + 1)),
        }
    }
}

fn ordinal(number: u64) -> String {
    let ending = match (number / 10 % 10, number % 10) {
        (1, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

#[test]
fn ordinals_are_english() {
    assert_eq!([2, 3, 4, 12, 21].map(ordinal), ["2nd", "3rd", "4th", "12th", "21st"]);
}
