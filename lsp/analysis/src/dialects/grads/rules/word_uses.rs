//! What a statement does with each name in it, which tells a bare word from a slip.

use kruffy_syntax::commands::OperandKind;
use kruffy_syntax::grads::ast::{self, Call, Expression, Statement};
use kruffy_syntax::grads::program;
use kruffy_syntax::tree::{Element, Node};
use kruffy_syntax::{Dialect, SyntaxKind, TextSize};

/// From the use that a bare word suits best to the one that it suits least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    /// Stored, passed on, or tested against a variable.
    Text,
    /// Joined into a command.
    InCommand,
    /// Tested for equality with a quoted text.
    TestedAgainstText,
    /// Printed or drawn.
    Shown,
    /// Tested for equality with a number.
    TestedAgainstNumber,
    /// Split into words or lines.
    Split,
    /// A condition by itself.
    Condition,
    /// Beside `<`, `>`, `<=` or `>=`.
    Ordered,
    /// In arithmetic, or an argument that must be a number.
    Number,
}

/// Where each name of the statement at `start` stands, in source order, and how it is used.
pub(super) fn uses_in_statement(root: Node<'_>, start: TextSize) -> Vec<(TextSize, Use)> {
    let mut uses = Uses::default();
    let mut is_loop = false;
    for node in root.path_to(start).filter_map(Element::node) {
        match node.kind() {
            SyntaxKind::Assignment | SyntaxKind::Command => uses.statement(node),
            // `while (forever)` is a way to write `while (1)`.
            SyntaxKind::Header if is_loop => uses.all(node, Use::Text),
            SyntaxKind::Header => uses.all(node, Use::Condition),
            kind => {
                is_loop = kind == SyntaxKind::While;
                continue;
            }
        }
        break;
    }
    uses.0
}

#[derive(Default)]
struct Uses(Vec<(TextSize, Use)>);

impl Uses {
    fn statement(&mut self, node: Node<'_>) {
        match ast::statement(node) {
            Statement::Assignment { value: Some(value), .. } => self.expression(value, Use::Text),
            Statement::Command(text) => self.command(text),
            Statement::Keyword(keyword, Some(value)) => {
                let usage = match keyword.text().to_ascii_lowercase().as_str() {
                    "exit" => Use::Number,
                    "return" => Use::Text,
                    _ => Use::Shown,
                };
                self.expression(value, usage);
            }
            _ => {}
        }
    }

    fn all(&mut self, node: Node<'_>, usage: Use) {
        ast::expressions(node).for_each(|inner| self.expression(inner, usage));
    }

    fn expression(&mut self, expression: Expression<'_>, usage: Use) {
        match expression {
            Expression::String(_) | Expression::Number(_) => {}
            Expression::Variable(_) | Expression::Compound(_) => {
                self.0.push((expression.range().start(), usage))
            }
            Expression::Call(call) => self.call(call),
            Expression::Parenthesized(node) => self.all(node, usage),
            Expression::Unary(node) if operator(node) == "-" => self.all(node, Use::Number),
            Expression::Unary(node) => self.all(node, Use::Condition),
            Expression::Chain(chain) => self.chain(chain, usage),
        }
    }

    fn chain(&mut self, chain: Node<'_>, outer: Use) {
        let usage = match operator(chain) {
            "+" | "-" | "*" | "/" => Use::Number,
            "<" | ">" | "<=" | ">=" => Use::Ordered,
            "&" | "|" => Use::Condition,
            "=" | "!=" => use_in_equality(chain),
            // A text that a word is joined into is no number either.
            _ if matches!(outer, Use::InCommand | Use::Shown | Use::Number) => outer,
            _ => Use::Text,
        };
        self.all(chain, usage);
    }

    fn call(&mut self, call: Call<'_>) {
        let function = call.name().and_then(|it| Dialect::Grads.table().function(it.text()));
        let splits = function.is_some_and(|it| matches!(it.name, "subwrd" | "sublin"));
        for (index, argument) in call.arguments().into_iter().flat_map(ast::expressions).enumerate()
        {
            let usage = match function.and_then(|it| it.operand(index)).map(|it| it.kind) {
                Some(OperandKind::Number { .. } | OperandKind::Real) => Use::Number,
                Some(_) if splits => Use::Split,
                _ => Use::Text,
            };
            self.expression(argument, usage);
        }
    }

    fn command(&mut self, text: Expression<'_>) {
        let parts: Vec<_> = match text {
            Expression::Chain(chain) if ast::is_join(chain) => ast::expressions(chain).collect(),
            // A command of one word needs no quotes.
            _ => return self.expression(text, Use::Text),
        };
        let mut before = String::new();
        for part in parts {
            match part.constant() {
                Some(constant) => before += &constant,
                None => {
                    self.expression(part, use_in_command(&before, part));
                    before += COMPUTED;
                }
            }
        }
    }
}

/// Stands for a computed part of a command, which is taken to be within one word.
const COMPUTED: &str = "?";

/// How far into a command its options are followed, in bytes. It keeps the work linear.
const HORIZON: usize = 256;

fn operator<'a>(node: Node<'a>) -> &'a str {
    node.token(SyntaxKind::Operator).map_or("", |it| it.text())
}

fn use_in_equality(chain: Node<'_>) -> Use {
    let mut sides = ast::expressions(chain).map(Expression::without_parentheses);
    let literal = sides.find_map(|side| match side {
        Expression::Number(_) | Expression::Unary(_) => Some(Use::TestedAgainstNumber),
        Expression::String(_) => Some(Use::TestedAgainstText),
        _ => None,
    });
    literal.unwrap_or(Use::Text)
}

/// The use of the `part` of a command that follows the text `before`.
fn use_in_command(before: &str, part: Expression<'_>) -> Use {
    if before.len() > HORIZON {
        return Use::InCommand;
    }
    let mut words = before.split_ascii_whitespace();
    let Some(first) = words.next().filter(|it| !it.starts_with(COMPUTED)) else { return Use::Text };
    let Some(command) = program::command(first) else { return Use::InCommand };
    let option = words.next().and_then(|word| program::options(command)?.find(word));
    let Some(option) = option else { return Use::InCommand };
    let index = words.count();
    let is_dimension = matches!(option.name, "x" | "y" | "z" | "t" | "lon" | "lat" | "lev");
    let leading_numbers = option.parameters.iter().take_while(|it| it.is_number).count();
    let wants_number = (command.name == "set" && is_dimension) || index < leading_numbers;
    let stands_for_number = matches!(part, Expression::Variable(name)
        if matches!(name.text(), "last" | "off" | "auto" | "rainbow"));
    match command.name {
        _ if wants_number && before.ends_with(' ') && !stands_for_number => Use::Number,
        "draw" => Use::Shown,
        _ => Use::InCommand,
    }
}
