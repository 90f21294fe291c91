//! The names of common bibliographic fields, in MARC 21 and in MAB2.

use std::path::Path;

#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub(super) format: &'static str,
    pub(super) code: &'static str,
    pub(super) name: &'static str,
    subfields: &'static str,
}

impl Tag {
    /// Each code with its name.
    pub(super) fn subfields(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.subfields.split("; ").filter_map(|it| it.split_once(' '))
    }
}

/// A script whose name starts with `mab` or `marc` is for that format, and any other for both.
pub(super) fn of(script: &Path) -> impl Iterator<Item = Tag> + use<> {
    let name = script.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let marc = (!name.starts_with("mab")).then_some(("MARC 21", MARC));
    let mab = (!name.starts_with("marc")).then_some(("MAB2", MAB));
    marc.into_iter().chain(mab).flat_map(|(format, rows)| {
        rows.iter().map(move |&(code, name, subfields)| Tag { format, code, name, subfields })
    })
}

/// The tag, its name and its subfields.
type Row = (&'static str, &'static str, &'static str);

const PERSON: &str = "a name; b numeration; c titles; d dates; e role; q fuller form; 4 role code; 0 authority record";
const SUBJECT: &str = "a term; v form; x general subdivision; y period; z place; 2 source";
const IMPRINT: &str = "a place; b publisher; c date";

#[rustfmt::skip]
const MARC: &[Row] = &[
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

/// Most of its fields have no subfields.
#[rustfmt::skip]
const MAB: &[Row] = &[
    ("001", "Record number", ""), ("002", "Date of first entry", ""), ("003", "Date of the last change", ""),
    ("004", "Date of the exchange record", ""), ("010", "Number of the parent record", ""),
    ("025", "National record number", ""), ("026", "Regional record number", ""), ("030", "Coded data on the record", ""),
    ("036", "Country code", ""), ("037", "Language code", ""), ("050", "Coded carrier", ""),
    ("051", "Coded data of a monograph", ""), ("052", "Coded data of a serial", ""), ("070", "Cataloguing institution", ""),
    ("089", "Volume statement", ""), ("090", "Volume in sorting form", ""),
    ("100", "First person", ""), ("104", "Second person", ""), ("108", "Third person", ""),
    ("200", "First corporate body", ""), ("204", "Second corporate body", ""),
    ("304", "Uniform title", ""), ("310", "Title in standard form", ""), ("331", "Title", ""),
    ("334", "General material designation", ""), ("335", "Rest of the title", ""), ("341", "First parallel title", ""),
    ("359", "Responsibility", ""), ("360", "Subseries", ""), ("370", "Further title", ""),
    ("403", "Edition", ""), ("405", "Run of a serial", ""), ("410", "Place of the first publisher", ""), ("412", "First publisher", ""),
    ("415", "Place of the second publisher", ""), ("417", "Second publisher", ""), ("425", "Year of publication", ""),
    ("433", "Extent", ""), ("434", "Illustrations", ""), ("435", "Size", ""), ("437", "Accompanying material", ""),
    ("451", "First series statement", ""), ("455", "Volume in the first series", ""),
    ("501", "General note", ""), ("519", "Thesis note", ""), ("540", "ISBN", ""), ("541", "ISMN", ""), ("542", "ISSN", ""),
    ("652", "Specific material designation", "a designation"), ("655", "Electronic location", "u address; x internal note; z note"),
    ("700", "Classification", ""), ("710", "Subject terms", ""), ("750", "Summary", ""),
    ("902", "Link of the first subject chain", ""), ("907", "Link of the second subject chain", ""),
];
