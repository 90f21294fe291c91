use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn check(line: &str, expected: Expect) {
    let describe = |item: Item| match item.action {
        Ok(Action::Dial(number)) => format!("{} {}\n", item.name, number.escape_ascii()),
        Ok(action) => format!("{} {action:?}\n", item.name),
        Err(refusal) => format!("{}: {refusal}\n", item.name),
    };
    expected.assert_eq(&parse(line.as_bytes()).map(describe).collect::<String>());
}

/// Each misspelt name, with what it should be.
fn misspelt(text: &str) -> Vec<(&str, Option<&str>)> {
    misspellings(text.as_bytes()).into_iter().map(|it| (&text[it.range], it.suggestion)).collect()
}

#[test]
fn basic_commands_need_no_separator() {
    let expected = expect![[r#"
        &F Number(0)
        E Number(1)
        %C Number(0)
        \N Number(3)
        S42 SetRegister { number: 42, bit: Some(1), value: 1 }
        S7 ReadRegister { number: 7, bit: None }
        D T555,1;
    "#]];
    check(r"&fe1 %C0\N3 S42.1=1s7?dt 555,1;", expected);
}

#[test]
fn an_extended_command_has_four_forms() {
    let expected = expect![[r#"
        +CSQ Run
        +CREG Read
        +COPS Test
        +CGDCONT Set([Bare("1"), Quoted("IP"), Quoted("a; B"), Omitted, Bare("0")])
        %CESQ Run
        &D Number(2)
    "#]];
    check(r#"+csq;+CREG?; +COPS=?;+CGDCONT = 1,"IP","a; B",,0;%CESQ;&D2"#, expected);
}

#[test]
fn a_refusal_says_why() {
    let expected = expect![[r#"
        E: it takes no number above 1
        J: it is no known command
        S300: registers go up to 255, and their bits up to 7
        +CGDCNT: it is no known command; did you mean `+CGDCONT`?
        +CPIN: it needs `=` and a value, or `?`
        +CMEE: argument 1, mode, must be a number from 0 to 2
        +CSQ: it takes no arguments
        +CREG: a `,` or `;` is missing
        +CSCS: an argument is not ASCII; are its quotes typographic?
        +CPIN: a quote is not closed
    "#]];
    check("E2JS300=1+CGDCNT=1;+CPIN;+CMEE=3;+CSQ=1;+CREG?+CSQ;+CSCS=“GSM”;+CPIN=\"1", expected);
}

#[test]
fn a_command_line_lies_between_at_and_cr() {
    assert_eq!(command_line(b"\r\natZ\rmore"), Some(4..5));
    assert_eq!(command_line(b"AT"), Some(2..2));
    assert_eq!(command_line(b"cat"), None);
}

#[test]
fn slips_are_misspellings() {
    assert_eq!(misspelt("ATZ\rAT+CSQ;+cgdcnot=1\r"), [("+cgdcnot", Some("+CGDCONT"))]);
    assert_eq!(misspelt("ATCPIN?\r"), [("CPIN", Some("+CPIN"))]);
    assert_eq!(misspelt("AT&FJ1\r"), [("J", None)]);
}

#[test]
fn words_unfinished_names_and_makers_commands_are_no_misspellings() {
    for text in ["attack\r", "ATARI 800\r", "AT+CGDCON", "AT+ZCSQ\r", "AT#CSQ\r", "AT+WIDGET=1\r"] {
        assert_eq!(misspelt(text), [], "{text}");
    }
}

#[test]
fn each_name_stands_once_and_is_read_as_itself() {
    for command in commands() {
        assert_eq!(find(command.name), Some(command));
        let first = parse(command.name.as_bytes()).next().unwrap();
        assert_eq!(first.command, Some(command));
    }
}

#[test]
fn the_failures_of_a_command_follow_from_what_it_needs() {
    let failures = |name| find(name).unwrap().failures();
    assert_eq!(failures("E"), [Failure::Code(ResultCode::Error)]);
    assert!(failures("D").contains(&Failure::Code(ResultCode::Busy)));
    assert!(failures("+CIMI").contains(&Failure::Cme(CmeError::PIN_REQUIRED)));
    assert!(!failures("+CIMI").contains(&Failure::Cme(CmeError::NO_NETWORK)));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_line_is_read_to_its_end(line in r#"([+&%S0-9=?;,." é\\]|CSQ|CPIN|D|E){0,24}"#) {
        let end = parse(line.as_bytes()).last().map_or(0, |item| item.range.end);
        prop_assert!(!line.as_bytes()[end..].iter().any(|&it| it.is_ascii_graphic() && it != b';'));
        let text = format!("AT{line}");
        prop_assert!(misspellings(text.as_bytes()).iter().all(|it| it.range.end <= text.len()));
    }
}
