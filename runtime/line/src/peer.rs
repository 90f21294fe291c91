//! The peer file: what is at the far end of a simulated line.

use std::path::Path;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Fault, ModemSetup};

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Peer {
    /// Plays the whole far end, in place of the modem.
    pub far_end: Option<Vec<Step>>,
    /// What the modem finds at each number. Entries with one number serve its calls in turn.
    pub phone_book: Vec<Call>,
    pub modem: ModemSetup,
    /// What goes wrong with the far end's replies.
    pub faults: Vec<Fault>,
    pub noise: Option<Noise>,
    /// Characters arrive no faster than the baud rate allows.
    pub paced: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// Waits until the script has sent this.
    Expect(Bytes),
    Send(Bytes),
    Wait(Seconds),
    /// Drops the carrier.
    HangUp(bool),
}

/// Text, which stands for its UTF-8, or a list of byte values.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(untagged, expecting = "expected text, or a list of numbers from 0 to 255")]
pub enum Bytes {
    Text(String),
    Raw(Vec<u8>),
}

impl Bytes {
    pub fn new(bytes: Vec<u8>) -> Self {
        String::from_utf8(bytes).map_or_else(|error| Self::Raw(error.into_bytes()), Self::Text)
    }

    pub fn as_slice(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Raw(bytes) => bytes,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(try_from = "f64")]
pub struct Seconds(pub f64);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        (0.0..=1e9)
            .contains(&seconds)
            .then_some(Self(seconds))
            .ok_or("expected seconds, from 0 to a billion")
    }
}

impl From<Seconds> for std::time::Duration {
    fn from(seconds: Seconds) -> Self {
        Self::from_secs_f64(seconds.0)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Call {
    /// Only its digits count. An entry with none is for any number that is not listed.
    pub number: String,
    pub result: CallResult,
    /// Seconds until the result or, for an incoming call, until the first ring.
    pub after: Option<Seconds>,
    /// The speed that CONNECT reports. The default is that of the line.
    pub speed: Option<u32>,
    /// What answers. Without this or `tcp`, the demo bulletin board does.
    pub far_end: Option<Vec<Step>>,
    /// `host:port` of a server that answers.
    pub tcp: Option<String>,
    /// The far end calls the modem.
    pub incoming: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CallResult {
    #[default]
    Connect,
    Busy,
    NoAnswer,
    NoDialtone,
    NoCarrier,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Noise {
    /// The share of received bytes that have a bit flipped.
    pub rate: f64,
    #[serde(default)]
    pub seed: u64,
}

#[deprecated = "use `kruffy_files::read_toml`"]
pub fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    kruffy_files::read_toml(path)
}

#[deprecated = "use `kruffy_files::read_toml_with_lines`"]
pub fn read_toml_with_lines<T: DeserializeOwned>(
    path: &Path,
) -> Result<(T, impl Fn(usize) -> u32 + use<T>), String> {
    kruffy_files::read_toml_with_lines(path)
}
