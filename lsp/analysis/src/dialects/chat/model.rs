//! chat's keywords with their operands, and the options that a script reads.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::chat::ast::{self, Word};
use kruffy_syntax::chat::{NoSubstitutions, awaited};
use kruffy_syntax::commands::ValueType;
use kruffy_syntax::tree::Node;

use crate::model::{Argument, ArgumentValue, Builder, Callee, Role, SymbolKind};

/// They stand in the model as variables, so that an editor asks for them before a run.
pub(super) const OPTIONS: [&str; 2] = ["-T", "-U"];

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    builder.routine(None, root.range(), |builder| {
        for statement in ast::statements(root) {
            builder.step(statement.range);
            if let Some(keyword) = statement.keyword {
                let operand = statement.second.map(|word| argument(word, builder.text));
                let callee = Callee::Builtin(keyword.command());
                builder.invocation(callee, statement.first.content(), statement.range, operand);
            } else if let Some(reply) = statement.second {
                read_options(reply, builder);
            }
        }
    });
}

fn argument(word: Word<'_>, text: &str) -> Argument {
    let value = if word.syntax().token(SyntaxKind::Variable).is_some() {
        ArgumentValue::Computed(ValueType::Any)
    } else {
        let bytes = awaited(text[word.content()].as_bytes(), &NoSubstitutions);
        ArgumentValue::Constant(String::from_utf8_lossy(&bytes).into())
    };
    Argument { range: word.range(), value }
}

fn read_options(reply: Word<'_>, builder: &mut Builder<'_>) {
    for token in reply.syntax().tokens().filter(|token| token.kind() == SyntaxKind::Escape) {
        let name = match token.text() {
            "\\T" => OPTIONS[0],
            "\\U" => OPTIONS[1],
            _ => continue,
        };
        let option = builder.global(SymbolKind::Variable, name);
        builder.symbol(option).is_predefined = true;
        builder.occurrence(option, token.range(), Role::ReadIfSet);
    }
}
