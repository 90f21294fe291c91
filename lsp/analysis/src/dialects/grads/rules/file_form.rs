//! Forms of a file that editors produce and GrADS trips on. Kruffy runs such a file as it was meant.

use kruffy_syntax::tree::Element;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a tab outside a string or comment. GrADS stops there with a syntax error.
    ///
    /// Fix: It puts blanks in place of the tab, which is safe.
    ///
    /// ```grads bad
    /// <TAB>say 'hello'
    /// ```
    ///
    /// ```grads good
    ///   say 'hello'
    /// ```
    TAB = "tab", Error, [Grads], tabs
}

rule! {
    /// Finds a last statement with no line end after it. GrADS drops it without a word.
    ///
    /// Fix: It adds the line end, which is safe.
    ///
    /// ```grads bad
    /// say 'done'<EOF>
    /// ```
    ///
    /// ```grads good
    /// say 'done'
    /// ```
    NO_FINAL_NEWLINE = "no-final-newline", Error, [Grads], last_line
}

rule! {
    /// Finds a file that GrADS cannot read as it is saved: with a byte-order mark, in UTF-16, with
    /// CR alone as a line end, or with a Ctrl-Z.
    ///
    /// GrADS then misreads the script, or runs only a part of it.
    ///
    /// ```grads bad
    /// <BOM>say 'hello'
    /// ```
    ///
    /// ```grads good
    /// say 'hello'
    /// ```
    FILE_ENCODING = "file-encoding", Error, [Grads], encoding
}

fn tabs(cx: &mut Context<'_>) {
    // Most tabs are in comments and strings, and looking those up is quicker than a walk.
    let is_blank = |at: usize| {
        let token = cx.parse.root().path_to(TextSize::new(at as u32)).last();
        token.is_some_and(|it| it.kind() == SyntaxKind::Whitespace)
    };
    if !memchr::memchr_iter(b'\t', cx.text.as_bytes()).any(is_blank) {
        return;
    }
    // Around these keywords GrADS reads no expression, and a tab does no harm.
    const BARE: [&str; 5] = ["else", "endif", "endwhile", "break", "continue"];
    let mut is_harmless = false;
    for token in cx.parse.root().leaves() {
        match token.kind() {
            SyntaxKind::Keyword => {
                is_harmless = BARE.iter().any(|it| it.eq_ignore_ascii_case(token.text()))
            }
            SyntaxKind::Newline | SyntaxKind::Semicolon => is_harmless = false,
            SyntaxKind::Whitespace if !is_harmless && token.text().contains('\t') => {
                let next = cx.text[token.range().end().into()..]
                    .split([' ', '\t', ';', '\r', '\n'])
                    .next()
                    .unwrap_or_default();
                if BARE.iter().any(|it| it.eq_ignore_ascii_case(next)) {
                    continue;
                }
                if next.starts_with(['*', '#']) && cx.parse.error_in(token.range()).is_some() {
                    continue;
                }
                let edit = Edit::replace(token.range(), token.text().replace('\t', "  "));
                cx.report(&TAB, token.range(), "GrADS cannot read a tab").fix(
                    Safety::Safe,
                    "Use spaces",
                    [edit],
                );
            }
            _ => {}
        }
    }
}

fn last_line(cx: &mut Context<'_>) {
    let last = cx.text.rsplit(['\n', '\r']).next().unwrap_or_default();
    let end = TextSize::of(cx.text);
    if !last.trim().is_empty() && !last.starts_with(['*', '#']) && !cx.text.contains('\x1A') {
        let range = TextRange::new(end - TextSize::of(last), end);
        let edit = Edit::insert(end, cx.line_end());
        cx.report(&NO_FINAL_NEWLINE, range, "GrADS drops this line, since no line end follows it")
            .fix(Safety::Safe, "Add a line end", [edit]);
    }
}

fn encoding(cx: &mut Context<'_>) {
    let bytes = cx.text.as_bytes();
    let is_lone = |&at: &usize| !matches!(bytes.get(at + 1), Some(b'\n' | b'\r'));
    let last = TextSize::of(cx.text)
        .checked_sub(1.into())
        .and_then(|at| cx.parse.root().path_to(at).nth(1));
    let ending = last
        .and_then(Element::token)
        .filter(|it| it.kind() == SyntaxKind::Ignored && it.text().starts_with('\x1A'));
    let (at, message) = match (memchr::memchr_iter(b'\r', bytes).find(is_lone), ending) {
        _ if cx.encoding.charset.is_utf16() => {
            (0.into(), "GrADS cannot read UTF-16; save the file as UTF-8")
        }
        _ if cx.encoding.bom => {
            (0.into(), "GrADS trips on the byte-order mark; save the file without it")
        }
        (Some(at), _) => (
            TextSize::new(at as u32),
            "GrADS does not end a line at a lone CR; save the file with LF",
        ),
        (_, Some(rest)) => (rest.range().start(), "GrADS trips on Ctrl-Z; remove it"),
        _ => return,
    };
    cx.report(&FILE_ENCODING, TextRange::empty(at), message);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn a_tab_is_harmless_in_strings_and_around_endif() {
        check_rule(
            &super::TAB,
            Grads,
            "if (1)\nsay\t'\t'\n\tendif\t\n",
            expect!["2: error «\t» GrADS cannot read a tab\n   Safe fix: [\"say  '\\t'\"]\n"],
        );
    }

    #[test]
    fn the_last_statement_needs_a_line_end() {
        let script = "\
'clear'
'quit'";
        let expected = expect![[r#"
            2: error «'quit'» GrADS drops this line, since no line end follows it
               Safe fix: ["'quit'"]
        "#]];
        check_rule(&super::NO_FINAL_NEWLINE, Grads, script, expected);
    }

    #[test]
    fn a_byte_order_mark_is_reported_at_the_start() {
        let script = "\u{FEFF}say 1\n";
        let expected = expect![[r#"
            1: error «» GrADS trips on the byte-order mark; save the file without it
        "#]];
        check_rule(&super::FILE_ENCODING, Grads, script, expected);
    }

    #[test]
    fn a_lone_cr_is_reported_on_its_line() {
        let script = "say 1\r\nsay 2\rsay 3\n";
        let expected = expect![[r#"
            2: error «» GrADS does not end a line at a lone CR; save the file with LF
        "#]];
        check_rule(&super::FILE_ENCODING, Grads, script, expected);
    }
}
