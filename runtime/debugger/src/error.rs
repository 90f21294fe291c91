//! Why a request fails.

use std::fmt;

/// Its text is the message of the response.
#[derive(Debug)]
pub(crate) enum RequestError {
    UnknownCommand(String),
    /// A field is missing or has the wrong type.
    InvalidArguments(String),
    NotRunning,
    /// The request was understood, but cannot be carried out.
    Refused(String),
}

impl RequestError {
    /// For the log, which must not have the message: that may quote a secret.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::UnknownCommand(_) => "unknown command",
            Self::InvalidArguments(_) => "invalid arguments",
            Self::NotRunning => "not running",
            Self::Refused(_) => "refused",
        }
    }
}

impl fmt::Display for RequestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownCommand(command) => write!(f, "unknown request `{command}`"),
            Self::InvalidArguments(reason) => write!(f, "invalid arguments: {reason}"),
            Self::NotRunning => f.write_str("no script is running"),
            Self::Refused(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for RequestError {}

impl From<String> for RequestError {
    fn from(reason: String) -> Self {
        Self::Refused(reason)
    }
}

impl From<&str> for RequestError {
    fn from(reason: &str) -> Self {
        Self::Refused(reason.to_owned())
    }
}
