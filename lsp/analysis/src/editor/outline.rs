//! The shape of a file: symbols, folds and growing selections.

use kruffy_syntax::tree::Element;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use super::Site;
use crate::dialects::language;
use crate::model::{Role, SymbolKind};
use crate::{Analysis, File, db};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    pub kind: ItemKind,
    pub name_range: TextRange,
    pub range: TextRange,
    /// A run can start at it.
    pub is_entry: bool,
    #[deprecated = "always empty: the outline has no local variables"]
    pub children: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Label,
    Function,
    Variable,
}

impl Item {
    #[expect(deprecated, reason = "the field has to be filled")]
    pub(crate) fn new(name: &str, kind: ItemKind, name_range: TextRange, range: TextRange) -> Self {
        Self { name: name.into(), kind, name_range, range, is_entry: false, children: Vec::new() }
    }
}

impl Analysis {
    /// The functions, labels and global variables, in source order.
    pub fn outline(&self, file: File) -> Vec<Item> {
        let model = db::model(&self.db, file);
        let text = db::text(&self.db, file);
        let mut items = Vec::new();
        for (id, symbol) in model.symbols() {
            let is_global = symbol.kind == SymbolKind::Variable && symbol.scope.is_none();
            if is_global
                && !symbol.is_predefined
                && let Some(place) = model.definition(id)
            {
                items.push(Item::new(&symbol.name, ItemKind::Variable, place.range, place.range));
            }
        }
        let startup = &language(self.dialect(file)).startup;
        let mut next_label = TextSize::of(text);
        for it in model.occurrences.iter().rev().filter(|it| it.role == Role::Define) {
            let step = &model[it.step];
            let (kind, range) = match model[it.symbol].kind {
                SymbolKind::Variable => continue,
                SymbolKind::Function => (ItemKind::Function, model[step.routine].range),
                SymbolKind::Label => {
                    let end = std::mem::replace(&mut next_label, step.range.start());
                    (ItemKind::Label, TextRange::new(step.range.start(), end))
                }
            };
            let trimmed = TextRange::at(range.start(), TextSize::of(text[range].trim_end()));
            let mut item = Item::new(&text[it.range], kind, it.range, trimmed.cover(it.range));
            item.is_entry = kind == ItemKind::Function && startup.enters_named_function;
            items.push(item);
        }
        if let Some(own_items) = language(self.dialect(file)).editor.own_items {
            items.extend(own_items(&Site::new(self, file, 0.into())));
        }
        items.sort_by_key(|item| item.name_range.start());
        items
    }

    /// Pairs of lines, counted from 0, each with whether it is a run of comments.
    pub fn folds(&self, file: File) -> Vec<(usize, usize, bool)> {
        use SyntaxKind::{Case, Choose, Comment, Else, Footer, If, Loop, Section, While};
        let lines = self.lines(file);
        let text = db::text(&self.db, file);
        let fold = |range: TextRange| {
            let end = range.start() + TextSize::of(text[range].trim_end());
            (lines.line_of(range.start()), lines.line_of(end), false)
        };
        let mut folds: Vec<_> = self.outline(file).iter().map(|item| fold(item.range)).collect();
        for element in db::parse(&self.db, file).root().descendants() {
            match (element, element.kind(), folds.last_mut()) {
                (Element::Node(node), If | Else | While | Loop | Choose | Case | Section, _) => {
                    let closing = node
                        .children()
                        .find(|it| matches!(it.kind(), Footer | Else | SyntaxKind::RightBracket));
                    folds.push(fold(TextRange::new(
                        node.range().start(),
                        closing.map_or(node.range().end(), |it| it.range().start()),
                    )));
                }
                (_, Comment, Some((_, last, true)))
                    if *last + 1 == lines.line_of(element.range().start()) =>
                {
                    *last += 1
                }
                (_, Comment, _) => folds.push((
                    lines.line_of(element.range().start()),
                    lines.line_of(element.range().start()),
                    true,
                )),
                _ => {}
            }
        }
        folds.retain(|fold| fold.0 < fold.1);
        folds.sort_unstable();
        folds
    }

    /// From the whole file down to the token at `offset`.
    pub fn selections(&self, file: File, offset: TextSize) -> Vec<TextRange> {
        let mut ranges: Vec<_> =
            db::parse(&self.db, file).root().path_to(offset).map(Element::range).collect();
        ranges.dedup();
        ranges
    }
}
