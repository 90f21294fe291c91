//! The values of settings, as JSON and TOML hold them.

use std::num::NonZeroU32;
use std::path::PathBuf;

use serde::de::{DeserializeSeed, Error};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;

use super::{Kind, Setting};

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Flag(bool),
    Number(u32),
    Text(String),
    List(Vec<String>),
    Path(PathBuf),
}

impl Value {
    pub(super) fn is_blank(&self) -> bool {
        match self {
            Self::Flag(is_set) => !is_set,
            Self::Number(_) => false,
            Self::Text(text) => text.is_empty(),
            Self::List(list) => list.is_empty(),
            Self::Path(path) => path.as_os_str().is_empty(),
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a text, or a list of texts")]
enum Texts {
    One(String),
    Several(Vec<String>),
}

/// Reads a value of the setting's kind.
impl<'de> DeserializeSeed<'de> for &Setting {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Value, D::Error> {
        Ok(match self.kind {
            Kind::Flag(_) => Value::Flag(bool::deserialize(from)?),
            Kind::Number(..) => Value::Number(NonZeroU32::deserialize(from)?.get()),
            Kind::Text(..) => Value::Text(String::deserialize(from)?),
            Kind::Choice(choices, _) => {
                let text = String::deserialize(from)?;
                if !choices.contains(&text.as_str()) {
                    return Err(D::Error::unknown_variant(&text, choices));
                }
                Value::Text(text)
            }
            Kind::List(..) => Value::List(match Texts::deserialize(from)? {
                Texts::One(text) => vec![text],
                Texts::Several(texts) => texts,
            }),
            Kind::File(_) | Kind::Program(_) => Value::Path(PathBuf::deserialize(from)?),
        })
    }
}

impl Setting {
    /// Its part of a JSON schema.
    pub fn schema(&self) -> serde_json::Value {
        let mut schema = match self.kind {
            Kind::Flag(_) => json!({ "type": "boolean" }),
            Kind::Number(..) => json!({ "type": "integer", "minimum": 1 }),
            Kind::Choice(choices, _) => json!({ "type": "string", "enum": choices }),
            Kind::List(..) => json!({ "type": ["array", "string"], "items": { "type": "string" } }),
            Kind::Text(..) | Kind::File(_) | Kind::Program(_) => json!({ "type": "string" }),
        };
        schema["description"] = self.doc.into();
        schema
    }
}
