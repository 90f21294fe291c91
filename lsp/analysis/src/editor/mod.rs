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

use kruffy_syntax::tree::Node;
use kruffy_syntax::{SyntaxKind, TextRange};

pub use completion::{Completion, CompletionKind, Completions, TRIGGER_CHARACTERS};
pub use highlight::{Highlight, Swatch};
pub use markdown::{plain_text, usage};
pub use navigation::{CallSite, Location, Workspace};
pub use outline::{Item, ItemKind};
pub use rename::Renaming;
pub use signature::Signature;
pub(crate) use signature::{CALL, Punctuation};
pub(crate) use site::Site;

/// Names that the model does not hold, such as those inside strings. Each query is asked only where
/// `name_at` finds one.
pub(crate) struct InnerNames {
    pub(crate) name_at: fn(&Site<'_>) -> Option<TextRange>,
    pub(crate) definition: fn(&Site<'_>) -> Option<Location>,
    pub(crate) references: fn(&Site<'_>, Workspace<'_>) -> Option<Vec<Location>>,
    pub(crate) rename: fn(&Site<'_>, &str, Workspace<'_>) -> Result<Renaming, String>,
}

/// What becomes of a text in a dialogue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Awaited,
    Sent,
}

/// What one dialect adds.
pub(crate) struct Support {
    /// What may stand in a name, besides letters, digits and `_`.
    pub(crate) name_signs: &'static str,
    /// A keyword in another case is none, so neither completion nor the formatter may write one.
    pub(crate) keywords_match_case: bool,
    /// The texts whose turn only their place tells, in source order. They get hints and colours.
    pub(crate) turns: fn(Node<'_>, &str) -> Vec<(TextRange, Turn)>,
    /// What stands between two operands of a command.
    pub(crate) separator: &'static str,
    /// The commands that have another, each with its own.
    pub(crate) own_separators: &'static [(&'static str, &'static str)],
    /// What opens a comment, besides the dialect's usual sign.
    pub(crate) other_comment: Option<&'static str>,
    /// Whether a statement can start with a variable.
    pub(crate) has_assignments: bool,
    /// Whether a command whose first operand is a variable declares it, and so needs a new name.
    pub(crate) has_declarations: bool,
    /// What a statement can follow in the middle of a line, in upper case.
    pub(crate) statement_openers: &'static [&'static str],
    /// Whether a command can follow the last operand of another, with no sign between them.
    pub(crate) commands_follow_directly: bool,
    /// The variables of the table that a script cannot write by name, and that are never offered.
    pub(crate) unnamed_variables: &'static [&'static str],
    /// The signs after which a text is the name of a field.
    pub(crate) field_signs: &'static [SyntaxKind],
    /// Why a variable that the model marks as shared cannot be renamed, if it cannot.
    pub(crate) shared_variable_risk: Option<&'static str>,
    /// The extension of a library that is named after its function, and is renamed with it.
    pub(crate) library_extension: Option<&'static str>,
    /// Whether an operand without quotes is text, and not the name of a variable.
    pub(crate) has_bare_text: bool,
    /// What starts a line that is meant as a comment, even where the parser refuses it.
    pub(crate) comment_signs: &'static str,
    /// A label or function with nothing in it. `{name}` stands for its name.
    pub(crate) definition: &'static str,
    /// The functions that an expression can call, besides those of the table.
    pub(crate) own_functions: fn(&Site<'_>) -> Vec<Completion>,
    /// From each of the next three, `Some` takes the place of the general answer.
    pub(crate) complete: fn(&Site<'_>) -> Option<Completions>,
    pub(crate) hover: fn(&Site<'_>) -> Option<(TextRange, String)>,
    pub(crate) signature: fn(&Site<'_>) -> Option<Signature>,
    pub(crate) swatches: fn(&Site<'_>) -> Vec<Swatch>,
    pub(crate) inner_names: Option<&'static InnerNames>,
    /// The parts of strings that have colours of their own, in source order.
    pub(crate) colours_in_strings: fn(&Site<'_>) -> Vec<(TextRange, Highlight)>,
    /// What the outline has besides the model's names.
    pub(crate) own_items: Option<fn(&Site<'_>) -> Vec<Item>>,
    /// How red, green and blue are written in place of a swatch.
    pub(crate) colour_text: fn([u8; 3]) -> String,
}

impl Support {
    pub(crate) const PLAIN: Self = Self {
        name_signs: "",
        keywords_match_case: false,
        turns: |_, _| Vec::new(),
        separator: " ",
        own_separators: &[],
        other_comment: None,
        has_assignments: false,
        has_declarations: false,
        statement_openers: &[],
        commands_follow_directly: false,
        unnamed_variables: &[],
        field_signs: &[],
        shared_variable_risk: None,
        library_extension: None,
        has_bare_text: false,
        comment_signs: "",
        definition: ":{name}\n",
        own_functions: |_| Vec::new(),
        complete: |_| None,
        hover: |_| None,
        signature: |_| None,
        swatches: |_| Vec::new(),
        inner_names: None,
        colours_in_strings: |_| Vec::new(),
        own_items: None,
        colour_text: |[red, green, blue]| format!("{red} {green} {blue}"),
    };
}
