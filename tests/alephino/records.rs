//! Records in and out.

use kruffy_test_support::Folder;

use crate::{edit, edit_with};

const EDIT: &str =
    "PROC COMPL IF &P3 = 2 THEN :245$a = CONCAT(:245$a, \"&\") :100$b = \"n\" END IF END PROC";
/// Worked out by hand: a leader of 24, one entry of 12 and its end, a field of 6, and the end.
const ISO: &str = "00044nam a2200037   4500245000600000\x1e10\x1faT\x1e\x1d";
const ISO_EDITED: &str =
    "00063nam a2200049   4500100000600000245000700006\x1e  \x1fbn\x1e10\x1faT&\x1e\x1d";

#[test]
fn only_the_changed_record_is_written_anew_in_every_format() {
    let xml = |inside: &str| {
        format!("<m:record xmlns:m='http://www.loc.gov/MARC21/slim'>{inside}</m:record>")
    };
    let field = |tag, indicator, code, text| {
        format!(
            "<m:datafield tag=\"{tag}\" ind1=\"{indicator}\" ind2=\" \"><m:subfield code=\"{code}\">{text}</m:subfield></m:datafield>"
        )
    };
    let old_xml = xml(&field(245, 1.to_string(), 'a', "T"));
    let new_xml = xml(&format!(
        "{}{}",
        field(100, " ".into(), 'b', "n"),
        field(245, "1".into(), 'a', "T&amp;")
    ));
    for (first, second, edited) in [
        (ISO, ISO, ISO_EDITED),
        (
            "000000001 24510 L $$aT\r\n",
            "000000002 24510 L $$aT\r\n",
            "000000002 100   L $$bn\r\n000000002 24510 L $$aT&\r\n",
        ),
        ("### L\n245 \x1faT\n\n", "### L\n245 \x1faT\n", "### L\n100 \x1fbn\n245 \x1faT&\n"),
        (
            "00025nM2.01200024      h\x1d",
            "\n00033nM2.01200024      h245 \x1faT\x1e\x1d",
            "\n00042nM2.01200024      h100 \x1fbn\x1e245 \x1faT&\x1e\x1d",
        ),
        (&old_xml, &old_xml, &new_xml),
        ("### L\r245 \x1faT\r", "### L\r245 \x1faT\r\x1a", "### L\r100 \x1fbn\r245 \x1faT&\r\x1a"),
        (
            "<datensatz typ='h'><feld nr='001' ind=' '>1</feld></datensatz>",
            "<datensatz typ='h'><feld nr='245' ind='a'><ns>A</ns><uf code='a'>T</uf></feld></datensatz>",
            "<datensatz typ='h'><feld nr=\"100\" ind=\" \"><uf code=\"b\">n</uf></feld>\
             <feld nr='245' ind='a'><ns>A</ns><uf code='a'>T&amp;</uf></feld></datensatz>",
        ),
    ] {
        let folder = Folder::with(&[("a.alephino", EDIT), ("in", &format!("{first}{second}"))]);
        assert!(
            folder
                .kruffy(&["run", "a.alephino", "--records", "in", "--out", "in", "--diff"])
                .stdout
                .contains("$aT&\n")
        );
        let output = folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", "in"]);
        assert_eq!(
            String::from_utf8(folder.read("in")).unwrap(),
            format!("{first}{edited}"),
            "{output:?}"
        );
    }
}

#[test]
fn a_damaged_record_is_kept_and_a_field_that_is_too_long_spares_the_output() {
    let input = format!("{}{ISO}", ISO.replace("0006", "0009"));
    let folder = Folder::with(&[
        ("a.alephino", EDIT),
        ("long.alephino", "PROC a :500 = LPAD(1, 10000, 1) END PROC"),
        ("in", &input),
    ]);
    assert!(
        folder
            .kruffy(&["run", "long.alephino", "--records", "in", "--out", "in"])
            .stderr
            .contains("ISO 2709 allows 9998")
    );
    assert!(
        folder
            .kruffy(&["run", "a.alephino", "--records", "in", "--out", "in"])
            .stderr
            .contains("record 1, at byte 0, is damaged")
    );
    assert_eq!(folder.read("in"), input.replace(ISO, ISO_EDITED).as_bytes());
}

#[test]
fn a_file_keeps_its_encoding() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let latin = |title: &[u8]| {
        let head =
            b"<?xml version='1.0' encoding='ISO-8859-1'?><record>\n<controlfield tag=\"001\">";
        [head, title, b"</controlfield>\n</record>"].concat()
    };
    let cases = [
        (utf16("\u{FEFF}000000001 001   L é\r\n"), utf16("\u{FEFF}000000001 001   L é1Ł\r\n")),
        (latin(b"\xE9"), latin(b"\xE91&#321;")),
    ];
    for (input, edited) in cases {
        let script = r#"PROC a IF :001 = "é" THEN :001 = "é1Ł" END IF END PROC"#;
        let folder = Folder::with(&[("a.alephino", script)]);
        folder.write("in", input);
        let output = folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", "out"]);
        assert_eq!(folder.read("out"), edited, "{output:?}");
    }
}

#[test]
fn a_new_output_can_be_written_again_and_a_read_only_one_is_spared() {
    let folder = Folder::with(&[("a.alephino", EDIT), ("in", ISO)]);
    let mut permissions = folder.path().join("in").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path().join("in"), permissions).unwrap();
    let run = |out| folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", out]);
    assert_eq!([run("out").status, run("out").status], [0, 0]);
    assert!(run("in").stderr.contains("cannot write in: it is read-only"));
}

#[test]
fn a_value_reads_back_as_it_was_set_or_is_refused() {
    let run = |statements: &str, input: &str| {
        let script = format!("PROC a {statements} END PROC");
        let folder = Folder::with(&[("a.alephino", &script), ("in", input)]);
        let output = folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", "in"]);
        output.stdout + &output.stderr + &String::from_utf8(folder.read("in")).unwrap()
    };
    let sequential = "000000001 001   L x\n";
    let price = r#":245$a = "5$" :245$b = "x" MESSAGE "1" + :245$a + :245$b"#;
    assert!(run(price, sequential).starts_with("record 1: 1 5$ x\n"));
    assert!(run(r#":245$a = "p$$bq""#, sequential).contains("cannot hold the mark"));
    let xml = run(r#":500 = "note""#, "<record><leader/></record>");
    assert!(xml.contains(r#"<subfield code="a">note</subfield></datafield>"#), "{xml}");
}

#[test]
fn a_mistyped_first_line_damages_its_own_record() {
    let input = "\
000000001 24500 L $$aTides
000000002 020 L $$a0306406152
000000002 24500 L $$aHarbours
";
    let (output, written) = edit(":245$a = \"New\"", input);
    assert!(output.stderr.contains("record 2"), "{output:?}");
    assert_eq!(String::from_utf8(written).unwrap(), input.replace("Tides", "New"));
}

#[test]
fn a_note_says_that_a_diff_writes_nothing() {
    let (output, written) = edit_with("", "000000001 24500 L $$aTides\n", &["--diff"]);
    assert!(output.stderr.contains("with `--diff`, nothing is written to `--out`"), "{output:?}");
    assert!(written.is_empty());
}
