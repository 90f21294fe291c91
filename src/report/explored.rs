//! The findings of `kruffy explore`, in the formats of `check`.

use kruffy_analysis::{Analysis, File, rules};
use kruffy_syntax::visible;
use kruffy_world::Secrets;
use serde::Serialize;

use super::{Finding, excerpt};

/// What the explorer tells of a finding, beyond what a rule does.
#[derive(Serialize)]
pub(super) struct Details {
    kind: &'static str,
    pub(super) advice: &'static str,
    /// A test file with the one case that makes the call, to be put beside the explored file.
    test: String,
}

impl Finding {
    /// `None` if a comment or the configuration silences it. `secrets` are those of all calls.
    pub(crate) fn explored(
        found: &kruffy_explore::Finding,
        secrets: &Secrets,
        test: String,
        analysis: &Analysis,
        file: File,
    ) -> Option<Self> {
        let kind = found.kind.name();
        let diagnostic =
            analysis.explored(file, rules::named(kind)?, found.range, found.story.clone())?;
        let text = &analysis.source(file).text;
        let lines = analysis.lines(file);
        let name = found.file.path.display().to_string();
        let shown = masked(&masked(text, &found.secrets), secrets);
        Some(Self {
            rule: diagnostic.rule,
            severity: diagnostic.severity,
            start: lines.position(text, found.range.start()),
            end: lines.position(text, found.range.end()),
            message: visible::shortened(&found.story, 400).into_owned(),
            fix: None,
            excerpt: excerpt::with_help(&diagnostic, Some(found.advice), &name, &shown, lines),
            details: Some(Details { kind, advice: found.advice, test }),
        })
    }
}

/// The script with a star for each byte of a secret, so that all places stay where they are.
fn masked(text: &str, secrets: &Secrets) -> String {
    let mut masked = text.to_owned();
    for secret in secrets.find(text.as_bytes()) {
        let range = text.floor_char_boundary(secret.start)..text.ceil_char_boundary(secret.end);
        masked.replace_range(range.clone(), &"*".repeat(range.len()));
    }
    masked
}
