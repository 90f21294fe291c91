//! Runs the commands that the pages show.
//!
//! A block fenced with `file=NAME` is written there. In a `console` block each `$` line is run, and
//! must print the lines after it, where `...` stands for any. One fenced `console needs=PROGRAM` is
//! skipped without that program. A guide starts in an empty folder, into which
//! `<!-- copy FILE… -->` brings files of the project. Any other page starts beside `examples`.

use std::path::Path;
use std::process::Command;

use kruffy_test_support::{Folder, path_with_binary, program, root};

use crate::pages;

#[test]
fn the_commands_print_what_the_pages_say() {
    let commands_run: usize = pages().iter().map(|page| follow(page)).sum();
    assert!(commands_run > 0);
}

/// Does what the page says, and counts its commands.
fn follow(page: &Path) -> usize {
    let text = std::fs::read_to_string(page).unwrap();
    let folder = starting_folder(page, &text);
    let mut count = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (fence, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = fence.split_once(" file=") {
            folder.write(name, body);
        }
        let needed = fence.strip_prefix("console needs=");
        if fence != "console" && needed.and_then(program).is_none() {
            continue;
        }
        for (command, wanted) in exchanges(body) {
            let printed = run(&folder, command);
            assert!(fits(&printed, &wanted), "{}: {command} prints\n{printed}", page.display());
            count += 1;
        }
    }
    count
}

fn starting_folder(page: &Path, text: &str) -> Folder {
    let is_guide = page.parent().unwrap().ends_with("guides");
    let listed = text.lines().filter_map(|it| it.strip_prefix("<!-- copy ")?.strip_suffix(" -->"));
    let files = listed.flat_map(str::split_whitespace).chain((!is_guide).then_some("examples"));
    let folder = Folder::with(&[]);
    for file in files {
        let copy = Command::new("cp").arg("-R").arg(root().join(file)).arg(folder.path()).status();
        assert!(copy.unwrap().success());
    }
    folder
}

/// Each command, with the lines that follow it.
fn exchanges(block: &str) -> Vec<(&str, String)> {
    let mut exchanges: Vec<(&str, String)> = Vec::new();
    for line in block.split_inclusive('\n') {
        match line.strip_prefix("$ ") {
            Some(command) => exchanges.push((command.trim_end(), String::new())),
            None => exchanges.last_mut().expect("a console block starts with `$`").1 += line,
        }
    }
    exchanges
}

fn run(folder: &Folder, command: &str) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{command} 2>&1")]);
    shell.env("PATH", path_with_binary()).current_dir(folder.path());
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

fn fits(printed: &str, wanted: &str) -> bool {
    let Some((start, wanted_rest)) = wanted.split_once("...\n") else { return printed == wanted };
    let Some(rest) = printed.strip_prefix(start) else { return false };
    (0..=rest.len()).any(|skipped| rest.get(skipped..).is_some_and(|it| fits(it, wanted_rest)))
}

#[test]
fn dots_stand_for_any_lines_and_all_else_must_be_there() {
    assert!(fits("a\nb\nc\nd\n", "...\nb\n...\nd\n"));
    assert!(!fits("a\nb\nc\nd\n", "...\nc\n...\nb\n"));
    assert!(!fits("a\nb\n", "a\n"));
}
