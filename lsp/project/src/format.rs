//! `kruffy.toml` as it is written. The doc comments here become the JSON schema's descriptions.

use std::collections::BTreeMap;
use std::path::PathBuf;

use kruffy_analysis::{KeywordCase, Severity, rules};
use kruffy_syntax::Dialect;
use kruffy_syntax::grads::program::Version;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::Error;
use toml::Spanned;

/// Kruffy's configuration. Paths and patterns are relative to this file.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "kruffy.toml", !default)]
pub(crate) struct File {
    /// Files and folders that a walk passes over, as patterns like those of `.gitignore`.
    #[schemars(with = "Vec<String>")]
    pub(crate) exclude: Vec<Spanned<String>>,
    /// The dialect of the files that match a pattern. The last match wins.
    #[schemars(schema_with = "dialects")]
    pub(crate) dialects: BTreeMap<Spanned<String>, Spanned<String>>,
    /// A file of known findings, as `kruffy check --write-baseline` makes it.
    pub(crate) baseline: Option<PathBuf>,
    /// The encoding of scripts that are not Unicode, such as `cp437` or `shift_jis`.
    #[schemars(with = "Option<String>")]
    pub(crate) encoding: Option<Spanned<String>>,
    /// Folders in which to look for called scripts.
    pub(crate) search_paths: Vec<PathBuf>,
    /// Variables and functions that something outside the script provides.
    pub(crate) known_globals: Vec<String>,
    /// The GrADS that the scripts are for. The default is `2.2`.
    pub(crate) grads_version: Option<GradsVersion>,
    /// The severity of each rule, or `off`. The key `all` stands for every rule not named.
    #[schemars(schema_with = "rule_levels")]
    pub(crate) rules: RuleTable,
    pub(crate) format: FormatTable,
    /// Other settings for some of the files. Later ones win.
    #[serde(rename = "override")]
    pub(crate) overrides: Vec<Override>,
    pub(crate) run: RunTable,
}

pub(crate) type RuleTable = BTreeMap<Spanned<String>, Level>;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Override {
    /// The files that this is for, as patterns like those of `.gitignore`.
    #[schemars(with = "Vec<String>")]
    pub(crate) paths: Vec<Spanned<String>>,
    /// The encoding of these scripts where they are not Unicode.
    #[schemars(with = "Option<String>")]
    pub(crate) encoding: Option<Spanned<String>>,
    /// More folders in which to look for called scripts.
    #[serde(default)]
    pub(crate) search_paths: Vec<PathBuf>,
    /// More variables and functions that something outside the script provides.
    #[serde(default)]
    pub(crate) known_globals: Vec<String>,
    /// The GrADS that these scripts are for.
    pub(crate) grads_version: Option<GradsVersion>,
    /// The severity of each rule, or `off`.
    #[serde(default)]
    #[schemars(schema_with = "rule_levels")]
    pub(crate) rules: RuleTable,
    #[serde(default)]
    pub(crate) format: FormatTable,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Level {
    Off,
    Hint,
    Warning,
    Error,
    /// The rule's own severity.
    On,
}

impl Level {
    /// `None` leaves the rule its own severity.
    pub(crate) fn setting(self) -> Option<Option<Severity>> {
        match self {
            Self::On => None,
            Self::Off => Some(None),
            Self::Hint => Some(Some(Severity::Hint)),
            Self::Warning => Some(Some(Severity::Warning)),
            Self::Error => Some(Some(Severity::Error)),
        }
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(remote = "Self")]
pub(crate) enum GradsVersion {
    #[serde(rename = "2.0")]
    V2_0,
    #[serde(rename = "2.1")]
    V2_1,
    #[serde(rename = "2.2")]
    V2_2,
    #[serde(rename = "opengrads", alias = "OpenGrADS")]
    OpenGrads,
}

impl<'de> Deserialize<'de> for GradsVersion {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = toml::Value::deserialize(deserializer)?;
        if !value.is_str() {
            return Err(D::Error::custom("write the version in quotes, as in \"2.1\""));
        }
        Self::deserialize(value).map_err(|error| D::Error::custom(error.message()))
    }
}

impl From<GradsVersion> for Version {
    fn from(version: GradsVersion) -> Self {
        match version {
            GradsVersion::V2_0 => Self::V2_0,
            GradsVersion::V2_1 => Self::V2_1,
            GradsVersion::V2_2 => Self::V2_2,
            GradsVersion::OpenGrads => Self::OpenGrads,
        }
    }
}

/// How `kruffy fmt` lays a script out.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct FormatTable {
    /// Spaces for each level. The default is 2.
    pub(crate) indent: Option<u8>,
    /// The default is `keep`.
    pub(crate) keyword_case: Option<Case>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Case {
    Keep,
    Upper,
    Lower,
}

impl From<Case> for KeywordCase {
    fn from(case: Case) -> Self {
        match case {
            Case::Keep => Self::Keep,
            Case::Upper => Self::Upper,
            Case::Lower => Self::Lower,
        }
    }
}

/// Only `run`, `test` and the debugger read this.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct RunTable {
    /// The GrADS program. The default is `grads` on the PATH.
    pub grads: Option<PathBuf>,
    /// The `xxx` of Alephino's `message.xxx`.
    pub language: Option<String>,
    /// The encoding of the records that Alephino scripts run on, in place of a guess.
    pub encoding: Option<String>,
    /// The folder behind each drive letter, for Fido and WART.
    #[serde(default)]
    pub drives: BTreeMap<char, PathBuf>,
    /// More texts by which a question or a prompt asks for a secret.
    #[serde(default)]
    pub secret_prompts: Vec<String>,
}

/// The JSON schema of `kruffy.toml`.
pub fn schema() -> serde_json::Value {
    schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<File>()
        .to_value()
}

fn dialects(_: &mut SchemaGenerator) -> Schema {
    json_schema!({ "type": "object", "additionalProperties": { "enum": Dialect::ALL.map(Dialect::id) } })
}

fn rule_levels(_: &mut SchemaGenerator) -> Schema {
    let names: Vec<_> = rules::documented().iter().map(|rule| rule.name).chain(["all"]).collect();
    json_schema!({
        "type": "object",
        "propertyNames": { "enum": names },
        "additionalProperties": { "enum": ["off", "hint", "warning", "error", "on"] },
    })
}
