//! Writing a changed record as edits of its bytes, so that all else in it stays.

use std::ops::Range;

use super::align::{Placed, Side, align};
use super::field::{self, Part, Span};
use super::{NON_SORTING_END, NON_SORTING_START, PART_SIGN, RecordElement};
use super::{is_allowed, name_in, prefix_of};
use crate::Record;
use crate::record::{MARK, subfields};
use crate::source::{Entry, Place};

/// With more subfields they are paired in their order, as comparing could take quadratic time.
const MAX_COMPARED: usize = 5000;

pub(crate) fn write(record: &Record, element: &RecordElement) -> Result<Vec<u8>, String> {
    let piece = &record.source.bytes[..];
    let mut editor = Editor { piece, element, edits: Vec::new() };
    let first = record.entries.first().and_then(|it| it.place.as_ref());
    let mut previous = first.map(|it| editor.before(&it.whole));
    let mut unplaced = String::new();
    for entry in record.ordered() {
        match (&entry.place, entry.edited.as_deref()) {
            (_, None) | (None, Some("")) => {}
            (Some(place), Some("")) => editor.delete(&place.whole),
            (Some(place), Some(content)) => {
                check(entry, content, element)?;
                editor.change_field(place, content);
            }
            (None, Some(content)) => {
                check(entry, content, element)?;
                let xml = editor.new_field(entry, content)?;
                match &previous {
                    Some(gap) => editor.insert(gap, &xml),
                    None => unplaced += &xml,
                }
            }
        }
        previous = entry.place.as_ref().map(|it| editor.after(&it.whole)).or(previous);
    }
    editor.insert_first(&element.start_tag, unplaced);
    Ok(editor.finish())
}

fn check(entry: &Entry, content: &str, element: &RecordElement) -> Result<(), String> {
    let is_control_field = !element.is_mab && !entry.needs_subfields;
    let is_plain = entry.place.is_some() || entry.is_leader() || !content.starts_with(MARK);
    if is_control_field && is_plain && content.contains(MARK) {
        return Err(entry.complaint("is a control field, which has no subfields in MARCXML"));
    }
    let (lead, values) = split(content);
    let values = values.into_iter().flat_map(|(code, value)| value.chars().chain([code]));
    let mut characters = lead.chars().chain(values).chain(entry.indicators.chars());
    match characters.find(|&it| !is_allowed(it)) {
        Some(it) => Err(entry.complaint(format!("has {it:?}, which XML cannot hold"))),
        None => Ok(()),
    }
}

/// The text before the first subfield, and the subfields.
fn split(content: &str) -> (&str, Vec<(char, &str)>) {
    let mut found = subfields(content, MARK).peekable();
    let end = found.peek().map(|(code, value)| value.start - code.len_utf8() - MARK.len());
    let lead = &content[..end.unwrap_or(content.len())];
    (lead, found.map(|(code, value)| (code, &content[value])).collect())
}

/// Where a new element goes, and the white space that it gets before it.
struct Gap {
    at: usize,
    indentation: Range<usize>,
}

struct Editor<'a> {
    piece: &'a [u8],
    element: &'a RecordElement,
    edits: Vec<(Range<usize>, String)>,
}

