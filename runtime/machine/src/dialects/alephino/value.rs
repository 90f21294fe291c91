//! Alephino's values.

use crate::limits::{MAX_TEXT_SIZE, charge, check_size};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(String),
    Integer(i64),
    Set(Vec<String>),
}

impl Value {
    /// Each value that is made passes through here.
    pub(super) fn within_limits(self) -> Result<Self, String> {
        let size = match &self {
            Self::Text(text) => text.len(),
            Self::Integer(_) => 0,
            Self::Set(members) => members.iter().map(|it| size_of_val(it) + it.len()).sum(),
        };
        check_size(size, MAX_TEXT_SIZE).and_then(|()| charge(size)).map(|()| self)
    }

    pub(super) fn into_text(self) -> Result<String, String> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Integer(integer) => Ok(integer.to_string()),
            Self::Set(_) => Err("expected a single value, but found a set".into()),
        }
    }

    pub(super) fn into_integer(self) -> Result<i64, String> {
        let Self::Integer(integer) = self else {
            return self.into_text().and_then(|text| {
                text.trim()
                    .parse()
                    .map_err(|_| format!("expected a whole number, but found \"{text}\""))
            });
        };
        Ok(integer)
    }

    pub(super) fn into_set(self) -> Vec<String> {
        if let Self::Set(members) = self { members } else { Vec::from_iter(self.into_text()) }
    }
}
