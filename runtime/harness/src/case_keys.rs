//! Reads the keys of a case, of which some are its own and some are settings of a run.
//!
//! Serde's `flatten` would do this too, but an error would then lose the place of its key.

use std::fmt;

use kruffy_world::Caller;
use kruffy_world::settings::{RunSettings, Setting};
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serializer};

use crate::Case;

pub(crate) struct CaseWithSettings(pub(crate) Case);

impl<'de> Deserialize<'de> for CaseWithSettings {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(CaseVisitor)
    }
}

struct CaseVisitor;

impl<'de> Visitor<'de> for CaseVisitor {
    type Value = CaseWithSettings;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a test case")
    }

    fn visit_map<M: MapAccess<'de>>(self, table: M) -> Result<Self::Value, M::Error> {
        let mut settings = RunSettings::default();
        let own_keys = OwnKeys { table, settings: &mut settings };
        let case = Case::deserialize(MapAccessDeserializer::new(own_keys))?;
        Ok(CaseWithSettings(Case { settings, ..case }))
    }
}

/// A case's table without the settings, which are collected on the way.
struct OwnKeys<'a, M> {
    table: M,
    settings: &'a mut RunSettings,
}

impl<'de, M: MapAccess<'de>> MapAccess<'de> for OwnKeys<'_, M> {
    type Error = M::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        own: K,
    ) -> Result<Option<K::Value>, M::Error> {
        let mut seed = KeySeed(own);
        loop {
            match self.table.next_key_seed(seed)? {
                None => return Ok(None),
                Some(Key::Own(key)) => return Ok(Some(key)),
                Some(Key::Setting(setting, unused_seed)) => {
                    self.settings.add(setting, self.table.next_value_seed(setting)?);
                    seed = unused_seed;
                }
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, M::Error> {
        self.table.next_value_seed(seed)
    }
}

struct KeySeed<K>(K);

enum Key<Own, K> {
    Own(Own),
    Setting(&'static Setting, KeySeed<K>),
}

impl<'de, K: DeserializeSeed<'de>> DeserializeSeed<'de> for KeySeed<K> {
    type Value = Key<K::Value, K>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        let key = String::deserialize(from)?;
        if let Some(setting) = Setting::find(Caller::TestFile, &key) {
            return Ok(Key::Setting(setting, self));
        }
        let own = self.0.deserialize(StrDeserializer::<serde::de::value::Error>::new(&key));
        own.map(Key::Own).map_err(|unknown| {
            let settings = Setting::offered_to(Caller::TestFile);
            let keys: String =
                settings.map(|it| format!(", `{}`", it.key(Caller::TestFile))).collect();
            D::Error::custom(format!("{unknown}{keys}"))
        })
    }
}

pub(crate) fn write_settings<S: Serializer>(
    settings: &RunSettings,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(settings.iter().map(|(setting, value)| (setting.key(Caller::TestFile), value)))
}
