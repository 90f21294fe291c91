//! MARCXML and MABxml.

use crate::{assert_edit, edit, edit_with};

const ADD: &str = r#":500$a = "geprüft""#;
const SHOW: &str = r#"MESSAGE "1" + :245$a"#;
const MARC: &str = r#"xmlns="http://www.loc.gov/MARC21/slim""#;
const TITLE: &str =
    r#"<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Tides</subfield></datafield>"#;
const ADDED: &str =
    r#"<datafield tag="500" ind1=" " ind2=" "><subfield code="a">geprüft</subfield></datafield>"#;

/// `NEW` marks each place where the added field must appear.
#[track_caller]
fn assert_added(document: &str) {
    let output = assert_edit(ADD, document.replace("NEW", ""), document.replace("NEW", ADDED));
    let count = document.matches("NEW").count();
    let summary = format!("{count} read, {count} changed, 0 with messages, 0 damaged");
    assert!(output.stderr.contains(&summary), "{output:?}");
}

#[test]
fn white_space_may_stand_inside_tags() {
    assert_added(&format!(
        "<collection {MARC}><record\r\n\tid='a>b'>{TITLE}NEW</record\n></collection>"
    ));
}

#[test]
fn the_records_of_a_harvest_are_those_inside_its_envelopes() {
    assert_added(&format!(
        r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>
          <record><header status="deleted"><identifier>a</identifier></header></record>
          <record><header/><metadata><record {MARC}>{TITLE}NEW</record></metadata></record>
          <record><header/><metadata><record>{TITLE}NEW</record></metadata><about/></record>
        </ListRecords></OAI-PMH>"#
    ));
}

#[test]
fn the_records_of_an_sru_response_may_have_no_namespace() {
    assert_added(&format!(
        r#"<s:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/"><s:records><s:record>
          <s:recordData><record>{TITLE}NEW</record></s:recordData>
        </s:record></s:records></s:searchRetrieveResponse>"#
    ));
}

#[test]
fn what_only_looks_like_a_record_is_left_alone() {
    assert_added(&format!(
        "<collection {MARC}>
          <!-- <record>{TITLE}</record> -->
          <![CDATA[<record>{TITLE}</record>]]>
          <record xmlns='urn:other'>{TITLE}</record>
          <record>{TITLE}NEW<!-- </record> --><datafield xmlns='urn:other' tag='500'/></record>
        </collection>"
    ));
}

#[test]
fn only_what_has_changed_is_written_anew() {
    let before = "<m:record xmlns:m='http://www.loc.gov/MARC21/slim' xmlns:x='urn:x'>
  <m:controlfield tag='FMT' id='c'>BK</m:controlfield>
  <!-- checked -->
  <m:datafield tag='245' ind1='1' ind2='0' x:src='gnd'>
    <m:subfield code='a' x:n='1'>Caf&#233; /</m:subfield>
    <x:note>mine</x:note>
    <m:subfield code='b'>gone</m:subfield>
    <m:subfield code='c'><![CDATA[A & B]]></m:subfield>
  </m:datafield>
  <m:datafield tag='650' ind1=' ' ind2='0'><m:subfield code='a'>Gone</m:subfield></m:datafield>
  <x:holding>shelf 4</x:holding>
</m:record>";
    let after = r#"<m:record xmlns:m='http://www.loc.gov/MARC21/slim' xmlns:x='urn:x'>
  <m:controlfield tag='FMT' id='c'>SE</m:controlfield>
  <!-- checked -->
  <m:datafield tag='245' ind1='1' ind2='0' x:src='gnd'>
    <m:subfield code='a' x:n='1'>Caf&#233;</m:subfield>
    <x:note>mine</x:note>
    <m:subfield code='c'><![CDATA[A & B]]></m:subfield>
    <m:subfield code="h">&lt;1&gt;</m:subfield>
  </m:datafield>
  <m:datafield tag="500" ind1=" " ind2=" "><m:subfield code="a">A &amp; B</m:subfield></m:datafield>
  <x:holding>shelf 4</x:holding>
</m:record>"#;
    let script = r#":FMT = "SE" :245$a = RTRIM(:245$a, {" ", "/"}) :245$b = "" :245$h = "<1>"
        :500 = :245$c :650 = """#;
    assert_edit(script, before, after);
}

#[test]
fn a_malformed_record_is_kept_and_the_next_is_read() {
    for (broken, reason) in [
        (TITLE.replace("Tides", "A & B"), "in the field 245"),
        (TITLE.replace("Tides", "&nbsp;"), "in the field 245, `&nbsp;`"),
        (TITLE.replace("Tides", "\x1B"), "in the field 245, it has a control character"),
        (TITLE.replace("</subfield>", ""), "in the field 245"),
        (TITLE.replace("tag=\"245\"", ""), "has no tag"),
    ] {
        let document = format!(
            "<collection><record {MARC}>{broken}</record><record>{TITLE}NEW</record></collection>"
        );
        let output = assert_edit(ADD, document.replace("NEW", ""), document.replace("NEW", ADDED));
        assert!(output.stderr.contains("record 1, at byte 12, is damaged"), "{output:?}");
        assert!(output.stderr.contains(reason), "{output:?}");
    }
}

#[test]
fn a_file_that_is_cut_short_has_one_damaged_record() {
    for rest in ["", "<rec", "<record><leader>0"] {
        let input = format!("<collection {MARC}><record>{TITLE}</record>{rest}");
        let output = assert_edit(SHOW, &input, &input);
        assert!(
            output.stderr.contains("2 read, 0 changed, 1 with messages, 1 damaged"),
            "{output:?}"
        );
    }
}

#[test]
fn a_large_file_is_read_across_its_buffers() {
    let record = format!("<!-- é --><record><!-- é -->{TITLE}NEW</record>\n");
    assert_added(&format!("<collection {MARC}>{}</collection>", record.repeat(3000)));
}

#[test]
fn a_collection_may_be_empty() {
    assert_added(&format!("<collection {MARC}>\n</collection>"));
}

#[test]
fn a_new_letter_that_the_declared_encoding_lacks_is_a_reference() {
    for (encoding, written) in [("US-ASCII", &b"&#252;&#8364;"[..]), ("ISO-8859-1", b"\xFC&#8364;")]
    {
        let start = format!("<?xml version='1.0' encoding='{encoding}'?><record><leader>");
        let document = |text: &[u8]| [start.as_bytes(), text, b"</leader></record>"].concat();
        assert_edit(r#":LDR = "ü€""#, document(b"x"), document(written));
    }
}

#[test]
fn iso_8859_has_control_characters_where_windows_has_letters() {
    for encoding in ["ISO-8859-1", "ISO-8859-9"] {
        let start = format!("<?xml version='1.0' encoding='{encoding}'?><record><leader>");
        let document = |text: &[u8]| [start.as_bytes(), text, b"</leader></record>"].concat();
        let script = ":LDR = CONCAT(:LDR, LEFT(:LDR, \"\u{9C}\"))";
        let text = b"\x98Der\x9C \xF0\x80";
        assert_edit(script, document(text), document(&[text, &text[..4]].concat()));
    }
}

#[test]
fn a_wrong_declaration_can_be_overruled() {
    let input = b"<?xml version='1.0' encoding='UTF-8'?><record><leader>\xFC</leader></record>";
    let script = r#"MESSAGE "1" + :LDR"#;
    assert!(edit(script, input).0.stderr.contains("in the field LDR, it is not in UTF-8"));
    assert_eq!(edit_with(script, input, &["--encoding", "latin-1"]).0.stdout, "record 1: 1 ü\n");
}
