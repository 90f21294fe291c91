//! Whether a character that was just typed opens a list by itself.
//!
//! Many editors take the first item of an open list on Enter. The same characters also close a
//! string or end a name or a prompt, and there they must open nothing.

use kruffy_syntax::TextSize;
use kruffy_syntax::commands::{Count, OperandKind};

use super::{Completions, complete, starts_with_in_any_case};
use crate::editor::Site;
use crate::{Analysis, File};

/// The characters that open a list in some place of some dialect.
pub const TRIGGER_CHARACTERS: &str = "&\\^$:'/- ";

impl Analysis {
    /// What `trigger` opens, if it stands right before `offset`.
    pub fn triggered_completions(
        &self,
        file: File,
        offset: TextSize,
        trigger: char,
    ) -> Completions {
        let site = Site::new(self, file, offset);
        if !site.line_before().ends_with(trigger) {
            return Completions::default();
        }
        let mut found = complete(&site);
        let typed = &site.text[found.range];
        if typed.is_empty() {
            return if leads_to_item(&site, trigger) { found } else { Completions::default() };
        }
        // The trigger is a part of what is completed. An incomplete list was made for this text.
        if !found.is_incomplete {
            found.items.retain(|item| starts_with_in_any_case(&item.label, typed));
        }
        let is_whole = found.items.iter().any(|item| item.label.eq_ignore_ascii_case(typed));
        if is_whole { Completions::default() } else { found }
    }
}

/// Whether one of a few known things must follow the trigger.
fn leads_to_item(site: &Site<'_>, trigger: char) -> bool {
    use OperandKind::{Choice, Command, Function, Label, Script};
    let dialect_has_list = (site.support.complete)(site).is_some();
    if trigger != ' ' && dialect_has_list {
        return true;
    }
    if site.is_in_string() {
        return dialect_has_list;
    }
    // Before an operand that can be left out, the line may be finished.
    let required = site.operand().map(|it| it.1).filter(|it| it.count == Count::One);
    match (trigger, required.map(|it| it.kind)) {
        (' ' | '/', Some(Command)) => true,
        (' ', Some(Label | Choice(_) | Function | Script)) => true,
        (' ', Some(_)) => dialect_has_list,
        _ => false,
    }
}
