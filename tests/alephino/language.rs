//! Statements, addresses and functions.

use kruffy_test_support::Folder;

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
        ("UPPER(s)", "LE CAFé (BLEU) [1]"),
        ("CONCAT(\"a\", NL)", "a\n"),
        ("SUBSTR(s, 16)", "[1]"),
        ("DELSTR(s, {\"e\", \" \"})", "Lcafé(blu)[1]"),
        ("RPAD(\"a\", 4, \"xy\")", "axyx"),
        ("MULT(6, 7)", "42"),
        ("DATE(\"DD.MM.YYYY\")", "01.01.2000"),
        ("DATE(\"MM/DD/YY\")", "01/01/00"),
        ("TIME(\"HH:MM:SS\")", "12:00:00"),
        // 9+21+8+0+8+0+4+12+2+27+5+21 is 117, which 3 brings to 120.
        ("CHKFLD(\"978-0-8044-2957-3\", \"ISBN\")", ""),
        // The M counts as 3: 9+1+6+3+12+5+18+7+24 is 85, which 5 brings to 90.
        ("CHKFLD(\"M-1234-5678-5\", \"ISMN\")", ""),
        ("CHKFLD(\"M-1234-5678-6\", \"ISMN\")", "2"),
        ("CHKFLD(\"0000-0061\", \"ISSN\")", "2"),
        ("CHKFLD(\"20000229\", \"DATE\")", ""),
        ("DATE(\"YYDDD\")", "00001"),
        ("TIME(\"HH.MM\")", "12.00"),
        ("CHKFLD(\"0-8044-2957-X\", \"ISBN\")", ""),
        ("CHKFLD(\"9780804429574\", \"ISBN\")", "2"),
        ("CHKFLD(\"979-0-0000-0000-1\", \"ISMN\")", ""),
        ("CHKFLD(\"0000-006X\", \"ISSN\")", ""),
        ("CHKFLD(\"19000229\", \"DATE\")", "2"),
        ("CHKFLD(\"1900\", \"DATE\")", "1"),
    ];
    for function in kruffy_syntax::Dialect::Alephino.table().functions {
        assert!(calls.iter().any(|it| it.0.contains(function.name)), "{}", function.name);
    }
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

/// The messages of a script on one record, joined by `|`.
fn messages(script: &str) -> String {
    let record = "000000007 7001  L $$aAnn\n000000007 7002  L $$aBo$$eed$$eill\n";
    let output = Folder::with(&[("a.alephino", script), ("in", record)]).kruffy(&[
        "run",
        "a.alephino",
        "M-TIT",
        "clerk",
        "--records",
        "in",
    ]);
    assert_eq!(output.status, 0, "{output:?}");
    output.stdout.replace("record 1: ", "").lines().collect::<Vec<_>>().join("|")
}

#[test]
fn statements() {
    let cases = [
        (r#"MESSAGE "1" + &P1 + &P2 + &P3"#, "1 M-TIT clerk 1"),
        (
            r#"IF 10 > 9 THEN MESSAGE "1" END IF IF "10" > "9" THEN MESSAGE "2" ELSE MESSAGE "3" END IF"#,
            "1|3",
        ),
        (r#"IF 1 = 1 OR 1 # 1 AND 2 <= 1 THEN MESSAGE "1" END IF"#, "1"),
        (r#"INT n WHILE n < 2 n = ADD(n, 1) MESSAGE "1" + n END WHILE"#, "1 1|1 2"),
        (r#"LOOP MESSAGE "1" UNTIL 1 >= 1"#, "1"),
        (
            r#"CHOOSE 5 CASE < 5 MESSAGE "1" CASE > 1 MESSAGE "2" CASE = 5 MESSAGE "3" END CHOOSE"#,
            "2",
        ),
        (r#"STRSET t = {"x", "b"} STRING s = "abc" MESSAGE "1" + RIGHT(s, t)"#, "1 c"),
        (r#"DO (other ("a", 2)) MESSAGE "2" + &P1"#, "1 2 a|2 M-TIT"),
    ];
    for (body, wanted) in cases {
        let script =
            format!("PROC CHECK {body} END PROC PROC other MESSAGE \"1\" + &P2 + &P1 END PROC");
        assert_eq!(messages(&script), wanted, "{body}");
    }
}

#[test]
fn addresses() {
    let script = r#"PROC COMPL INT n = 2
        MESSAGE "1" + :700 + :700.n$a + :700/"2"$e.2 + CONCAT(:700.3, ".")
        :700/"2"$e = "" :700.1 = "" :100/"1"$a = "Cy"
        MESSAGE "2" + :700 + :100/"1"
        END PROC"#;
    assert_eq!(messages(script), "1 $$aAnn Bo ill .|2 $$aBo$$eill $$aCy");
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

#[test]
fn a_part_is_never_read_as_a_place_for_another() {
    let script = r#"PROC a MESSAGE "7" + "100%s" + "b" + "c" END PROC"#;
    let folder = Folder::with(&[("a.alephino", script), ("message.ger", "7 %s und %s")]);
    let output = folder.kruffy(&["run", "a.alephino", "--language", "ger"]);
    assert_eq!(output.stdout, "record 1: 7 100%s und b c\n");
}
