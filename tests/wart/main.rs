//! WART programs, run by the real binary.

mod maps;
mod outside;
mod redirects;
mod servers;
mod statements;
