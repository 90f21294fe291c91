use std::sync::Arc;

use kruffy_syntax::{Dialect, Source, SyntaxKind, TextRange};

use crate::testing::Fixture;
use crate::{Document, Edit, FormatOptions, KeywordCase, Settings};

fn formatted(dialect: Dialect, text: &str) -> String {
    let (analysis, file) = Fixture::new(dialect, text).open();
    Edit::apply_all(text, &analysis.format(file, None))
}

/// The tree without its blanks.
fn meaning(dialect: Dialect, text: &str) -> Vec<(SyntaxKind, String)> {
    let parse = dialect.parse(text);
    let parts = parse.root().descendants().filter(|it| it.kind() != SyntaxKind::Whitespace);
    parts.map(|it| (it.kind(), it.token().map_or("", |token| token.text()).to_owned())).collect()
}

#[track_caller]
fn check(dialect: Dialect, before: &str, after: &str) {
    assert_eq!(formatted(dialect, before), after);
    assert_eq!(formatted(dialect, after), after);
    assert_eq!(meaning(dialect, before), meaning(dialect, after));
}

#[test]
fn a_broken_line_does_not_become_the_rest_of_the_one_above() {
    check(Dialect::Wart, "  SET   a 1\n SEs o function\n", "  SET a 1\n SEs o function\n");
}

#[test]
fn fido() {
    check(
        Dialect::Fido,
        "  &T=   5 \r\n ; wait\r\n  :top\r\nif  \"a  b\"\ttop   ; why\r\n",
        "&T= 5\r\n; wait\r\n:top\r\n  if \"a  b\" top   ; why\r\n",
    );
}

#[test]
fn wais() {
    check(
        Dialect::Wais,
        ":a  b\rCONCAT   s$ ,x  ,  y\rALERT1 a b/END",
        ":a  b\r  CONCAT s$, x  ,  y\r  ALERT1 a b/END",
    );
}

#[test]
fn grads() {
    check(
        Dialect::Grads,
        "function f( a,b )\nwhile(a<-1*b)\n* note\n\tif (!a) ;say  'x  'a  g (1) ; endif;* c\n      endwhile\nsay%a\n",
        "function f(a, b)\n  while (a < -1 * b)\n* note\n    if (!a); say 'x  'a g(1); endif;* c\n  endwhile\n  say%a\n",
    );
}

#[test]
fn wart() {
    check(
        Dialect::Wart,
        "[set a  \"x\"\"y\" ;exit|exit]\n[\n! why\nset b\n1\n! last\n|\nexit\n]\n",
        "[ set a \"x\" \"y\"; exit | exit ]\n[\n  ! why\n  set b\n    1\n  ! last\n|\n  exit\n]\n",
    );
}

#[test]
fn alephino() {
    check(
        Dialect::Alephino,
        "PROC p\nCHOOSE :1/\"a\".2$b\nCASE=\"x\"\nDO(q(F ( {1 ,2} )))\nEND  CHOOSE\n END PROC\n",
        "PROC p\n  CHOOSE :1/\"a\".2$b\n    CASE = \"x\"\n      DO (q (F({1, 2})))\n  END CHOOSE\nEND PROC\n",
    );
}

#[test]
fn a_line_with_an_error_is_left_alone() {
    check(Dialect::Grads, "if (1)\nx=='a \ny=1\nendif\n", "if (1)\nx=='a \n  y = 1\nendif\n");
}

#[test]
fn a_range_takes_whole_lines_and_case_is_an_option() {
    let (analysis, file) = Fixture::new(Dialect::Grads, "").open();
    let format = FormatOptions { indent: 4, keyword_case: KeywordCase::Upper };
    let text = "if(a)\nsay a\nendif\n";
    let settings = Arc::new(Settings { format, ..Settings::default() });
    let file = analysis.draft(
        analysis.path(file),
        Document { source: Source::utf8(text), dialect: Dialect::Grads, settings },
    );
    let edits = analysis.format(file, Some(TextRange::new(8.into(), 12.into())));
    assert_eq!(Edit::apply_all(text, &edits), "if(a)\n    SAY a\nendif\n");
    assert_eq!([6, 12, 18].map(|at| analysis.indent_at(file, at.into()).len()), [4, 4, 0]);
}

#[test]
fn formatting_mutated_examples_keeps_their_meaning_and_settles() {
    let mut random = fastrand::Rng::with_seed(3);
    for (dialect, example) in crate::testing::examples() {
        for _ in 0..60 {
            let text = crate::testing::mutated(&example, &mut random);
            let once = formatted(dialect, &text);
            assert_eq!(formatted(dialect, &once), once, "{text}");
            if dialect.parse(&text).errors().is_empty() && dialect != Dialect::Wart {
                assert_eq!(meaning(dialect, &text), meaning(dialect, &once), "{text}");
            }
        }
    }
}
