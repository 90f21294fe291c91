//! The five interpreters, which do no I/O.
