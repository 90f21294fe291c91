//! Comments that silence rules: `kruffy: ignore RULE…` for a line, `kruffy: ignore-file RULE…`.

use std::collections::BTreeMap;

use kruffy_syntax::tree::Token;
use kruffy_syntax::{LineIndex, Parse, SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{Context, EXPLORED, Rule, line_end, rule};
use crate::{Analysis, Diagnostic, Edit, File, Fix, Safety, db};

rule! {
    /// Finds a suppression comment that silences nothing.
    ///
    /// The finding may have been mended, or the rule's name may be misspelt. Left in place, the
    /// comment would hide the next mistake on its line.
    ///
    /// Fix: It removes the comment, which is safe, but manual where other settings may still need
    /// it. For a misspelt rule it puts in the nearest one, which is unsafe.
    ///
    /// ```fido bad
    /// ; kruffy: ignore unknown-label
    /// message "done"
    /// ```
    ///
    /// ```fido good
    /// ; kruffy: ignore unknown-label
    /// jmp elsewhere
    /// ```
    UNUSED_SUPPRESSION = "unused-suppression", Warning, (everywhere)
}

const MARK: &str = "kruffy:";

struct Suppression<'a> {
    /// `None` stands for every rule.
    rule: Option<&'a str>,
    range: TextRange,
    /// The whole comment, if this is all that it says.
    alone_in: Option<TextRange>,
    is_used: bool,
}

/// By the line that they are for, with `None` for the whole file.
type Suppressions<'a> = BTreeMap<Option<usize>, Vec<Suppression<'a>>>;

/// Removes what is silenced from `found`, and reports what silences nothing to `cx`.
pub(super) fn apply(cx: &mut Context<'_>, found: &mut Vec<Diagnostic>) {
    if memchr::memmem::find(cx.text.as_bytes(), MARK.as_bytes()).is_none() {
        return;
    }
    let lines = db::lines(cx.db, cx.file);
    let mut suppressions = collect(cx.parse, lines);
    let mut first_for = FxHashMap::default();
    for (&place, here) in &suppressions {
        for (index, suppression) in here.iter().enumerate() {
            first_for.entry((place, suppression.rule)).or_insert(index);
        }
    }
    found.retain(|diagnostic| {
        let places = [Some(lines.line_of(diagnostic.range.start())), None];
        let silencer = places.into_iter().find_map(|place| {
            let fitting =
                [Some(diagnostic.rule.name), None].map(|rule| first_for.get(&(place, rule)));
            Some((place, *fitting.into_iter().flatten().min()?))
        });
        let Some((place, index)) = silencer else { return true };
        suppressions.entry(place).and_modify(|here| here[index].is_used = true);
        false
    });
    let rules = super::documented();
    // Only a run of the explorer can tell whether one of its kinds is there to be silenced.
    let is_explored = |it: &Suppression<'_>| EXPLORED.iter().any(|rule| Some(rule.name) == it.rule);
    for suppression in suppressions.values().flatten().filter(|it| !it.is_used && !is_explored(it))
    {
        report_unused(cx, suppression, &rules);
    }
}

/// Whether a comment silences a finding of `rule` at `range`.
pub(super) fn silences(parse: &Parse, lines: &LineIndex, rule: &Rule, range: TextRange) -> bool {
    let suppressions = collect(parse, lines);
    let places = [Some(lines.line_of(range.start())), None];
    let mut nearby = places.iter().filter_map(|place| suppressions.get(place)).flatten();
    nearby.any(|suppression| suppression.rule.is_none_or(|name| name == rule.name))
}

fn report_unused(cx: &mut Context<'_>, suppression: &Suppression<'_>, rules: &[&Rule]) {
    let message = match suppression.rule {
        Some(name) if rules.iter().all(|rule| rule.name != name) => {
            let near = cx.nearest(name, rules.iter().map(|rule| rule.name));
            cx.report(&UNUSED_SUPPRESSION, suppression.range, format!("there is no rule `{name}`"))
                .suggest(name, near);
            return;
        }
        Some(name) => format!("there is no `{name}` finding to ignore"),
        None => "there is no finding to ignore".to_owned(),
    };
    let lines = db::lines(cx.db, cx.file);
    let line = lines.whole_line(cx.text, lines.line_of(suppression.range.start()));
    let own_line =
        suppression.alone_in.filter(|&comment| cx.text[line].trim() == cx.text[comment].trim());
    // Most rules say nothing near a syntax error, so the finding may come back once that is mended.
    let may_be_needed = !cx.parse.errors().is_empty();
    let diagnostic = cx.report(&UNUSED_SUPPRESSION, suppression.range, message);
    diagnostic.is_unnecessary = true;
    if own_line.is_some() {
        diagnostic
            .fix(Safety::Safe, "Remove the comment", [Edit::delete(line)])
            .manual_if(may_be_needed);
    }
}

/// A comment after code is for that line. One on a line of its own is for the next line of code.
fn collect<'a>(parse: &'a Parse, lines: &LineIndex) -> Suppressions<'a> {
    let comment_keyword = crate::dialects::language(parse.dialect()).editor.other_comment;
    let mut all = Suppressions::new();
    let mut waiting = Vec::new();
    let mut last_code = None;
    for token in parse.root().leaves() {
        let line = lines.line_of(token.range().start());
        if token.kind() == SyntaxKind::Comment {
            match read(token) {
                Some((true, found)) => all.entry(None).or_default().extend(found),
                Some((false, found)) if last_code == Some(line) => {
                    all.entry(last_code).or_default().extend(found)
                }
                Some((false, found)) => waiting.extend(found),
                None => {}
            }
        } else if !token.kind().is_trivia()
            && token.kind() != SyntaxKind::Newline
            && !comment_keyword.is_some_and(|keyword| is_keyword(token, keyword))
        {
            last_code = Some(line);
            if !waiting.is_empty() {
                all.entry(last_code).or_default().append(&mut waiting);
            }
        }
    }
    all.entry(Some(usize::MAX)).or_default().append(&mut waiting);
    all
}

