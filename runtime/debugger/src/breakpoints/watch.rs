//! A variable that is watched for a change.

use kruffy_machine::{Machine, Value};
use serde::{Deserialize, Serialize};

/// As JSON, it is the id of a data breakpoint.
#[derive(Deserialize, Serialize)]
pub(crate) struct Watch {
    path: String,
    /// The depth and name of the frame that the variable belongs to.
    owner: Option<(usize, String)>,
    #[serde(skip)]
    last: Option<Value>,
}

impl Watch {
    pub(crate) fn new(machine: &dyn Machine, frame: usize, path: &str) -> Result<Self, String> {
        machine.evaluate(frame, path)?;
        let owner = machine.owner(frame, path).and_then(|owner| {
            Some((machine.depth().checked_sub(owner)?, machine.frames().get(owner)?.name.clone()))
        });
        Ok(Self { path: path.to_owned(), owner, last: None })
    }

    /// Notes the value, and says whether it differs from the one noted before.
    pub(super) fn has_changed(&mut self, machine: &dyn Machine) -> bool {
        let frame = match &self.owner {
            // Another function may have come to stand at the same depth.
            Some((depth, name)) => (machine.depth().checked_sub(*depth))
                .filter(|&frame| machine.frames().get(frame).is_some_and(|it| it.name == *name)),
            None => Some(0),
        };
        let value = frame.and_then(|frame| machine.evaluate(frame, &self.path).ok());
        let last = std::mem::replace(&mut self.last, value);
        last.is_some() && self.last.is_some() && last != self.last
    }
}
