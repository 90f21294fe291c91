//! Findings as people and programs read them.

mod excerpt;
mod explored;
mod machine;

use std::collections::BTreeMap;
use std::fmt::Write;

use kruffy_analysis::rules::Rule;
use kruffy_analysis::{Analysis, File, Safety, Severity};
use kruffy_syntax::{Dialect, Position, counted, visible};

use crate::inputs::Input;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With an excerpt of the source.
    #[default]
    Text,
    /// One line for each finding.
    Concise,
    Json,
    Sarif,
    /// Annotations for GitHub Actions.
    Github,
    Junit,
}

/// What was found in one file.
pub(crate) struct Report {
    pub(crate) name: String,
    pub(crate) dialect: Dialect,
    pub(crate) is_stdin: bool,
    pub(crate) was_fixed: bool,
    pub(crate) findings: Vec<Finding>,
    pub(crate) hidden_hints: usize,
}

pub(crate) struct Finding {
    rule: &'static Rule,
    severity: Severity,
    start: Position,
    end: Position,
    message: String,
    fix: Option<Safety>,
    excerpt: String,
    /// `None` for a finding of `check`.
    details: Option<explored::Details>,
}

impl Finding {
    /// The message with any advice, for the formats that have no place for that.
    fn whole_message(&self) -> String {
        match &self.details {
            Some(details) => format!("{}. {}", self.message, details.advice),
            None => self.message.clone(),
        }
    }
}

impl Report {
    pub(crate) fn new(
        input: &Input,
        analysis: &Analysis,
        file: File,
        shows_hints: bool,
        with_excerpts: bool,
    ) -> Self {
        let all = analysis.diagnostics(file);
        let text = &analysis.source(file).text;
        let shown = all.iter().filter(|it| shows_hints || it.severity > Severity::Hint).map(|it| {
            let lines = analysis.lines(file);
            Finding {
                rule: it.rule,
                severity: it.severity,
                start: lines.position(text, it.range.start()),
                end: lines.position(text, it.range.end()),
                message: visible::shortened(&it.message, 400).into_owned(),
                fix: it.fix.as_ref().map(|fix| fix.safety),
                excerpt: if with_excerpts {
                    excerpt::render(it, &input.name, text, lines)
                } else {
                    String::new()
                },
                details: None,
            }
        });
        let findings: Vec<_> = shown.collect();
        let name = input.name.clone();
        let dialect = analysis.dialect(file);
        let hidden_hints = all.len() - findings.len();
        Self { name, dialect, is_stdin: input.is_stdin, was_fixed: false, findings, hidden_hints }
    }

    pub(crate) fn fails(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity > Severity::Hint)
    }
}

fn findings(reports: &[Report]) -> impl Iterator<Item = (&Report, &Finding)> + Clone {
    reports.iter().flat_map(|report| report.findings.iter().map(move |finding| (report, finding)))
}

pub(crate) fn render(reports: &[Report], format: Format) -> String {
    match format {
        Format::Text => findings(reports).map(|(_, finding)| finding.excerpt.as_str()).collect(),
        Format::Concise => {
            findings(reports).map(|(report, finding)| concise(report, finding) + "\n").collect()
        }
        Format::Json => machine::json(reports),
        Format::Sarif => machine::sarif(reports),
        Format::Github => machine::github(reports),
        Format::Junit => machine::junit(reports),
    }
}

fn concise(report: &Report, finding: &Finding) -> String {
    let name = visible::text(&report.name);
    let message = finding.whole_message();
    let message = visible::text(&message);
    let Position { line, column } = finding.start;
    format!("{name}:{line}:{column}: {}[{}] {message}", finding.severity.name(), finding.rule.name)
}

pub(crate) fn statistics(reports: &[Report], format: Format, shows_hints: bool) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    for (_, finding) in
        findings(reports).filter(|(_, it)| shows_hints || it.severity > Severity::Hint)
    {
        *counts.entry((finding.rule.name, finding.severity.name())).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    if format == Format::Json {
        let rows = counts.iter().map(|((rule, severity), count)| serde_json::json!({ "rule": rule, "severity": severity, "count": count }));
        return format!("{:#}\n", rows.collect::<serde_json::Value>());
    }
    counts
        .iter()
        .map(|((rule, severity), count)| format!("{count:6}  {severity:8} {rule}\n"))
        .collect()
}

pub(crate) fn summary(reports: &[Report], shows_hints: bool) -> String {
    let count =
        |wanted: &dyn Fn(&Finding) -> bool| findings(reports).filter(|(_, it)| wanted(it)).count();
    let [errors, warnings, hints] = [Severity::Error, Severity::Warning, Severity::Hint]
        .map(|level| count(&|it| it.severity == level));
    let errors = counted(errors, "error");
    let warnings = counted(warnings, "warning");
    let mut summary = format!("Checked {}: {errors}, {warnings}", counted(reports.len(), "file"));
    let _ = match reports.iter().map(|report| report.hidden_hints).sum() {
        _ if shows_hints => write!(summary, ", {}.", counted(hints, "hint")),
        0 => write!(summary, "."),
        hidden => write!(summary, ". `--hints` shows {}.", counted(hidden, "hint")),
    };
    if let fixed @ 1.. = reports.iter().filter(|report| report.was_fixed).count() {
        let _ = write!(summary, " Fixed {}.", counted(fixed, "file"));
    }
    if let fixable @ 1.. = count(&|it| it.fix == Some(Safety::Safe)) {
        let _ = write!(summary, " `--fix` mends {fixable}.");
    }
    summary
}
