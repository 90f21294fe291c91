//! The registry of rules, and running them.
//!
//! A rule is a module that holds its documentation, its check, its fix and its tests.

pub(crate) mod baseline;
mod context;
mod explored;
pub(crate) mod general;
mod suppression;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use kruffy_syntax::Dialect;

pub(crate) use context::{Context, is_named, line_end, literal};
pub use explored::EXPLORED;
pub(crate) use general::{report_unset, unset_reads};

use crate::db::{self, Db, File};
use crate::dialects::language;
use crate::flow::Flow;
use crate::{Analysis, Diagnostic, Severity};

/// The most findings that one file gets. Past it, the least severe are summed up in one.
pub const MAX_FINDINGS: usize = 5000;

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    /// A single finding may differ.
    pub severity: Severity,
    pub dialects: &'static [Dialect],
    pub(crate) raw_doc: &'static [&'static str],
    /// `None` if the parser, or the check of another rule, reports it.
    pub(crate) check: Option<fn(&mut Context<'_>)>,
    #[cfg(test)]
    pub(crate) declaration: Declaration,
}

/// Where a rule is declared, so that a test can look for the rule's own tests.
#[cfg(test)]
#[derive(Debug)]
pub(crate) struct Declaration {
    /// From the top of the workspace.
    pub(crate) file: &'static str,
    pub(crate) identifier: &'static str,
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Rule {}

impl Rule {
    /// Markdown. Its first paragraph is a summary. Each code block is fenced as `DIALECT bad` or
    /// `DIALECT good`, and a test checks that it is.
    pub fn doc(&self) -> String {
        self.raw_doc
            .iter()
            .flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"])
            .collect()
    }

    /// The first paragraph, on one line.
    pub fn summary(&self) -> String {
        self.raw_doc
            .iter()
            .map(|line| line.trim())
            .take_while(|line| !line.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// All of the documentation but its examples, with each paragraph on one line.
    pub fn description(&self) -> String {
        let doc = self.doc();
        let prose = doc.split("```").step_by(2).flat_map(|text| text.split("\n\n"));
        let paragraphs = prose.map(|it| it.trim().replace('\n', " ")).filter(|it| !it.is_empty());
        paragraphs.collect::<Vec<_>>().join("\n\n")
    }

    /// The paragraph that says what the rule's fix does and how safe it is, if it has a fix.
    pub fn fix_description(&self) -> Option<String> {
        self.description().lines().find_map(|line| line.strip_prefix("Fix: ")).map(str::to_owned)
    }

    /// The page for a reader who sees no other, with the words that grade a fix explained.
    pub fn explanation(&self) -> String {
        let grades = "\n`kruffy check --fix` applies a safe fix. An unsafe one changes what the script \
                      does, and also needs\n`--unsafe-fixes`. A manual one is only offered in an editor.\n";
        self.page() + if self.fix_description().is_some() { grades } else { "" }
    }

    /// The documentation as a section of Markdown.
    pub fn page(&self) -> String {
        let dialects: Vec<_> = self.dialects.iter().map(|dialect| dialect.title()).collect();
        let fix = if self.fix_description().is_some() { "It has a fix." } else { "It has no fix." };
        let mut page = format!(
            "## {}\n\nSeverity: {}. For {}. {fix}\n\n",
            self.name,
            self.severity.name(),
            dialects.join(", ")
        );
        for line in self.doc().lines() {
            page += &match line.strip_prefix("```").and_then(|fence| fence.split_once(' ')) {
                Some((_, "bad")) => "Reported:\n\n```text\n".to_owned(),
                Some(_) => "Fine:\n\n```text\n".to_owned(),
                None => format!("{line}\n"),
            };
        }
        page
    }
}

/// Declares a rule, whose doc comment is its documentation.
///
/// A dialect's own rule names it, as in `[Fido]`. A general rule names no dialect: it applies
/// `(everywhere)`, or to those that have a [`crate::dialects::Construct`], as in `(with Labels)`.
macro_rules! rule {
    ($(#[doc = $doc:literal])+ $id:ident = $name:literal, $severity:ident, $scope:tt $(, $check:path)?) => {
        $(#[doc = $doc])+
        pub(crate) static $id: $crate::rules::Rule = $crate::rules::Rule {
            name: $name,
            severity: $crate::Severity::$severity,
            dialects: $crate::rules::rule!(@dialects $scope),
            raw_doc: &[$($doc),+],
            #[cfg(test)]
            declaration: $crate::rules::Declaration { file: file!(), identifier: stringify!($id) },
            check: $crate::rules::rule!(@check $($check)?),
        };
    };
    (@dialects [$($dialect:ident),+]) => { &[$(kruffy_syntax::Dialect::$dialect),+] };
    (@dialects (everywhere)) => { &kruffy_syntax::Dialect::ALL };
    (@dialects (with $construct:ident)) => {{
        use $crate::dialects::{Construct, DialectsWith};
        static DIALECTS: DialectsWith = DialectsWith::new(Construct::$construct);
        DIALECTS.as_slice()
    }};
    (@check) => { None };
    (@check $check:path) => { Some($check) };
}
pub(crate) use rule;

/// Every rule once, by name.
pub fn all() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = Dialect::ALL.into_iter().flat_map(of).collect();
    rules.sort_by_key(|rule| rule.name);
    rules.dedup_by(|one, other| std::ptr::eq(*one, *other));
    rules
}

/// Like [`all`], and then the kinds of finding of `kruffy explore`.
pub fn documented() -> Vec<&'static Rule> {
    all().into_iter().chain(EXPLORED).collect()
}

pub fn named(name: &str) -> Option<&'static Rule> {
    Dialect::ALL.into_iter().flat_map(of).chain(EXPLORED).find(|rule| rule.name == name)
}

/// Like [`named`], with a message for the user who gave the name.
pub fn chosen(name: &str) -> Result<&'static Rule, String> {
    named(name).ok_or_else(|| {
        match kruffy_syntax::nearest(name, documented().iter().map(|rule| rule.name)) {
            Some(near) => format!("unknown rule `{name}`; did you mean `{near}`?"),
            None => format!("unknown rule `{name}`; `kruffy explain` lists them all"),
        }
    })
}

fn of(dialect: Dialect) -> impl Iterator<Item = &'static Rule> {
    let rules = language(dialect).rules.iter().chain(general::RULES).copied();
    rules.filter(move |rule| rule.dialects.contains(&dialect))
}

