//! What a glance at a script tells, which costs far less than compiling it.

use kruffy_machine::grads::Action;

fn records(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.starts_with(['*', '#']));
    lines.flat_map(|line| line.split(';')).map(str::trim).filter(|it| !it.is_empty())
}

/// Whether it has a command other than `quit`, or calls `write` or `sys`.
pub(super) fn may_do_more_than_print(text: &str) -> bool {
    records(text).any(|record| match record.strip_prefix(['\'', '"']) {
        Some(quoted) => Action::of(quoted.trim_end_matches(['\'', '"']).as_bytes()) != Action::Quit,
        None => record.contains("write(") || record.contains("sys("),
    })
}

/// Whether a command stands outside all blocks, with nothing before it that could end the script.
pub(super) fn surely_needs_grads(text: &str) -> bool {
    let mut depth = 0_usize;
    for (index, record) in records(text).enumerate() {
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
