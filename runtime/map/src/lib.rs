//! WART's map canvas, tours and UTM coordinates.
