//! Builds a rowan green tree from the bottom up.
//!
//! Rowan's own builder interns every token and small node in tables that it grows anew for each
//! file, which costs more than all the rest of parsing. This one shares only short tokens, through a
//! table of fixed size that each thread keeps.

use std::cell::Cell;
use std::ops::Range;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::SyntaxKind;

/// A place where a node can start.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint(usize);

pub(crate) struct TreeBuilder<'a> {
    text: &'a str,
    /// What has no parent yet.
    orphans: Vec<NodeOrToken<GreenNode, GreenToken>>,
    recent: Box<RecentTokens>,
}

/// The table must leave most of the processor's first cache to others.
const SLOT_BITS: u32 = 9;
/// A longer token comes too seldom to be worth looking up.
const LONGEST_SHARED: usize = 7;

/// By hash. A token takes the place of whichever had its slot.
type RecentTokens = [Option<(Key, GreenToken)>; 1 << SLOT_BITS];

/// The text and kind of a short token: seven bytes for the one, and one for the other.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u64);

thread_local! {
    static RECENT: Cell<Option<Box<RecentTokens>>> = const { Cell::new(None) };
}

impl<'a> TreeBuilder<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let recent = RECENT.take().unwrap_or_else(|| Box::new([const { None }; _]));
        Self { text, orphans: Vec::with_capacity(256), recent }
    }

    /// Adds the token that a range of the text holds.
    #[inline(always)]
    pub(crate) fn token(&mut self, kind: SyntaxKind, range: Range<usize>) {
        let length = range.end - range.start;
        let token = if length > LONGEST_SHARED {
            new_token(kind, self.text, range)
        } else {
            let key = Key::new(kind, &self.text.as_bytes()[..range.end], length);
            match &mut self.recent[key.slot()] {
                Some((known, token)) if *known == key => token.clone(),
                slot => slot.insert((key, new_token(kind, self.text, range))).1.clone(),
            }
        };
        self.orphans.push(NodeOrToken::Token(token));
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.orphans.len())
    }

    /// Puts all that was added since `start` into a node.
    pub(crate) fn wrap(&mut self, kind: SyntaxKind, start: Checkpoint) {
        let node = GreenNode::new(kind.into(), self.orphans.drain(start.0..));
        self.orphans.push(NodeOrToken::Node(node));
    }

    pub(crate) fn finish(self, kind: SyntaxKind) -> GreenNode {
        RECENT.set(Some(self.recent));
        GreenNode::new(kind.into(), self.orphans)
    }
}

#[inline(never)]
fn new_token(kind: SyntaxKind, text: &str, range: Range<usize>) -> GreenToken {
    GreenToken::new(kind.into(), &text[range])
}

const _: () = assert!((SyntaxKind::End as u64) < 1 << 8, "a key has one byte for a token's kind");

impl Key {
    /// For the token that is the last `length` bytes of `bytes`, and not empty.
    #[inline]
    fn new(kind: SyntaxKind, bytes: &[u8], length: usize) -> Self {
        let word = match bytes.last_chunk() {
            Some(&chunk) => u64::from_le_bytes(chunk),
            None => bytes.iter().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
        };
        // UTF-8 has no byte 0xFF. So no inverted byte is 0, and the key need not hold the length.
        let text = !word >> (64 - 8 * length);
        Self(text << 8 | kind as u64)
    }

    #[inline]
    fn slot(self) -> usize {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        (self.0.wrapping_mul(GOLDEN_RATIO) >> (64 - SLOT_BITS)) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Node;

    #[test]
    fn tokens_that_end_alike_or_differ_only_in_kind_stay_apart() {
        use SyntaxKind::{Keyword, Name};
        let tokens = [
            (Name, "if"),
            (Keyword, "if"),
            (Name, "\0if"),
            (Name, "if\0"),
            (Name, "a_long_name"),
            (Name, "b_long_name"),
            (Name, "if"),
        ];
        let text: String = tokens.iter().map(|it| it.1).collect();
        let mut builder = TreeBuilder::new(&text);
        let mut start = 0;
        for (kind, token) in tokens {
            builder.token(kind, start..start + token.len());
            start += token.len();
        }
        let tree = builder.finish(SyntaxKind::Script);
        assert_eq!(
            Vec::from_iter(Node::root(&tree).tokens().map(|it| (it.kind(), it.text()))),
            tokens
        );
    }
}
