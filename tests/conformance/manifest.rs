//! The VS Code extension's `package.json` agrees with the registry.

use kruffy_syntax::Dialect;
use kruffy_test_support::root;
use serde_json::Value;

use crate::{ids, own_extensions};

fn manifest() -> Value {
    let bytes = std::fs::read(root().join("editors/vscode/package.json")).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// A missing list counts as an empty one.
fn members(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn texts(list: &Value) -> Vec<&str> {
    members(list).map(|it| it.as_str().unwrap()).collect()
}

/// The languages that a list of contributions is for, but for that of Kruffy's TOML files.
fn languages<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    members(list).map(|it| it[key].as_str().unwrap()).filter(|&id| id != "kruffy-toml").collect()
}

#[test]
fn every_dialect_has_a_language_a_grammar_and_snippets() {
    let contributes = &manifest()["contributes"];
    assert_eq!(languages(&contributes["languages"], "id"), ids(|_| true));
    assert_eq!(languages(&contributes["grammars"], "language"), ids(|_| true));
    assert_eq!(languages(&contributes["snippets"], "language"), ids(|_| true));
}

#[test]
fn each_language_claims_its_dialects_names() {
    let manifest = manifest();
    for dialect in Dialect::ALL {
        let mut languages = members(&manifest["contributes"]["languages"]);
        let language = languages.find(|it| it["id"] == dialect.id());
        let language = language.unwrap_or_else(|| panic!("`languages` lacks {dialect}"));
        let extensions = own_extensions(dialect).into_iter().map(|it| format!(".{it}"));
        assert_eq!(texts(&language["extensions"]), Vec::from_iter(extensions));
        assert_eq!(texts(&language["filenames"]), dialect.file_names());
        let patterns = dialect.naming().folders.iter().map(|it| format!("**/{it}/*"));
        assert_eq!(texts(&language["filenamePatterns"]), Vec::from_iter(patterns));
    }
}

#[test]
fn every_dialect_activates_the_extension() {
    let manifest = manifest();
    let events = texts(&manifest["activationEvents"]);
    let globs = events.iter().filter_map(|event| event.strip_prefix("workspaceContains:"));
    let words: Vec<_> = globs.flat_map(|glob| glob.split(['{', '}', ',', '/', '*'])).collect();
    for dialect in Dialect::ALL {
        let event = format!("onLanguage:{dialect}");
        assert!(events.contains(&event.as_str()), "`activationEvents` lacks {event}");
        let naming = dialect.naming();
        for name in [naming.extensions, naming.whole_names, naming.folders].concat() {
            let is_there = words.iter().any(|word| word.trim_start_matches('.') == name);
            assert!(is_there, "no `workspaceContains` has `{name}`");
        }
    }
}

#[test]
fn every_dialect_gets_the_editors_defaults() {
    let key = format!("[{}]", ids(|_| true).join("]["));
    let defaults = &manifest()["contributes"]["configurationDefaults"];
    assert!(defaults[&key].is_object(), "`configurationDefaults` lacks {key}");
}

#[test]
fn only_a_dialect_that_runs_can_be_debugged() {
    let contributes = &manifest()["contributes"];
    assert_eq!(languages(&contributes["breakpoints"], "language"), ids(Dialect::runs));
    assert_eq!(texts(&contributes["debuggers"][0]["languages"]), ids(Dialect::runs));
}

#[test]
fn the_menus_offer_to_run_each_dialect_that_runs() {
    let manifest = manifest();
    let menus = manifest["contributes"]["menus"].as_object().unwrap();
    let conditions: Vec<_> = menus
        .values()
        .flat_map(members)
        .filter(|item| item["command"] == "kruffy.run" || item["command"] == "kruffy.debug")
        .map(|item| item["when"].as_str().unwrap())
        .collect();
    assert!(!conditions.is_empty());
    let wanted = format!("resourceLangId =~ /^({})$/", ids(Dialect::runs).join("|"));
    for condition in conditions {
        assert_eq!(condition, wanted);
    }
}
