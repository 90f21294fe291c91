//! Errors that are not the script's.

use kruffy_test_support::Folder;

use crate::{edit, iso};

#[test]
fn unreadable_input_is_not_put_down_to_the_script() {
    let (output, _) = edit("", "{}");
    assert!(output.stderr.starts_with("error: cannot read in: it seems to be JSON"), "{output:?}");
    assert_eq!((output.status, output.stderr.lines().count()), (1, 1));
}

#[test]
fn a_record_that_cannot_be_written_is_named_with_its_file_and_field() {
    let (output, written) = edit(r#":500 = "☃""#, iso(' ', &[b"0011"]));
    assert!(output.stderr.starts_with("error: in, record 1: the field 500 has"), "{output:?}");
    assert_eq!((output.status, output.stderr.lines().count(), written), (1, 1, Vec::new()));
}

const RECORD: &str = "000000001 001   L 1\n";

fn folder() -> Folder {
    let script = r#"PROC a :001 = "x" MESSAGE "1" + &P1 END PROC"#;
    Folder::with(&[("s.alephino", script), ("a", RECORD), ("b", RECORD), ("c", RECORD)])
}

#[test]
fn an_argument_that_names_a_file_of_records_is_refused() {
    let folder = folder();
    for rest in [&["--records", "a", "--out", "b", "c"][..], &["--records", "b", "c"], &["c"]] {
        let output = folder.kruffy(&[&["run", "s.alephino"], rest].concat());
        assert!(output.stderr.contains("the argument c is a file of records"), "{output:?}");
        assert_eq!((output.status, output.stdout.as_str()), (1, ""));
        assert_eq!(folder.read("b"), RECORD.as_bytes());
    }
}

#[test]
fn an_argument_may_name_another_kind_of_file() {
    let output = folder().kruffy(&["run", "s.alephino", "--records", "a", "s.alephino"]);
    assert_eq!(output.stdout, "record 1: 1 s.alephino\n");
}
