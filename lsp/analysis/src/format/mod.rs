//! The formatter. It only rewrites the blanks at the start of a line and between two tokens, and
//! the case of keywords if asked, so it cannot move anything to another line.

mod places;
#[cfg(test)]
mod tests;

use kruffy_syntax::{Parse, SyntaxKind, TextRange, TextSize};

pub(crate) use places::Place;

use crate::dialects::language;
use crate::{Analysis, Edit, File, FormatOptions, KeywordCase, db};

/// In columns. Without it, deep nesting could make a script a thousand times larger.
const MAX_INDENTATION: usize = 120;

/// How one dialect is laid out.
pub(crate) struct Layout {
    /// A blank before a comment would change what it means.
    pub(crate) comments_in_first_column: bool,
    /// What stands between two tokens of a line.
    pub(crate) gap: fn(&Place<'_>, &Place<'_>) -> Gap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    None,
    One,
    /// One space if there was any blank, and otherwise none.
    AtMostOne,
    Untouched,
}

impl Analysis {
    /// The edits that format the file, or the lines that `range` touches. In source order.
    pub fn format(&self, file: File, range: Option<TextRange>) -> Vec<Edit> {
        let mut edits = self.layout_edits(file, range);
        let parse = db::parse(&self.db, file);
        if edits.is_empty() || parse.errors().is_empty() {
            return edits;
        }
        // A broken line stays where it is, and may look like the rest of one that moves left.
        let text = db::text(&self.db, file);
        if !has_same_shape(parse, &parse.dialect().parse(&Edit::apply_all(text, &edits))) {
            let starts_line = |edit: &Edit| {
                let before = &text[..usize::from(edit.range.start())];
                before.is_empty() || before.ends_with(['\r', '\n'])
            };
            edits.retain(|edit| !starts_line(edit) || !edit.text.trim().is_empty());
        }
        edits
    }

    fn layout_edits(&self, file: File, range: Option<TextRange>) -> Vec<Edit> {
        let text = db::text(&self.db, file);
        let parse = db::parse(&self.db, file);
        let lines = self.lines(file);
        let layout = language(parse.dialect()).layout;
        let options = file.settings(&self.db).format;
        let places = places::of(parse);
        let mut edits = Vec::new();
        let mut start = TextSize::new(0);
        let mut replace = |range: TextRange, new: &str| {
            edits.extend((text[range] != *new).then(|| Edit::replace(range, new)));
        };
        for line in places.split_inclusive(|place| place.kind() == SyntaxKind::Newline) {
            let ending = line
                .last()
                .filter(|last| last.kind() == SyntaxKind::Newline)
                .map(|it| it.token.range());
            let whole = TextRange::new(start, ending.map_or(TextSize::of(text), TextRange::start));
            start = ending.map_or(whole.end(), TextRange::end);
            let is_wanted = range.is_none_or(|range| {
                let last = lines.line_of(
                    range.end().checked_sub(1.into()).unwrap_or_default().max(range.start()),
                );
                (lines.line_of(range.start())..=last).contains(&lines.line_of(whole.start()))
            });
            if !is_wanted
                || parse.error_in(whole).is_some()
                || line.iter().any(|place| place.is_in_error)
            {
                continue;
            }
            let mut previous: Option<&Place<'_>> = None;
            for place in line {
                let from = previous.map_or(whole.start(), |it| it.token.range().end());
                let blank = TextRange::new(from, place.token.range().start());
                match (previous, gap(layout, previous, place)) {
                    (_, Gap::Untouched) => {}
                    (None, Gap::One) => replace(blank, &indentation(place.depth, options)),
                    (_, Gap::One) => replace(blank, " "),
                    (_, Gap::AtMostOne) if !blank.is_empty() => replace(blank, " "),
                    (_, Gap::None | Gap::AtMostOne) => replace(blank, ""),
                }
                match (place.kind(), options.keyword_case) {
                    _ if language(parse.dialect()).editor.keywords_match_case => {}
                    (SyntaxKind::Keyword, KeywordCase::Upper) => {
                        replace(place.token.range(), &place.text().to_ascii_uppercase())
                    }
                    (SyntaxKind::Keyword, KeywordCase::Lower) => {
                        replace(place.token.range(), &place.text().to_ascii_lowercase())
                    }
                    _ => {}
                }
                previous = Some(place);
            }
            if let (None, Some(last)) = (ending, previous) {
                replace(TextRange::new(last.token.range().end(), whole.end()), "");
            }
        }
        edits
    }

    /// The blanks that a new statement would get at `offset`.
    pub fn indent_at(&self, file: File, offset: TextSize) -> String {
        let places = places::of(db::parse(&self.db, file));
        let before = places.iter().take_while(|place| place.token.range().end() <= offset);
        let depth =
            before.filter(|place| place.is_code()).last().map_or(0, |place| place.depth_after);
        indentation(depth, file.settings(&self.db).format)
    }
}

fn has_same_shape(one: &Parse, other: &Parse) -> bool {
    let kinds = |parse: &Parse| -> Vec<SyntaxKind> {
        let all = parse.root().descendants().map(|element| element.kind());
        all.filter(|&kind| kind != SyntaxKind::Whitespace).collect()
    };
    kinds(one) == kinds(other)
}

fn indentation(depth: usize, options: FormatOptions) -> String {
    " ".repeat((depth * usize::from(options.indent)).min(MAX_INDENTATION))
}

/// At the start of a line, `One` stands for the indentation.
fn gap(layout: &Layout, left: Option<&Place<'_>>, right: &Place<'_>) -> Gap {
    match (left, right.kind()) {
        (Some(left), _) if left.kind() == SyntaxKind::Ignored => Gap::Untouched,
        (_, SyntaxKind::Ignored) => Gap::Untouched,
        (_, SyntaxKind::Newline) => Gap::None,
        (None, SyntaxKind::Comment) if layout.comments_in_first_column => Gap::None,
        (None, _) => Gap::One,
        // Comments after code are often lined up by hand.
        (Some(_), SyntaxKind::Comment) => Gap::Untouched,
        (Some(left), _) => (layout.gap)(left, right),
    }
}
