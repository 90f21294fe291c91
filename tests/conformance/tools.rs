//! Every dialect goes through every tool of the real binary, with its files in `examples`.

use std::path::PathBuf;

use kruffy_syntax::Dialect;
use kruffy_test_support::{Folder, FramedChild, root};
use serde_json::{Value, json};

use crate::editor::Editor;

/// A dialect's first example, in a scratch folder with the files that lie beside it.
struct Sample {
    dialect: Dialect,
    folder: Folder,
    name: String,
    text: String,
}

fn examples() -> Vec<PathBuf> {
    let folders = root().join("examples").read_dir().unwrap();
    let entries = folders.flat_map(|it| it.unwrap().path().read_dir()).flatten();
    let mut paths: Vec<_> = entries.map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    paths
}

fn samples() -> [Sample; Dialect::ALL.len()] {
    Dialect::ALL.map(Sample::new)
}

impl Sample {
    fn new(dialect: Dialect) -> Self {
        let examples = examples();
        let path = examples.iter().find(|path| Dialect::from_path(path) == Some(dialect));
        let path = path.unwrap_or_else(|| panic!("`examples` has no file in {dialect}"));
        let name_of = |path: &PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
        let folder = Folder::with(&[]);
        for neighbour in examples.iter().filter(|it| it.parent() == path.parent()) {
            folder.write(&name_of(neighbour), std::fs::read(neighbour).unwrap());
        }
        Self { dialect, folder, name: name_of(path), text: std::fs::read_to_string(path).unwrap() }
    }

    fn comment(&self, text: &str) -> String {
        let (opening, closing) = self.dialect.comment();
        format!("{opening} {text}{closing}\n")
    }

    /// The example with one more line, which the dialect's parser refuses.
    fn broken(&self) -> String {
        let lines = ["x \"", "x '", "(", "= ="];
        let mut texts = lines.iter().map(|line| format!("{}{line}\n", self.text));
        let broken = texts.find(|text| !self.dialect.parse(text).errors().is_empty());
        broken.unwrap_or_else(|| panic!("none of {lines:?} is an error in {}", self.dialect))
    }

    /// The rules of the errors that `check` finds in `text`.
    fn errors_in(&self, text: &str) -> Vec<Value> {
        self.folder.write(&self.name, text);
        let output = self.folder.kruffy(&["check", &self.name, "--format", "json"]);
        let findings: Vec<Value> = serde_json::from_str(&output.stdout).unwrap();
        let errors = findings.iter().filter(|it| it["severity"] == "error");
        errors.map(|it| it["rule"].clone()).collect()
    }

    fn refusal(&self) -> String {
        format!("{} does not run", self.dialect.file_noun())
    }
}

#[test]
fn identify_names_the_dialect_and_whether_it_needs_a_line() {
    for Sample { dialect, folder, name, .. } in samples() {
        let output = folder.kruffy(&["identify", &name, "--format", "json"]);
        let answer: Value = serde_json::from_str(&output.stdout).unwrap();
        assert_eq!(answer["dialect"], dialect.id());
        assert_eq!(answer["needs"]["line"], dialect.uses_line());
    }
}

#[test]
fn parse_gives_the_text_back() {
    for sample in samples() {
        assert_eq!(sample.folder.kruffy(&["parse", &sample.name, "--text"]).stdout, sample.text);
    }
}

#[test]
fn check_passes_the_example() {
    for sample in samples() {
        let output = sample.folder.kruffy(&["check", &sample.name]);
        assert_eq!(output.status, 0, "{}: {output:?}", sample.dialect);
    }
}

#[test]
fn check_reports_a_syntax_error() {
    for sample in samples() {
        let errors = sample.errors_in(&sample.broken());
        assert!(errors.contains(&json!("syntax-error")), "{}: {errors:?}", sample.dialect);
    }
}

#[test]
fn a_comment_silences_a_rule() {
    for sample in samples() {
        let silenced = sample.comment("kruffy: ignore-file syntax-error") + &sample.broken();
        let errors = sample.errors_in(&silenced);
        assert!(!errors.contains(&json!("syntax-error")), "{}", sample.dialect);
    }
}

#[test]
fn a_walk_finds_the_file() {
    for sample in samples() {
        sample.folder.write(&sample.name, sample.broken());
        let output = sample.folder.kruffy(&["check", "--format", "concise"]);
        assert!(output.stdout.contains(&sample.name), "{}: {output:?}", sample.dialect);
    }
}

