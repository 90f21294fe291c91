//! What must hold of every rule.

use std::path::Path;

use super::{Rule, all};
use crate::{Diagnostic, Severity, testing};

/// A code block of a rule's documentation.
struct Example {
    is_bad: bool,
    /// Those of all rules.
    findings: Vec<Diagnostic>,
}

fn examples(rule: &Rule) -> Vec<Example> {
    let doc = rule.doc();
    let blocks = doc.split("```").skip(1).step_by(2);
    let examples = blocks.map(|block| {
        let (fence, script) = block.split_once('\n').unwrap();
        let (dialect, verdict) = fence.split_once(' ').unwrap();
        assert!(matches!(verdict, "bad" | "good"), "{}: {fence}", rule.name);
        let findings = testing::diagnostics(dialect.parse().unwrap(), &testing::unescape(script));
        Example { is_bad: verdict == "bad", findings }
    });
    examples.collect()
}

/// The source of each test in the rule's own file that gives it to `check_rule`.
fn own_tests(rule: &Rule) -> Vec<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(rule.declaration.file);
    let source = std::fs::read_to_string(path).unwrap();
    let is_for_rule = |arguments: &str| {
        let first = arguments.split(',').next().unwrap();
        first.rsplit(['&', ':']).next() == Some(rule.declaration.identifier)
    };
    let tests = source.split("#[test]").skip(1);
    let own = tests.filter(|test| test.split("check_rule(").skip(1).any(is_for_rule));
    own.map(str::to_owned).collect()
}

#[test]
fn names_are_unique() {
    let rules = all();
    assert_eq!(rules.windows(2).find(|pair| pair[0].name == pair[1].name), None);
}

#[test]
fn each_rule_has_a_bad_and_a_good_example() {
    for rule in all() {
        let examples = examples(rule);
        assert!(examples.iter().any(|it| it.is_bad), "{} lacks a bad example", rule.name);
        assert!(examples.iter().any(|it| !it.is_bad), "{} lacks a good example", rule.name);
    }
}

#[test]
fn the_examples_in_each_rules_documentation_are_true() {
    for rule in all() {
        for Example { is_bad, findings } in examples(rule) {
            let names: Vec<_> = findings.iter().map(|it| it.rule.name).collect();
            assert_eq!(names.contains(&rule.name), is_bad, "{}: {names:?}", rule.name);
            let has_only_hints = findings.iter().all(|it| it.severity == Severity::Hint);
            assert!(is_bad || has_only_hints, "{}: {names:?}", rule.name);
        }
    }
}

#[test]
fn each_rule_has_a_test_of_its_range_and_message() {
    let mut untested = all();
    untested.retain(|rule| !own_tests(rule).iter().any(|test| test.contains('«')));
    let names: Vec<_> = untested.iter().map(|rule| rule.name).collect();
    assert!(names.is_empty(), "no `check_rule` beside these expects a finding: {names:?}");
}

#[test]
fn each_rule_that_fixes_its_example_has_a_test_of_its_fix() {
    for rule in all() {
        let mut findings = examples(rule).into_iter().flat_map(|example| example.findings);
        let has_fix = findings.any(|it| it.rule == rule && it.fix.is_some());
        let is_tested = own_tests(rule).iter().any(|test| test.contains(" fix: "));
        assert!(is_tested || !has_fix, "no `check_rule` beside `{}` expects a fix", rule.name);
    }
}
