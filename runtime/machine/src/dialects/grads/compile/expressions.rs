//! Expressions, and the registers that their interim values take.

use std::rc::Rc;

use kruffy_syntax::grads::MAX_NAME_LENGTH;
use kruffy_syntax::grads::ast::{self, Call, Expression};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, SyntaxKind};

use super::Compiler;
use crate::grads::code::{Compound, Op, Operand, Place, Register};
use crate::grads::intrinsics::Intrinsic;
use crate::grads::operators::{Arithmetic, Comparison};
use crate::grads::value::Value;

impl Compiler<'_> {
    pub(super) fn constant(&mut self, value: Value) -> Operand {
        self.constants.push(value);
        Operand::Constant(self.constants.len() as u32 - 1)
    }

    fn reserve(&mut self) -> Register {
        self.free += 1;
        self.registers = self.registers.max(self.free);
        self.free - 1
    }

    /// Where the value of an expression is to be found. A register that it takes stays reserved.
    /// A local can be read in place, as no call changes it.
    pub(super) fn operand(&mut self, expression: Expression<'_>) -> Operand {
        if let Some(text) = expression.constant() {
            return self.constant(Value::literal(&self.encoding.literal(&text)));
        }
        if let Expression::Variable(name) = expression.without_parentheses()
            && let Place::Local(slot) = self.named(name.text())
        {
            return Operand::Register(slot as Register);
        }
        let register = self.free;
        self.compute(expression, register);
        Operand::Register(self.reserve())
    }

    /// Puts values into consecutive registers, and gives the first and their number. These are
    /// not reserved.
    pub(super) fn in_a_row<'t>(
        &mut self,
        expressions: impl IntoIterator<Item = Expression<'t>>,
    ) -> (Register, u32) {
        let first = self.free;
        for expression in expressions {
            self.compute(expression, self.free);
            self.reserve();
        }
        let count = self.free - first;
        // The result needs one even so.
        self.reserve();
        self.free = first;
        (first, count)
    }

    /// Only the last instruction writes to `to`, unless that is the first free register.
    pub(super) fn compute(&mut self, expression: Expression<'_>, to: Register) {
        let free = self.free;
        let op = match expression.without_parentheses() {
            Expression::Call(call) => self.call(call, to),
            Expression::Unary(node) => {
                let is_minus = node.token(SyntaxKind::Operator).is_some_and(|it| it.text() == "-");
                let operator = if is_minus { Arithmetic::Negate } else { Arithmetic::Not };
                let inner = ast::expressions(node).next().map(|it| self.operand(it));
                inner.map(|inner| Op::Calculate(to, operator, inner, inner))
            }
            Expression::Chain(node) if ast::is_join(node) => {
                Some(Op::Join(to, ast::expressions(node).map(|part| self.operand(part)).collect()))
            }
            Expression::Chain(node) => self.chain(node, to),
            variable @ (Expression::Variable(_) | Expression::Compound(_)) => {
                Some(match self.place(variable) {
                    Place::Local(slot) => Op::Copy(to, Operand::Register(slot as Register)),
                    place => Op::Load(to, place),
                })
            }
            constant => constant.constant().map(|_| Op::Copy(to, self.operand(constant))),
        };
        self.ops.extend(op);
        self.free = free;
    }

    fn chain(&mut self, node: Node<'_>, to: Register) -> Option<Op> {
        let interim = self.free;
        let mut links = ast::links(node).peekable();
        let mut left = self.operand(links.next()?.1);
        loop {
            let (operator, right) = links.next()?;
            let operator = operator?.text();
            let right = self.operand(right);
            let to = if links.peek().is_some() { interim } else { to };
            let op = match Arithmetic::binary(operator) {
                Some(Arithmetic::Add) => Op::Add(to, left, right),
                Some(Arithmetic::Subtract) => Op::Subtract(to, left, right),
                Some(other) => Op::Calculate(to, other, left, right),
                None => Op::Compare(to, Comparison::named(operator), left, right),
            };
            if links.peek().is_none() {
                return Some(op);
            }
            self.ops.push(op);
            self.free = interim;
            left = Operand::Register(self.reserve());
        }
    }

    fn call(&mut self, call: Call<'_>, to: Register) -> Option<Op> {
        let given = call.arguments().into_iter().flat_map(ast::expressions);
        let name = call.name().map_or("", |it| it.text());
        let entry = Dialect::Grads.table().function(name);
        let count = given.clone().count();
        let miscount =
            entry.filter(|it| count < it.fewest_operands()).and_then(|it| it.miscount(count));
        if let (None, Some(intrinsic)) = (&miscount, entry.and_then(|it| Intrinsic::named(it.name)))
        {
            let operands: Vec<_> = given.map(|it| self.operand(it)).collect();
            return Some(Op::Intrinsic(
                to,
                intrinsic,
                [0, 1, 2].map(|at| operands[at.min(count - 1)]),
            ));
        }
        let (first, arguments) = self.in_a_row(given);
        let op = match (miscount, entry) {
            (Some(message), _) => Op::Fail(message.into()),
            (_, Some(entry)) => Op::Effect { name: entry.name, first, arguments },
            _ => Op::Call { function: self.functions.add(name) as u32, first, arguments },
        };
        self.ops.push(op);
        (to != first).then_some(Op::Copy(to, Operand::Register(first)))
    }

    pub(super) fn place(&mut self, variable: Expression<'_>) -> Place {
        let Expression::Compound(node) = variable else {
            return self.named(if let Expression::Variable(name) = variable {
                name.text()
            } else {
                ""
            });
        };
        let parts = node.tokens().enumerate().map(|(index, it)| {
            (
                Value::text(it.text().as_bytes()),
                (index > 0 && it.kind() == SyntaxKind::Name).then(|| self.named(it.text())),
            )
        });
        let is_global = node.tokens().next().is_some_and(|it| it.text().starts_with('_'));
        Place::Compound(Rc::new(Compound { is_global, parts: parts.collect() }))
    }

    fn named(&mut self, name: &str) -> Place {
        let name = &name[..name.len().min(MAX_NAME_LENGTH)];
        if name.starts_with('_') {
            Place::Global(self.globals.add(name))
        } else {
            Place::Local(self.slots.add(name))
        }
    }
}
