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
fn a_sound_record_after_one_with_no_end_mark_is_read() {
    let record = iso('a', &[b"24510\x1FaT"]);
    let edited = iso('a', &[b"24510\x1FaT", b"500  \x1Faseen"]);
    let unended = &record[..record.len() - 1];
    let overlong = [b"00087", &unended[5..]].concat();
    let faults: [(&[u8], &str); 5] = [
        (unended, "it lacks the mark that ends it"),
        (&unended.repeat(2), "3 read, 1 changed, 0 with messages, 2 damaged"),
        (&record[..30], "it is cut short"),
        (&overlong, "it is cut short"),
        (b"junk", "it has no leader"),
    ];
    for (damaged, reason) in faults {
        let (before, after): (&[u8], &[u8]) =
            if damaged == b"junk" { (&record, &edited) } else { (b"", b"") };
        let input = [before, damaged, &record].concat();
        let output = assert_edit(ADD, input, [after, damaged, &edited].concat());
        assert!(output.stderr.contains(reason), "{output:?}");
    }
}

#[test]
fn a_mab2_record_after_one_with_no_end_mark_is_read() {
    let unended = "00031nM2.01200024      h331 T\x1E";
    let output = assert_edit(
        r#":331 = "Tea""#,
        format!("{unended}{unended}\x1D"),
        format!("{unended}00033nM2.01200024      h331 Tea\x1E\x1D"),
    );
    assert!(output.stderr.contains("2 read, 1 changed, 0 with messages, 1 damaged"));
}

#[test]
fn bytes_that_are_in_no_field_are_kept_through_an_edit() {
    assert_edit(
        r#":001 = "" :245$a = "Tea""#,
        "00065nam a2200049   4500001000200001245000600005\x1EV1\x1EWX10\x1FaT\x1EYZ\x1EZ\x1D",
        "00053nam a2200037   4500245000800003\x1EVWX10\x1FaTea\x1EYZ\x1EZ\x1D",
    );
}

#[test]
fn a_doubled_subfield_mark_is_no_part_of_a_value() {
    let script = r#":245$a = CONCAT(:245$a, "!") :245$b = CONCAT(:245$b, "?")"#;
    assert_edit(
        script,
        iso('a', &[b"24510\x1Faa\x1F\x1Fbb\x1F"]),
        iso('a', &[b"24510\x1Faa!\x1F\x1Fbb?\x1F"]),
    );
    assert_edit(script, "000000001 245   L $$aa$$$$bb\n", "000000001 245   L $$aa!$$$$bb?\n");
}

#[test]
fn a_control_field_takes_no_subfields() {
    let inputs = [
        iso('a', &[b"001abc", b"24510\x1FaT"]),
        b"000000001 001   L abc\n000000001 245   L $$aT\n".to_vec(),
        b"<record><controlfield tag='001'>abc</controlfield>\
          <datafield tag='245'><subfield code='a'>T</subfield></datafield></record>"
            .to_vec(),
    ];
    for input in inputs {
        for script in [":005 = :245", ":001 = :245", r#":001$a = "x""#, r#":009$a = "x""#] {
            let (output, _) = edit(script, &input);
            assert!(
                output.status == 1 && output.stderr.contains("is a control field"),
                "{output:?}"
            );
        }
    }
}

#[test]
fn a_record_that_has_subfields_under_00x_may_get_more() {
    assert_edit(
        r#":001$b = "y" :004$r = "n""#,
        iso('a', &[b"00100\x1Fax"]),
        iso('a', &[b"00100\x1Fax\x1Fby", b"004  \x1Frn"]),
    );
}

#[test]
fn a_leader_cannot_be_made_to_describe_another_layout() {
    let sound = iso('a', &[b"24510\x1FaT"]);
    for position in [10, 11, 20, 21, 22, 23] {
        let rest = position + 2;
        let script =
            format!(":LDR = CONCAT(CONCAT(SUBSTR(:LDR, 1, {position}), 3), SUBSTR(:LDR, {rest}))");
        let (output, written) = edit(&script, &sound);
        assert!(output.stderr.contains(&format!("at position {position}, ")), "{output:?}");
        assert_eq!((output.status, written), (1, Vec::new()));
    }
}

#[test]
fn a_leader_that_omits_its_layout_can_be_put_right() {
    let sound = iso('a', &[b"24510\x1FaT"]);
    let input = [&b"00044nam a  00037       "[..], &sound[24..]].concat();
    assert_edit(r#":LDR = "00000nam a2200000   4500""#, input, sound);
}

#[test]
fn each_sequential_record_that_loses_its_last_field_is_reported() {
    let kept = "000000002 100   L $$aN\n";
    let input = format!("000000001 245   L $$aa\n{kept}000000003 245   L $$ab\n");
    let output = assert_edit(r#":245$a = """#, input, kept);
    let reports = [1, 2, 3].map(|it| output.stderr.contains(&format!("record {it} has no field")));
    assert_eq!(reports, [true, false, true], "{output:?}");
}

#[test]
fn an_index_beyond_the_end_adds_the_next_field_or_subfield() {
    assert_edit(
        r#":500.9$a = "b" :500$a.7 = "c""#,
        "000000001 500   L $$aa\n",
        "000000001 500   L $$aa$$ac\n000000001 500   L $$ab\n",
    );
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
