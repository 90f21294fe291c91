//! What must hold of each parser for any input. A breach is a panic.

mod commands;
mod scripts;
mod streams;

/// `subject` is the id of a dialect, `commands`, `records`, `telnet`, `modem` or `framing`.
pub fn probe(subject: &str, input: &[u8]) {
    match subject {
        "commands" => commands::probe(input),
        "records" => streams::records(input),
        "telnet" => streams::telnet(input),
        "modem" => streams::modem(input),
        "framing" => streams::framing(input),
        dialect => scripts::probe(dialect.parse().unwrap(), input),
    }
}

/// `inputs/SUBJECT` has the seeds, and each input that the fuzzer has found a fault with.
#[test]
fn the_kept_inputs_pass() {
    let inputs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs");
    let mut count = 0;
    for subject in inputs.read_dir().unwrap().map(Result::unwrap) {
        for input in subject.path().read_dir().unwrap().map(|it| it.unwrap().path()) {
            println!("{}", input.display());
            probe(subject.file_name().to_str().unwrap(), &std::fs::read(input).unwrap());
            count += 1;
        }
    }
    assert!(count > 0);
}
