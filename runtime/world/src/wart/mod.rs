//! What wart scripts ask of the world.

use kruffy_machine::Answer;
use kruffy_machine::wart::Request;

use crate::Halt;
use crate::world::Surroundings;

#[derive(Clone, Debug, Default)]
pub struct Options {}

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
