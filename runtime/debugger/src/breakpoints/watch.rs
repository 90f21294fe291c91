//! A variable that is watched for a change.

use kruffy_machine::{Machine, Value};
use serde::{Deserialize, Serialize};

#[derive(Deserialize, Serialize)]
pub(crate) struct Watch {
    path: String,
    /// The depth and name of the frame that a local variable belongs to.
    owner: Option<(usize, String)>,
    #[serde(skip)]
    last: Option<Value>,
}

impl Watch {
    pub(crate) fn new(machine: &dyn Machine, frame: usize, path: &str) -> Result<Self, String> {
        machine.evaluate(frame, path)?;
        Ok(Self { path: path.to_owned(), owner: owner_of(machine, frame, path), last: None })
    }

    /// The `dataId` of a data breakpoint.
    pub(crate) fn id(&self) -> String {
        serde_json::json!(self).to_string()
    }

    pub(crate) fn from_id(id: &str) -> Option<Self> {
        serde_json::from_str(id).ok()
    }

    /// Notes the value, and says whether it differs from the one noted before.
    pub(super) fn has_changed(&mut self, machine: &dyn Machine) -> bool {
        let value = self.frame(machine).and_then(|frame| machine.evaluate(frame, &self.path).ok());
        let last = std::mem::replace(&mut self.last, value);
        last.is_some() && self.last.is_some() && last != self.last
    }

    /// `None` if the variable's function is not running.
    fn frame(&self, machine: &dyn Machine) -> Option<usize> {
        let Some((depth, name)) = &self.owner else { return Some(0) };
        let frame = machine.depth().checked_sub(*depth)?;
        // Another function may now be at the same depth.
        (machine.frames().get(frame)?.name == *name).then_some(frame)
    }
}

fn owner_of(machine: &dyn Machine, frame: usize, path: &str) -> Option<(usize, String)> {
    let owner = machine.owner(frame, path)?;
    let depth = machine.depth().checked_sub(owner)?;
    let name = machine.frames().get(owner)?.name.clone();
    Some((depth, name))
}