impl Analysis {
    /// Like [`Self::diagnostics`], with those past [`MAX_FINDINGS`] too.
    pub fn all_diagnostics(&self, file: File) -> Vec<Diagnostic> {
        find_all(&self.db, file)
    }
}

#[salsa::tracked]
pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Arc<[Diagnostic]> {
    let mut found = find_all(db, file);
    keep_within_limit(&mut found);
    found.into()
}

fn find_all(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let flow = Flow::new(db::model(db, file));
    let mut cx = Context::new(db, file, &flow);
    for check in of(cx.dialect).filter_map(|rule| rule.check) {
        db.unwind_if_revision_cancelled();
        check(&mut cx);
    }
    let mut found = cx.take_found();
    suppression::apply(&mut cx, &mut found);
    found.append(&mut cx.take_found());
    found.retain_mut(|diagnostic| {
        let configured = cx.settings.severities.get(diagnostic.rule.name);
        let severity = configured.copied().unwrap_or(Some(diagnostic.severity));
        severity.inspect(|&severity| diagnostic.severity = severity).is_some()
    });
    found.sort_by_key(|diagnostic| diagnostic.range.start());
    if !cx.settings.baseline.is_empty() {
        baseline::remove_known(&mut found, &cx.settings.baseline, cx.text, db::lines(db, file));
    }
    found
}

fn keep_within_limit(found: &mut Vec<Diagnostic>) {
    if found.len() <= MAX_FINDINGS {
        return;
    }
    found.sort_by_key(|diagnostic| std::cmp::Reverse(diagnostic.severity));
    let more = found.len() - MAX_FINDINGS;
    found.truncate(MAX_FINDINGS);
    if let Some(last) = found.last_mut() {
        last.message +=
            &format!(" (and {more} more findings, past the limit of {MAX_FINDINGS} for one file)");
    }
    found.sort_by_key(|diagnostic| diagnostic.range.start());
}
