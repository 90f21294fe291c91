//! Alephino's procedures, variables and flow of control.

use kruffy_syntax::alephino::ast::{self, Call, Compound, Condition, Field, Statement, Value};
use kruffy_syntax::commands::ValueType;
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, SyntaxKind};

use crate::model::{Argument, ArgumentValue, Builder, Callee, Role, StepId, SymbolKind};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    builder.routines(root, |builder, procedure, block| {
        let Some(procedure) = procedure else { return };
        if let (Some(symbol), Some(name)) = (builder.current_routine().symbol, procedure.name()) {
            let name = name.text().to_ascii_uppercase();
            builder.symbol(symbol).is_shared = name == "COMPL" || name.starts_with("CHECK");
        }
        statements(builder, Some(block));
    });
}

fn statements<'a>(builder: &mut Builder<'a>, block: Option<Node<'a>>) {
    for (statement, node) in block.into_iter().flat_map(ast::statements) {
        match statement {
            Statement::If(it) => {
                let test = test(builder, it.header());
                statements(builder, it.body());
                let ends = builder.take_ends();
                builder.add_ends([test]);
                statements(builder, it.else_part());
                builder.add_ends(ends);
            }
            Statement::While(it) => {
                let test = test(builder, it.header());
                statements(builder, it.body());
                builder.loop_back(test);
                builder.add_ends((truth(it.header()) != Some(true)).then_some(test));
            }
            Statement::Loop(it) => {
                let head = builder.marker(it.header().unwrap_or(node).range());
                statements(builder, it.body());
                let test = it.footer().map_or(head, |footer| test(builder, Some(footer)));
                builder.edge(test, head);
                if truth(it.footer()) == Some(false) {
                    builder.take_ends();
                }
            }
            Statement::Choose(it) => choose(builder, it),
            _ => {
                builder.step(node.range());
                simple(builder, statement, node);
            }
        }
    }
}

fn choose<'a>(builder: &mut Builder<'a>, choice: Compound<'a>) {
    test(builder, choice.header());
    let mut ends = Vec::new();
    for case in choice.cases() {
        let test = test(builder, case.header());
        statements(builder, case.body());
        ends.extend(builder.take_ends());
        builder.add_ends([test]);
    }
    builder.add_ends(ends);
}

/// A step for a header or footer, with all the values in it.
fn test<'a>(builder: &mut Builder<'a>, header: Option<Node<'a>>) -> StepId {
    let Some(header) = header else { return builder.current_step() };
    let step = builder.step(header.range());
    condition(builder, header);
    step
}

fn condition<'a>(builder: &mut Builder<'a>, node: Node<'a>) {
    ast::values(node).for_each(|it| _ = value(builder, it));
    for Condition::Any(inner) | Condition::All(inner) | Condition::Comparison(inner) in
        ast::conditions(node)
    {
        condition(builder, inner);
    }
}

/// The outcome of a condition that only tests two constants for equality.
fn truth(header: Option<Node<'_>>) -> Option<bool> {
    let Condition::Comparison(node) = ast::conditions(header?).next()? else { return None };
    let mut sides = ast::values(node).map(Value::constant);
    let left = sides.next()??;
    let right = sides.next()??;
    (node.token(SyntaxKind::Operator)?.text() == "=").then_some(left == right)
}

fn simple<'a>(builder: &mut Builder<'a>, statement: Statement<'a>, node: Node<'a>) {
    match statement {
        Statement::Declaration { value_type, name, value: given } => {
            given.map(|it| value(builder, it));
            let Some(name) = name else { return };
            let id = builder.local(name.text());
            builder.symbol(id).value_type = value_type;
            builder.occurrence(id, name.range(), Role::Define);
            given.and_then(Value::constant).inspect(|it| builder.constant(it));
        }
        Statement::Assignment { target, value: given } => {
            given.map(|it| value(builder, it));
            if let Some(Value::Variable(name)) = target {
                let id = builder.local(name.text());
                builder.occurrence(id, name.range(), Role::Write);
                given.and_then(Value::constant).inspect(|it| builder.constant(it));
            } else {
                target.map(|it| value(builder, it));
            }
        }
        Statement::Message { field: address, parts } => {
            address.inspect(|&it| field(builder, it));
            let arguments = arguments(builder, Some(parts));
            if let (Some(entry), Some(keyword)) =
                (Dialect::Alephino.table().command("MESSAGE"), node.token(SyntaxKind::Keyword))
            {
                builder.invocation(
                    Callee::Builtin(entry),
                    keyword.range(),
                    node.range(),
                    arguments,
                );
            }
        }
        Statement::Do(it) => _ = call(builder, it, false),
        Statement::Unknown(word) => {
            builder.invocation(Callee::UnknownCommand, word.range(), node.range(), [])
        }
        _ => {}
    }
}

fn value<'a>(builder: &mut Builder<'a>, value: Value<'a>) -> ArgumentValue {
    match value {
        Value::String(_) | Value::Number(_) => {
            ArgumentValue::Constant(value.constant().unwrap_or_default().into())
        }
        Value::Variable(name) | Value::Parameter(name) => {
            let id = builder.local(name.text());
            builder.symbol(id).is_predefined = matches!(value, Value::Parameter(_));
            builder.occurrence(id, name.range(), Role::Read);
            ArgumentValue::Variable(id)
        }
        Value::Set(members) => {
            arguments(builder, Some(members));
            ArgumentValue::Computed(ValueType::TextSet)
        }
        Value::Field(address) => {
            field(builder, address);
            ArgumentValue::Computed(ValueType::Any)
        }
        Value::Call(it) => call(builder, it, true),
    }
}

fn field<'a>(builder: &mut Builder<'a>, field: Field<'a>) {
    [field.index(), field.code_index()]
        .into_iter()
        .flatten()
        .for_each(|index| _ = value(builder, index));
}

fn arguments<'a>(builder: &mut Builder<'a>, list: Option<Node<'a>>) -> Vec<Argument> {
    list.into_iter()
        .flat_map(ast::values)
        .map(|it| Argument { range: it.range(), value: value(builder, it) })
        .collect()
}

fn call<'a>(builder: &mut Builder<'a>, call: Call<'a>, is_function: bool) -> ArgumentValue {
    let arguments = arguments(builder, call.arguments());
    if let Some(name) = call.name() {
        let builtin = Dialect::Alephino.table().function(name.text()).filter(|_| is_function);
        let callee = builtin.map(Callee::Builtin).unwrap_or_else(|| {
            let id = builder.global(SymbolKind::Function, name.text());
            builder.occurrence(id, name.range(), Role::Call);
            Callee::Function(id)
        });
        builder.invocation(callee, name.range(), call.syntax().range(), arguments);
    }
    // A text that was cut out of a field may well be a number.
    ArgumentValue::Computed(ValueType::Any)
}
