//! Files that chat misreads because of how they are saved. Kruffy runs them as they were meant.

use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use crate::rules::{Context, rule};
use crate::{Edit, Safety, db};

rule! {
    /// Finds lines that end in CR LF or CR, as after a visit to Windows. chat takes each CR for a
    /// part of the last word, or for a word of its own.
    ///
    /// Fix: It ends all lines with LF. It is unsafe, as it changes what chat sends.
    ///
    /// ```chat bad
    /// ABORT BUSY<CR>
    /// ```
    ///
    /// ```chat good
    /// ABORT BUSY
    /// ```
    CR_LINE_END = "cr-line-end", Error, [Chat], line_ends
}

rule! {
    /// Finds a file that chat cannot read as it is saved: with a byte-order mark, in UTF-16, with a
    /// Ctrl-Z, or with a line of more than 1,023 bytes, which it reads as two.
    ///
    /// ```chat bad
    /// <BOM>ABORT BUSY
    /// ```
    ///
    /// ```chat good
    /// ABORT BUSY
    /// ```
    MISREAD_FILE = "misread-file", Error, [Chat], saved_form
}

const LONGEST_LINE: usize = 1023;

fn line_ends(cx: &mut Context<'_>) {
    if !cx.text.contains('\r') {
        return;
    }
    let mut edits = Vec::new();
    let mut first_harmful = None;
    let mut follows_comment = false;
    for token in cx.parse.root().leaves() {
        if token.kind() == SyntaxKind::Newline && token.text() != "\n" {
            edits.push(Edit::replace(token.range(), "\n"));
            // A comment goes on to the next LF.
            if !follows_comment || token.text() == "\r" {
                first_harmful.get_or_insert(token.range().start());
            }
        }
        follows_comment = token.kind() == SyntaxKind::Comment;
    }
    let Some(place) = first_harmful else { return };
    let message = "chat takes the CR at the end of this line for text; save the file with LF alone";
    cx.report(&CR_LINE_END, TextRange::empty(place), message).fix(
        Safety::Unsafe,
        "End all lines with LF",
        edits,
    );
}

fn saved_form(cx: &mut Context<'_>) {
    let start = TextRange::empty(TextSize::new(0));
    if cx.encoding.charset.is_utf16() {
        cx.report(&MISREAD_FILE, start, "chat cannot read UTF-16; save the file as UTF-8");
    } else if cx.encoding.bom {
        cx.report(
            &MISREAD_FILE,
            start,
            "chat takes the byte-order mark for text; save the file without",
        );
    }
    let last = cx.parse.root().tokens().last().filter(|token| token.kind() == SyntaxKind::Ignored);
    if let Some(end) = last.filter(|token| token.text().starts_with('\x1A')) {
        let sign = TextRange::at(end.range().start(), TextSize::new(1));
        cx.report(&MISREAD_FILE, sign, "chat takes Ctrl-Z for text, and reads on");
    }
    let lines = db::lines(cx.db, cx.file);
    let mut offset = TextSize::new(0);
    for line in cx.text.split_inclusive(['\r', '\n']) {
        if cx.encoding.literal(line.trim_end()).len() > LONGEST_LINE {
            let message = format!("chat starts a new line after {LONGEST_LINE} bytes of this one");
            cx.report(&MISREAD_FILE, lines.line(cx.text, lines.line_of(offset)), message);
        }
        offset += TextSize::of(line);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::{check_rule, diagnostics};

    #[test]
    fn the_first_cr_outside_a_comment_is_reported() {
        let expected = expect![[r##"
            2: error «» chat takes the CR at the end of this line for text; save the file with LF alone
               Unsafe fix: ["# dial", "ABORT BUSY", "'' ATZ"]
        "##]];
        check_rule(&super::CR_LINE_END, Chat, "# dial\r\nABORT BUSY\r\n'' ATZ\r\n", expected);
    }

    #[test]
    fn a_byte_order_mark_is_reported() {
        let expected = expect![[r#"
            1: error «» chat takes the byte-order mark for text; save the file without
        "#]];
        check_rule(&super::MISREAD_FILE, Chat, "\u{FEFF}ABORT BUSY\n", expected);
    }

    #[test]
    fn a_line_may_have_1023_bytes() {
        let findings = |length| diagnostics(Chat, &format!("{}\n", "#".repeat(length))).len();
        assert_eq!([findings(1023), findings(1024)], [0, 1]);
    }
}