#[test]
fn fmt_takes_the_blanks_off_an_empty_line_and_keeps_the_rest() {
    for sample in samples() {
        sample.folder.write(&sample.name, format!("  \n{}", sample.text));
        assert_eq!(sample.folder.kruffy(&["fmt", &sample.name]).status, 0);
        let formatted = String::from_utf8(sample.folder.read(&sample.name)).unwrap();
        assert_eq!(formatted, format!("\n{}", sample.text));
    }
}

#[test]
fn explain_lists_the_dialect_under_the_rules_for_all() {
    let page = Folder::with(&[]).kruffy(&["explain", "syntax-error"]).stdout;
    for dialect in Dialect::ALL {
        assert!(page.contains(dialect.title()), "{page}");
    }
}

#[test]
fn the_server_publishes_a_syntax_error() {
    let mut editor = Editor::start(&[], json!({}));
    for sample in samples() {
        editor.open(&sample.name, sample.dialect.id(), &sample.broken());
        let rules = crate::editor::each(&editor.diagnostics(&sample.name, 1), "/code");
        assert!(rules.contains(&json!("syntax-error")), "{}: {rules:?}", sample.dialect);
    }
}

#[test]
fn the_server_answers_each_request_on_each_line() {
    const REQUESTS: [&str; 9] = [
        "codeAction",
        "completion",
        "definition",
        "documentHighlight",
        "hover",
        "inlayHint",
        "references",
        "selectionRange",
        "signatureHelp",
    ];
    let mut editor = Editor::start(&[], json!({}));
    for Sample { dialect, name, text, .. } in samples() {
        editor.open(&name, dialect.id(), &text);
        for line in 0..text.lines().count() as u32 {
            for request in REQUESTS {
                let answer = editor.at(request, &name, (line, 4));
                assert!(answer.get("code").is_none(), "{name}:{line}: {request}: {answer}");
            }
        }
        for request in ["documentSymbol", "foldingRange", "formatting"] {
            assert!(editor.at(request, &name, (0, 0)).is_array(), "{name}: {request}");
        }
        let colours = editor.at("semanticTokens/full", &name, (0, 0));
        assert!(colours["data"].as_array().is_some_and(|it| !it.is_empty()), "{name}");
    }
}

#[test]
fn run_opens_a_port_only_for_a_dialect_that_uses_a_line() {
    for sample in samples().iter().filter(|it| it.dialect.runs()) {
        sample.folder.write(&sample.name, sample.comment("nothing to do"));
        let port = sample.folder.path().join("no-such-port");
        let output = sample.folder.kruffy(&["run", &sample.name, "--port", port.to_str().unwrap()]);
        let uses_line = sample.dialect.uses_line();
        assert_eq!(output.stderr.contains("no-such-port"), uses_line, "{output:?}");
        assert_eq!(output.stderr.contains("means nothing"), !uses_line, "{output:?}");
    }
}

#[test]
fn the_examples_tests_pass_or_the_dialect_is_refused() {
    for sample in samples() {
        if sample.dialect.runs() {
            let output = sample.folder.kruffy(&["test"]);
            assert_eq!(output.status, 0, "{}: {output:?}", sample.dialect);
            continue;
        }
        let test = format!("script = \"{}\"\n[[case]]\nname = \"it runs\"\n", sample.name);
        sample.folder.write("refused.test.toml", test);
        for args in [["run", &sample.name], ["test", "refused.test.toml"]] {
            let output = sample.folder.kruffy(&args);
            assert_ne!(output.status, 0, "{output:?}");
            assert!((output.stdout + &output.stderr).contains(&sample.refusal()), "{args:?}");
        }
    }
}

#[test]
fn the_debugger_stops_on_entry_or_refuses_the_dialect() {
    for sample in samples() {
        let mut adapter = FramedChild::spawn(sample.folder.command(&["dap"]));
        let program = sample.folder.path().join(&sample.name);
        let requests = [
            ("initialize", json!({ "adapterID": "kruffy" })),
            ("launch", json!({ "program": program, "stopOnEntry": true })),
            ("configurationDone", json!({})),
        ];
        for (seq, (command, arguments)) in (1..).zip(requests) {
            adapter.send(
                &json!({ "seq": seq, "type": "request", "command": command, "arguments": arguments }),
            );
        }
        let is_outcome = |it: &Value| it["event"] == "stopped" || it["success"] == false;
        let outcome = std::iter::repeat_with(|| adapter.receive()).find(is_outcome).unwrap();
        if sample.dialect.runs() {
            assert_eq!(outcome["body"]["reason"], "entry", "{}: {outcome}", sample.dialect);
        } else {
            assert!(outcome.to_string().contains(&sample.refusal()), "{outcome}");
        }
    }
}
