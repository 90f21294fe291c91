//! Encodings, and the forms of letters.

use kruffy_test_support::Folder;

use crate::{assert_edit, edit, edit_with, iso};

const ADD: &str = r#":500$a = "ü""#;
const SHOW: &str = r#"MESSAGE "1" + :245$a"#;
const TRIM: &str = r#":245$a = RTRIM(:245$a, {" ", "/"})"#;

fn set_scheme(scheme: char) -> String {
    format!(r#":LDR = CONCAT(CONCAT(SUBSTR(:LDR, 1, 9), "{scheme}"), SUBSTR(:LDR, 11))"#)
}

#[test]
fn the_last_record_of_a_file_tells_the_encoding_of_the_first() {
    let filler = "000000002 245   L $$aSmith\n".repeat(10_000);
    let first = b"000000001 245   L $$aSmith\n";
    let last = b"000000003 245   L $$aM\xFCller\n";
    let output = assert_edit(
        &format!("IF &P3 = 1 THEN {ADD} END IF"),
        [first, filler.as_bytes(), last].concat(),
        [first, &b"000000001 500   L $$a\xFC\n"[..], filler.as_bytes(), last].concat(),
    );
    assert_eq!(output.stderr.matches("taken as Windows-1252").count(), 1, "{output:?}");
    assert!(output.stderr.contains("`--encoding`"));
}

#[cfg(unix)]
#[test]
fn the_encoding_of_standard_input_is_told_by_looking_ahead() {
    let folder = Folder::with(&[("a.alephino", &format!("PROC a {ADD} END PROC"))]);
    let input = b"000000001 001   L a\n000000002 001   L \xE4\n";
    folder.kruffy_with_input(
        &["run", "a.alephino", "--records", "/dev/stdin", "--out", "out"],
        input,
    );
    assert_eq!(folder.read("out").iter().filter(|&&it| it == 0xFC).count(), 2);
}

#[test]
fn utf8_under_a_blank_leader_is_told_for_the_whole_file() {
    let titles = ["24510\x1FaBooks".as_bytes(), "24510\x1FaBücher".as_bytes()];
    let input = titles.map(|it| iso(' ', &[it])).concat();
    let expected = titles.map(|it| iso(' ', &[it, "500  \x1Faü".as_bytes()])).concat();
    let output = assert_edit(&format!("{SHOW} {ADD}"), input, expected);
    assert!(output.stdout.contains("Bücher"));
    assert!(output.stderr.contains("declare MARC-8, but the file looks like UTF-8"), "{output:?}");
}

#[test]
fn latin1_under_a_blank_leader_is_not_taken_for_marc8() {
    let title = b"24510\x1FaG\xE4ste im Caf\xE9 ";
    assert_edit(ADD, iso(' ', &[title]), iso(' ', &[title, b"500  \x1Fa\xFC"]));
}

#[test]
fn records_that_declare_their_encodings_keep_them() {
    let unicode = "24510\x1Faé".as_bytes();
    let marc8 = b"24510\x1Fa\xE2e";
    let output = assert_edit(
        ADD,
        [iso('a', &[unicode]), iso(' ', &[marc8]), iso(' ', &[])].concat(),
        [
            iso('a', &[unicode, "500  \x1Faü".as_bytes()]),
            iso(' ', &[marc8, b"500  \x1Fa\xE8u"]),
            iso(' ', &[b"500  \x1Fa\xE8u"]),
        ]
        .concat(),
    );
    assert!(!output.stderr.contains("guess"), "{output:?}");
}

#[test]
fn unimarc_declares_its_encoding_in_field_100() {
    for (sets, umlaut) in [("50  ", "ü".as_bytes()), ("0103", b"\xC9u")] {
        let coded = format!("100  \x1Fa20240131d2023    m  y0frey{sets}    ba");
        let added = [b"500  \x1Fa", umlaut].concat();
        assert_edit(ADD, iso(' ', &[coded.as_bytes()]), iso(' ', &[coded.as_bytes(), &added]));
    }
}

#[test]
fn mab2_declares_its_encoding_in_field_030() {
    for (code, umlaut) in [('u', "ü".as_bytes()), ('d', b"\xC9u"), ('i', b"\x81")] {
        let start = format!("### 00001nM2.01200024      h\n030 a|1{code}cr\n331 B");
        let input = [start.as_bytes(), umlaut, b"cher\n"].concat();
        let expected = [&input[..], b"335 ", umlaut, b"\n"].concat();
        let output = assert_edit(r#"MESSAGE "1" + :331 :335 = "ü""#, input, expected);
        assert_eq!(output.stdout, "record 1: 1 Bücher\n");
    }
}

#[test]
fn bytes_that_do_not_decode_are_kept_through_an_edit() {
    let output = assert_edit(
        &format!("{TRIM} {SHOW}"),
        iso('a', &[b"24510\x1FaCaf\xE9 /"]),
        iso('a', &[b"24510\x1FaCaf\xE9"]),
    );
    assert_eq!(output.stdout, "record 1: 1 Caf\\xE9\n");
    assert!(output.stderr.contains("record 1, field 245, has bytes that are not UTF-8"));
}

#[test]
fn east_asian_text_is_read_and_written_in_marc8() {
    let output = assert_edit(
        &format!(r#"{TRIM} {SHOW} :245$c = "文""#),
        iso(' ', &[b"24510\x1Fa\x1B$1!04!BX\x1B(B /\x1FcY"]),
        iso(' ', &[b"24510\x1Fa\x1B$1!04!BX\x1B(B\x1Fc\x1B$1!BX\x1B(B"]),
    );
    assert_eq!(output.stdout, "record 1: 1 中文\n");
}

#[test]
fn a_change_of_the_leader_converts_the_record() {
    let marc8 = iso(' ', &[b"24510\x1FaM\xE8uller \x1B(NMIR\x1B(B"]);
    let unicode = iso('a', &["24510\x1FaMüller мир".as_bytes()]);
    assert_edit(&set_scheme('a'), &marc8, &unicode);
    assert_edit(&set_scheme(' '), &unicode, &marc8);
    assert_edit(&set_scheme('a'), iso(' ', &["24510\x1FaMüller мир".as_bytes()]), &unicode);
}

#[test]
fn a_record_with_bytes_that_do_not_decode_is_not_converted() {
    let (output, written) = edit(&set_scheme(' '), iso('a', &[b"24510\x1FaCaf\xE9"]));
    assert!(output.stderr.contains("record 1: the field 245 has the byte 0xE9"), "{output:?}");
    assert_eq!((output.status, written), (1, Vec::new()));
}

#[test]
fn the_guess_can_be_overruled_but_sound_utf8_that_is_declared_holds() {
    let input = [iso(' ', &[b"24510\x1Fa\xEC\xE8\xF0"]), iso('a', &["24510\x1Faмир".as_bytes()])];
    let (output, _) = edit_with(SHOW, input.concat(), &["--encoding", "windows-1251"]);
    assert_eq!(output.stdout, "record 1: 1 мир\nrecord 2: 1 мир\n");
    assert!(!output.stderr.contains("guess"));
}

#[test]
fn the_encoding_comes_from_the_configuration_unless_a_run_names_its_own() {
    let test = "script = 'a.alephino'\n[[case]]\nrecords = 'in'\nencoding = 'cp850'\n\
                stdout = \"record 1: 1 ý\\n\"\n";
    let folder = Folder::with(&[
        ("a.alephino", &format!("PROC a {SHOW} END PROC")),
        ("kruffy.toml", "[run]\nencoding = 'windows-1251'\n"),
        ("a.test.toml", test),
    ]);
    folder.write("in", b"000000001 245   L $$a\xEC\n");
    let run = |options: &[&str]| {
        folder.kruffy(&[&["run", "a.alephino", "--records", "in"], options].concat())
    };
    assert_eq!(run(&[]).stdout, "record 1: 1 м\n");
    assert_eq!(run(&["--encoding", "iso-8859-2"]).stdout, "record 1: 1 ě\n");
    assert!(run(&["--encoding", "klingon"]).stderr.contains("is no encoding of records"));
    assert_eq!(folder.kruffy(&["test", "a.test.toml"]).status, 0);
}

#[test]
fn functions_give_the_same_for_composed_and_decomposed_letters() {
    let calls = [
        ("SUBSTR(s, 2, 1)", "ü"),
        ("SUBSTR(s, 3)", "ller é"),
        ("RPAD(s, 9, \".\")", "Müller é."),
        ("UPPER(s)", "MüLLER é"),
        ("INITCAP(SUBSTR(s, 2))", "üller é"),
        ("REPLACE(s, \"ü\", \"ue\")", "Mueller é"),
        ("REPLACE(s, {\"u\", \"e\"}, \"_\")", "Müll_r é"),
        ("DELSTR(s, \"u\")", "Müller é"),
        ("BEGSTR(s, \"Mu\")", ""),
        ("ENDSTR(s, \"é\")", "é"),
        ("RTRIM(s, {\"é\", \" \"})", "Müller"),
        ("INSTR(s, \"ü\", \"é\")", "ller "),
        ("LEFT(s, \"u\u{308}\")", "M"),
    ];
    let checks = calls.map(|(call, expected)| {
        format!(r#"IF {call} # "{expected}" THEN MESSAGE "1" + "{expected}" + {call} END IF"#)
    });
    let order = r#"IF s <= "Mz" THEN MESSAGE "2" END IF"#;
    let script = format!("STRING s = :245$a\n{}\n{order}\nMESSAGE \"3\"", checks.join("\n"));
    let input = "000000001 245   L $$aMüller é\n000000002 245   L $$aMu\u{308}ller e\u{301}\n";
    assert_eq!(edit(&script, input).0.stdout, "record 1: 3\nrecord 2: 3\n");
}

#[test]
fn untouched_text_keeps_its_form() {
    let mixed = "000000001 245   L $$aMu\u{308}ller é";
    assert_edit(TRIM, format!("{mixed} /\n"), format!("{mixed}\n"));
}
