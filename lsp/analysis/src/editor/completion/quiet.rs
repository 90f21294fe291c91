//! The places where nothing is offered, in any dialect.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::tree::{Element, Token};

use crate::editor::Site;
use crate::model::Role;

pub(super) fn is_quiet(site: &Site<'_>) -> bool {
    let Some(last) = last_token_of_line(site) else { return false };
    is_in_comment(site, last) || follows_closing_sign(site) || is_new_name(site, last)
}

/// The last token before the place that is on its line, and is not blank.
fn last_token_of_line<'a>(site: &Site<'a>) -> Option<Token<'a>> {
    let before = site.line_before();
    if before.trim_end().is_empty() {
        return None;
    }
    let end = site.back(before.len() - before.trim_end().len()).start();
    site.root.path_to(end.checked_sub(1.into())?).last().and_then(Element::token)
}

/// A comment that is not closed yet, or has an indent that it must not have, counts too.
fn is_in_comment(site: &Site<'_>, last: Token<'_>) -> bool {
    let statement = site.line_before().trim_start();
    matches!(last.kind(), SyntaxKind::Comment | SyntaxKind::Ignored)
        || statement.starts_with(|it| site.support.comment_signs.contains(it))
}

fn follows_closing_sign(site: &Site<'_>) -> bool {
    use SyntaxKind::{Quote, RightBrace, RightBracket, RightParen, String};
    site.token_before().is_some_and(|token| match token.kind() {
        String | Quote => !site.is_in_string(),
        RightParen | RightBracket | RightBrace => true,
        // A variable that is one sign, such as `*`, cannot go on.
        SyntaxKind::Variable => site.word().is_empty(),
        _ => false,
    })
}

/// A label, function, parameter or declared variable is being given its name.
fn is_new_name(site: &Site<'_>, last: Token<'_>) -> bool {
    let is_within = |kind| site.around(last, kind).is_some();
    let is_defined_here = site
        .occurrence()
        .is_some_and(|it| it.role == Role::Define && it.range.start() < site.offset);
    is_defined_here || is_within(SyntaxKind::Label) || is_within(SyntaxKind::Parameters)
}
