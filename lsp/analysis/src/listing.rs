//! The names of the files in a folder.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Arc;

/// Sorted without regard to case, and cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing(Arc<[String]>);

impl Listing {
    /// The name as the folder spells it. An exact match wins.
    pub(crate) fn find(&self, name: &str, any_case: bool) -> Option<&str> {
        let first = self.partition_point(|it| compare_in_any_case(it, name).is_lt());
        let mut alike = self[first..].iter().take_while(|it| it.eq_ignore_ascii_case(name));
        let exact = alike.clone().find(|it| *it == name);
        exact.or_else(|| alike.next().filter(|_| any_case)).map(String::as_str)
    }
}

impl FromIterator<String> for Listing {
    fn from_iter<Names: IntoIterator<Item = String>>(names: Names) -> Self {
        let mut names = Vec::from_iter(names);
        names.sort_unstable_by(|one, other| {
            compare_in_any_case(one, other).then_with(|| one.cmp(other))
        });
        Self(names.into())
    }
}

impl Deref for Listing {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

fn compare_in_any_case(one: &str, other: &str) -> Ordering {
    let lower = |byte: u8| byte.to_ascii_lowercase();
    one.bytes().map(lower).cmp(other.bytes().map(lower))
}
