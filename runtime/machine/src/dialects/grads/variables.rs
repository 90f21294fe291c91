//! Reading and setting variables.

use kruffy_syntax::grads::MAX_NAME_LENGTH;
use rustc_hash::FxHashMap;

use super::Grads;
use super::code::{Compound, Place};
use super::value::Value;

/// The members of compound variables. GrADS keeps a name cut or padded to a fixed length.
pub(super) type Members = FxHashMap<[u8; MAX_NAME_LENGTH], Value>;

impl Grads {
    /// `frame` is an index into `frames`. An unset variable is its own name.
    pub(super) fn load(&mut self, frame: usize, place: &Place) -> Value {
        let name = match place {
            Place::Local(slot) => &self.frames[frame].function.slots.list[*slot],
            Place::Global(slot) => &self.global_names.list[*slot],
            Place::Compound(compound) => {
                let key = self.key(frame, compound);
                let members = if compound.is_global {
                    Some(&self.script.members)
                } else {
                    self.frames[frame].members.as_deref()
                };
                let name =
                    || Value::text(key.split(|&byte| byte == b' ').next().unwrap_or_default());
                return members.and_then(|it| it.get(&key)).cloned().unwrap_or_else(name);
            }
        };
        self.plain(frame, place).cloned().unwrap_or_else(|| Value::text(name.as_bytes()))
    }

    pub(super) fn store(&mut self, frame: usize, place: &Place, value: Value) {
        match place {
            Place::Local(slot) => self.stack[self.frames[frame].base + slot] = value,
            Place::Global(slot) => self.script.globals[*slot] = value,
            Place::Compound(compound) => {
                let key = self.key(frame, compound);
                let members = if compound.is_global {
                    &mut self.script.members
                } else {
                    &mut **self.frames[frame].members.get_or_insert_default()
                };
                members.insert(key, value);
            }
        }
    }

    /// A variable that is not compound, if it is set.
    fn plain(&self, frame: usize, place: &Place) -> Option<&Value> {
        let value = match place {
            Place::Local(slot) => self
                .stack
                .get(self.frames[frame].base + slot)
                .filter(|_| *slot < self.frames[frame].function.initial.len()),
            Place::Global(slot) => self.script.globals.get(*slot),
            Place::Compound(_) => None,
        };
        value.filter(|value| !matches!(value, Value::Unset))
    }

    fn key(&mut self, frame: usize, compound: &Compound) -> [u8; MAX_NAME_LENGTH] {
        let mut name = std::mem::take(&mut self.room);
        name.clear();
        for (written, place) in &compound.parts {
            match place.as_ref().and_then(|place| self.plain(frame, place)) {
                Some(value) => value.append_to(&mut name),
                None => name.extend_from_slice(written.as_bytes()),
            }
        }
        name.resize(MAX_NAME_LENGTH, b' ');
        self.room = name;
        self.room.first_chunk().copied().unwrap_or_default()
    }

    /// Whether `name` is a variable of the running function that has no value.
    pub(super) fn is_unset(&self, name: &str) -> bool {
        let Some(frame) = self.frames.last() else { return false };
        let place = frame
            .function
            .slots
            .find(name)
            .map(Place::Local)
            .or_else(|| self.global_names.find(name).map(Place::Global));
        place.is_some_and(|place| self.plain(self.frames.len() - 1, &place).is_none())
    }
}
