//! The formats that programs read.

use kruffy_analysis::Severity;
use kruffy_harness::junit;
use kruffy_syntax::visible;
use serde::Serialize;
use serde_json::json;

use super::explored::Details;
use super::{Finding, Report, concise, findings};

pub(super) fn json(reports: &[Report]) -> String {
    #[derive(Serialize)]
    struct Row<'a> {
        file: &'a str,
        line: u32,
        column: u32,
        end_line: u32,
        end_column: u32,
        severity: &'a str,
        rule: &'a str,
        message: &'a str,
        dialect: &'a str,
        #[serde(flatten)]
        details: Option<&'a Details>,
    }
    let rows = findings(reports).map(|(report, finding)| Row {
        file: &report.name,
        line: finding.start.line,
        column: finding.start.column,
        end_line: finding.end.line,
        end_column: finding.end.column,
        severity: finding.severity.name(),
        rule: finding.rule.name,
        message: &finding.message,
        dialect: report.dialect.id(),
        details: finding.details.as_ref(),
    });
    harmless(serde_json::to_string_pretty(&rows.collect::<Vec<_>>()).unwrap_or_default())
}

/// JSON leaves DEL and the C1 controls as they are, and a terminal may act on them.
fn harmless(json: String) -> String {
    let is_raw = |it: char| it > '~' && visible::is_unsafe(it);
    if !json.contains(is_raw) {
        return json + "\n";
    }
    json.chars()
        .map(|it| if is_raw(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() })
        .collect::<String>()
        + "\n"
}

fn level(severity: Severity, for_hint: &'static str) -> &'static str {
    if severity == Severity::Hint { for_hint } else { severity.name() }
}

pub(super) fn sarif(reports: &[Report]) -> String {
    let mut rules: Vec<_> = findings(reports).map(|(_, finding)| finding.rule).collect();
    rules.sort_by_key(|rule| rule.name);
    rules.dedup();
    let described = rules.iter().map(|rule| {
        let page = without_placeholders(&rule.page());
        json!({
            "id": rule.name,
            "shortDescription": { "text": without_placeholders(&rule.summary()) },
            "fullDescription": { "text": without_placeholders(&rule.description()) },
            "help": { "text": page, "markdown": page },
            "defaultConfiguration": { "level": level(rule.severity, "note") },
        })
    });
    let results = findings(reports).map(|(report, finding)| {
        let Finding { rule, severity, start, end, .. } = finding;
        let region = json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column });
        json!({
            "ruleId": rule.name,
            "level": level(*severity, "note"),
            // Square brackets would make a link.
            "message": { "text": without_placeholders(&finding.whole_message()).replace('[', "\\[").replace(']', "\\]") },
            "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri(&report.name) }, "region": region } }],
        })
    });
    let driver = json!({ "name": "kruffy", "version": env!("CARGO_PKG_VERSION"), "rules": described.collect::<Vec<_>>() });
    let run = json!({ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": results.collect::<Vec<_>>() });
    harmless(format!(
        "{:#}",
        json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] })
    ))
}

/// In SARIF, `{0}` is a placeholder, and a brace that is meant as one is doubled.
fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn uri(name: &str) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let path: String = name.replace(std::path::MAIN_SEPARATOR, "/").bytes().map(encode).collect();
    if path.starts_with('/') { format!("file://{path}") } else { path }
}

pub(super) fn github(reports: &[Report]) -> String {
    let data = |text: &str| {
        visible::text(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
            .into_owned()
    };
    let line = |(report, finding): (&Report, &Finding)| {
        let Finding { rule, severity, start, end, .. } = finding;
        let file = data(&report.name).replace(':', "%3A").replace(',', "%2C");
        let place = format!(
            "line={},col={},endLine={},endColumn={}",
            start.line, start.column, end.line, end.column
        );
        format!(
            "::{} file={file},{place},title={}::{}\n",
            level(*severity, "notice"),
            rule.name,
            data(&finding.whole_message())
        )
    };
    findings(reports).map(line).collect()
}

pub(super) fn junit(reports: &[Report]) -> String {
    let suite = |report: &Report| {
        let case = |finding: &Finding| junit::Case {
            name: format!(
                "{} at {}:{}",
                finding.rule.name, finding.start.line, finding.start.column
            ),
            failure: (finding.severity > Severity::Hint)
                .then(|| (finding.message.clone(), concise(report, finding))),
        };
        let mut cases: Vec<_> = report.findings.iter().map(case).collect();
        cases.extend(
            cases.is_empty().then(|| junit::Case { name: "no findings".into(), failure: None }),
        );
        junit::Suite { name: report.name.clone(), cases }
    };
    junit::document(&reports.iter().map(suite).collect::<Vec<_>>())
}
