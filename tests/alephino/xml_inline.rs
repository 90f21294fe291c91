//! Values with inline elements, references and MAB's signs.

use crate::assert_edit;

/// `change` is an expression over `s`, the value of a field in MABxml.
#[track_caller]
fn assert_changed(change: &str, before: &str, after: &str) {
    let script = format!("STRING s = :331\n:331 = {change}");
    let record = |text| format!("<datensatz><feld nr='331' ind=' '>{text}</feld></datensatz>");
    assert_edit(&script, record(before), record(after));
}

#[test]
fn text_added_at_the_ends_stays_outside_inline_elements() {
    let brackets = r#"CONCAT(CONCAT("[", s), "]")"#;
    assert_changed(brackets, "a <stw>b</stw> c", "[a <stw>b</stw> c]");
    assert_changed(brackets, "<stw><i>b</i></stw>", "[<stw><i>b</i></stw>]");
    assert_changed(brackets, "<ns>Der</ns> <stw>W</stw>", "[<ns>Der</ns> <stw>W</stw>]");
}

#[test]
fn a_subfield_keeps_its_inline_elements() {
    let record = |text| {
        format!(
            "<record><datafield tag='245'><subfield code='a'>{text}</subfield></datafield></record>"
        )
    };
    assert_edit(
        r#":245$a = CONCAT(CONCAT("[", REPLACE(:245$a, " ", "_")), "]")"#,
        record("<i>a</i> b &#233; <i>c</i>"),
        record("[<i>a</i>_b_&#233;_<i>c</i>]"),
    );
}

#[test]
fn a_changed_word_stays_in_its_element() {
    let before = "<ns>Die</ns> <stw>Welt</stw> Werk /";
    for (change, after) in [
        (r#"RTRIM(s, {" ", "/"})"#, "<ns>Die</ns> <stw>Welt</stw> Werk"),
        ("UPPER(s)", "<ns>DIE</ns> <stw>WELT</stw> WERK /"),
        (r#"REPLACE(s, "Welt", "Erde")"#, "<ns>Die</ns> <stw>Erde</stw> Werk /"),
        (r#"REPLACE(s, "Welt", "Welten")"#, "<ns>Die</ns> <stw>Welten</stw> Werk /"),
        (r#"DELSTR(s, "Welt ")"#, "<ns>Die</ns> <stw></stw>Werk /"),
    ] {
        assert_changed(change, before, after);
    }
}

#[test]
fn untouched_signs_keep_their_spelling() {
    for text in ["a ‡ b<tf/>c<tf></tf>", "&#152;Die&#156; b", "\u{98}Die\u{9C}\r\nb"] {
        assert_changed(r#"CONCAT(s, "‡")"#, text, &format!("{text}<tf/>"));
    }
}

#[test]
fn a_deleted_sign_takes_both_its_tags_along() {
    assert_changed(r#"DELSTR(s, "‡")"#, "a<tf></tf>b", "ab");
    assert_changed("DELSTR(s, \"\u{9C}\")", "<ns>Die</ns> See", "\u{98}Die See");
}

#[test]
fn new_signs_for_non_sorting_text_are_tags_where_they_nest() {
    let mark = "REPLACE(s, \"Die See\", \"\u{98}Die See\u{9C}\")";
    assert_changed(mark, "Die See <stw>x</stw>", "<ns>Die See</ns> <stw>x</stw>");
    assert_changed(mark, "Die <stw>See x</stw>", "\u{98}Die <stw>See\u{9C} x</stw>");
}
