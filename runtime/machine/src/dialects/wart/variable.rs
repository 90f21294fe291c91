//! A variable, with what keeps a loop over a long text linear.

use std::ops::Range;
use std::rc::Rc;

use bytes::BytesMut;
use memchr::memmem::find;

use super::Text;

#[derive(Clone, Default)]
pub(super) struct Variable {
    pub(super) text: Text,
    /// The buffer that `text` is a part of, once something has been put before it.
    buffer: Option<Text>,
    fields: Option<Rc<Fields>>,
}

/// Where the fields that `FIELD` has passed so far start.
#[derive(Clone)]
struct Fields {
    delimiter: Text,
    starts: Vec<usize>,
}

impl Variable {
    pub(super) fn of(text: Text) -> Self {
        Self { text, ..Self::default() }
    }

    /// The buffer stays if the text is still a part of it, as after a `GREP`.
    pub(super) fn set(&mut self, text: Text) {
        self.text = text;
        self.fields = None;
        if self.buffer.is_some() && self.place_in_buffer().is_none() {
            self.buffer = None;
        }
    }

    /// Puts parts around the text, in time that depends on their size alone if there is room.
    pub(super) fn surround(&mut self, before: &[Text], after: &[Text]) {
        let size = |parts: &[Text]| parts.iter().map(Text::len).sum::<usize>();
        if size(before) == 0 && self.buffer.is_none() {
            let mut text = BytesMut::from(std::mem::take(&mut self.text));
            after.iter().for_each(|part| text.extend_from_slice(part));
            self.text = text.freeze();
            return;
        }
        if size(before) > 0 {
            self.fields = None;
        }
        let (mut buffer, old) = self.take_buffer(size(before), size(after));
        let new = old.start - size(before)..old.end + size(after);
        for (mut at, parts) in [(new.start, before), (old.end, after)] {
            for part in parts {
                buffer[at..at + part.len()].copy_from_slice(part);
                at += part.len();
            }
        }
        self.text = self.buffer.insert(buffer.freeze()).slice(new);
    }

    /// A buffer of our own with this much room around the text, and the text's place in it.
    fn take_buffer(&mut self, before: usize, after: usize) -> (BytesMut, Range<usize>) {
        let place = self.place_in_buffer();
        let mut text = std::mem::take(&mut self.text);
        if let (Some(buffer), Some(place)) = (self.buffer.take(), place)
            && place.start >= before
            && buffer.len() - place.end >= after
        {
            drop(text);
            match buffer.try_into_mut() {
                Ok(buffer) => return (buffer, place),
                Err(shared) => text = shared.slice(place),
            }
        }
        let margin = text.len() / 2;
        let place = margin + before..margin + before + text.len();
        let mut buffer = BytesMut::zeroed(place.end + after + margin);
        buffer[place.clone()].copy_from_slice(&text);
        (buffer, place)
    }

    fn place_in_buffer(&self) -> Option<Range<usize>> {
        let buffer = self.buffer.as_ref()?;
        let start = self.text.as_ptr().addr().checked_sub(buffer.as_ptr().addr())?;
        let end = start + self.text.len();
        (end <= buffer.len()).then_some(start..end)
    }

    /// Fields count from 1, and 0 is the whole text. Lines may also end in LF alone.
    pub(super) fn field(&mut self, delimiter: &Text, index: i32) -> &[u8] {
        let text = &self.text[..];
        let Ok(number @ 1..) = usize::try_from(index) else {
            return if index == 0 { text } else { &[] };
        };
        if delimiter.is_empty() {
            return if number == 1 { text } else { &[] };
        }
        let splits_lines = delimiter == "\r\n";
        let sought: &[u8] = if splits_lines { b"\n" } else { delimiter };

        self.fields.take_if(|fields| fields.delimiter != delimiter);
        let new = || Rc::new(Fields { delimiter: delimiter.clone(), starts: vec![0] });
        let starts = &mut Rc::make_mut(self.fields.get_or_insert_with(new)).starts;
        while starts.len() <= number
            && let Some(&last) = starts.last()
            && let Some(length) = find(&text[last..], sought)
        {
            starts.push(last + length + sought.len());
        }
        match starts[(number - 1).min(starts.len())..] {
            [] => &[],
            [start] => &text[start..],
            [start, next, ..] => {
                let field = &text[start..next - sought.len()];
                field.strip_suffix(b"\r").filter(|_| splits_lines).unwrap_or(field)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_mix_of_changes_gives_what_plain_strings_give() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut variable = Variable::default();
        let mut model = String::new();
        let mut copies = Vec::new();
        for _ in 0..5000 {
            let mut part = || random.choice(["", "a", ",", "b,c", ",,"]).unwrap();
            let before = part();
            let after = part();
            match random.usize(..6) {
                0 => copies.push((variable.text.clone(), model.clone())),
                1 => {
                    let cut = random.usize(..=model.len().min(9));
                    variable.set(variable.text.slice(cut..));
                    model.drain(..cut);
                }
                _ => {
                    variable.surround(&[before.into()], &[after.into()]);
                    model = format!("{before}{model}{after}");
                }
            }
            let number = random.usize(1..=model.len() / 2 + 1);
            let wanted = model.split(',').nth(number - 1).unwrap_or_default();
            assert_eq!(variable.field(&",".into(), number as i32), wanted.as_bytes());
            assert_eq!(variable.text, model);
        }
        assert!(copies.iter().all(|(text, model)| text == model));
    }
}
