//! WART programs, run by the real binary.

mod maps;
mod outside;
mod servers;
mod statements;
