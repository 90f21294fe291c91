//! libFuzzer on the subject that `KRUFFY_FUZZ` names. `tests/fuzz/run` builds and starts it.

#![no_main]

use std::sync::LazyLock;

static SUBJECT: LazyLock<String> =
    LazyLock::new(|| std::env::var("KRUFFY_FUZZ").expect("KRUFFY_FUZZ"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| kruffy_fuzz::probe(&SUBJECT, input));
