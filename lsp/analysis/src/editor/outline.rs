//! The shape of a file: symbols, folds and growing selections.

use kruffy_syntax::tree::Element;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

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
    /// The variables of a function.
    pub children: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Label,
    Function,
    Variable,
}

impl Analysis {
    /// In source order.
    pub fn outline(&self, file: File) -> Vec<Item> {
        let (model, text) = (db::model(&self.db, file), db::text(&self.db, file));
        let trimmed =
            |range: TextRange| TextRange::at(range.start(), TextSize::of(text[range].trim_end()));
        let (mut items, mut locals) = (Vec::<Item>::new(), vec![Vec::new(); model.routines.len()]);
        for (id, symbol) in
            model.symbols().filter(|(_, it)| !it.is_predefined && it.kind == SymbolKind::Variable)
        {
            let Some(range) = model.definition(id).map(|it| it.range) else { continue };
            let item = Item {
                name: symbol.name.to_string(),
                kind: ItemKind::Variable,
                name_range: range,
                range,
                is_entry: false,
                children: Vec::new(),
            };
            match symbol.scope.filter(|&routine| model[routine].symbol.is_some()) {
                Some(routine) => locals[routine.index()].push(item),
                None => items.push(item),
            }
        }
        let mut next_label = TextSize::of(text);
        for it in model.occurrences.iter().rev().filter(|it| it.role == Role::Define) {
            let (step, name) = (&model[it.step], text[it.range].to_owned());
            let (kind, range, children) = match model[it.symbol].kind {
                SymbolKind::Variable => continue,
                SymbolKind::Function => (
                    ItemKind::Function,
                    model[step.routine].range,
                    std::mem::take(&mut locals[step.routine.index()]),
                ),
                SymbolKind::Label => {
                    let end = std::mem::replace(&mut next_label, step.range.start());
                    (ItemKind::Label, TextRange::new(step.range.start(), end), Vec::new())
                }
            };
            let is_entry = kind == ItemKind::Function && self.dialect(file).is_free_form();
            items.push(Item {
                name,
                kind,
                name_range: it.range,
                range: trimmed(range).cover(it.range),
                is_entry,
                children,
            });
        }
        items.sort_by_key(|item| item.name_range.start());
        items
    }

    /// Pairs of lines, counted from 0, each with whether it is a run of comments.
    pub fn folds(&self, file: File) -> Vec<(usize, usize, bool)> {
        use SyntaxKind::{Case, Choose, Comment, Else, Footer, If, Loop, While};
        let (lines, text) = (self.lines(file), db::text(&self.db, file));
        let fold = |range: TextRange| {
            let end = range.start() + TextSize::of(text[range].trim_end());
            (lines.line_of(range.start()), lines.line_of(end), false)
        };
        let mut folds: Vec<_> = self.outline(file).iter().map(|item| fold(item.range)).collect();
        for element in db::parse(&self.db, file).root().descendants() {
            match (element, element.kind(), folds.last_mut()) {
                (Element::Node(node), If | Else | While | Loop | Choose | Case, _) => {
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
