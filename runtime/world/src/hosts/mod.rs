//! A host answers the requests that only one dialect makes.

pub mod alephino;
pub mod grads;
mod services;
pub(crate) mod wart;

pub(crate) use services::Services;
