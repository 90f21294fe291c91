//! A descriptor's model holds its variables, and the places that name them.

use kruffy_syntax::grads_ctl::{DataType, Descriptor, Opener};
use kruffy_syntax::tree::Node;
use rustc_hash::FxHashMap;

use crate::model::{Builder, Role, SymbolKind};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    let text = builder.text;
    let descriptor = Descriptor::read(builder.parse, text, builder.path);
    let names_are_stored =
        descriptor.opener == Opener::Xdfopen || descriptor.data_type == DataType::SelfDescribing;
    builder.routine(None, root.range(), |builder| {
        let mut symbols = FxHashMap::default();
        for variable in descriptor.variables.iter().filter(|it| !it.name.is_empty()) {
            builder.step(variable.range);
            let symbol = builder.global(SymbolKind::Variable, &text[variable.name_range]);
            builder.symbol(symbol).is_shared = names_are_stored && variable.alias.is_none();
            builder.occurrence(symbol, variable.name_range, Role::Define);
            symbols.insert(&variable.name, symbol);
        }
        for mention in &descriptor.mentions {
            if let Some(&symbol) = symbols.get(&mention.value) {
                builder.step(mention.range);
                builder.occurrence(symbol, mention.range, Role::ReadIfSet);
            }
        }
    });
}
