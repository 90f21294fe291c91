//! The text of records: what `FWRITE` writes, what people type, and what spreadsheets save.

use super::registers::Locals;

pub(super) type Record = Vec<Vec<u8>>;

/// The escapes that let any register come back from a file as it was.
const ESCAPES: [(u8, u8); 4] = [(b'"', b'"'), (b'\\', b'\\'), (b'\r', b'r'), (b'\n', b'n')];
/// What a spreadsheet puts between cells. Of two that fit equally well, the later is taken.
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

/// A record as `FWRITE` writes it, without the line end.
pub(super) fn written(fields: &[Vec<u8>]) -> Vec<u8> {
    fields.iter().map(|field| quoted(field)).collect::<Vec<_>>().join(&b',')
}

pub(super) fn is_written(line: &[u8]) -> bool {
    let fields = fields(line);
    fields.len() == Locals::default().len() && written(&fields) == line
}

fn quoted(field: &[u8]) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &byte in field {
        match ESCAPES.iter().find(|escape| escape.0 == byte) {
            Some(escape) => text.extend([b'\\', escape.1]),
            None => text.push(byte),
        }
    }
    text.push(b'"');
    text
}

/// The records of a file. Blanks separate fields too, unless the whole file is a table.
pub(super) fn parse(text: &[u8]) -> Vec<Record> {
    // Excel's way to name the separator.
    if let [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', rest @ ..] = text
        && let Some(table) = Table::parse(rest, *separator)
    {
        return table.records;
    }
    let tables = SEPARATORS.iter().filter_map(|&separator| Table::parse(text, separator));
    match tables.filter(Table::is_plausible).max_by_key(|it| (it.is_regular(), it.widths[0])) {
        Some(table) => table.records,
        None => {
            let lines = text.split(is_line_end).filter(|line| !line.trim_ascii().is_empty());
            lines.map(fields).collect()
        }
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// A file read as CSV (RFC 4180), to which `FWRITE` may have added.
struct Table {
    separator: u8,
    records: Vec<Record>,
    /// The number of cells in each row that is not `FWRITE`'s.
    widths: Vec<usize>,
    /// Whether any separator has a cell right after it. People type a blank there.
    is_tight: bool,
}

impl Table {
    /// `None` if a quote is out of place.
    fn parse(mut rest: &[u8], separator: u8) -> Option<Self> {
        let mut table =
            Self { separator, records: Vec::new(), widths: Vec::new(), is_tight: false };
        while !rest.is_empty() {
            let (line, after) =
                rest.split_at(rest.iter().take_while(|it| !is_line_end(it)).count());
            rest = if line.trim_ascii().is_empty() {
                after
            } else if is_written(line) {
                table.records.push(fields(line));
                after
            } else {
                table.take_row(rest)?
            };
            rest = rest.get(1..).unwrap_or_default();
        }
        Some(table)
    }

    /// Returns the text from the row's line end on.
    fn take_row<'a>(&mut self, mut rest: &'a [u8]) -> Option<&'a [u8]> {
        let mut row = Vec::new();
        loop {
            let (cell, after) = self.cell(rest)?;
            row.push(cell);
            let Some(next) = after.strip_prefix(&[self.separator]) else {
                self.widths.push(row.len());
                self.records.push(row);
                return Some(after);
            };
            self.is_tight |= next.first().is_some_and(|byte| !byte.is_ascii_whitespace());
            rest = next;
        }
    }

    fn cell<'a>(&self, text: &'a [u8]) -> Option<(Vec<u8>, &'a [u8])> {
        let ends_cell = |byte: &u8| *byte == self.separator || is_line_end(byte);
        let Some(inside) = skip_spaces(text).strip_prefix(b"\"") else {
            let (cell, after) = text.split_at(text.iter().take_while(|it| !ends_cell(it)).count());
            // A quote after a digit means inches.
            let has_stray_quote =
                cell.windows(2).any(|it| it[1] == b'"' && !it[0].is_ascii_digit());
            return (!has_stray_quote).then(|| (cell.trim_ascii().to_vec(), after));
        };
        // A spreadsheet knows no escapes, so its `"C:\"` is a whole cell.
        let is_dos_path = matches!(inside, [drive, b':', b'\\', next, ..] if drive.is_ascii_alphabetic() && *next != b'\\');
        [if is_dos_path { &[] } else { &ESCAPES[..] }, &[]].into_iter().find_map(|escapes| {
            let (cell, after) = unquote(inside, escapes);
            let after = skip_spaces(after?);
            after.first().is_none_or(ends_cell).then_some((cell, after))
        })
    }

    fn is_regular(&self) -> bool {
        self.widths.windows(2).all(|pair| pair[0] == pair[1])
    }

    /// Semicolons and tabs also occur in typed records, so they have to make even columns.
    fn is_plausible(&self) -> bool {
        let has_columns = self.widths.first().is_some_and(|&width| width > 1);
        has_columns && self.is_tight && (self.separator == b',' || self.is_regular())
    }
}

