//! Offsets to lines and columns. The `line-index` crate does not end a line at a lone CR, which
//! old Macintosh files and the language server protocol both do.

use rowan::{TextRange, TextSize};

/// A place as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    starts: Vec<TextSize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain(ends.map(|at| at + 1));
        Self { starts: starts.map(|start| TextSize::new(start as u32)).collect() }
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
        let line = self.line_of(offset);
        let before = &text[TextRange::new(self.starts[line], offset)];
        Position { line: line as u32 + 1, column: before.chars().count() as u32 + 1 }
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
}
