//! The names of fields and subfields.

use kruffy_syntax::alephino::ast::Field;
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completion, Completions, Site, Support, defined};
use crate::model::SymbolKind;

pub(super) static SUPPORT: Support = Support {
    name_signs: "&",
    separator: ", ",
    has_assignments: true,
    snippets: &[
        ("PROC", "PROC ${1:name}\n\t$0\nEND PROC"),
        ("IF", "IF ${1:condition} THEN\n\t$0\nEND IF"),
        ("WHILE", "WHILE ${1:condition}\n\t$0\nEND WHILE"),
        ("LOOP", "LOOP\n\t$0\nUNTIL ${1:condition}"),
        ("CHOOSE", "CHOOSE ${1:value}\nCASE = \"$2\"\n\t$0\nEND CHOOSE"),
        ("DO", "DO (${1:procedure})"),
    ],
    definition: "PROC {name}\nEND PROC\n",
    complete,
    hover,
    ..Support::PLAIN
};

const PERSON: &str = "a name; b numeration; c titles; d dates; e role; q fuller form; 4 role code; 0 authority record";
const SUBJECT: &str = "a term; v form; x general subdivision; y period; z place; 2 source";
const IMPRINT: &str = "a place; b publisher; c date";

/// Common MARC 21 bibliographic fields, each with its subfields.
#[rustfmt::skip]
const FIELDS: &[(&str, &str, &str)] = &[
    ("LDR", "Leader", ""), ("001", "Control number", ""), ("003", "Source of the control number", ""),
    ("005", "Time of the last change", ""), ("007", "Coded physical description", ""), ("008", "Fixed-length data", ""),
    ("010", "Library of Congress number", "a number; z invalid number"),
    ("020", "ISBN", "a ISBN; c terms; q qualifier; z invalid ISBN"), ("022", "ISSN", "a ISSN; y incorrect ISSN; z cancelled ISSN"),
    ("024", "Other standard number", "a number; 2 source"), ("035", "Number in another system", "a number; z invalid number"),
    ("040", "Cataloguing source", "a original agency; b language; c transcribing agency; d modifying agency; e rules"),
    ("041", "Languages", "a of the text; b of the summary; h of the original"),
    ("050", "Library of Congress call number", "a class; b item"), ("082", "Dewey number", "a class; 2 edition"),
    ("100", "Main entry: person", PERSON), ("110", "Main entry: corporate body", "a name; b unit"), ("111", "Main entry: meeting", "a name; c place; d date"),
    ("130", "Main entry: uniform title", "a title; l language"), ("240", "Uniform title", "a title; l language"),
    ("245", "Title", "a title; b rest of the title; c responsibility; h medium; n part number; p part name"),
    ("246", "Other form of the title", "a title; b rest of the title; i display text"), ("250", "Edition", "a statement"),
    ("260", "Publication", IMPRINT), ("264", "Production, publication or copyright", IMPRINT),
    ("300", "Physical description", "a extent; b other details; c size; e accompanying material"),
    ("336", "Content type", "a term; b code; 2 source"), ("337", "Media type", "a term; b code; 2 source"), ("338", "Carrier type", "a term; b code; 2 source"),
    ("490", "Series statement", "a series; v volume; x ISSN"), ("500", "General note", "a note"), ("504", "Bibliography note", "a note"),
    ("505", "Contents", "a note; r responsibility; t title"), ("520", "Summary", "a summary"),
    ("600", "Subject: person", PERSON), ("650", "Subject: topic", SUBJECT), ("651", "Subject: place", SUBJECT), ("655", "Genre or form", SUBJECT),
    ("700", "Added entry: person", PERSON), ("710", "Added entry: corporate body", "a name; b unit"),
    ("773", "Host item", "t title; g part; w record number"), ("830", "Series added entry", "a title; v volume"),
    ("852", "Location", "a institution; b collection; h class"), ("856", "Electronic location", "u address; y link text; z note"),
];

fn subfields(tag: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    FIELDS
        .iter()
        .filter(move |it| it.0 == tag)
        .flat_map(|it| it.2.split("; "))
        .filter_map(|it| it.split_once(' '))
}

fn complete(site: &Site<'_>) -> Option<Completions> {
    let (word, token) = (site.word(), site.token_before().filter(|_| !site.is_in_string())?);
    let before = site.text[..word.start().into()].trim_end_matches(' ');
    if before.strip_suffix('(').is_some_and(|it| {
        it.trim_end()
            .rsplit(char::is_whitespace)
            .next()
            .is_some_and(|it| it.eq_ignore_ascii_case("DO"))
    }) {
        return Some(Completions::of(word, defined(site, SymbolKind::Function)));
    }
    let field = Field::cast(site.around(token, SyntaxKind::Field)?)?;
    match before.chars().next_back()? {
        ':' => Some(Completions::of(word, FIELDS.iter().map(|it| Completion::value(it.0, it.1)))),
        '$' => Some(Completions::of(
            word,
            subfields(field.tag()?.text()).map(|it| Completion::value(it.0, it.1)),
        )),
        _ => None,
    }
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let field = Field::cast(
        site.around(site.token().filter(|_| site.occurrence().is_none())?, SyntaxKind::Field)?,
    )?;
    let (tag, name, _) =
        FIELDS.iter().find(|it| field.tag().is_some_and(|tag| tag.text() == it.0))?;
    let subfield = subfields(tag).find(|it| field.code().is_some_and(|code| code.text() == it.0));
    let subfield = subfield.map(|(code, name)| format!(", `${code}` {name}")).unwrap_or_default();
    Some((field.range(), format!("In MARC 21, `{tag}` {name}{subfield}.")))
}
