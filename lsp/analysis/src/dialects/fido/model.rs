//! Fido's labels, registers, calls and flow of control.

use kruffy_syntax::commands::{Flow, OperandKind, ValueType};
use kruffy_syntax::fido::ast::{self, Instruction, Operand, Part, Statement};
use kruffy_syntax::fido::{Register, script_file_name};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{TextRange, TextSize};

use crate::model::{
    Argument, ArgumentValue, Builder, Callee, Link, Role, StepId, SymbolId, SymbolKind,
};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    builder.routine(None, root.range(), |builder| {
        let mut script = Script {
            builder,
            labels: Vec::new(),
            computed: Vec::new(),
            traps: Vec::new(),
            jumps: Vec::new(),
        };
        for statement in ast::statements(root) {
            match statement {
                Statement::Label(label) => {
                    let step = label
                        .name()
                        .map(|name| script.builder.label(name.text(), name.range(), label.range()));
                    script.labels.extend(step);
                }
                Statement::Instruction(instruction) => script.instruction(instruction),
                Statement::Broken(node) => _ = script.builder.step(node.range()),
            }
        }
        script.connect(TextRange::empty(root.range().end()));
    });
}

struct Script<'a, 'b> {
    builder: &'b mut Builder<'a>,
    labels: Vec<StepId>,
    /// Steps that go to a label whose name is not constant.
    computed: Vec<StepId>,
    traps: Vec<SymbolId>,
    jumps: Vec<StepId>,
}

impl<'a> Script<'a, '_> {
    fn instruction(&mut self, instruction: Instruction<'a>) {
        let step = self.builder.step(instruction.range());
        let Some(keyword) = instruction.keyword() else { return };
        let command = instruction.command();
        let mut arguments = Vec::new();
        for (index, operand) in instruction.operands().enumerate() {
            let kind = command.and_then(|command| command.operand(index)).map(|it| it.kind);
            arguments.push(Argument { range: operand.range(), value: self.operand(operand, kind) });
            if kind == Some(OperandKind::Label) {
                self.jump(step, operand, command.is_some_and(|it| it.name == "TRAP"));
            }
        }
        let callee = command.map_or(Callee::UnknownCommand, Callee::Builtin);
        self.builder.invocation(callee, keyword.range(), instruction.range(), arguments);
        if let Some(register) = instruction.target() {
            self.touch(
                register,
                TextRange::at(keyword.range().start(), TextSize::new(2)),
                Role::Write,
            );
        }
        match command.map(|command| command.flow) {
            Some(Flow::Jump) => _ = self.builder.take_ends(),
            Some(Flow::Return) => self.builder.leave(),
            _ => {}
        }
    }

    fn operand(&mut self, operand: Operand<'a>, kind: Option<OperandKind>) -> ArgumentValue {
        if let (Some(OperandKind::Variable(..)), Some(register)) = (kind, operand.register()) {
            return ArgumentValue::Variable(self.touch(
                register,
                operand.content_range(),
                Role::MayWrite,
            ));
        }
        for (part, range) in operand.parts() {
            if let Part::Register(register) = part {
                self.touch(register, range, Role::Read);
            }
        }
        let Some(constant) = operand.constant() else {
            return ArgumentValue::Computed(ValueType::Any);
        };
        if kind == Some(OperandKind::Script) {
            let file_names = vec![script_file_name(&constant).replace('\\', "/").into()];
            self.builder.link(Link {
                range: operand.content_range(),
                file_names,
                any_case: true,
                function: None,
            });
        }
        ArgumentValue::Constant(constant.into())
    }

    /// Any register may have been set by a caller, and may be read by it or by a called script.
    fn touch(&mut self, register: Register, range: TextRange, role: Role) -> SymbolId {
        let id = self.builder.global(SymbolKind::Variable, register.name());
        let symbol = self.builder.symbol(id);
        (symbol.is_predefined, symbol.is_shared) = (true, true);
        self.builder.occurrence(id, range, role);
        id
    }

    fn jump(&mut self, step: StepId, operand: Operand<'a>, is_trap: bool) {
        self.jumps.push(step);
        let Some(name) = operand.constant() else {
            self.builder.current_routine().has_computed_jump = true;
            return self.computed.push(step);
        };
        let label = self.builder.global(SymbolKind::Label, name);
        self.builder.occurrence(label, operand.content_range(), Role::Jump);
        self.builder.edge_to_label(step, label);
        self.traps.extend(is_trap.then_some(label));
    }

    /// Adds the edges that no single statement shows. They meet in markers, to stay few.
    fn connect(self, end: TextRange) {
        let Self { builder, labels, computed, traps, jumps } = self;
        let ends = builder.take_ends();
        builder.add_ends(computed);
        let anywhere = builder.marker(end);
        labels.into_iter().for_each(|label| builder.edge(anywhere, label));
        builder.take_ends();
        // Every loop has a jump, so with these edges a trap can end every loop.
        builder.add_ends(if traps.is_empty() { Vec::new() } else { jumps });
        let trapped = builder.marker(end);
        traps.into_iter().for_each(|label| builder.edge_to_label(trapped, label));
        builder.take_ends();
        builder.add_ends(ends);
    }
}
