//! Offsets to lines and columns. The `line-index` crate does not end a line at a lone CR, which
//! old Macintosh files and the language server protocol both do.

use rowan::{TextRange, TextSize};

/// A place as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Like `text.split(['\n', '\r'])`, and many times quicker.
pub(crate) fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Byte,
    #[default]
    Utf16,
    Character,
}

impl Unit {
    pub fn count(self, text: &str) -> u32 {
        self.count_in(text.as_bytes())
    }

    /// A character counts at its first byte, so `bytes` may be cut anywhere.
    fn count_in(self, bytes: &[u8]) -> u32 {
        let characters = || bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let surrogates = || bytes.iter().filter(|&&byte| byte >= 0xF0).count();
        (match self {
            Self::Byte => bytes.len(),
            Self::Utf16 => characters() + surrogates(),
            Self::Character => characters(),
        }) as u32
    }
}

/// A column is never counted over more bytes than this, however long its line.
const BLOCK: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    starts: Vec<TextSize>,
    /// The characters and the UTF-16 units before each block. Empty for ASCII.
    before_block: Vec<(u32, u32)>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain(ends.map(|at| at + 1));
        let mut before_block = Vec::new();
        if !text.is_ascii() {
            let mut total = (0, 0);
            before_block.push(total);
            for block in bytes.chunks_exact(BLOCK) {
                let count =
                    |unit: Unit| if block.is_ascii() { Unit::Byte } else { unit }.count_in(block);
                total = (total.0 + count(Unit::Character), total.1 + count(Unit::Utf16));
                before_block.push(total);
            }
        }
        Self { starts: starts.map(|start| TextSize::new(start as u32)).collect(), before_block }
    }

    /// Text that ends in a line end has one more, empty, line.
    pub fn line_count(&self) -> usize {
        self.starts.len()
    }

    /// The line, counted from 0, that holds `offset`.
    pub fn line_of(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The start of a line, counted from 0.
    pub fn start(&self, line: usize) -> Option<TextSize> {
        self.starts.get(line).copied()
    }

    /// A line, counted from 0, with its line end. Lines past the last are empty.
    pub fn whole_line(&self, text: &str, line: usize) -> TextRange {
        let start = |line| self.start(line).unwrap_or(TextSize::of(text));
        TextRange::new(start(line), start(line.saturating_add(1)))
    }

    /// A line, counted from 0, without its line end.
    pub fn line(&self, text: &str, line: usize) -> TextRange {
        let whole = self.whole_line(text, line);
        TextRange::at(whole.start(), TextSize::of(text[whole].trim_end_matches(['\r', '\n'])))
    }

    pub fn position(&self, text: &str, offset: TextSize) -> Position {
        let (line, column) = self.line_and_column(text, offset, Unit::Character);
        Position { line: line + 1, column: column + 1 }
    }

    /// Both are counted from 0.
    pub fn line_and_column(&self, text: &str, offset: TextSize, unit: Unit) -> (u32, u32) {
        let line = self.line_of(offset);
        let units_before = |offset: TextSize| {
            let block = usize::from(offset) / BLOCK;
            let rest = || unit.count_in(&text.as_bytes()[block * BLOCK..offset.into()]);
            match (unit, self.before_block.get(block)) {
                (Unit::Character, Some((characters, _))) => characters + rest(),
                (Unit::Utf16, Some((_, units))) => units + rest(),
                _ => offset.into(),
            }
        };
        (line as u32, units_before(offset) - units_before(self.starts[line]))
    }

    /// A column past the end of its line, or inside a character, is moved back.
    pub fn offset(&self, text: &str, line: u32, column: u32, unit: Unit) -> TextSize {
        let line = self.line(text, line as usize);
        let mut units = 0;
        let beyond = text[line].char_indices().find(|(_, character)| {
            units += unit.count(character.encode_utf8(&mut [0; 4]));
            units > column
        });
        beyond.map_or(line.end(), |(at, _)| line.start() + TextSize::new(at as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\r\nb\rcé!\n";
        let index = LineIndex::new(text);
        let lines: Vec<_> = (0..5).map(|line| &text[index.line(text, line)]).collect();
        assert_eq!(lines, ["a", "b", "cé!", "", ""]);
        assert_eq!(index.line_count(), 4);
        assert_eq!(index.position(text, 8.into()), Position { line: 3, column: 3 });
    }

    #[test]
    fn columns_of_a_long_line_are_right_in_each_unit() {
        let text = format!("é\n{}", "aé😀".repeat(200));
        let index = LineIndex::new(&text);
        for (unit, width) in [(Unit::Byte, 7), (Unit::Utf16, 4), (Unit::Character, 3)] {
            for count in 0..=200 {
                let offset = TextSize::new(3 + 7 * count);
                assert_eq!(index.line_and_column(&text, offset, unit), (1, width * count));
                assert_eq!(index.offset(&text, 1, width * count, unit), offset);
            }
        }
        assert_eq!(index.offset(&text, 1, 3, Unit::Utf16), 6.into());
        assert_eq!(index.offset(&text, 0, 9, Unit::Utf16), 2.into());
    }
}
