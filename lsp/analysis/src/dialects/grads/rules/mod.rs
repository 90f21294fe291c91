//! Rules that only GrADS has.

mod commands;
mod conditions;
mod file_form;
mod grammar_traps;
mod values;

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Statement};
use kruffy_syntax::tree::Node;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[
    &commands::UNKNOWN_OPTION,
    &commands::OPTION_ARGUMENT,
    &commands::DEFINE_NAME,
    &commands::UNQUOTED_COMMAND,
    &conditions::JOINED_CONDITION,
    &conditions::TEXT_AFTER_ELSE,
    &file_form::TAB,
    &file_form::NO_FINAL_NEWLINE,
    &file_form::FILE_ENCODING,
    &grammar_traps::INDENTED_COMMENT,
    &grammar_traps::NESTED_CALL_COMMA,
    &grammar_traps::LONG_NAME,
    &values::RESULT_WITHOUT_COMMAND,
    &values::BROKEN_FUNCTION,
];

/// Visits the statements below `node`, and does not descend into expressions.
fn each_statement<'a>(node: Node<'a>, visit: &mut impl FnMut(Statement<'a>, Node<'a>)) {
    use SyntaxKind::{Block, Command, Else, Function, If, While};
    for child in node.nodes() {
        if matches!(child.kind(), Command | If | While) {
            visit(ast::statement(child), child);
        }
        if matches!(child.kind(), Block | Else | Function | If | While) {
            each_statement(child, visit);
        }
    }
}
