//! The wart interpreter.

use std::sync::Arc;

use crate::{Machine, ScriptFile, Start};

#[derive(Clone, Debug, PartialEq)]
pub enum Request {}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {}

pub(crate) fn load(_file: Arc<ScriptFile>, _start: &Start) -> Box<dyn Machine> {
    unimplemented!()
}
