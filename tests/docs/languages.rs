//! What the VS Code extension says of each dialect agrees with the dialect.

use std::path::PathBuf;

use expect_test::expect_file;
use kruffy_syntax::Dialect;
use kruffy_syntax::commands::{Command, Flow, OperandKind, Table};
use kruffy_syntax::grads::program;
use kruffy_test_support::{Folder, root};
use serde_json::Value;

fn path(dialect: Dialect, name: &str) -> PathBuf {
    root().join(format!("editors/vscode/languages/{dialect}/{name}"))
}

/// In a grammar, a comment such as `(?#functions)` names the words of the group after it.
#[test]
fn the_grammars_words_are_fresh() {
    for dialect in Dialect::ALL {
        let path = path(dialect, "grammar.tmLanguage.json");
        let grammar = std::fs::read_to_string(&path).unwrap();
        let mut pieces = grammar.split("(?#");
        let mut fresh = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (class, group) = piece.split_once(")(?:").unwrap();
            let (_stale, rest) = group.split_once(')').unwrap();
            let words = words(dialect.table(), class).join("|");
            assert!(!words.is_empty(), "{dialect} has no {class}");
            let escaped = words.replace('$', r"\\$").replace('*', r"\\*").replace(' ', r"\\s+");
            fresh += &format!("(?#{class})(?:{escaped}){rest}");
        }
        expect_file![path].assert_eq(&fresh);
    }
}

fn words(table: &Table, class: &str) -> Vec<&'static str> {
    use OperandKind::{Command as Nested, Label};
    let commands = |wanted: fn(&Command) -> bool| {
        table.commands.iter().filter(|it| wanted(it)).flat_map(Command::names).collect()
    };
    match class {
        "control" => commands(|it| it.flow != Flow::Next),
        "commands" => commands(|it| it.flow == Flow::Next),
        "jumps" => commands(|it| matches!(it.operands, [.., last] if last.kind == Label)),
        "guards" => commands(|it| matches!(it.operands, [only] if only.kind == Nested)),
        "alerts" => commands(|it| matches!(it.operands, [_, second] if second.kind == Nested)),
        "functions" => table.functions.iter().flat_map(Command::names).collect(),
        "keywords" => table.keywords.iter().map(|it| it.name).collect(),
        "variables" => table.variables.iter().map(|it| it.name).collect(),
        "grads-commands" => program::COMMANDS.iter().map(|it| it.name).collect(),
        "grads-functions" => program::FUNCTIONS.iter().map(|it| it.name).collect(),
        _ => panic!("`{class}` is no class of words"),
    }
}

#[test]
fn snippets_lack_nothing_but_the_labels_around_them() {
    for dialect in Dialect::ALL {
        let file = std::fs::read(path(dialect, "snippets.json")).unwrap();
        let snippets: Value = serde_json::from_slice(&file).unwrap();
        for snippet in snippets.as_object().unwrap().values() {
            let lines = snippet["body"].as_array().unwrap().iter();
            let mut script: String = lines.map(|it| expanded(it.as_str().unwrap())).collect();
            if dialect == Dialect::Alephino && !script.starts_with("PROC") {
                script = format!("PROC a\n{script}END PROC\n");
            }
            let check = ["check", "-", "--format", "json", "--dialect", dialect.id()];
            let output = Folder::with(&[]).kruffy_with_input(&check, &script);
            for finding in serde_json::from_str::<Vec<Value>>(&output.stdout).unwrap() {
                let is_excused = finding["rule"] == "unknown-label";
                assert!(finding["severity"] != "error" || is_excused, "{script}{finding}");
            }
        }
    }
}

/// A line of a snippet as it is inserted, with the default of each placeholder.
fn expanded(line: &str) -> String {
    let mut text = String::new();
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => text.extend(characters.next()),
            '$' if characters.next() == Some('{') => _ = characters.find(|&it| it == ':'),
            '$' | '}' => {}
            '\t' => text.push_str("  "),
            _ => text.push(character),
        }
    }
    text + "\n"
}
