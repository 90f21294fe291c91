//! A finding with its line of source underlined.

use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use anstream::ColorChoice;
use kruffy_analysis::{Diagnostic, Safety, Severity};
use kruffy_syntax::{LineIndex, TextRange, visible};

/// How many bytes of a very long line are shown on each side of a finding's start.
const REACH: usize = 200;

pub(super) fn render(diagnostic: &Diagnostic, name: &str, text: &str, lines: &LineIndex) -> String {
    with_help(diagnostic, None, name, text, lines)
}

pub(super) fn with_help(
    diagnostic: &Diagnostic,
    help: Option<&str>,
    name: &str,
    text: &str,
    lines: &LineIndex,
) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let (source, span, line) = window(text, lines, diagnostic.range);
    let name = visible::text(name);
    let message = visible::shortened(&diagnostic.message, 400);
    let snippet = Snippet::source(&source)
        .line_start(line)
        .path(&*name)
        .annotation(AnnotationKind::Primary.span(span));
    let mut group =
        level.primary_title(visible::text(&message)).id(diagnostic.rule.name).element(snippet);
    for related in &diagnostic.related {
        let line = lines.line_of(related.range.start()) + 1;
        group = group.element(
            Level::NOTE.message(format!("line {line}: {}", visible::text(&related.message))),
        );
    }
    if let Some(fix) = &diagnostic.fix {
        let option = if fix.safety == Safety::Safe { "--fix" } else { "--fix --unsafe-fixes" };
        group =
            group.element(Level::HELP.message(format!("{} ({option})", visible::text(&fix.title))));
    }
    group = group.elements(help.map(|help| Level::HELP.message(help)));
    let is_plain = *IS_PLAIN;
    let mut rendered =
        if is_plain { Renderer::plain() } else { Renderer::styled() }.render(&[group]);
    let _ = writeln!(rendered, "\n");
    rendered
}

static IS_PLAIN: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
    anstream::AutoStream::choice(&std::io::stdout()) == ColorChoice::Never
});

/// The first line of `range` made safe for a terminal, the range within it, and its number.
fn window(
    text: &str,
    lines: &LineIndex,
    range: TextRange,
) -> (String, std::ops::Range<usize>, usize) {
    let number = lines.line_of(range.start());
    let line = std::ops::Range::<usize>::from(lines.line(text, number));
    let start = usize::from(range.start()).min(line.end);
    let last = text.floor_char_boundary(start + REACH).min(line.end);
    let first = text.ceil_char_boundary(start.saturating_sub(REACH)).max(line.start);
    let end = usize::from(range.end()).min(last);
    let safe = |part: &str| part.replace(|it| it != '\t' && visible::is_unsafe(it), "\u{FFFD}");
    let before = safe(&text[first..start]);
    let inside = safe(&text[start..end]);
    let span = before.len()..before.len() + inside.len();
    (before + &inside + &safe(&text[end..last]), span, number + 1)
}
