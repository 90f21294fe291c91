//! Colouring by meaning, and colour swatches.

use kruffy_syntax::{SyntaxKind, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Site, Turn};
use crate::dialects::language;
use crate::model::SymbolKind;
use crate::{Analysis, File};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Function,
    Label,
    Variable,
    Parameter,
    Field,
    String,
    Escape,
    Number,
    Operator,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Swatch {
    pub range: TextRange,
    /// Red, green and blue.
    pub colour: [u8; 3],
}

impl Analysis {
    /// In source order, and none longer than its line.
    pub fn highlights(&self, file: File) -> Vec<(TextRange, Highlight)> {
        let site = Site::new(self, file, 0.into());
        let Site { model, root, support, .. } = site;
        let turns = (support.turns)(root, crate::db::text(&self.db, file));
        let turn_at = |token: TextRange| {
            let index = turns.partition_point(|(range, _)| range.end() <= token.start());
            turns.get(index).filter(|(range, _)| range.contains_range(token)).map(|it| it.1)
        };
        let mut names: FxHashMap<_, _> =
            model.invocations.iter().map(|it| (it.name, Highlight::Function)).collect();
        let parameters: FxHashSet<_> =
            model.routines.iter().flat_map(|it| &it.parameters).collect();
        for occurrence in &model.occurrences {
            let symbol = &model[occurrence.symbol];
            names.insert(
                occurrence.range,
                match symbol.kind {
                    SymbolKind::Label => Highlight::Label,
                    SymbolKind::Function => Highlight::Function,
                    SymbolKind::Variable if parameters.contains(&occurrence.symbol) => {
                        Highlight::Parameter
                    }
                    SymbolKind::Variable => Highlight::Variable,
                },
            );
        }
        let mut previous = SyntaxKind::End;
        let tokens = root.leaves().filter_map(|token| {
            let is_tag = support.field_signs.contains(&previous);
            previous = token.kind();
            let highlight = match (token.kind(), names.get(&token.range())) {
                (SyntaxKind::Keyword, _) => Highlight::Keyword,
                (_, Some(&name)) => name,
                (SyntaxKind::Text | SyntaxKind::Quote, _)
                    if let Some(turn) = turn_at(token.range()) =>
                {
                    if turn == Turn::Awaited {
                        Highlight::Label
                    } else {
                        Highlight::String
                    }
                }
                (SyntaxKind::Text, _) if is_tag => Highlight::Field,
                (SyntaxKind::Text, _) if token.text().bytes().all(|it| it.is_ascii_digit()) => {
                    Highlight::Number
                }
                (SyntaxKind::String | SyntaxKind::Quote | SyntaxKind::Text, _) => Highlight::String,
                (SyntaxKind::Escape, _) => Highlight::Escape,
                (SyntaxKind::Number, _) => Highlight::Number,
                (SyntaxKind::Operator | SyntaxKind::Equals, _) => Highlight::Operator,
                (SyntaxKind::Comment, _) => Highlight::Comment,
                _ => return None,
            };
            Some((token.range(), highlight))
        });
        with_inner_colours(tokens, (support.colours_in_strings)(&site))
    }

    pub fn swatches(&self, file: File) -> Vec<Swatch> {
        let site = Site::new(self, file, 0.into());
        (site.support.swatches)(&site)
    }

    /// How to write a colour in place of a swatch.
    pub fn colour_text(&self, file: File, colour: [u8; 3]) -> String {
        (language(self.dialect(file)).editor.colour_text)(colour)
    }
}

/// Splits each token around the inner ranges that lie within it.
fn with_inner_colours(
    tokens: impl Iterator<Item = (TextRange, Highlight)>,
    inner: Vec<(TextRange, Highlight)>,
) -> Vec<(TextRange, Highlight)> {
    let mut inner = inner.into_iter().peekable();
    let mut all = Vec::new();
    for (token, highlight) in tokens {
        let mut start = token.start();
        while let Some((range, own)) = inner.next_if(|it| it.0.end() <= token.end()) {
            if range.start() < start {
                continue;
            }
            if start < range.start() {
                all.push((TextRange::new(start, range.start()), highlight));
            }
            all.push((range, own));
            start = range.end();
        }
        if start < token.end() {
            all.push((TextRange::new(start, token.end()), highlight));
        }
    }
    all
}
