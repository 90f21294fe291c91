//! Whether a script is sure to need GrADS, from a glance that costs far less than compiling it.

use kruffy_machine::grads::Action;

/// Whether a command stands outside all blocks, with nothing before it that could end the script.
pub(super) fn surely_needs_grads(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.starts_with(['*', '#']));
    let records = lines.flat_map(|line| line.split(';')).map(str::trim).filter(|it| !it.is_empty());
    let mut depth = 0_usize;
    for (index, record) in records.enumerate() {
        if let Some(quoted) = record.strip_prefix(['\'', '"']) {
            let command = quoted.split(['\'', '"']).next().unwrap_or_default();
            match Action::of(command.as_bytes()) {
                Action::Grads(_) if depth == 0 => return true,
                Action::Quit | Action::Script { .. } => return false,
                _ => continue,
            }
        }
        let word = record.split(|it: char| !it.is_ascii_alphanumeric()).next().unwrap_or_default();
        let is_among = |list: &[&str]| list.iter().any(|it| it.eq_ignore_ascii_case(word));
        if is_among(&["return", "exit"]) || (index > 0 && is_among(&["function"])) {
            return false;
        } else if is_among(&["if", "while"]) {
            depth += 1;
        } else if is_among(&["endif", "endwhile"]) {
            depth = depth.saturating_sub(1);
        }
    }
    false
}

#[test]
fn only_a_command_that_is_sure_to_be_reached_counts() {
    assert!(surely_needs_grads("* A map\nfunction main(a)\nif (a); b = 1; endif\n'open 'a\n"));
    for script in ["say 1\n", "if (a)\n'c'\nendif\n", "if (a); exit; endif\n'c'\n", "'!ls'\n"] {
        assert!(!surely_needs_grads(script), "{script}");
    }
}