fn skip_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

/// Splits a record, or a typed line, at commas and blanks outside quotes.
pub(super) fn fields(line: &[u8]) -> Record {
    let mut fields = Vec::new();
    let mut rest = line.trim_ascii();
    while !rest.is_empty() {
        if let Some(inside) = rest.strip_prefix(b"\"") {
            let (field, after) = unquote(inside, &ESCAPES);
            fields.push(field);
            rest = after.unwrap_or_default();
        } else {
            let end = rest.iter().position(|byte| b", \t".contains(byte)).unwrap_or(rest.len());
            fields.push(rest[..end].to_vec());
            rest = &rest[end..];
        }
        rest = rest.trim_ascii_start();
        rest = rest.strip_prefix(b",").unwrap_or(rest).trim_ascii_start();
    }
    fields
}

/// Reads up to the closing quote. Returns the field, and what follows the quote if there is one.
fn unquote<'a>(mut rest: &'a [u8], escapes: &[(u8, u8)]) -> (Vec<u8>, Option<&'a [u8]>) {
    let mut field = Vec::new();
    loop {
        let (byte, after) = match rest {
            [] => return (field, None),
            [b'"', b'"', after @ ..] => (b'"', after),
            [b'"', after @ ..] => return (field, Some(after)),
            [b'\\', letter, after @ ..] => match escapes.iter().find(|it| it.1 == *letter) {
                Some(escape) => (escape.0, after),
                None => (b'\\', &rest[1..]),
            },
            [byte, after @ ..] => (*byte, after),
        };
        field.push(byte);
        rest = after;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each wanted record has `|` between its fields.
    #[track_caller]
    fn check(text: &str, wanted: &[&str]) {
        let records = parse(text.as_bytes());
        let shown = records.iter().map(|it| String::from_utf8(it.join(&b'|')).unwrap());
        assert_eq!(shown.collect::<Vec<_>>(), wanted);
    }

    #[test]
    fn fields_are_split_outside_quotes_and_survive_being_written() {
        assert_eq!(
            fields(br#" "a, b" , 2,,x  "c:\dos"#),
            [&b"a, b"[..], b"2", b"", b"x", br"c:\dos"]
        );
        let awkward = b"\"\"\\n\r\n";
        assert_eq!(fields(&quoted(awkward)), [awkward]);
    }

    #[test]
    fn a_doubled_quote_is_one_quote() {
        check(r#""The ""Owl""","","""""#, &[r#"The "Owl"||""#]);
        check(r#""6"" disk" 2"#, &[r#"6" disk|2"#]);
    }

    #[test]
    fn a_cell_keeps_its_blanks_with_any_separator() {
        check("Night Owl,555 0100\r\nLark\r\n", &["Night Owl|555 0100", "Lark"]);
        check("Night Owl;9,555\nLark;9,556\n", &["Night Owl|9,555", "Lark|9,556"]);
        check("Night Owl\t\t2400\rLark\t1\t300", &["Night Owl||2400", "Lark|1|300"]);
        check("sep=:\r\nNight Owl:1,2\r\n", &["Night Owl|1,2"]);
    }

    #[test]
    fn a_quoted_cell_may_hold_a_line_end_or_end_in_a_backslash() {
        check("\"two\nlines\",1\r\n\"a,C:\\\",2\r\n", &["two\nlines|1", "a,C:\\|2"]);
    }

    #[test]
    fn a_cell_may_hold_inches_or_a_dos_path() {
        check("Night Owl,5.25\" disk\nThe Pit,x\n", &["Night Owl|5.25\" disk", "The Pit|x"]);
        check(r#"Night Owl,"C:\new\readme""#, &[r"Night Owl|C:\new\readme"]);
    }

    #[test]
    fn a_table_stays_one_when_fwrite_has_added_to_it() {
        check(
            "Night Owl;1\r\n\"a;b\",\"\\r\",\"\",\"\",\"\",\"\",\"\",\"\"\r\n",
            &["Night Owl|1", "a;b|\r||||||"],
        );
    }

    #[test]
    fn typed_records_are_still_split_at_blanks() {
        check("owl 555\nlark 556\n", &["owl|555", "lark|556"]);
        check("owl 555, 2400\n", &["owl|555|2400"]);
        check("\"Night Owl\" 555,2400\n", &["Night Owl|555|2400"]);
        check("owl\t\t555\nnightjar\t556\n", &["owl|555", "nightjar|556"]);
        check("owl ATD5;\n", &["owl|ATD5;"]);
        check("\"ATZ\\r\",2400\n", &["ATZ\r|2400"]);
    }
}
