//! Finding where XML that cannot be read as a record ends, so that the next record is read.

use memchr::{memchr_iter, memchr2, memmem};

use super::{name_in, prefix_of};

pub(super) const UNCLOSED_TAG: &str = "a tag or a quote is not closed";
pub(super) const UNCLOSED_COMMENT: &str = "a comment is not closed";
pub(super) const UNCLOSED_CDATA: &str = "a CDATA section is not closed";

/// XML allows no `<` in a tag and no `<!--` in a comment, so markup with one has run past its end.
pub(super) fn overrun(markup: &[u8]) -> Option<&'static str> {
    match markup {
        [b'<', b'!', b'-', b'-', rest @ ..] => {
            memmem::find(rest, b"<!--").map(|_| UNCLOSED_COMMENT)
        }
        [b'<', b'!' | b'?', ..] => None,
        [b'<', rest @ ..] => memchr::memchr(b'<', rest).map(|_| UNCLOSED_TAG),
        _ => None,
    }
}

/// Whether a CDATA section in a record has run on to the end of one in a later record.
pub(super) fn is_overrun_cdata(text: &str) -> bool {
    text.contains("<![CDATA[") && (text.contains("record>") || text.contains("datensatz>"))
}

/// The fault of markup that starts with `<!` or `<?` and has no end.
pub(super) fn unclosed(markup: &[u8]) -> &'static str {
    match markup {
        [_, b'!', b'-', ..] => UNCLOSED_COMMENT,
        [_, b'!', b'[', ..] => UNCLOSED_CDATA,
        _ => "a declaration or a processing instruction is not closed",
    }
}

pub(super) fn is_record_name(name: &[u8]) -> bool {
    matches!(&name[prefix_of(name).len()..], b"record" | b"datensatz")
}

/// Where each tag after `start` begins, with its name and whether it is an end tag.
fn tags(window: &[u8], start: usize) -> impl Iterator<Item = (usize, &[u8], bool)> {
    memchr_iter(b'<', &window[start + 1..]).filter_map(move |offset| {
        let at = start + 1 + offset;
        let is_end = window.get(at + 1) == Some(&b'/');
        let tag = &window[at + usize::from(is_end)..];
        let name = name_in(tag);
        // The window may end inside the name.
        (name.len() + 1 < tag.len()).then_some((at, name, is_end))
    })
}

fn past_tag(window: &[u8], start: usize) -> Option<usize> {
    let end = start + 1 + memchr2(b'>', b'<', &window[start + 1..])?;
    Some(end + usize::from(window[end] == b'>'))
}

/// The element at `start` reaches to its end tag, or to the start of the next one with its name.
pub(super) fn end_of_element(window: &[u8], start: usize) -> Option<usize> {
    let name = name_in(&window[start..]);
    let (at, _, is_end) = tags(window, start).find(|it| it.1 == name)?;
    if is_end { past_tag(window, at) } else { Some(at) }
}

/// Where fields that stand in no record end, and whether that is with a record's end tag.
/// `open` has the names of the elements around them.
pub(super) fn end_of_fields(window: &[u8], start: usize, open: &[String]) -> Option<(usize, bool)> {
    let is_open = |name: &[u8]| open.iter().any(|it| it.as_bytes() == name);
    let (at, name, is_end) = tags(window, start)
        .find(|&(_, name, is_end)| is_record_name(name) || (is_end && is_open(name)))?;
    if is_end && is_record_name(name) {
        Some((past_tag(window, at)?, true))
    } else {
        Some((at, false))
    }
}
