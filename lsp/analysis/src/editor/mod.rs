//! Editor queries. They are written once against the model and the tables, and each dialect's
//! [`Support`] adds only what is special to it.

mod actions;
pub(crate) mod at_commands;
mod completion;
mod highlight;
mod hover;
mod navigation;
mod outline;
mod rename;
mod site;
#[cfg(test)]
mod tests;

use kruffy_syntax::TextRange;

pub use completion::{Completion, CompletionKind, Completions};
pub(crate) use completion::{defined, scripts, variables};
pub use highlight::{Highlight, Swatch};
pub use hover::Signature;
pub(crate) use hover::of_bytes;
pub use navigation::{CallSite, Location};
pub use outline::{Item, ItemKind};
pub use rename::Renaming;
pub(crate) use site::Site;

/// What one dialect adds.
pub(crate) struct Support {
    /// What may stand in a name, besides letters, digits and `_`.
    pub(crate) name_signs: &'static str,
    /// What stands between two operands of a command.
    pub(crate) separator: &'static str,
    /// Whether a statement can start with a variable.
    pub(crate) has_assignments: bool,
    /// Snippets for the commands that need more than their operands.
    pub(crate) snippets: &'static [(&'static str, &'static str)],
    /// A label or function with nothing in it. `{name}` stands for its name.
    pub(crate) definition: &'static str,
    /// `Some` takes the place of the general answer.
    pub(crate) complete: fn(&Site<'_>) -> Option<Completions>,
    pub(crate) hover: fn(&Site<'_>) -> Option<(TextRange, String)>,
    pub(crate) swatches: fn(&Site<'_>) -> Vec<Swatch>,
}

impl Support {
    pub(crate) const PLAIN: Self = Self {
        name_signs: "",
        separator: " ",
        has_assignments: false,
        snippets: &[],
        definition: ":{name}\n",
        complete: |_| None,
        hover: |_| None,
        swatches: |_| Vec::new(),
    };
}
