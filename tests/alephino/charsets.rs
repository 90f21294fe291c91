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
    assert!(output.stderr.contains("declare MARC-8, but look like UTF-8"), "{output:?}");
}

#[test]
fn latin1_under_a_blank_leader_is_not_taken_for_marc8() {
    let title = b"24510\x1FaG\xE4ste im Caf\xE9 ";
    assert_edit(ADD, iso(' ', &[title]), iso(' ', &[title, b"500  \x1Fa\xFC"]));
}

#[test]
fn marks_on_unlikely_letters_tell_a_code_page() {
    for title in ["Les élèves", "Théâtre", "García Márquez", "Bäume", "Länder", "España"] {
        let latin = title.chars().map(|it| it as u8);
        let field: Vec<u8> = b"24510\x1Fa".iter().copied().chain(latin).collect();
        let (output, _) = edit(SHOW, iso(' ', &[&field]));
        assert_eq!(output.stdout, format!("record 1: 1 {title}\n"));
        assert!(output.stderr.contains("look like Windows-1252"), "{output:?}");
    }
}

#[test]
fn marks_on_likely_letters_are_marc8() {
    let titles: [(&[u8], &str); 5] = [
        (b"Dvo\xE9r\xE2ak", "Dvořák"),
        (b"Espa\xE4na", "España"),
        (b"D\xE4ung", "Dũng"),
        (b"K\xF2r\xF2s\xF2na", "Kṛṣṇa"),
        (b"Wa\xB1\xF1esa", "Wałęsa"),
    ];
    for (bytes, title) in titles {
        let (output, _) = edit(SHOW, iso(' ', &[&[b"24510\x1Fa", bytes].concat()]));
        assert_eq!(output.stdout, format!("record 1: 1 {title}\n"));
    }
}

#[test]
fn a_record_whose_letters_leave_no_doubt_does_not_go_with_its_file() {
    let latin = (iso(' ', &[b"24510\x1FaM\xFCller Caf\xE9"]), "Müller Café");
    let marc8 = (iso(' ', &[b"24510\x1FaJos\xE2e"]), "José");
    for (most, last) in [(&latin, &marc8), (&marc8, &latin)] {
        let (output, _) = edit(SHOW, [most.0.repeat(3), last.0.clone()].concat());
        let expected = format!("record 3: 1 {}\nrecord 4: 1 {}\n", most.1, last.1);
        assert!(output.stdout.ends_with(&expected), "{output:?}");
    }
}

#[test]
fn a_doubtful_record_goes_with_its_file() {
    let input = [iso(' ', &[b"24510\x1Fapo\xE9sie"]), iso(' ', &[b"24510\x1FaCaf\xE9"])];
    assert!(edit(SHOW, input.concat()).0.stdout.starts_with("record 1: 1 poésie\n"));
}

#[test]
fn a_set_of_marc8_ends_with_its_subfield() {
    let input = iso(' ', &[b"24510\x1Fa\x1B(NMIR\x1Fbpeace\x1Fc\x1B)N\xCD\x1Fd\xE2e"]);
    assert_edit(
        &set_scheme('a'),
        input,
        iso('a', &["24510\x1Faмир\x1Fbpeace\x1Fcм\x1Fdé".as_bytes()]),
    );
}

#[test]
fn a_deleted_subfield_takes_its_escape_sequences_along() {
    for first in [&b"\x1B(NMIR"[..], b"\x1B(NMIR\x1B(B", b"x\x1B(B", b"x\x1B(N"] {
        let input = iso(' ', &[&[b"24510\x1Fa", first, b"\x1Fb\x1B(NMIR\x1B(B"].concat()]);
        assert_edit(r#":245$a = """#, input, iso(' ', &[b"24510\x1Fb\x1B(NMIR\x1B(B"]));
    }
}

#[test]
fn a_double_mark_is_its_two_halves() {
    let title = b"24510\x1Fa\xEBt\xECsa\xFAn\xFBg";
    let whole = "t\u{361}san\u{360}g";
    let script = format!(
        r#"IF :245$a = "{whole}" THEN :500$a = "{whole}" END IF MESSAGE "1" + RIGHT(:245$a, "sa")"#
    );
    let added = [b"500  ", &title[5..]].concat();
    let output = assert_edit(&script, iso(' ', &[title]), iso(' ', &[title, &added]));
    assert_eq!(output.stdout, "record 1: 1 n\u{FE22}g\u{FE23}\n");
}

#[test]
fn a_script_can_replace_the_halves_of_a_double_mark() {
    assert_edit(
        ":245$a = REPLACE(:245$a, {\"\u{FE20}\", \"\u{FE21}\"}, {\"\u{361}\", \"\"})",
        "000000001 245   L $$at\u{FE20}s\u{FE21}\n",
        "000000001 245   L $$at\u{361}s\n",
    );
}

#[test]
fn a_character_reference_in_marc8_is_plain_text() {
    let (output, _) = edit(SHOW, iso(' ', &[b"24510\x1Fa&#x263A;"]));
    assert_eq!(output.stdout, "record 1: 1 &#x263A;\n");
}

fn unimarc(scheme: char, sets: &str, title: &[u8]) -> Vec<u8> {
    let coded = format!("100  \x1Fa20240131d2023    m  y0frey{sets}    ba");
    iso(scheme, &[coded.as_bytes(), &[b"2001 \x1Fa", title].concat()])
}

#[test]
fn unimarc_is_not_converted_against_its_field_100() {
    let input = unimarc(' ', "0103", b"\xC2el");
    let (output, _) = edit(&set_scheme('a'), &input);
    assert!(output.status == 1 && output.stderr.contains("100 declares ISO 5426"), "{output:?}");

    let both = set_scheme('a') + r#" :100$a = REPLACE(:100$a, "0103", "50  ")"#;
    assert_edit(&both, input, unimarc('a', "50  ", "él".as_bytes()));
}

#[test]
fn unimarc_that_declares_ascii_alone_gets_no_other_letter() {
    let (output, _) = edit(ADD, unimarc(' ', "01  ", b"el"));
    assert!(output.status == 1 && output.stderr.contains("which ASCII, the"), "{output:?}");
}

#[test]
fn unimarc_that_goes_beyond_the_ascii_it_declares_is_guessed() {
    let (output, _) = edit(r#"MESSAGE "1" + :200$a"#, unimarc(' ', "01  ", b"\xC2el"));
    assert_eq!(output.stdout, "record 1: 1 él\n");
    assert!(output.stderr.contains("declare ASCII, but look like ISO 5426"), "{output:?}");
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
        ("DELSTR(s, \"\u{308}\")", "Muller é"),
        ("REPLACE(s, {\"\u{308}\", \"\u{301}\"}, {\"e\", \"'\"})", "Mueller e'"),
        ("RTRIM(s, \"\u{301}\")", "Müller e"),
        ("INSTR(s, \"\u{301}\")", "\u{301}"),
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
fn composed_text_stays_composed_when_a_mark_is_looked_for() {
    let script = ":245$a = RTRIM(:245$a, \"\u{301}\")";
    assert_edit(script, "000000001 245   L $$aété\n", "000000001 245   L $$aéte\n");
}

#[test]
fn untouched_text_keeps_its_form() {
    let mixed = "000000001 245   L $$aMu\u{308}ller é";
    assert_edit(TRIM, format!("{mixed} /\n"), format!("{mixed}\n"));
}
