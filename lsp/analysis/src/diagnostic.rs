//! A finding, and the edit that mends it.

use kruffy_syntax::{TextRange, TextSize};

use crate::rules::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Advice.
    Hint,
    /// Very likely a mistake.
    Warning,
    /// The original program would stop or misbehave here.
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    /// Other places in the same file.
    pub related: Vec<Related>,
    pub fix: Option<Fix>,
    /// The code has no effect, so an editor may fade it.
    pub is_unnecessary: bool,
}

impl Diagnostic {
    pub(crate) fn fix(
        &mut self,
        safety: Safety,
        title: impl Into<String>,
        edits: impl Into<Vec<Edit>>,
    ) -> &mut Self {
        self.fix = Some(Fix { title: title.into(), safety, edits: edits.into() });
        self
    }

    /// Adds "did you mean", with an unsafe fix that puts `near` in place of the finding's range.
    pub(crate) fn suggest(&mut self, near: Option<&str>) -> &mut Self {
        self.message += &kruffy_syntax::did_you_mean(near);
        let Some(near) = near else { return self };
        self.fix(Safety::Unsafe, format!("Change to `{near}`"), [Edit::replace(self.range, near)])
    }

    pub(crate) fn related(&mut self, range: TextRange, message: impl Into<String>) -> &mut Self {
        self.related.push(Related { range, message: message.into() });
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub safety: Safety,
    /// In source order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// It keeps the author's meaning, and no device will hear something new.
    Safe,
    Unsafe,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(at), text)
    }

    pub fn delete(range: TextRange) -> Self {
        Self::replace(range, "")
    }

    /// `edits` are in source order, and do not overlap.
    pub fn apply_all<'a>(text: &str, edits: impl IntoIterator<Item = &'a Self>) -> String {
        let (mut edited, mut done) = (String::with_capacity(text.len()), TextSize::new(0));
        for edit in edits {
            edited.push_str(&text[TextRange::new(done, edit.range.start())]);
            edited.push_str(&edit.text);
            done = edit.range.end();
        }
        edited + &text[usize::from(done)..]
    }
}
