//! What is a record, what is a field, and what is damage.

use kruffy_test_support::Folder;

use crate::{assert_edit, edit, edit_with, iso};

const ADD: &str = r#":500$a = "seen""#;

#[test]
fn input_with_no_records_is_refused_as_what_it_seems_to_be() {
    let oai = "<OAI-PMH><request/><error code='badResumptionToken'/></OAI-PMH>";
    let inputs: [(&[u8], &str); 9] = [
        (b"<!DOCTYPE html><html><body>503<br></body></html>", "an HTML page"),
        (oai.as_bytes(), "an OAI-PMH response with the error \"badResumptionToken\""),
        (b"<rows><record><name>x</name></record></rows>", "XML with the root element \"rows\""),
        (b"\x1F\x8B\x08\0\x1D\x1E", "compressed with gzip"),
        (b"{\"leader\": \"\"}", "JSON"),
        (b"=LDR  00000nam", "MARCMaker text"),
        (b"### Notes\nOn the catalogue\n", "plain text"),
        (b"00001 The title is missing\n", "plain text"),
        (b"\n", "empty"),
    ];
    for (input, kind) in inputs {
        let (output, written) = edit(ADD, input);
        let complaint = format!("cannot read in: it seems to be {kind}");
        assert!(output.status == 1 && output.stderr.contains(&complaint), "{output:?}");
        assert_eq!(written, b"");
    }
}

#[test]
fn an_edited_sequential_field_keeps_its_alphabet_code() {
    assert_edit(r#":245$a = "b""#, "000000001 24510 H $$aa\n", "000000001 24510 H $$ab\n");
}

#[test]
fn a_stray_line_makes_its_record_damaged() {
    let damaged = "000000001 520   L $$aOne\n123456789 is the rest of it\n000000001 650   L $$aT\n";
    let output = assert_edit(
        ADD,
        format!("{damaged}000000002 001   L 2\n"),
        format!("{damaged}000000002 001   L 2\n000000002 500   L $$aseen\n"),
    );
    assert!(output.stderr.contains("after the field 520 stands \"123456789 is"), "{output:?}");
    assert!(output.stderr.contains("2 read, 1 changed, 0 with messages, 1 damaged"));
}

#[test]
fn a_stray_line_on_a_diskette_is_no_field() {
    let input = "### 00001nM2.01200024      h\n331 One\nand the rest\n";
    assert!(assert_edit(ADD, input, input).stderr.contains("1 damaged"));
}

#[test]
fn plain_text_in_a_data_field_gets_subfield_a() {
    let script = r#":003 = "X" :100 = "New" :245 = "Other" MESSAGE "1" + :100$a"#;
    let output = assert_edit(
        script,
        iso(' ', &[b"24510\x1FbT"]),
        iso(' ', &[b"003X", b"100  \x1FaNew", b"24510\x1FaOther"]),
    );
    assert_eq!(output.stdout, "record 1: 1 New\n");
    assert_edit(
        script,
        "000000001 24510 L $$bT\n",
        "000000001 003   L X\n000000001 100   L $$aNew\n000000001 24510 L $$aOther\n",
    );
}

#[test]
fn a_mab2_field_gets_subfield_a_only_if_it_had_subfields() {
    assert_edit(
        r#":331 = "Title" :655 = "Link""#,
        "### L\n655e\x1Fuold\n",
        "### L\n331 Title\n655e\x1FaLink\n",
    );
}

#[test]
fn a_new_field_follows_those_with_its_tag() {
    assert_edit(
        r#":500.2$a = "second""#,
        iso('a', &[b"906  \x1Fa7", b"500  \x1Fafirst"]),
        iso('a', &[b"906  \x1Fa7", b"500  \x1Fafirst", b"500  \x1Fasecond"]),
    );
}

#[test]
fn a_wrong_length_in_the_leader_is_put_right_by_an_edit() {
    let sound = iso('a', &[b"24510\x1FaT"]);
    for length in [b"00040", b"99999", b"     ", b"   44"] {
        let input = [length, &sound[5..]].concat();
        assert_edit(ADD, &input, iso('a', &[b"24510\x1FaT", b"500  \x1Faseen"]));
        assert_edit("", &input, &input);
    }
}

#[test]
fn lengths_that_count_characters_are_put_right_by_an_edit() {
    let latin = iso('a', &[b"100  \x1FaM\xFCller", b"24510\x1FaT"]);
    let recoded: String = latin.iter().copied().map(char::from).collect();
    let expected = iso('a', &["100  \x1FaMüller".as_bytes(), b"24510\x1FaT", b"500  \x1Faseen"]);
    assert!(assert_edit(ADD, recoded, expected).stderr.contains("gives a wrong length"));
}

#[test]
fn two_records_with_no_end_mark_between_them_are_not_taken_for_one() {
    let record = iso('a', &[b"24510\x1FaT"]);
    let input = [&record[..record.len() - 1], &record].concat();
    assert!(assert_edit(ADD, &input, &input).stderr.contains("goes on after its last field"));
}

#[test]
fn an_error_names_the_record_and_the_field() {
    let input = [iso(' ', &[b"300  \x1Fa7"]), iso(' ', &[b"300  \x1Faxii"])].concat();
    for (script, error) in [
        ("INT n = ADD(:300$a, 1)", "record 2, field 300: expected a whole number"),
        (r#"IF &P3 = 2 THEN :500 = "☃" END IF"#, "record 2: the field 500 has \"☃\", which MARC-8"),
        (r#":LDR = "short""#, "record 1: the field LDR must have 24"),
    ] {
        let (output, written) = edit(script, &input);
        assert!(output.status == 1 && output.stderr.contains(error), "{output:?}");
        assert_eq!(written, b"");
    }
}

#[test]
fn damaged_records_fail_a_run_on_request() {
    let sound = "000000001 001   L 1\n";
    let damaged = format!("{sound}stray\n");
    assert_eq!(edit("", &damaged).0.status, 0);
    assert_eq!(edit_with("", sound, &["--fail-on-damaged"]).0.status, 0);
    let (output, written) = edit_with("", &damaged, &["--fail-on-damaged"]);
    assert_eq!((output.status, written), (1, damaged.into_bytes()));
}

#[test]
fn a_test_case_can_ask_to_fail_on_damage() {
    let test =
        "script = 'a.alephino'\n[[case]]\nrecords = 'in'\nfail_on_damaged = true\nexit = 1\n";
    let folder = Folder::with(&[
        ("a.alephino", "PROC CHECK END PROC"),
        ("in", "000000001 001   L 1\nstray\n"),
        ("a.test.toml", test),
    ]);
    let output = folder.kruffy(&["test", "a.test.toml"]);
    assert_eq!(output.status, 0, "{output:?}");
}
