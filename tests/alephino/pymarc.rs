//! ISO 2709 as pymarc, which we did not write, makes and reads it.

use kruffy_test_support::{Folder, python_with, root};

fn pymarc(folder: &Folder, job: &str) -> Option<String> {
    let mut python = python_with("pymarc")?;
    python.arg(root().join("tests/alephino/with_pymarc.py")).arg(job).env("PYTHONUTF8", "1");
    let output = python.current_dir(folder.path()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    Some(String::from_utf8(output.stdout).unwrap())
}

#[test]
fn an_edited_file_reads_whole_in_utf8_and_marc8() {
    let script =
        r#"PROC a :245$a = CONCAT(:245$a, " Łódź мир αβ H₂O") :100$a = "Ø" :500 = "" END PROC"#;
    let folder = Folder::with(&[("a.alephino", script)]);
    let Some(_) = pymarc(&folder, "write") else { return };
    assert_eq!(folder.kruffy(&["run", "a.alephino", "--records", "in", "--out", "out"]).status, 0);
    let record = "=100  \\\\$aØ\n=245  10$aCafé Łódź мир αβ H₂O\n";
    assert_eq!(pymarc(&folder, "read").unwrap(), record.repeat(2));
}

#[test]
fn every_one_byte_code_of_marc8_reads_as_in_pymarc() {
    let folder = Folder::with(&[("a.alephino", r#"PROC a MESSAGE "1" + :245$a END PROC"#)]);
    let Some(theirs) = pymarc(&folder, "codes") else { return };
    let output = folder.kruffy(&["run", "a.alephino", "--records", "in", "--format", "json"]);
    let part = |line: &str| line.parse::<serde_json::Value>().unwrap()["parts"][0].take();
    let ours: Vec<_> = output.stdout.lines().map(part).collect();
    assert!(ours.len() > 500, "{}", output.stderr);
    assert_eq!(ours, theirs.lines().collect::<Vec<_>>());
}
