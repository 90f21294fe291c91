//! The wais interpreter.

use std::sync::Arc;

use crate::{Machine, ScriptFile, Start};

pub(crate) fn load(_file: Arc<ScriptFile>, _start: &Start) -> Box<dyn Machine> {
    unimplemented!()
}
