//! Lines that GrADS passes over, or cuts in two.

use super::Reader;
use crate::dialects::grads_ctl::{FaultKind, MAX_RECORD_LENGTH, Outcome};
use crate::tree::Element;
use crate::{Parse, SyntaxKind, TextRange, TextSize};

impl Reader<'_> {
    pub(super) fn check_layout(&mut self, parse: &Parse) {
        let lines = parse.root().nodes().flat_map(|node| std::iter::once(node).chain(node.nodes()));
        for line in lines.filter(|node| node.kind() == SyntaxKind::Error) {
            let is_passed_over = line.tokens().next().is_some_and(|it| it.kind().is_trivia());
            let start = line.range().start();
            if is_passed_over && self.text[line.range()].starts_with(char::is_alphabetic) {
                let before = self.text[..start.into()].trim_end_matches([' ', '\t']);
                let indent = TextRange::new(TextSize::of(before), start);
                let message = "GrADS takes a line that starts with a tab for a comment";
                self.fault(FaultKind::Layout, Outcome::Misread, indent, message).correction =
                    Some(String::new());
            }
        }
        let mut start = TextSize::new(0);
        for line in self.text.split_inclusive(['\n', '\r']) {
            let content = line.trim_end();
            if content.len() > MAX_RECORD_LENGTH {
                let is_list =
                    parse.root().path_to(start + TextSize::of(content) - TextSize::new(1)).last();
                self.long_line(
                    content,
                    start,
                    is_list.map(Element::kind) == Some(SyntaxKind::Number),
                );
            }
            start += TextSize::of(line);
        }
    }

    /// What is past the limit is the next record. In a list of numbers that can do no harm.
    fn long_line(&mut self, line: &str, start: TextSize, is_list: bool) {
        let bytes = line.as_bytes();
        let mut cuts = (MAX_RECORD_LENGTH..bytes.len()).step_by(MAX_RECORD_LENGTH);
        let (cut, outcome, effect) = if is_list {
            let in_number =
                |&cut: &usize| !bytes[cut - 1..=cut].iter().any(u8::is_ascii_whitespace);
            (cuts.find(in_number), Outcome::Misread, "and reads this number as two")
        } else {
            let starts_word = |&cut: &usize| {
                bytes[cut..].iter().find(|&&it| it != b' ').is_some_and(u8::is_ascii_alphanumeric)
            };
            (cuts.find(starts_word), Outcome::Refused, "and takes the rest for another line")
        };
        if let Some(cut) = cut {
            let from = TextSize::new(line.floor_char_boundary(cut) as u32);
            let range = TextRange::new(from, TextSize::of(line)) + start;
            let message = format!("GrADS cuts a line after {MAX_RECORD_LENGTH} bytes, {effect}");
            self.fault(FaultKind::Layout, outcome, range, message);
        }
    }
}
