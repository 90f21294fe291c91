//! WART's variables, functions and flow of control, with failure as a way out of a loop.

use kruffy_syntax::commands::{Access, OperandKind};
use kruffy_syntax::tree::Node;
use kruffy_syntax::wart::ast::{self, Command, Loop, Statement};
use kruffy_syntax::wart::number;
use kruffy_syntax::{Dialect, SyntaxKind, TextRange};
use rustc_hash::FxHashSet;

use crate::model::{Argument, ArgumentValue, Builder, Callee, Role, StepId, SymbolId, SymbolKind};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    builder.routines(root, |builder, _, block| {
        // Any function may be named on the command line.
        if let Some(function) = builder.current_routine().symbol {
            builder.symbol(function).is_shared = true;
        }
        statements(builder, block, &mut None);
    });
    let model = builder.model();
    if model.invocations.iter().any(|it| it.command().is_some_and(|command| command.name == "EVAL"))
    {
        let texts = root.leaves().filter(|token| token.kind() == SyntaxKind::Text);
        let words = texts
            .flat_map(|token| token.text().split(|it: char| !it.is_alphanumeric() && it != '_'));
        let words: FxHashSet<_> = words.map(str::to_ascii_lowercase).collect();
        for symbol in model.symbols.iter_mut().filter(|it| it.kind == SymbolKind::Variable) {
            symbol.is_shared |= words.contains(symbol.name.to_ascii_lowercase().as_str());
        }
    }
}

/// The steps that leave the innermost loop's part.
#[derive(Default)]
struct Ways {
    failures: Vec<StepId>,
    exits: Vec<StepId>,
}

fn statements<'a>(builder: &mut Builder<'a>, block: Node<'a>, ways: &mut Option<Ways>) {
    for statement in ast::statements(block) {
        match statement {
            Statement::Loop(it) => repetition(builder, it),
            Statement::Broken(node) => _ = builder.step(node.range()),
            Statement::Command(it) => {
                let step = builder.step(it.range());
                command(builder, it);
                match (it.entry(), ways.as_mut()) {
                    (Some(entry), Some(ways)) if entry.name == "EXIT" => {
                        ways.exits.extend(builder.take_ends())
                    }
                    (Some(entry), None) if entry.name == "EXIT" => builder.leave(),
                    (Some(entry), _) if entry.fails.is_none() => {}
                    (_, Some(ways)) => ways.failures.push(step),
                    (_, None) => builder.may_leave(),
                }
            }
        }
    }
}

fn repetition<'a>(builder: &mut Builder<'a>, repetition: Loop<'a>) {
    let head = builder.marker(TextRange::at(repetition.range().start(), 1.into()));
    let mut exits = Vec::new();
    for part in [repetition.body(), repetition.else_part()].into_iter().flatten() {
        let mut ways = Some(Ways::default());
        statements(builder, part, &mut ways);
        builder.loop_back(head);
        let ways = ways.unwrap_or_default();
        builder.add_ends(ways.failures);
        exits.extend(ways.exits);
    }
    builder.add_ends(exits);
}

fn command<'a>(builder: &mut Builder<'a>, command: Command<'a>) {
    let entry = command.entry();
    let Some(keyword) = command.keyword() else { return };
    let is_set = entry.is_some_and(|it| it.name == "SET");
    let is_sure = entry.is_some_and(|it| it.fails.is_none() && it.name != "SUBSTR");
    let mut arguments = Vec::new();
    let mut writes = Vec::<(SymbolId, TextRange, Role)>::new();
    for (index, operand) in command.operands().enumerate() {
        let kind = entry.and_then(|entry| entry.operand(index)).map(|it| it.kind);
        let range = operand.range();
        let value = match (operand.name(), kind) {
            (None, _) => {
                let bytes = operand.literal().unwrap_or_default();
                let as_number =
                    number(&bytes).filter(|_| matches!(kind, Some(OperandKind::Number { .. })));
                ArgumentValue::Constant(
                    as_number
                        .map_or(String::from_utf8_lossy(&bytes), |it| it.to_string().into())
                        .into(),
                )
            }
            (Some(name), Some(OperandKind::Function)) => {
                let function = builder.global(SymbolKind::Function, name.text());
                builder.occurrence(function, range, Role::Call);
                ArgumentValue::Variable(function)
            }
            (Some(name), _) => {
                let id = variable(builder, name.text());
                // Counting up or appending to an empty variable is the idiom.
                let is_appended = writes.first().is_some_and(|it| it.0 == id);
                let write = if is_sure { Role::Write } else { Role::MayWrite };
                let (read, write) = match kind {
                    Some(OperandKind::Variable(_, Access::Write)) => (None, Some(write)),
                    Some(OperandKind::Variable(..)) => (Some(Role::ReadIfSet), Some(write)),
                    Some(OperandKind::TextInPlace) => (Some(Role::Read), None),
                    _ => (Some(if is_appended { Role::ReadIfSet } else { Role::Read }), None),
                };
                read.inspect(|&role| builder.occurrence(id, range, role));
                // `LOAD` takes the first name off its list.
                let is_list = index == 1 && entry.is_some_and(|it| it.name == "LOAD");
                if is_list || matches!(kind, Some(OperandKind::TextInPlace)) {
                    builder.changes_in_place();
                }
                writes.extend(write.map(|role| (id, range, role)));
                ArgumentValue::Variable(id)
            }
        };
        arguments.push(Argument { range, value });
    }
    for (id, range, role) in writes {
        builder.occurrence(id, range, role);
        if let (true, [_, Argument { value: ArgumentValue::Constant(value), .. }]) =
            (is_set, &arguments[..])
        {
            builder
                .constant(&number(value.as_bytes()).map_or(value.to_string(), |it| it.to_string()));
        }
    }
    builder.invocation(
        entry.map_or(Callee::UnknownCommand, Callee::Builtin),
        keyword.range(),
        command.range(),
        arguments,
    );
}

fn variable<'a>(builder: &mut Builder<'a>, name: &'a str) -> SymbolId {
    let id = builder.global(SymbolKind::Variable, name);
    if name.starts_with(['*', '$'])
        && Dialect::Wart.table().variables.iter().any(|it| it.name.eq_ignore_ascii_case(name))
    {
        let symbol = builder.symbol(id);
        (symbol.is_predefined, symbol.is_shared) = (true, true);
    }
    id
}

#[cfg(test)]
mod tests {
    use kruffy_syntax::Dialect::Wart;

    use crate::testing::diagnostics;

    fn reports(rule: &str, script: &str) -> bool {
        diagnostics(Wart, script).iter().any(|it| it.rule.name == rule)
    }

    #[test]
    fn a_variable_that_a_statement_changes_in_place_loses_its_known_value() {
        let script = |statement| format!("set e \"2*3\"\n{statement}\nadd n e\n");
        assert!(reports("operand-kind", &script("show e")));
        for statement in [
            "eval e",
            r#"grep e "2" "3""#,
            r#"select "a" e """#,
            "load page e",
            r#"maptour route e "9 9""#,
            r#"rep e "*" """#,
            r#"format e "ZZ""#,
        ] {
            assert!(!reports("operand-kind", &script(statement)), "{statement}");
        }
    }

    #[test]
    fn a_change_in_place_does_not_set_a_variable() {
        assert!(reports("read-before-set", "[ grep page \"<\" \">\"\nshow * ]\n"));
    }
}
