//! Rules that only GrADS has.

mod bare_words;
mod commands;
mod conditions;
mod fields;
mod file_form;
mod grammar_traps;
mod indented_comment;
mod loops;
mod values;
mod word_uses;

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Statement};
use kruffy_syntax::tree::{Element, Node};

use super::commands::{Reader, is_reinit};
use crate::rules::{Context, Rule};

pub(super) static RULES: &[&Rule] = &[
    &commands::UNKNOWN_OPTION,
    &commands::OPTION_ARGUMENT,
    &commands::DEFINE_NAME,
    &commands::UNQUOTED_COMMAND,
    &commands::GRID_EXPRESSION,
    &commands::UNKNOWN_GRID_FUNCTION,
    &commands::GRADS_VERSION,
    &fields::UNKNOWN_FIELD,
    &fields::NOTHING_OPEN,
    &fields::OUTSIDE_DATA,
    &conditions::JOINED_CONDITION,
    &conditions::TEXT_AFTER_ELSE,
    &file_form::TAB,
    &file_form::NO_FINAL_NEWLINE,
    &file_form::FILE_ENCODING,
    &indented_comment::INDENTED_COMMENT,
    &grammar_traps::NESTED_CALL_COMMA,
    &grammar_traps::LONG_NAME,
    &values::RESULT_WITHOUT_COMMAND,
    &values::BROKEN_FUNCTION,
    &bare_words::FIELD_AS_VARIABLE,
    &loops::UNCHANGED_CONDITION,
];

/// One walk serves the rules on commands and those on conditions.
fn check_statements(cx: &mut Context<'_>) {
    let mut reader = Reader::new(cx.db, cx.file);
    let mut has_reinit = false;
    let mut opens_descriptor = false;
    for node in statements_below(cx.parse.root()) {
        match ast::statement(node) {
            Statement::Command(command) => {
                has_reinit |= is_reinit(command);
                opens_descriptor |= commands::check(cx, node, command, &mut reader);
            }
            Statement::If(it) | Statement::While(it) => conditions::check(cx, node, it),
            _ => {}
        }
    }
    if (has_reinit || opens_descriptor) && !cx.has_broken_structure() {
        fields::check(cx, &mut reader, opens_descriptor);
    }
}

/// The commands, conditionals and loops below `node`, in source order.
pub(super) fn statements_below(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    use SyntaxKind::{Block, Command, Else, Function, If, While};
    let mut current = node.children();
    let mut outer = Vec::new();
    std::iter::from_fn(move || {
        loop {
            let Some(child) = current.find_map(Element::node) else {
                current = outer.pop()?;
                continue;
            };
            if matches!(child.kind(), Block | Else | Function | If | While) {
                outer.push(std::mem::replace(&mut current, child.children()));
            }
            if matches!(child.kind(), Command | If | While) {
                return Some(child);
            }
        }
    })
}
