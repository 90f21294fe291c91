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
        let mut pairs = self.text.bytes().zip(other.text.bytes());
        (self.kind, self.scope, self.text.len()) == (other.kind, other.scope, other.text.len())
            && pairs.all(|(one, other)| {
                one == other || (!self.matches_case && one.eq_ignore_ascii_case(&other))
            })
    }
}

impl Eq for Name<'_> {}

/// Names are short, so a byte at a time is quickest, and it needs no copy in lower case.
impl Hash for Name<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.scope.unwrap_or_default().0);
        let case_bit = if self.matches_case { 0 } else { 0x20 };
        self.text.bytes().for_each(|byte| state.write_u8(byte | case_bit));
    }
}
