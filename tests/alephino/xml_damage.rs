//! Broken XML hides no record.

use crate::{assert_edit, edit};

const MARC: &str = r#"xmlns="http://www.loc.gov/MARC21/slim""#;
const CHANGE: &str = r#":001 = "new""#;
const FIELDS: &str = r#"<leader>x</leader><controlfield tag="001">1</controlfield>"#;
const SOUND: &str = r#"<record><controlfield tag="001">old</controlfield></record>"#;

/// The document's sound records are changed, and `count` others are damaged.
#[track_caller]
fn assert_damaged(document: &str, count: usize, reason: &str) {
    let output = assert_edit(CHANGE, document, document.replace(">old<", ">new<"));
    assert!(output.stderr.contains(&format!(" {count} damaged")), "{output:?}");
    assert_eq!(output.stderr.matches(reason).count(), count, "{output:?}");
}

/// With two faults, the second could seem to close what the first has opened.
#[track_caller]
fn assert_found_once_and_twice(broken: &str, reason: &str) {
    for count in [1, 2] {
        let records = format!("{broken}{SOUND}").repeat(count);
        assert_damaged(&format!("<collection {MARC}>{records}</collection>"), count, reason);
    }
}

#[test]
fn a_record_with_no_start_tag_is_damaged() {
    for (start, end) in [("", "</record>"), ("", ""), ("<recrd>", "</record>"), ("<r>", "</r>")] {
        assert_found_once_and_twice(&format!("{start}{FIELDS}{end}"), "its start tag is missing");
    }
}

#[test]
fn misspelt_start_tags_do_not_add_up_to_deep_nesting() {
    let records = format!("<recrd>{FIELDS}</record>").repeat(1100);
    assert_damaged(&format!("<collection {MARC}>{records}{SOUND}</collection>"), 1100, "misspelt");
}

#[test]
fn a_tag_that_is_not_closed_damages_only_its_record() {
    for broken in [
        format!("<record{FIELDS}</record>"),
        format!("<record id=\"x>{FIELDS}</record>"),
        format!("<record>{FIELDS}</record"),
        format!("<record>{}</record>", FIELDS.replace("001\"", "001")),
    ] {
        assert_found_once_and_twice(&broken, "a tag or a quote is not closed");
    }
}

#[test]
fn a_comment_that_is_not_closed_hides_no_record() {
    assert_found_once_and_twice("<!-- oops", "a comment is not closed");
    assert_found_once_and_twice(&format!("<record>{FIELDS}<!-- oops</record>"), "not closed");
    let closed_later = format!("<collection {MARC}><!-- oops{SOUND}<!-- fine --></collection>");
    assert_damaged(&closed_later, 1, "a comment is not closed");
}

#[test]
fn a_cdata_section_that_is_not_closed_hides_no_record() {
    let broken = "<record><leader><![CDATA[x</leader></record>";
    let closed = SOUND.replace("</record>", "<leader><![CDATA[x]]></leader></record>");
    let document = format!("<collection {MARC}>{broken}{SOUND}{closed}</collection>");
    assert_damaged(&document, 1, "a CDATA section is not closed");
}

fn sru(records: &[&str]) -> String {
    let wrap = |it: &&str| format!("<record><recordData>{it}</recordData></record>");
    let records: String = records.iter().map(wrap).collect();
    let root = "searchRetrieveResponse";
    format!("<{root} xmlns='http://www.loc.gov/zing/srw/'><records>{records}</records></{root}>")
}

#[test]
fn a_record_that_is_packed_as_a_string_is_reported() {
    let record = format!("<record>{FIELDS}</record>");
    let escaped = record.replace('<', "&lt;");
    let document = sru(&[&escaped, SOUND, &format!("\n<![CDATA[{record}]]>"), "&lt;dc/>"]);
    assert_damaged(&document, 2, "packed as a string");

    let (output, _) = edit(CHANGE, sru(&[&escaped]));
    let cause = "an SRU response whose records are packed as strings";
    assert!(output.status == 1 && output.stderr.contains(cause), "{output:?}");
}
