//! What grads scripts ask of the world.

use kruffy_machine::Answer;
use kruffy_machine::grads::Request;

use crate::Halt;
use crate::world::Surroundings;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` means `grads` on the PATH.
    pub program: Option<std::path::PathBuf>,
    pub window: bool,
    pub portrait: bool,
}

pub(crate) struct Host {}

impl Host {
    pub(crate) fn new(_options: &crate::Options) -> Self {
        Self {}
    }

    pub(crate) fn answer(
        &mut self,
        request: &Request,
        _around: &mut Surroundings,
    ) -> Result<Answer, Halt> {
        match *request {}
    }
}
