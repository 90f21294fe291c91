//! `┃` marks the cursor.

use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};
use kruffy_syntax::TextSize;

use super::Completions;
use crate::testing::Fixture;
use crate::{Analysis, File};

const DESCRIPTOR: &str = "\n//- air.ctl\nvars 1\ntair 0 99 Air\nendvars\n";

fn open(dialect: Dialect, fixture: &str) -> (Analysis, File, TextSize) {
    let (analysis, file) = Fixture::new(dialect, &fixture.replace('┃', "")).open();
    (analysis, file, TextSize::new(fixture.find('┃').unwrap() as u32))
}

fn asked(dialect: Dialect, fixture: &str) -> Completions {
    let (analysis, file, offset) = open(dialect, fixture);
    analysis.completions(file, offset)
}

/// What the character before the cursor opens.
fn triggered(dialect: Dialect, fixture: &str) -> Completions {
    let (analysis, file, offset) = open(dialect, fixture);
    let trigger = fixture[..offset.into()].chars().next_back().unwrap();
    analysis.triggered_completions(file, offset, trigger)
}

fn labels(completions: Completions) -> Vec<String> {
    completions.items.into_iter().map(|it| it.label).collect()
}

#[track_caller]
fn check_nothing(complete: fn(Dialect, &str) -> Completions, fixtures: &[(Dialect, &str)]) {
    let with_list: Vec<_> = fixtures
        .iter()
        .filter(|(dialect, fixture)| !complete(*dialect, fixture).items.is_empty())
        .collect();
    assert!(with_list.is_empty(), "{with_list:#?}");
}

#[test]
fn nothing_follows_a_closing_quote_or_bracket() {
    check_nothing(
        asked,
        &[
            (Grads, "'d tair'┃"),
            (Grads, "say 'it''s'┃"),
            (Grads, "say strlen(a)┃"),
            (Grads, "'d ave(a,t=1,t=2)┃'"),
            (Fido, "output \"ATZ\"┃"),
            (Fido, ":top\njmp \"top\"┃"),
            (Wart, "SHOW \"a\"┃"),
            (Wart, "[ EXIT ]┃"),
            (Alephino, "PROC p\n:245$a = \"x\"┃"),
            (Alephino, "PROC p\nDO (p)┃"),
        ],
    );
}

#[test]
fn nothing_follows_a_variable_that_is_one_sign() {
    check_nothing(asked, &[(Wart, "SET text 1\nSHOW *┃")]);
}

#[test]
fn nothing_is_offered_in_free_text() {
    check_nothing(
        asked,
        &[
            (Grads, "'draw title Air at s┃"),
            (Grads, "'!rm f┃"),
            (Grads, "say 'it''┃"),
            (Grads, "say 'set g┃"),
            (Fido, "message a┃"),
            (Fido, "output \"meet at┃"),
            (Fido, "output \"attention┃"),
            (Fido, "output \"ATDT 555┃"),
            (Fido, "output \"ATZ\\r┃"),
            (Wais, "QUERY p$, What is your p┃"),
            (Wais, "ERASE n$\nPROMPT name┃"),
            (Wais, "ERASE m$\nTYPE ATZ^M┃"),
            (Wart, "SHOW \"s┃"),
            (Alephino, "PROC p\n:245$a = \"a┃"),
        ],
    );
}

#[test]
fn nothing_is_offered_in_a_comment_even_an_unfinished_one() {
    check_nothing(
        asked,
        &[
            (Grads, "* s┃"),
            (Grads, "if (1)\n  * s┃"),
            (Fido, "jmp a ; ┃"),
            (Wais, "(ends if ┃"),
            (Wais, "COMMENT ends if ┃"),
            (Wart, "! s┃"),
            (Alephino, "// :┃"),
        ],
    );
}

#[test]
fn nothing_is_offered_for_a_new_name() {
    check_nothing(
        asked,
        &[
            (Fido, "jmp dial\n:┃"),
            (Fido, "jmp dial\n:d┃"),
            (Wais, ":ask if y┃"),
            (Grads, "say area(1)\nfunction a┃"),
            (Grads, "function area(┃)"),
            (Grads, "function area(w, s┃"),
            (Grads, "'define a┃"),
            (Wart, "CALL sum\nFUNCTION s┃"),
            (Alephino, "PROC a┃"),
            (Alephino, "PROC p\nSTRING s┃"),
        ],
    );
}

#[test]
fn nothing_is_offered_in_a_number() {
    check_nothing(
        asked,
        &[
            (Grads, "x = 2┃"),
            (Grads, "'d a*2┃"),
            (Fido, "&T= 1┃"),
            (Wais, "LET EQUAL n1%, 1\nPAUSE 1┃"),
            (Wart, "ADD n 16┃"),
            (Alephino, "PROC p\nINT n = 1┃"),
        ],
    );
}

#[test]
fn a_trigger_character_that_ends_something_opens_nothing() {
    check_nothing(
        triggered,
        &[
            (Grads, "'c'┃"),
            (Grads, "say '┃"),
            (Grads, "'d 'name'┃"),
            (Grads, "'set gxout 'kind'┃"),
            (Grads, "x = a /┃"),
            (Grads, "x = a -┃"),
            (Grads, "if (a &┃"),
            (Grads, "return ┃"),
            (Fido, "return ┃"),
            (Fido, "match name:┃"),
            (Fido, "output \"a\\\\┃"),
            (Fido, "output \"R\\&┃"),
            (Fido, "$$┃"),
            (Wais, "ERASE p$\nTYPE p$┃"),
            (Wais, "ERASE pp$\nERASE p$┃"),
            (Wais, "ERASE p$\nPROMPT $┃"),
            (Wais, "ERASE p$\nPROMPT name:┃"),
            (Wais, "ERASE p$\nPROMPT yes/┃"),
            (Wais, "ERASE p$\nTYPE ┃"),
            (Wart, "SHOW \"5 $┃"),
            (Wart, "MAPLINE points 1 ┃"),
            (Wart, "FUNCTION ┃"),
            (Alephino, "PROC p\n:245/┃"),
            (Alephino, "PROC p\n/┃"),
        ],
    );
}