fn is_keyword(token: Token<'_>, keyword: &str) -> bool {
    token.kind() == SyntaxKind::Keyword && token.text().eq_ignore_ascii_case(keyword)
}

/// Whether the comment is for the whole file, and what it silences. `--` starts a reason.
fn read(comment: Token<'_>) -> Option<(bool, Vec<Suppression<'_>>)> {
    let text = comment.text();
    let (before, directive) = text.split_once(MARK)?;
    let directive = directive.split(" --").next()?;
    let mut words =
        directive.split([' ', '\t', ',', '(', ')', '[', ']']).filter(|word| !word.is_empty());
    let verb = words.next().filter(|verb| matches!(*verb, "ignore" | "ignore-file"))?;
    let mut rules: Vec<_> = words.map(Some).collect();
    rules.extend(rules.is_empty().then_some(None));
    let is_alone = rules.len() == 1 && !before.contains(char::is_alphanumeric);
    let suppressions = rules.iter().map(|&rule| {
        let word = rule.unwrap_or(verb);
        let offset = TextSize::new((word.as_ptr().addr() - text.as_ptr().addr()) as u32);
        let range = TextRange::at(comment.range().start() + offset, TextSize::of(word));
        Suppression { rule, range, alone_in: is_alone.then_some(comment.range()), is_used: false }
    });
    Some((verb == "ignore-file", suppressions.collect()))
}

impl Analysis {
    /// The edit that silences one finding, with a comment on a line above it.
    pub fn suppress(&self, file: File, diagnostic: &Diagnostic) -> Option<Fix> {
        let text = db::text(&self.db, file);
        let lines = self.lines(file);
        let dialect = self.dialect(file);
        let line = lines.line(text, lines.line_of(diagnostic.range.start()));
        let first = db::parse(&self.db, file).root().path_to(line.start()).last();
        if diagnostic.rule == &UNUSED_SUPPRESSION
            || first.is_some_and(|it| it.kind() == SyntaxKind::Ignored)
        {
            return None;
        }
        let (opening, closing) = dialect.comment();
        let is_indented = !crate::dialects::language(dialect).layout.comments_in_first_column;
        let indent =
            if is_indented { text[line].split(|it| it != ' ' && it != '\t').next()? } else { "" };
        let space = if closing.is_empty() { " " } else { "" };
        let rule = diagnostic.rule.name;
        let comment =
            format!("{indent}{opening}{space}{MARK} ignore {rule}{closing}{}", line_end(text));
        let edits = vec![Edit::insert(line.start(), comment)];
        Some(Fix { title: format!("Ignore `{rule}` on this line"), safety: Safety::Safe, edits })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect;

    use super::*;
    use crate::testing::{Fixture, check_rule, diagnostics};

    #[test]
    fn a_comment_covers_its_own_line_or_the_next_line_of_code() {
        let script = "jz a ; kruffy: ignore unknown-label -- built later\n; kruffy: ignore\n\n; why\njz b\njz c\n";
        let found = diagnostics(Dialect::Fido, script);
        let lost: Vec<_> = found
            .iter()
            .filter(|it| it.rule.name == "unknown-label")
            .map(|it| &script[it.range])
            .collect();
        assert_eq!(lost, ["c"]);
        let whole = diagnostics(Dialect::Fido, "jz a\njz b\n; kruffy: ignore-file unknown-label\n");
        assert!(
            whole.iter().all(|it| !matches!(it.rule.name, "unknown-label" | "unused-suppression"))
        );
    }

    #[test]
    fn what_silences_nothing_is_reported() {
        check_rule(
            &UNUSED_SUPPRESSION,
            Dialect::Fido,
            "; kruffy: ignore unknown-label\ndtr\njz a ; kruffy: ignore unknown-lable, endless-loop\n",
            expect![[r#"
                1: warning «unknown-label» there is no `unknown-label` finding to ignore
                   Safe fix: []
                3: warning «unknown-lable» there is no rule `unknown-lable`; did you mean `unknown-label`?
                   Unsafe fix: ["jz a ; kruffy: ignore unknown-label, endless-loop"]
                3: warning «endless-loop» there is no `endless-loop` finding to ignore
            "#]],
        );
    }

    #[test]
    fn the_offered_comment_silences_the_finding_in_every_dialect() {
        let scripts = [
            (Dialect::Fido, "  jmp x\n"),
            (Dialect::Wais, "JUMPTO x\r"),
            (Dialect::Grads, "  say strlne('a')\n"),
            (Dialect::Wart, "call x 1\r\n"),
            (Dialect::Alephino, "PROC CHECK\n  DO (x)\nEND PROC\n"),
        ];
        for (dialect, script) in scripts {
            let (analysis, file) = Fixture::new(dialect, script).open();
            let found = analysis
                .diagnostics(file)
                .iter()
                .find(|it| it.rule.name.starts_with("unknown-"))
                .unwrap();
            let silenced = Edit::apply_all(script, &analysis.suppress(file, found).unwrap().edits);
            assert_eq!(
                diagnostics(dialect, &silenced).len(),
                analysis.diagnostics(file).len() - 1,
                "{silenced}"
            );
        }
    }
}
