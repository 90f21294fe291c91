//! What makes two mentions the same symbol.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use super::{RoutineId, SymbolKind};

pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) kind: SymbolKind,
    pub(super) scope: Option<RoutineId>,
    pub(super) matches_case: bool,
}

impl PartialEq for Name<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // Equal tokens mostly share their text.
        let is_same_text = || match self.matches_case {
            _ if std::ptr::eq::<str>(&*self.text, &*other.text) => true,
            true => self.text == other.text,
            false => self.text.eq_ignore_ascii_case(&other.text),
        };
        self.kind == other.kind && self.scope == other.scope && is_same_text()
    }
}

impl Eq for Name<'_> {}

impl Hash for Name<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.scope.unwrap_or_default().0);
        match self.matches_case {
            true => state.write(self.text.as_bytes()),
            false => self.text.bytes().for_each(|byte| state.write_u8(byte.to_ascii_lowercase())),
        }
    }
}
