//! WAIS's labels, variables and flow of control.

use kruffy_syntax::TextRange;
use kruffy_syntax::commands::{Access, OperandKind, ValueType};
use kruffy_syntax::tree::Node;
use kruffy_syntax::wais::ast::{Command, Label, Operand};

use crate::model::{Argument, ArgumentValue, Builder, Callee, Role, StepId, SymbolId, SymbolKind};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    builder.routine(None, root.range(), |builder| {
        let mut script = Script {
            builder,
            handlers: Vec::new(),
            returns: Vec::new(),
            comebacks: Vec::new(),
            has_timeout: false,
        };
        for node in root.nodes() {
            if let Some(command) = Command::cast(node) {
                script.command(command);
            } else if let Some(name) = Label::cast(node).and_then(Label::name) {
                script.builder.label(name.text(), name.range(), node.range());
            } else {
                script.builder.step(node.range());
            }
        }
        script.connect(TextRange::empty(root.range().end()));
    });
}

struct Script<'a, 'b> {
    builder: &'b mut Builder<'a>,
    /// The alerts and the panic since the last `PROMPT`, which is where their commands run.
    handlers: Vec<Handler>,
    returns: Vec<StepId>,
    /// The places after each `GOSUB`.
    comebacks: Vec<StepId>,
    has_timeout: bool,
}

struct Handler {
    set_at: StepId,
    first: StepId,
    ends: Vec<StepId>,
}

impl<'a> Script<'a, '_> {
    fn command(&mut self, command: Command<'a>) {
        let step = self.builder.step(command.range());
        self.operands(command, step);
        match (command.entry().map_or("", |entry| entry.name), command.nested()) {
            ("IF YES" | "IF NO", Some(nested)) => {
                self.command(nested);
                self.builder.add_ends([step]);
            }
            (_, Some(nested)) => {
                self.builder.take_ends();
                self.command(nested);
                self.handlers.push(Handler {
                    set_at: step,
                    first: StepId(step.0 + 1),
                    ends: self.builder.take_ends(),
                });
                self.builder.add_ends([step]);
            }
            ("PROMPT", _) => {
                for handler in self.handlers.drain(..) {
                    self.builder.edge(step, handler.first);
                    self.builder.add_ends(handler.ends);
                }
                if self.has_timeout {
                    self.builder.may_leave();
                }
            }
            ("SCRIPT_TIMEOUT", _) => self.has_timeout = true,
            ("GOSUB", _) => {
                self.comebacks.push(self.builder.marker(TextRange::empty(command.range().end())))
            }
            ("JUMPTO", _) => _ = self.builder.take_ends(),
            ("RETURN", _) => {
                self.returns.push(step);
                self.builder.leave();
            }
            ("END", _) => self.builder.leave(),
            _ => {}
        }
    }

    fn operands(&mut self, command: Command<'a>, step: StepId) {
        let entry = command.entry();
        let Some(keyword) = command.keyword() else { return };
        let name = entry.map_or("", |entry| entry.name);
        let mut arguments = Vec::new();
        let mut written = None;
        for (index, operand) in command.operands().enumerate() {
            let kind = entry.and_then(|entry| entry.operand(index)).map(|it| it.kind);
            let value = self.variable(operand, name).map_or_else(
                || ArgumentValue::Constant(operand.text().into()),
                ArgumentValue::Variable,
            );
            match (kind, &value) {
                (Some(OperandKind::Label), _) => {
                    let label =
                        self.builder.global(SymbolKind::Label, &self.builder.text[operand.range()]);
                    self.builder.occurrence(label, operand.range(), Role::Jump);
                    self.builder.edge_to_label(step, label);
                }
                (
                    Some(OperandKind::Variable(_, access @ (Access::Write | Access::Update))),
                    &ArgumentValue::Variable(id),
                ) => {
                    if access == Access::Update {
                        self.builder.occurrence(id, operand.range(), Role::ReadIfSet);
                    }
                    written = Some((id, operand.range()));
                }
                (_, &ArgumentValue::Variable(id)) => {
                    self.builder.occurrence(
                        id,
                        operand.range(),
                        if name == "EMPTY" { Role::ReadIfSet } else { Role::Read },
                    );
                }
                _ => {}
            }
            arguments.push(Argument { range: operand.range(), value });
        }
        if let Some((id, range)) = written {
            self.builder.occurrence(
                id,
                range,
                if name == "ERASE" { Role::MayWrite } else { Role::Write },
            );
            if let ("LET EQUAL", Some(ArgumentValue::Constant(value))) =
                (name, arguments.get(1).map(|it| &it.value))
            {
                self.builder.constant(value);
            }
        }
        let nested = command.nested().map(|it| Argument {
            range: it.range(),
            value: ArgumentValue::Computed(ValueType::Any),
        });
        let callee = entry.map_or(Callee::UnknownCommand, Callee::Builtin);
        self.builder.invocation(
            callee,
            keyword.range(),
            command.range(),
            arguments.into_iter().chain(nested),
        );
    }

    fn variable(&mut self, operand: Operand<'a>, command: &str) -> Option<SymbolId> {
        let is_all = command == "ERASE" && operand.text().eq_ignore_ascii_case("all");
        let named = operand.variable().map(|(name, value_type)| (name.text(), value_type));
        let (name, value_type) = named.or(is_all.then_some(("all", ValueType::Text)))?;
        let id = self.builder.global(SymbolKind::Variable, name);
        let symbol = self.builder.symbol(id);
        (symbol.value_type, symbol.is_predefined) = (value_type, is_all);
        Some(id)
    }

    fn connect(self, end: TextRange) {
        let Self { builder, handlers, returns, comebacks, .. } = self;
        // These serve a `PROMPT` that stands further up, if any.
        for handler in handlers {
            builder.edge(handler.set_at, handler.first);
            builder.add_ends(handler.ends);
        }
        let ends = builder.take_ends();
        builder.add_ends(returns);
        let returned = builder.marker(end);
        comebacks.into_iter().for_each(|comeback| builder.edge(returned, comeback));
        builder.take_ends();
        builder.add_ends(ends);
    }
}
