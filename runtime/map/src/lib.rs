//! WART's map canvas, tours and UTM coordinates. A point is a northing and an easting.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod canvas;
mod tour;
mod utm;

pub use canvas::Canvas;
pub use tour::tour;
pub use utm::convert;

pub type Point = [f64; 2];