impl Editor<'_> {
    fn finish(mut self) -> Vec<u8> {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let mut bytes = Vec::with_capacity(self.piece.len());
        let mut done = 0;
        for (range, text) in &self.edits {
            bytes.extend(&self.piece[done..range.start.max(done)]);
            bytes.extend(text.bytes());
            done = range.end.max(done);
        }
        bytes.extend(&self.piece[done..]);
        bytes
    }

    fn indentation(&self, element: &Range<usize>) -> Range<usize> {
        self.piece[..element.start].trim_ascii_end().len()..element.start
    }

    fn before(&self, element: &Range<usize>) -> Gap {
        let indentation = self.indentation(element);
        Gap { at: indentation.start, indentation }
    }

    fn after(&self, element: &Range<usize>) -> Gap {
        Gap { at: element.end, indentation: self.indentation(element) }
    }

    fn insert(&mut self, gap: &Gap, xml: &str) {
        let indentation = String::from_utf8_lossy(&self.piece[gap.indentation.clone()]);
        self.edits.push((gap.at..gap.at, format!("{indentation}{xml}")));
    }

    /// Right after a start tag, which may be one such as `<subfield code="a"/>`.
    fn insert_first(&mut self, start_tag: &Range<usize>, xml: String) {
        let tag = &self.piece[start_tag.clone()];
        let end = start_tag.end;
        if tag.ends_with(b"/>") && !xml.is_empty() {
            let name = String::from_utf8_lossy(name_in(tag));
            self.edits.push((end - 2..end, format!(">{xml}</{name}>")));
        } else {
            self.edits.push((end..end, xml));
        }
    }

    fn delete(&mut self, element: &Range<usize>) {
        self.edits.push((self.indentation(element).start..element.end, String::new()));
    }

    fn prefix(&self, start_tag: &Range<usize>) -> String {
        String::from_utf8_lossy(prefix_of(name_in(&self.piece[start_tag.clone()]))).into_owned()
    }

    fn new_field(&self, entry: &Entry, content: &str) -> Result<String, String> {
        let prefix = self.prefix(&self.element.start_tag);
        let room = if self.element.is_mab { 1 } else { 2 };
        if entry.indicators.trim_end().chars().count() > room {
            return Err(entry.complaint("has more indicators than there is room for"));
        }
        let tag = self.escaped(&entry.tag);
        let indicator =
            |at| self.escaped_character(entry.indicators.chars().nth(at).unwrap_or(' '));
        let (name, attributes) = if self.element.is_mab {
            ("feld", format!(r#" nr="{tag}" ind="{}""#, indicator(0)))
        } else if entry.is_leader() {
            ("leader", String::new())
        } else if content.starts_with(MARK) {
            (
                "datafield",
                format!(r#" tag="{tag}" ind1="{}" ind2="{}""#, indicator(0), indicator(1)),
            )
        } else {
            ("controlfield", format!(r#" tag="{tag}""#))
        };
        Ok(format!(
            "<{prefix}{name}{attributes}>{}</{prefix}{name}>",
            self.inside(content, &prefix)
        ))
    }

    fn inside(&self, content: &str, prefix: &str) -> String {
        let (lead, subfields) = split(content);
        let subfields = subfields.into_iter().map(|it| self.new_subfield(it, prefix));
        std::iter::once(self.text(lead, prefix)).chain(subfields).collect()
    }

    fn new_subfield(&self, (code, value): (char, &str), prefix: &str) -> String {
        let name = if self.element.is_mab { "uf" } else { "subfield" };
        let code = self.escaped_character(code);
        format!(r#"<{prefix}{name} code="{code}">{}</{prefix}{name}>"#, self.text(value, prefix))
    }

    fn change_field(&mut self, place: &Place, content: &str) {
        let parts = field::parts(self.piece, place, self.element);
        let Some((old_lead, old)) = parts.split_first() else { return };
        let prefix = self.prefix(&old_lead.start_tag);
        if place.content.is_empty() {
            return self.insert_first(&old_lead.start_tag, self.inside(content, &prefix));
        }
        let (lead, new) = split(content);
        self.change_text(old_lead, lead);
        // Where text stands outside the subfields, white space between them may be text too.
        let is_mixed = !lead.is_empty()
            || !old_lead.spans.is_empty()
            || old.iter().any(|part| part.range().end > part.end);
        let bare = |at: usize| Gap { at, indentation: 0..0 };
        let mut gap = match old.first() {
            Some(first) if is_mixed => bare(first.start_tag.start),
            Some(first) => self.before(&first.range()),
            None => bare(place.content.end),
        };
        for pair in pairs(old, &new) {
            match pair {
                (Some(part), Some((_, value))) => self.change_text(part, value),
                (Some(part), None) if is_mixed => self.delete_with_blanks_after(&part.range()),
                (Some(part), None) => self.delete(&part.range()),
                (None, Some(subfield)) => self.insert(&gap, &self.new_subfield(subfield, &prefix)),
                (None, None) => {}
            }
            if let Some(part) = pair.0 {
                gap = if is_mixed { bare(part.range().end) } else { self.after(&part.range()) };
            }
        }
    }

    fn delete_with_blanks_after(&mut self, element: &Range<usize>) {
        let end = self.piece.len() - self.piece[element.end..].trim_ascii_start().len();
        self.edits.push((element.start..end, String::new()));
    }

    /// Each character that stays is left in its element, and spelt as it was.
    fn change_text(&mut self, part: &Part<'_>, new: &str) {
        let prefix = self.prefix(&part.start_tag);
        let spans = &part.spans[..];
        if spans.is_empty() {
            return self.insert_first(&part.start_tag, self.text(new, &prefix));
        }
        if part.text() == new {
            return;
        }
        let mut placed = align(self.piece, spans, new);
        let has_ns_tags = self.respell_non_sorting(spans, &mut placed);
        let mut rest = &placed[..];
        for (index, span) in spans.iter().enumerate() {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|it| it.span == index).count());
            let on = |side: Side| own.iter().filter(move |it| it.side == side);
            let spell = |it: &Placed<'_>| match it.spelling {
                Some(spelling) => spelling.into(),
                None => self.spelt(it.character, &prefix, has_ns_tags),
            };
            let [before, inside, after] = [Side::Before, Side::Inside, Side::After]
                .map(|side| on(side).map(spell).collect::<String>());
            let is_kept = on(Side::Inside).all(|it| it.is_kept)
                && on(Side::Inside).count() == span.text.chars().count();
            self.edits.push((span.outer.start..span.outer.start, before));
            if !is_kept {
                self.edits.push((span.range.clone(), inside.replace("]]>", "]]&gt;")));
            }
            self.edits.push((span.outer.end..span.outer.end, after));
        }
    }

    /// The tags of `ns` come in pairs, so if one sign has come or gone, all tags are written anew.
    /// Gives whether such signs can be tags: each pair must be within one element.
    fn respell_non_sorting(&self, spans: &[Span<'_>], placed: &mut [Placed<'_>]) -> bool {
        let is_sign = |it: char| it == NON_SORTING_START || it == NON_SORTING_END;
        let mut signs: Vec<_> = placed.iter_mut().filter(|it| is_sign(it.character)).collect();
        let former: usize = spans.iter().map(|it| it.text.matches(is_sign).count()).sum();
        if signs.len() == former && signs.iter().all(|it| it.is_kept) {
            return false;
        }
        let mut has_characters = false;
        for sign in &mut signs {
            if sign.spelling.is_some_and(|it| it.starts_with('<')) {
                sign.is_kept = false;
                sign.spelling = None;
            }
            has_characters |= sign.is_kept;
        }
        let is_pair = |pair: &[&mut Placed<'_>]| {
            pair.iter().map(|it| it.character).eq([NON_SORTING_START, NON_SORTING_END])
                && spans[pair[0].span].parent == spans[pair[1].span].parent
        };
        let can_be_tags = !has_characters && signs.chunks(2).all(is_pair);
        // What was inserted with a sign must stay on its side of it.
        placed.iter_mut().for_each(|it| it.side = Side::Inside);
        can_be_tags
    }

    /// With MAB's signs as elements, as far as they come in pairs.
    fn text(&self, text: &str, prefix: &str) -> String {
        let signs: Vec<_> = text.matches([NON_SORTING_START, NON_SORTING_END]).collect();
        let is_paired =
            signs.chunks(2).all(|it| it.concat().chars().eq([NON_SORTING_START, NON_SORTING_END]));
        text.chars().map(|it| self.spelt(it, prefix, is_paired)).collect()
    }

    fn spelt(&self, character: char, prefix: &str, has_ns_tags: bool) -> String {
        match character {
            _ if !self.element.is_mab => self.escaped_character(character),
            PART_SIGN => format!("<{prefix}tf/>"),
            NON_SORTING_START if has_ns_tags => format!("<{prefix}ns>"),
            NON_SORTING_END if has_ns_tags => format!("</{prefix}ns>"),
            _ => self.escaped_character(character),
        }
    }

    fn escaped(&self, text: &str) -> String {
        text.chars().map(|it| self.escaped_character(it)).collect()
    }

    fn escaped_character(&self, character: char) -> String {
        match character {
            '&' => "&amp;".into(),
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '"' => "&quot;".into(),
            _ if character == '\r' || character > self.element.highest => {
                format!("&#{};", u32::from(character))
            }
            _ => character.into(),
        }
    }
}

type Pair<'a, 'b> = (Option<&'a Part<'a>>, Option<(char, &'b str)>);

/// Each old subfield with the new one that it has become, if any, and the new ones between them.
fn pairs<'a, 'b>(old: &'a [Part<'a>], new: &[(char, &'b str)]) -> Vec<Pair<'a, 'b>> {
    let texts: Vec<String> = old.iter().map(Part::text).collect();
    let codes = old.iter().map(|it| it.code.unwrap_or(' '));
    let values: Vec<(char, &str)> = codes.zip(texts.iter().map(String::as_str)).collect();
    let stretches = if old.len() + new.len() > MAX_COMPARED {
        vec![(0..old.len(), 0..new.len())]
    } else {
        let steps = crate::diff::compare(&values, new);
        steps.iter().map(|it| (it.old_range(), it.new_range())).collect()
    };
    let mut pairs = Vec::new();
    for (old_range, new_range) in stretches {
        let mut left = &old[old_range];
        for &subfield in &new[new_range] {
            let same = left.iter().take(MAX_COMPARED).position(|it| it.code == Some(subfield.0));
            let Some(same) = same else {
                pairs.push((None, Some(subfield)));
                continue;
            };
            pairs.extend(left[..same].iter().map(|it| (Some(it), None)));
            pairs.push((Some(&left[same]), Some(subfield)));
            left = &left[same + 1..];
        }
        pairs.extend(left.iter().map(|it| (Some(it), None)));
    }
    pairs
}
