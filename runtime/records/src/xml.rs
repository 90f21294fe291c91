//! MARCXML and MABxml. Each record is parsed by itself, so a file of any size can be read.

use roxmltree::Node;

use crate::iso2709::is_control;
use crate::record::MARK;
use crate::{Field, Record};

/// MAB's signs that MABxml spells as elements.
const SIGNS: [(char, &str); 3] = [('‡', "<tf/>"), ('\u{98}', "<ns>"), ('\u{9C}', "</ns>")];

pub(crate) fn ends_record(chunk: &[u8]) -> bool {
    let name = chunk
        .rsplit(|&byte| byte == b'<')
        .next()
        .and_then(|tag| tag.strip_prefix(b"/"))
        .unwrap_or_default();
    matches!(name.rsplit(|&byte| byte == b':').next(), Some(b"record>" | b"datensatz>"))
}

/// All up to the end of the record's opening tag, its content, and the name of its element.
fn cut(text: &str) -> Option<(&str, &str, &str)> {
    let (before, name) = text.strip_suffix('>')?.rsplit_once("</")?;
    let opening = before
        .rfind(&format!("<{name} "))
        .max(before.rfind(&format!("<{name}>")))
        .max(before.rfind(&format!("<{name}\n")))?;
    let (head, content) = before.split_at(opening + before[opening..].find('>')? + 1);
    Some((head, content, name))
}

fn prefix(name: &str) -> &str {
    &name[..name.find(':').map_or(0, |at| at + 1)]
}

pub(crate) fn parse(bytes: &[u8]) -> Option<Result<Record, String>> {
    if !ends_record(bytes) {
        let has_fields =
            [&b"field"[..], b"<feld"].iter().any(|it| memchr::memmem::find(bytes, it).is_some());
        return has_fields.then(|| Err("it is cut short".into()));
    }
    let Ok(text) = str::from_utf8(bytes) else {
        return Some(Err("it is not in UTF-8, and the file declares no other encoding".into()));
    };
    let (_, content, name) = cut(text)?;
    let declaration =
        prefix(name).strip_suffix(':').map(|it| format!("xmlns:{it}='x'")).unwrap_or_default();
    let wrapped = format!("<r {declaration}>{content}</r>");
    let document = roxmltree::Document::parse(&wrapped).map_err(|error| error.to_string());
    Some(document.map(|it| Record {
        fields: it.root_element().children().filter(Node::is_element).map(field).collect(),
        ..Record::default()
    }))
}

fn field(node: Node<'_, '_>) -> Field {
    let indicators: String =
        ["ind", "ind1", "ind2"].iter().filter_map(|&it| node.attribute(it)).collect();
    Field::new(
        node.attribute("tag").or(node.attribute("nr")).unwrap_or("LDR"),
        &indicators,
        content(node),
    )
}

fn content(node: Node<'_, '_>) -> String {
    let part = |child: Node<'_, '_>| match (child.attribute("code"), child.tag_name().name()) {
        (Some(code), _) => format!("{MARK}{code}{}", content(child)),
        (_, "tf") => SIGNS[0].0.into(),
        (_, "ns") => format!("{}{}{}", SIGNS[1].0, content(child), SIGNS[2].0),
        _ if !child.is_text() => content(child),
        _ => child
            .text()
            .filter(|it| node.tag_name().name() != "datafield" || !it.trim().is_empty())
            .unwrap_or_default()
            .into(),
    };
    node.children().map(part).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\r', "&#13;")
}

pub(crate) fn write(record: &Record, original: &[u8]) -> Result<Vec<u8>, String> {
    let original = String::from_utf8_lossy(original);
    let (head, _, name) = cut(&original).ok_or("the record has no element")?;
    let (p, is_mab, mut xml) = (prefix(name), name.ends_with("datensatz"), head.to_owned());
    for field in &record.fields {
        if field.content.contains(|it: char| it < ' ' && !"\t\r\n\x1F".contains(it)) {
            return Err(format!(
                "the field {} has a control character, which XML cannot hold",
                field.tag
            ));
        }
        let text = |part: &str| {
            SIGNS
                .iter()
                .filter(|_| is_mab)
                .fold(escape(part), |text, (sign, element)| text.replace(*sign, element))
        };
        let (tag, sub) = (escape(&field.tag), if is_mab { "uf" } else { "subfield" });
        let subfield = |code: char, part: &str| {
            format!("<{p}{sub} code=\"{}\">{}</{p}{sub}>", escape(&code.to_string()), text(part))
        };
        // A data field of MARCXML has no place for text outside a subfield.
        let lead = field.content.split(MARK).next().unwrap_or_default();
        let takes_text = is_mab || tag == "LDR" || is_control(&tag) || lead.is_empty();
        let mut inside = if takes_text { text(lead) } else { subfield('a', lead) };
        inside.extend(field.subfields(MARK).map(|(code, it)| subfield(code, &field.content[it])));
        let [first, second] =
            [0, 1].map(|at| escape(&field.indicators.chars().nth(at).unwrap_or(' ').to_string()));
        xml += &match tag.as_str() {
            _ if is_mab => format!("\n<{p}feld nr=\"{tag}\" ind=\"{first}\">{inside}</{p}feld>"),
            "LDR" => format!("\n<{p}leader>{inside}</{p}leader>"),
            _ if is_control(&tag) => {
                format!("\n<{p}controlfield tag=\"{tag}\">{inside}</{p}controlfield>")
            }
            _ => format!(
                "\n<{p}datafield tag=\"{tag}\" ind1=\"{first}\" ind2=\"{second}\">{inside}</{p}datafield>"
            ),
        };
    }
    Ok(format!("{xml}\n</{name}>").into_bytes())
}
