//! What alephino scripts ask of the world.

use kruffy_machine::Answer;
use kruffy_machine::alephino::Request;

use crate::Halt;
use crate::world::Surroundings;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub records: Option<std::path::PathBuf>,
    pub out: Option<std::path::PathBuf>,
    /// Show what would change, and write nothing.
    pub diff: bool,
    pub fail_on_message: bool,
    /// The `xxx` of `message.xxx`.
    pub language: Option<String>,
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
