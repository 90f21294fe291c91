//! Records as pymarc and YAZ, which we did not write, make and read them.

use kruffy_test_support::{Folder, binary, program, python_with, root};

fn pymarc(folder: &Folder, job: &str) -> Option<String> {
    let mut python = python_with("pymarc")?;
    python.arg(root().join("tests/alephino/with_pymarc.py")).arg(job).env("PYTHONUTF8", "1");
    let output = python.current_dir(folder.path()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    Some(String::from_utf8(output.stdout).unwrap())
}

#[test]
fn an_edited_file_reads_whole_in_utf8_and_marc8() {
    let script = r#"PROC a :245$a = CONCAT(:245$a, " Łódź мир αβ H₂O 中文 한국") :100$a = "Ø" :500 = "" END PROC"#;
    let folder = Folder::with(&[("a.alephino", script)]);
    let Some(_) = pymarc(&folder, "write") else { return };
    assert_eq!(folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", "out"]).status, 0);
    let record = "=100  \\\\$aØ\n=245  10$aCafé Łódź мир αβ H₂O 中文 한국\n";
    assert_eq!(pymarc(&folder, "read").unwrap(), record.repeat(2));
}

#[test]
fn one_added_field_is_the_only_difference_in_generated_records() {
    let (Some(mut python), Some(_)) = (python_with("pymarc"), program("yaz-marcdump")) else {
        return;
    };
    python.arg("-B").arg(root().join("tests/alephino/added_field.py")).arg(binary());
    let output = python.args(["--seeds", "2"]).env("PYTHONUTF8", "1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(String::from_utf8_lossy(&output.stdout).lines().count() > 40);
}

#[test]
fn every_one_byte_code_of_marc8_reads_as_in_pymarc() {
    assert_read_alike("codes", 500);
}

#[test]
fn every_east_asian_code_reads_as_in_yaz() {
    if program("yaz-iconv").is_some() {
        assert_read_alike("east-asian", 15_000);
    }
}

#[test]
fn every_code_of_iso_5426_reads_as_in_yaz() {
    if program("yaz-iconv").is_some() {
        assert_read_alike("iso-5426", 70);
    }
}

fn assert_read_alike(job: &str, at_least: usize) {
    let folder = Folder::with(&[("a.alephino", r#"PROC a MESSAGE "1" + :245$a END PROC"#)]);
    let Some(theirs) = pymarc(&folder, job) else { return };
    let encoding = if job == "iso-5426" { job } else { "marc-8" };
    let run = ["run", "a.alephino", "--records", "in", "--format", "json", "--encoding", encoding];
    let output = folder.kruffy(&run);
    let part = |line: &str| line.parse::<serde_json::Value>().unwrap()["parts"][0].take();
    let ours: Vec<_> = output.stdout.lines().map(part).collect();
    assert!(ours.len() > at_least, "{}", output.stderr);
    assert_eq!(ours.len(), theirs.lines().count());
    let differences: Vec<_> = ours.iter().zip(theirs.lines()).filter(|it| it.0 != it.1).collect();
    assert!(differences.is_empty(), "{differences:?}");
}
