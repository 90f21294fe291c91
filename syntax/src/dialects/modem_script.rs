//! The grammar that Fido and WAIS share: a label or a command on each line.

use crate::kind::KindSet;
use crate::parser::Parser;
use crate::{SyntaxError, SyntaxKind};

pub(super) const LINE_END: KindSet = KindSet::of(&[SyntaxKind::Newline, SyntaxKind::End]);

/// `stray` gives the error for a line that starts with anything else.
pub(super) fn lines(
    p: &mut Parser<'_>,
    command: fn(&mut Parser<'_>),
    stray: fn(&Parser<'_>) -> SyntaxError,
) {
    loop {
        p.begin_statement();
        match p.current() {
            SyntaxKind::End => return,
            SyntaxKind::Newline => p.bump(),
            SyntaxKind::Colon => p.node(SyntaxKind::Label, Parser::label),
            SyntaxKind::Keyword => p.node(SyntaxKind::Command, command),
            _ => {
                p.report(stray(p));
                p.skip_until(LINE_END);
            }
        }
    }
}
