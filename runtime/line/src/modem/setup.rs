//! The `modem` table of a peer file or a test case: the state that the modem starts in.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Seconds;

/// The state of the built-in modem, and answers that replace its own.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ModemSetup {
    pub sim: Sim,
    /// What unlocks the SIM. The default is 1234.
    pub pin: Option<String>,
    /// What unblocks the SIM. The default is 12345678.
    pub puk: Option<String>,
    pub network: Network,
    /// Seconds that the modem searches, once its radio is on and its SIM is ready.
    pub registers_after: Option<Seconds>,
    /// What `+CSQ` reports, from 0 to 31, or 99 for none. The default is 20.
    pub signal: Option<SignalStrength>,
    /// The name of the network.
    pub operator: Option<String>,
    /// The only access point that the network accepts. Without it, any will do.
    pub apn: Option<String>,
    /// The contexts that are defined at the start. Number 1 always is.
    pub contexts: Vec<PdpContext>,
    /// The first that fits a command is given.
    pub replies: Vec<CommandReply>,
    pub unsolicited: Vec<Unsolicited>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sim {
    #[default]
    Ready,
    /// It wants its PIN.
    Locked,
    /// It wants its PUK.
    Blocked,
    Absent,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Network {
    #[default]
    Home,
    Roaming,
    /// The modem searches for ever.
    Searching,
    Denied,
    /// There is no signal.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(try_from = "u8")]
pub struct SignalStrength(pub u8);

impl SignalStrength {
    pub(super) const NONE: Self = Self(99);
}

impl TryFrom<u8> for SignalStrength {
    type Error = &'static str;

    fn try_from(value: u8) -> Result<Self, Self::Error> {
        match value {
            0..=31 | 99 => Ok(Self(value)),
            _ => Err("expected a signal from 0 to 31, or 99 for none"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PdpContext {
    pub id: u8,
    pub apn: String,
}

/// An answer in place of the modem's own. With no `lines`, `result` or `error`, the modem obeys.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CommandReply {
    /// How the command starts, as in `+CSQ` or `+CGATT=1`. `AT` is a line with no command.
    pub command: String,
    /// What comes before the result.
    pub lines: Option<Vec<String>>,
    /// The result code. The default is `OK`, and an empty text is no answer at all.
    pub result: Option<String>,
    /// The number of a `+CME ERROR`, in place of `result`.
    pub error: Option<u16>,
    /// Seconds until the answer.
    pub after: Option<Seconds>,
    /// How often it is given. The default is always.
    pub times: Option<u32>,
}

/// A line that the modem sends of its own accord.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Unsolicited {
    pub text: String,
    /// Seconds from the start, or from the answer to the command that it follows.
    pub after: Option<Seconds>,
    /// It is sent each time that a command starts with this.
    pub follows: Option<String>,
}
