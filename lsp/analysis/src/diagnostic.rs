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
    /// With the rule's own severity, and no fix.
    pub(crate) fn new(rule: &'static Rule, range: TextRange, message: String) -> Self {
        Self {
            rule,
            severity: rule.severity,
            range,
            message,
            related: Vec::new(),
            fix: None,
            is_unnecessary: false,
        }
    }

    pub(crate) fn fix(
        &mut self,
        safety: Safety,
        title: impl Into<String>,
        edits: impl Into<Vec<Edit>>,
    ) -> &mut Self {
        self.fix = Some(Fix { title: title.into(), safety, edits: edits.into() });
        self
    }

    /// Adds "did you mean", with an unsafe fix that puts `near` in place of the finding's range,
    /// where `written` stands.
    pub(crate) fn suggest(&mut self, written: &str, near: Option<&str>) -> &mut Self {
        self.message += &kruffy_syntax::did_you_mean(near);
        let Some(near) = near.filter(|near| !differs_only_in_digits(written, near)) else {
            return self;
        };
        self.fix(Safety::Unsafe, format!("Change to `{near}`"), [Edit::replace(self.range, near)])
    }

    /// Like [`Self::suggest`], for a name that the author chose. Such names come in families, like
    /// `xmin` and `ymin`, and a member that is missing is no misspelling of another.
    pub(crate) fn suggest_own(&mut self, written: &str, near: Option<&str>) -> &mut Self {
        self.suggest(written, near).manual_if(near.is_some_and(|near| !is_typo(written, near)))
    }

    /// Leaves the fix to a person, if it is a guess.
    pub(crate) fn manual_if(&mut self, is_guess: bool) -> &mut Self {
        if let Some(fix) = self.fix.as_mut().filter(|_| is_guess) {
            fix.safety = Safety::Manual;
        }
        self
    }

    pub(crate) fn related(&mut self, range: TextRange, message: impl Into<String>) -> &mut Self {
        self.related.push(Related { range, message: message.into() });
        self
    }
}

/// `conn-1200` and `conn-2400` are two things, and not two spellings of one.
fn differs_only_in_digits(one: &str, other: &str) -> bool {
    let without_digits = |name: &str| name.replace(|it: char| it.is_ascii_digit(), "");
    !one.eq_ignore_ascii_case(other)
        && without_digits(one).eq_ignore_ascii_case(&without_digits(other))
}

/// Whether two names differ only in case, in two neighbours that have changed places, or in one
/// character that is at neither end.
fn is_typo(one: &str, other: &str) -> bool {
    let one: Vec<_> = one.to_lowercase().chars().collect();
    let other: Vec<_> = other.to_lowercase().chars().collect();
    let start = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let from_the_end = one[start..].iter().rev().zip(other[start..].iter().rev());
    let end = from_the_end.take_while(|(a, b)| a == b).count();
    match (&one[start..one.len() - end], &other[start..other.len() - end]) {
        ([], []) => true,
        ([a, b], [c, d]) => a == d && b == c,
        ([] | [_], [] | [_]) => start > 0 && end > 0,
        _ => false,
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
    /// It is very likely what was meant, but it changes what the script does.
    Unsafe,
    /// It is one reading among several. An editor offers it, and `--fix` never applies it.
    Manual,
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
        let mut edited = String::with_capacity(text.len());
        let mut done = TextSize::new(0);
        for edit in edits {
            edited.push_str(&text[TextRange::new(done, edit.range.start())]);
            edited.push_str(&edit.text);
            done = edit.range.end();
        }
        edited + &text[usize::from(done)..]
    }
}
