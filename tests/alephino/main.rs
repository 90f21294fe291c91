//! Alephino scripts, run by the real binary.

use kruffy_test_support::Folder;

const EDIT: &str =
    "PROC COMPL IF &P3 = 2 THEN :245$a = CONCAT(:245$a, \"&\") :100$b = \"n\" END IF END PROC";
/// Worked out by hand: a leader of 24, one entry of 12 and its end, a field of 6, and the end.
const ISO: &str = "00044nam a2200037   4500245000600000\x1e10\x1faT\x1e\x1d";
const ISO_EDITED: &str =
    "00063nam a2200049   4500100000600000245000700006\x1e  \x1fbn\x1e10\x1faT&\x1e\x1d";

#[test]
fn functions() {
    let calls = [
        ("BEGSTR(s, {\"x\", \"Le\"})", "Le"),
        ("ENDSTR(s, \"]\")", "]"),
        ("INSTR(s, {\"[\", \"(\"}, {\"]\", \")\"})", "bleu"),
        ("INSTR(s, {\"[\", \"é\"})", "é"),
        ("LEFT(s, \" \")", "Le"),
        ("RIGHT(s, \"[\")", "1]"),
        ("SUBSTR(s, 7, 2)", "é "),
        ("DELSTR(s, \" (\", \"]\")", "Le café"),
        ("LOWER(\"ÀB\")", "Àb"),
        ("REPLACE(\"abc\", {\"a\", \"b\"}, {\"b\", \"a\"})", "bac"),
        ("INITCAP(\"éA\")", "éa"),
        ("LPAD(5, 3, 0)", "005"),
        ("RPAD(s, 2, \"x\")", "Le café (bleu) [1]"),
        ("LTRIM(\"0x07\", {\"0\", \"x\"})", "7"),
        ("RTRIM(\"a  \")", "a"),
        ("DIV(SUB(ADD(1, 2), 10), MUL(1, 2))", "-3"),
        ("DATE(\"YYDDD\")", "00001"),
        ("TIME(\"HH.MM\")", "12.00"),
        ("CHKFLD(\"0-8044-2957-X\", \"ISBN\")", ""),
        ("CHKFLD(\"9780804429574\", \"ISBN\")", "2"),
        ("CHKFLD(\"979-0-0000-0000-1\", \"ISMN\")", ""),
        ("CHKFLD(\"0000-006X\", \"ISSN\")", ""),
        ("CHKFLD(\"19000229\", \"DATE\")", "2"),
        ("CHKFLD(\"1900\", \"DATE\")", "1"),
    ];
    let messages: String = calls.iter().map(|it| format!("MESSAGE \"1\" + {}\n", it.0)).collect();
    let folder = Folder::with(&[(
        "a.alephino",
        &format!("PROC CHECK STRING s = \"Le café (bleu) [1]\"\n{messages}END PROC"),
    )]);
    let output = folder.kruffy(&["run", "a.alephino", "--format", "json", "--clock", "virtual"]);
    let parts: Vec<_> = output
        .stdout
        .lines()
        .map(|line| line.parse::<serde_json::Value>().unwrap()["parts"][0].take())
        .collect();
    assert_eq!(parts, calls.map(|it| it.1), "{}", output.stderr);
}

#[test]
fn only_the_changed_record_is_written_anew_in_every_format() {
    let xml = |inside: &str| format!("<m:record xmlns:m='u'>{inside}</m:record>");
    let field = |tag, indicator, code, text| {
        format!(
            "<m:datafield tag=\"{tag}\" ind1=\"{indicator}\" ind2=\" \"><m:subfield code=\"{code}\">{text}</m:subfield></m:datafield>"
        )
    };
    let (old_xml, new_xml) = (
        xml(&field(245, 1.to_string(), 'a', "T")),
        xml(&format!(
            "\n{}\n{}\n",
            field(100, " ".into(), 'b', "n"),
            field(245, "1".into(), 'a', "T&amp;")
        )),
    );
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
fn a_field_check_runs_for_each_field_and_messages_have_texts() {
    let files = [
        ("marcfield.txt", "PROC CHECK020 MESSAGE :020 \"7\" + &P4 END PROC"),
        ("message.eng", "7 saw %s here"),
        ("in", "000000001 020   L a\n000000001 020   L b\n"),
    ];
    let output = Folder::with(&files).kruffy(&[
        "run",
        "marcfield.txt",
        "--records",
        "in",
        "--fail-on-message",
    ]);
    assert_eq!(
        (output.status, output.stdout.as_str()),
        (1, "record 1, field 020: 7 saw a here\nrecord 1, field 020: 7 saw b here\n")
    );
}
