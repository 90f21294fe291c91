//! Reading and setting variables.

use std::rc::Rc;

use kruffy_syntax::grads::MAX_NAME_LENGTH;
use kruffy_syntax::visible;
use rustc_hash::FxHashMap;

use super::code::{Compound, Place};
use super::intrinsics::Fault;
use super::value::Value;
use super::{Frame, Grads, Instance};
use crate::limits::MAX_MEMBERS;

/// The members of compound variables. GrADS keeps a name cut or padded to a fixed length.
pub(super) type Members = FxHashMap<[u8; MAX_NAME_LENGTH], Value>;

/// `slots` are those of `frame`, and `room` is scratch space.
impl Instance {
    /// An unset variable is its own name.
    #[inline(never)]
    pub(super) fn load(
        &self,
        frame: &Frame,
        slots: &[Value],
        place: &Place,
        room: &mut Vec<u8>,
    ) -> Result<Value, Fault> {
        let Place::Compound(compound) = place else {
            return Ok(self.plain(slots, place).map_or(Value::EMPTY, Value::read));
        };
        let key = self.key(slots, compound, room)?;
        let members = if compound.is_global { &self.members } else { &frame.members };
        let name = || Value::text(key.split(|&byte| byte == b' ').next().unwrap_or_default());
        Ok(members.as_ref().and_then(|it| it.get(&key)).cloned().unwrap_or_else(name))
    }

    #[inline(never)]
    pub(super) fn store(
        &mut self,
        frame: &mut Frame,
        slots: &mut [Value],
        place: &Place,
        value: Value,
        room: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        match place {
            Place::Local(slot) => slots[*slot] = value,
            Place::Global(slot) => self.globals[*slot] = value,
            Place::Compound(compound) => {
                let key = self.key(slots, compound, room)?;
                let members =
                    if compound.is_global { &mut self.members } else { &mut frame.members };
                let members = Rc::make_mut(members.get_or_insert_default());
                members.insert(key, value);
                if members.len() > MAX_MEMBERS {
                    let limit = MAX_MEMBERS / 1_000_000;
                    let message = format!(
                        "compound variables have grown past the limit of {limit} million members"
                    );
                    return Err(message.into());
                }
            }
        }
        Ok(())
    }

    /// A variable that is not compound.
    fn plain<'a>(&'a self, slots: &'a [Value], place: &Place) -> Option<&'a Value> {
        match place {
            Place::Local(slot) => slots.get(*slot),
            Place::Global(slot) => self.globals.get(*slot),
            Place::Compound(_) => None,
        }
    }

    fn key(
        &self,
        slots: &[Value],
        compound: &Compound,
        room: &mut Vec<u8>,
    ) -> Result<[u8; MAX_NAME_LENGTH], Fault> {
        room.clear();
        for ((written, place), number) in compound.parts.iter().zip(1..) {
            let value = place.as_ref().and_then(|place| self.plain(slots, place));
            value.unwrap_or(written).append_to(room);
            // GrADS overlooks a last part that leaps past the limit, and cuts the name.
            let is_overlooked = room.len() > MAX_NAME_LENGTH && number == compound.parts.len();
            if room.len() >= MAX_NAME_LENGTH && !is_overlooked && value.is_some_and(Value::is_set) {
                return Err(
                    format!("the compound name `{}` is too long", visible::bytes(room)).into()
                );
            }
        }
        room.extend_from_slice(&[b' '; MAX_NAME_LENGTH]);
        Ok(room.first_chunk().copied().unwrap_or_default())
    }
}

impl Grads {
    /// Whether `name` is a variable of the running function that has no value.
    pub(super) fn is_unset(&self, name: &str) -> bool {
        let Some(frame) = self.frames.last() else { return false };
        let local = self.functions[frame.function].slots.find(name).map(Place::Local);
        let place = local.or_else(|| self.global_names.find(name).map(Place::Global));
        place.is_some_and(|place| {
            !self.script.plain(&self.stack[frame.base..], &place).is_some_and(Value::is_set)
        })
    }
}
