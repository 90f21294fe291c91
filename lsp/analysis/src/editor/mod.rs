//! Editor queries. They are written once against the model and the tables, and each dialect's
//! [`Support`] adds only what is special to it.

mod actions;
pub(crate) mod at_commands;
mod completion;
mod highlight;
mod hover;
mod inline_values;
pub(crate) mod markdown;
mod navigation;
pub(crate) mod offers;
mod outline;
mod rename;
mod signature;
mod site;
#[cfg(test)]
mod tests;

use kruffy_syntax::TextRange;

pub use completion::{Completion, CompletionKind, Completions, TRIGGER_CHARACTERS};
pub use highlight::{Highlight, Swatch};
pub use markdown::{plain_text, usage};
pub use navigation::{CallSite, Location, Workspace};
pub use outline::{Item, ItemKind};
pub use rename::Renaming;
pub use signature::Signature;
pub(crate) use signature::{CALL, Punctuation};
pub(crate) use site::Site;

/// What one dialect adds.
pub(crate) struct Support {
    /// What may stand in a name, besides letters, digits and `_`.
    pub(crate) name_signs: &'static str,
    /// What stands between two operands of a command.
    pub(crate) separator: &'static str,
    /// The commands that have another, each with its own.
    pub(crate) own_separators: &'static [(&'static str, &'static str)],
    /// What opens a comment, besides the dialect's usual sign.
    pub(crate) other_comment: Option<&'static str>,
    /// Whether a statement can start with a variable.
    pub(crate) has_assignments: bool,
    /// Whether an operand without quotes is text, and not the name of a variable.
    pub(crate) has_bare_text: bool,
    /// What starts a line that is meant as a comment, even where the parser refuses it.
    pub(crate) comment_signs: &'static str,
    /// Snippets for the commands that need more than their operands.
    pub(crate) snippets: &'static [(&'static str, &'static str)],
    /// A label or function with nothing in it. `{name}` stands for its name.
    pub(crate) definition: &'static str,
    /// The functions that an expression can call, besides those of the table.
    pub(crate) own_functions: fn(&Site<'_>) -> Vec<Completion>,
    /// From each of the next three, `Some` takes the place of the general answer.
    pub(crate) complete: fn(&Site<'_>) -> Option<Completions>,
    pub(crate) hover: fn(&Site<'_>) -> Option<(TextRange, String)>,
    pub(crate) signature: fn(&Site<'_>) -> Option<Signature>,
    pub(crate) swatches: fn(&Site<'_>) -> Vec<Swatch>,
}

impl Support {
    pub(crate) const PLAIN: Self = Self {
        name_signs: "",
        separator: " ",
        own_separators: &[],
        other_comment: None,
        has_assignments: false,
        has_bare_text: false,
        comment_signs: "",
        snippets: &[],
        definition: ":{name}\n",
        own_functions: |_| Vec::new(),
        complete: |_| None,
        hover: |_| None,
        signature: |_| None,
        swatches: |_| Vec::new(),
    };
}
