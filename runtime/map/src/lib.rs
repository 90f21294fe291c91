//! WART's map canvas, tours and UTM coordinates.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]