#[test]
fn a_trigger_character_that_opens_something_brings_its_list() {
    let with_grid = format!("'open air.ctl'\n'd ┃{DESCRIPTOR}");
    let cases = [
        (Grads, "'┃", "set"),
        (Grads, "'set ┃", "gxout"),
        (Grads, "'set gxout ┃'", "shaded"),
        (Grads, &with_grid, "tair"),
        (Fido, "&┃", "&T="),
        (Fido, "message \"got &┃", "&R"),
        (Fido, "output \"ATZ\\┃", "\\r"),
        (Fido, "output \"AT\\&┃", "AT\\&F"),
        (Fido, "output \"AT&┃", "AT\\&F"),
        (Fido, ":top\njmp ┃", "top"),
        (Wais, "TYPE guest^┃", "^M"),
        (Wais, "TYPE AT&┃", "AT&F"),
        (Wais, "ALERT1 BUSY/┃", "JUMPTO"),
        (Wais, "IF ┃", "IF YES"),
        (Wais, "COMM ┃", "2400-N-8-1-FULL"),
        (Wais, "COMM 2400-┃", "E"),
        (Wart, "SHOW $┃", "$NOW"),
        (Wart, "SHOW \"a\\┃", "\\n"),
        (Alephino, "PROC p\n:┃", "245"),
        (Alephino, "PROC p\n:245$┃", "a"),
        (Alephino, "PROC p\n:245$a = &┃", "&P1"),
    ];
    let lacking: Vec<_> = cases
        .iter()
        .filter(|(dialect, fixture, wanted)| {
            labels(triggered(*dialect, fixture)).iter().all(|it| it != wanted)
        })
        .collect();
    assert!(lacking.is_empty(), "{lacking:#?}");
}

#[test]
fn the_scripts_own_names_come_first() {
    let script = "total = 1\nsay ┃\nfunction area()\n";
    assert_eq!(labels(asked(Grads, script))[..2], ["total", "area"]);
    assert_eq!(labels(asked(Grads, "step = 1\ns┃"))[0], "step");
}

#[test]
fn a_whole_keyword_comes_first_and_stays_as_it_was_typed() {
    let first = asked(Fido, "sample┃").items.remove(0);
    assert_eq!(first.snippet.as_deref(), Some("sample"));
    assert_eq!(labels(asked(Grads, "elsewhere = 1\nif (1)\nelse┃"))[0], "else");
}

#[test]
fn only_the_name_is_inserted_in_the_writers_case() {
    for (dialect, fixture, label, inserted) in [
        (Fido, "outp┃", "OUTPUT", "output"),
        (Fido, "Outp┃", "OUTPUT", "Output"),
        (Fido, "┃", "$$", "$$"),
        (Grads, "say subw┃", "subwrd", "subwrd"),
        (Grads, "say SUBW┃", "subwrd", "subwrd"),
        (Grads, "WHI┃", "while", "WHILE"),
        (Wais, "aler┃", "ALERT1", "alert1"),
        (Wais, "if ┃", "IF YES", "if yes"),
        (Wart, "FIE┃", "FIELD", "FIELD"),
        (Alephino, "PROC p\n:245$a = upp┃", "UPPER", "upper"),
        (Alephino, "PROC p\nCHO┃", "CHOOSE", "CHOOSE"),
    ] {
        let item = asked(dialect, fixture).items.into_iter().find(|it| it.label == label).unwrap();
        assert_eq!(item.snippet.unwrap_or(item.label), inserted, "{fixture}");
    }
}

#[test]
fn a_name_with_a_sign_is_not_offered_for_a_plain_word() {
    assert_eq!(labels(asked(Wart, "SET name 1\nSHOW n┃")), ["name", "*"]);
}

#[test]
fn a_label_is_offered_once_another_jump_names_it() {
    assert_eq!(labels(asked(Fido, ":top\njz later\njmp la┃")), ["top", "later"]);
}

#[test]
fn at_commands_follow_one_another() {
    assert_eq!(labels(asked(Wais, "TYPE ATZE┃")), ["ATZE"]);
    assert_eq!(
        labels(asked(Wais, "TYPE AT &F S1┃")),
        ["AT &F S1=", "AT &F S10=", "AT &F S11=", "AT &F S12="]
    );
    assert_eq!(labels(asked(Wais, "TYPE ATE0┃"))[..2], ["ATE0", "ATE0DT"]);
}

#[test]
fn extended_at_commands_are_offered_after_their_sign() {
    assert_eq!(labels(asked(Wais, "TYPE AT+CSQ;+cgd┃")), ["AT+CSQ;+CGDCONT", "AT+CSQ;+CGDATA"]);
    assert!(labels(asked(Wais, "TYPE AT┃")).iter().all(|label| !label.contains('+')));
}

#[test]
fn a_descriptor_replaces_all_of_its_name_that_was_typed() {
    let found = asked(Grads, &format!("'open air.c┃{DESCRIPTOR}"));
    assert_eq!(found.range.len(), TextSize::of("air.c"));
    assert_eq!(labels(found), ["air.ctl"]);
}
