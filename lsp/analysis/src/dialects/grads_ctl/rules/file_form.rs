//! Forms of a file that editors produce and GrADS trips on.

use kruffy_syntax::grads_ctl::FaultKind;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use super::report_faults;
use crate::Severity;
use crate::rules::{Context, rule};

rule! {
    /// Finds a descriptor that GrADS cannot read as it is laid out or saved.
    ///
    /// GrADS takes a line that starts with a tab for a comment, needs a space after some words, cuts
    /// a line after 511 bytes, and takes no empty line inside a list of levels. It cannot read UTF-16,
    /// or CR alone as a line end, and a byte-order mark hides the first line from it. A no-break
    /// space is no blank to it.
    ///
    /// Fix: It removes a tab, or puts a space in its place, which is unsafe.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4<TAB>linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    DESCRIPTOR_FORM = "descriptor-form", Error, [GradsCtl], check
}

fn check(cx: &mut Context<'_>) {
    report_faults(cx, &DESCRIPTOR_FORM, FaultKind::Layout);
    let bytes = cx.text.as_bytes();
    let start = TextRange::default();
    let is_lone = |&at: &usize| !matches!(bytes.get(at + 1), None | Some(b'\n' | b'\r'));
    if cx.encoding.charset.is_utf16() {
        cx.report(&DESCRIPTOR_FORM, start, "GrADS cannot read UTF-16; save the file as UTF-8");
    } else if let Some(at) = memchr::memchr_iter(b'\r', bytes).find(is_lone) {
        let range = TextRange::empty(TextSize::new(at as u32));
        let message = "GrADS does not end a line at a lone CR; save the file with LF";
        cx.report(&DESCRIPTOR_FORM, range, message);
    } else if cx.encoding.bom {
        byte_order_mark(cx);
    }
    after_ctrl_z(cx);
    unseen_characters(cx);
}

/// They come with text that is copied from a web page or a terminal.
fn unseen_characters(cx: &mut Context<'_>) {
    let is_unseen = |it: char| {
        (it.is_whitespace() && !it.is_ascii()) || matches!(it, '\x1B' | '\u{200B}' | '\u{FEFF}')
    };
    for token in cx.parse.root().leaves() {
        let Some((at, character)) = token.text().char_indices().find(|it| is_unseen(it.1)) else {
            continue;
        };
        let hides_line = at == 0 && !token.text().trim_start().starts_with('*');
        let effect = match token.kind() {
            SyntaxKind::Comment if hides_line => "makes GrADS take this line for a comment",
            SyntaxKind::Name | SyntaxKind::Number => "is no blank to GrADS, but a part of the word",
            _ => continue,
        };
        let start = token.range().start() + TextSize::new(at as u32);
        let message = format!("the unseen character U+{:04X} {effect}", u32::from(character));
        let range = TextRange::at(start, TextSize::of(character));
        cx.report(&DESCRIPTOR_FORM, range, message).severity = Severity::Warning;
    }
}

/// The mark makes a comment of the first line, which is harmless if it is one anyway.
fn byte_order_mark(cx: &mut Context<'_>) {
    const OPTIONAL: [&str; 3] = ["title", "options", "@"];
    let mut line = cx.parse.root().leaves().take_while(|it| it.kind() != SyntaxKind::Newline);
    let Some(first) = line.find(|it| !it.kind().is_trivia()) else { return };
    let message = "the byte-order mark hides this line from GrADS; save the file without it";
    let diagnostic = cx.report(&DESCRIPTOR_FORM, first.range(), message);
    if OPTIONAL.iter().any(|it| it.eq_ignore_ascii_case(first.text())) {
        diagnostic.severity = Severity::Warning;
    }
}

/// The tree ends at a Ctrl-Z, but GrADS goes on with the next line.
fn after_ctrl_z(cx: &mut Context<'_>) {
    let Some(rest) = cx.parse.root().tokens().last().filter(|it| it.text().starts_with('\x1A'))
    else {
        return;
    };
    if rest.text().lines().skip(1).any(|line| line.trim_start().starts_with(char::is_alphanumeric))
    {
        let range = TextRange::at(rest.range().start(), 1.into());
        cx.report(&DESCRIPTOR_FORM, range, "GrADS reads on after this Ctrl-Z; remove it");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::GradsCtl;

    use super::*;
    use crate::dialects::grads_ctl::testing::changed;
    use crate::testing::check_rule;

    #[test]
    fn a_tab_after_a_count_is_refused() {
        let descriptor = changed(&[("4 linear 0 10", "4\tlinear\t0\t10")]);
        let expected = expect![[r#"
            3: error «	» GrADS needs a space after `4`, not a tab
               Unsafe fix: ["xdef 4 linear\t0\t10"]
        "#]];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_tab_before_an_entry_hides_it() {
        let descriptor = changed(&[("undef", "\toptions yrev\nundef")]);
        let expected = expect![[r#"
            2: warning «	» GrADS takes a line that starts with a tab for a comment
               Unsafe fix: ["options yrev"]
        "#]];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_list_of_levels_has_no_gap() {
        let descriptor = changed(&[(" 500", "\n\n500")]);
        let expected = expect![[r#"
            7: error «500» GrADS takes no empty line or comment inside a list, as before this line
        "#]];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_no_break_space_is_named() {
        let descriptor = changed(&[("rain 0", "rain\u{A0}0")]);
        let expected = expect![
            "8: warning «\u{A0}» the unseen character U+00A0 is no blank to GrADS, but a part of the word\n"
        ];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_long_line_is_cut() {
        let descriptor = changed(&[]) + &format!("{}cut\n", "*".repeat(511));
        let expected = expect![[r#"
            10: error «cut» GrADS cuts a line after 511 bytes, and takes the rest for another line
        "#]];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_byte_order_mark_hides_the_first_entry() {
        let descriptor = changed(&[("dset", "\u{FEFF}dset")]);
        let expected = expect![[r#"
            1: error «dset» the byte-order mark hides this line from GrADS; save the file without it
        "#]];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_byte_order_mark_before_a_comment_is_harmless() {
        let descriptor = changed(&[("dset", "\u{FEFF}* Rain\ndset")]);
        let expected = expect![""];
        check_rule(&DESCRIPTOR_FORM, GradsCtl, &descriptor, expected);
    }
}
