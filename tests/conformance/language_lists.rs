//! The lists of languages in the editors' set-ups, the hook and the fuzzer are generated.

use expect_test::expect_file;
use kruffy_syntax::Dialect;
use kruffy_test_support::root;

use crate::{ids, own_extensions};

const START: &str = "Start of what is generated from the registry of dialects.\n";
const END: &str = "End of what is generated.\n";

/// Compares the lines between a file's two marks with `lines`.
fn check(name: &str, lines: &[String]) {
    let path = root().join(name);
    let text = std::fs::read_to_string(&path).unwrap();
    let start = text.find(START).unwrap() + START.len();
    let end = text[..text.find(END).unwrap()].rfind('\n').unwrap() + 1;
    let fresh = format!("{}{}\n{}", &text[..start], lines.join("\n"), &text[end..]);
    expect_file![path].assert_eq(&fresh);
}

/// Each item in the place of the `{}` in `pattern`.
fn each(pattern: &str, items: &[&str]) -> Vec<String> {
    items.iter().map(|item| pattern.replace("{}", item)).collect()
}

/// Like [`each`], for a regular expression in which `dot` matches a full stop.
fn each_escaped(pattern: &str, items: &[&str], dot: &str) -> Vec<String> {
    items.iter().map(|item| pattern.replace("{}", &item.replace('.', dot))).collect()
}

#[test]
fn the_fuzzer_has_every_dialect() {
    check("tests/fuzz/run", &[format!("dialects=({})", ids(|_| true).join(" "))]);
}

#[test]
fn the_hook_takes_every_name() {
    let mut extensions = Vec::new();
    let mut names = Vec::new();
    for naming in Dialect::ALL.map(Dialect::naming) {
        extensions.extend_from_slice(naming.extensions);
        names.extend(each_escaped("{}", naming.whole_names, r"\."));
        names.extend(each_escaped("{}/[^/]+", naming.folders, r"\."));
        names.extend(each("[^/.]*{}[^/.]*", naming.name_parts));
    }
    let pattern = format!(r"(?i)(\.({})|(^|/)({}))$", extensions.join("|"), names.join("|"));
    check(".pre-commit-hooks.yaml", &[format!("  files: &scripts '{pattern}'")]);
}

#[test]
fn the_extension_knows_what_each_dialect_does() {
    let mut lines = Vec::new();
    for (doc, name, members) in [
        ("All dialects.", "dialects", ids(|_| true)),
        ("Those that can be run and debugged.", "runnableDialects", ids(Dialect::runs)),
        ("Those whose scripts talk on a serial line.", "modemDialects", ids(Dialect::uses_line)),
    ] {
        lines.push(format!("/** {doc} */"));
        lines.push("// prettier-ignore".to_owned());
        lines.push(format!("export const {name} = {members:?};"));
    }
    check("editors/vscode/src/dialects.ts", &lines);
}

#[test]
fn neovim_has_every_dialect() {
    let mut comments = Vec::new();
    let mut endings = Vec::new();
    let mut names = Vec::new();
    for dialect in Dialect::ALL {
        let (opening, closing) = comment_signs(dialect);
        comments.push(format!("['{dialect}'] = '{opening}%s{closing}'"));
        endings.extend(each(&format!("{{}} = '{dialect}'"), &own_extensions(dialect)));
        let naming = dialect.naming();
        for extension in naming.mostly_foreign_extensions {
            names.extend(each("'*.{}'", &[extension, &extension.to_uppercase()]));
        }
        names.extend(each("'{}'", naming.whole_names));
        names.extend(each("'*/{}/*'", naming.folders));
        names.extend(each("'*{}*'", naming.name_parts));
    }
    let runnable = each("'{}'", &ids(Dialect::runs));
    let tables =
        [("comments", comments), ("endings", endings), ("names", names), ("runnable", runnable)];
    let lines = tables.map(|(name, items)| format!("local {name} = {{ {} }}", items.join(", ")));
    check("editors/neovim/kruffy.lua", &lines);
}

/// Emacs and Helix go by the name alone, so they get none that is mostly another program's.
#[test]
fn emacs_has_every_dialect() {
    let lines = Dialect::ALL.map(|dialect| {
        let mut patterns = each(r"\.{}", &own_extensions(dialect));
        patterns.extend(each_escaped("/{}", dialect.file_names(), r"\."));
        patterns.extend(each_escaped("/{}/[^/]+", dialect.naming().folders, r"\."));
        let files = format!(r"\({}\)\'", patterns.join(r"\|")).replace('\\', r"\\");
        let (opening, closing) = comment_signs(dialect);
        let title = dialect.title();
        format!(r#"(kruffy--define-mode "{dialect}" "{title}" "{opening}" "{closing}" "{files}")"#)
    });
    check("editors/emacs/kruffy.el", &lines);
}

#[test]
fn helix_has_every_dialect() {
    check("editors/helix/languages.toml", &Dialect::ALL.map(helix_language));
}

fn helix_language(dialect: Dialect) -> String {
    const DEBUGGER: &str = r#"
[language.debugger]
name = "kruffy"
transport = "stdio"
command = "kruffy"
args = ["dap"]
templates = [{ name = "script", request = "launch", completion = [{ name = "script", completion = "filename" }], args = { program = "{0}" } }]
"#;
    let mut file_types = Vec::new();
    for extension in own_extensions(dialect) {
        file_types.extend(each(r#""{}""#, &[extension, &extension.to_uppercase()]));
    }
    file_types.extend(each(r#"{ glob = "{}" }"#, dialect.file_names()));
    file_types.extend(each(r#"{ glob = "{}/*" }"#, dialect.naming().folders));
    let file_types = file_types.join(", ");
    let comments = match dialect.comment() {
        (opening, "") => format!(r#"comment-tokens = "{opening}""#),
        (opening, closing) => {
            format!(r#"block-comment-tokens = {{ start = "{opening}", end = "{closing}" }}"#)
        }
    };
    let debugger = if dialect.runs() { DEBUGGER } else { "" };
    format!(
        r#"[[language]]
name = "{dialect}"
scope = "source.{dialect}"
file-types = [{file_types}]
{comments}
indent = {{ tab-width = 2, unit = "  " }}
language-servers = ["kruffy"]
{debugger}"#
    )
}

/// What an editor puts around a line to make it a comment.
fn comment_signs(dialect: Dialect) -> (String, &'static str) {
    match dialect.comment() {
        (opening, "") => (format!("{opening} "), ""),
        (opening, closing) => (opening.to_owned(), closing),
    }
}
