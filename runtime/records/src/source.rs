//! The bytes that a record was read from, and where its fields are in them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use crate::label::Label;
use crate::{Charset, Format, xml};

pub(crate) const LEADER_TAG: &str = "LDR";

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    /// `None` for a record that comes from no file.
    pub(crate) format: Option<Format>,
    pub(crate) bytes: Rc<[u8]>,
    pub(crate) declared: Option<Charset>,
    /// `None` while the record is in ASCII, which all encodings share.
    pub(crate) charset: Option<Charset>,
    pub(crate) element: Option<xml::RecordElement>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) tag: Label,
    pub(crate) indicators: Label,
    /// Text that is assigned to the whole field goes into a subfield.
    pub(crate) needs_subfields: bool,
    /// `None` for a field that was added.
    pub(crate) place: Option<Place>,
    decoded: OnceCell<String>,
    /// The new content. If it is empty, the field is deleted.
    pub(crate) edited: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Place {
    /// Without the mark or line end that ends the field.
    pub(crate) whole: Range<usize>,
    pub(crate) content: Range<usize>,
}

impl Entry {
    #[inline]
    pub(crate) fn new(
        tag: Label,
        indicators: Label,
        needs_subfields: bool,
        place: Option<Place>,
    ) -> Self {
        Self { tag, indicators, needs_subfields, place, decoded: OnceCell::new(), edited: None }
    }

    pub(crate) fn leader(place: Place) -> Self {
        Self::new(Label::new(LEADER_TAG), Label::default(), false, Some(place))
    }

    pub(crate) fn is_leader(&self) -> bool {
        self.tag.as_bytes().eq_ignore_ascii_case(LEADER_TAG.as_bytes())
    }

    pub(crate) fn is_deleted(&self) -> bool {
        self.edited.as_ref().is_some_and(String::is_empty)
    }

    #[inline]
    pub(crate) fn has(&self, tag: &str, indicators: &str) -> bool {
        self.tag.as_bytes().eq_ignore_ascii_case(tag.as_bytes())
            && self.indicators.as_bytes().starts_with(indicators.as_bytes())
            && !self.is_deleted()
    }

    pub(crate) fn content<'a>(&'a self, source: &Source) -> &'a str {
        self.edited.as_deref().unwrap_or_else(|| self.stored_content(source))
    }

    /// As it was read.
    pub(crate) fn stored_content<'a>(&'a self, source: &Source) -> &'a str {
        let Some(place) = &self.place else { return "" };
        self.decoded.get_or_init(|| match &source.element {
            Some(element) => xml::content(&source.bytes, place, element),
            None => source.charset.unwrap_or(Charset::Utf8).decode(self.stored_bytes(source)),
        })
    }

    pub(crate) fn stored_bytes<'a>(&self, source: &'a Source) -> &'a [u8] {
        self.place.as_ref().map_or(&[], |place| &source.bytes[place.content.clone()])
    }

    /// The content in `charset`. Unless the record is converted, what is unchanged keeps its bytes.
    pub(crate) fn encoded<'a>(
        &self,
        source: &'a Source,
        charset: Charset,
    ) -> Result<Cow<'a, [u8]>, String> {
        let stored = self.stored_bytes(source);
        let encoded = match (source.charset.filter(|&it| it != charset), &self.edited) {
            (None, None) => return Ok(stored.into()),
            (None, Some(text)) => charset.encode(text, stored),
            (Some(old), _) => charset.convert(self.content(source), old),
        };
        encoded.map(Cow::Owned).map_err(|fault| self.complaint(fault))
    }

    /// Completes "the field 245 …".
    pub(crate) fn complaint(&self, fault: impl std::fmt::Display) -> String {
        format!("the field {} {fault}", self.tag)
    }
}

/// Whether MARC has plain text under this tag. `FMT` and `SYS` are Aleph's, and `IDN` Alephino's.
pub(crate) fn is_control(tag: &str) -> bool {
    tag.starts_with("00")
        || [LEADER_TAG, "FMT", "SYS", "IDN"].iter().any(|it| it.eq_ignore_ascii_case(tag))
}
