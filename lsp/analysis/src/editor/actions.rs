//! Edits that no rule offers.

use kruffy_syntax::{SyntaxKind, TextSize};

use super::Site;
use crate::dialects::language;
use crate::model::{Role, SymbolKind};
use crate::rules::line_end;
use crate::{Analysis, Edit, File, Fix, Safety};

impl Analysis {
    /// Adds the label or function that is missing at `offset` to the end of the script.
    pub fn create_missing(&self, file: File, offset: TextSize) -> Option<Fix> {
        let site = Site::new(self, file, offset);
        let call = site.occurrence().filter(|it| {
            matches!(it.role, Role::Call | Role::Jump) && self.home(file, it.symbol).is_none()
        })?;
        let count = site
            .model
            .invocations
            .iter()
            .find(|it| it.name == call.range)
            .map_or(0, |it| site.model.arguments(it).len());
        let parameters: Vec<_> = (1..=count).map(|number| format!("p{number}")).collect();
        let name = &site.text[call.range];
        let definition = site
            .support
            .definition
            .replace("{parameters}", &parameters.join(", "))
            .replace("{name}", name);
        let end = site
            .root
            .children()
            .filter(|it| it.kind() != SyntaxKind::Ignored)
            .last()?
            .range()
            .end();
        let gap = if site.text[..end.into()].ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        let noun = if site.model[call.symbol].kind == SymbolKind::Label {
            "label"
        } else {
            language(site.dialect).function_noun
        };
        let edits = vec![Edit::insert(
            end,
            format!("{gap}{definition}").replace('\n', line_end(site.text)),
        )];
        Some(Fix { title: format!("Create the {noun} `{name}`"), safety: Safety::Unsafe, edits })
    }
}
