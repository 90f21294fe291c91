use kruffy_syntax::TextRange;
use kruffy_syntax::commands::{Command, Flow, OperandKind};

use super::operand_value::type_mismatch;
use crate::model::{Argument, ArgumentValue, Callee, Invocation, Model};
use crate::rules::{Context, rule};

rule! {
    /// Finds a statement that starts with a word that the dialect does not have.
    ///
    /// The statement cannot run, and most dialects then refuse the whole script.
    ///
    /// A command is suggested only if the operands fit it. `--fix` never puts in one that jumps,
    /// calls, returns, ends the script or belongs to a block.
    ///
    /// Fix: It puts in the nearest command. It is unsafe, and manual if that command changes the
    /// flow of control.
    ///
    /// ```fido bad
    /// mesage "Dialling"
    /// ```
    ///
    /// ```fido good
    /// message "Dialling"
    /// ```
    UNKNOWN_COMMAND = "unknown-command", Error, (everywhere), check
}

/// How many of the nearest commands are tried with the operands.
const GUESSES: usize = 3;

fn check(cx: &mut Context<'_>) {
    for invocation in cx.model.invocations.iter().filter(|it| it.callee == Callee::UnknownCommand) {
        if cx.parse.error_in(cx.model[invocation.step].range).is_some() {
            continue;
        }
        let name = &cx.text[invocation.name];
        let is_lower = !name.contains(char::is_uppercase);
        let near = guess(cx, invocation);
        let is_risky = near.and_then(|it| cx.dialect.table().command(it)).is_some_and(changes_flow);
        let near = near.map(|near| if is_lower { near.to_lowercase() } else { near.to_owned() });
        cx.report(&UNKNOWN_COMMAND, invocation.name, format!("unknown command `{name}`"))
            .suggest(name, near.as_deref())
            .manual_if(is_risky);
    }
}

/// The nearest name of a command that the operands fit.
fn guess(cx: &Context<'_>, unknown: &Invocation) -> Option<&'static str> {
    let table = cx.dialect.table();
    let operands = &cx.text[TextRange::new(unknown.name.end(), unknown.range.end())];
    let mut refused = Vec::new();
    while refused.len() < GUESSES {
        let names = table.commands.iter().flat_map(Command::names);
        let near = cx.nearest(&cx.text[unknown.name], names.filter(|it| !refused.contains(it)))?;
        if takes(cx, table.command(near)?, operands) {
            return Some(near);
        }
        refused.push(near);
    }
    None
}

/// The statement is read anew, since each command splits its operands in its own way.
fn takes(cx: &Context<'_>, command: &'static Command, operands: &str) -> bool {
    let statement = format!("{}{operands}\n", command.name);
    let parse = cx.dialect.parse(&statement);
    let model = Model::build(&parse, &statement, cx.file.path(cx.db));
    let invocation = model.invocations.iter().find(|it| it.command() == Some(command));
    let Some(invocation) = invocation.filter(|_| parse.errors().is_empty()) else {
        // It cannot be read outside its block, so all that is known is whether it has operands.
        return match operands.trim() {
            "" => command.fewest_operands() == 0,
            _ => !command.operands.is_empty(),
        };
    };
    let arguments = model.arguments(invocation);
    let fits = |(index, argument): (usize, &Argument)| {
        command.operand(index).is_some_and(|it| is_of_kind(&model, it.kind, &argument.value))
    };
    command.miscount(arguments.len()).is_none() && arguments.iter().enumerate().all(fits)
}

fn is_of_kind(model: &Model, kind: OperandKind, value: &ArgumentValue) -> bool {
    match (kind, value) {
        (OperandKind::Number { .. } | OperandKind::Real, ArgumentValue::Constant(text)) => {
            text.trim().parse::<f64>().is_ok()
        }
        (OperandKind::Choice(choices), ArgumentValue::Constant(text)) => {
            choices.iter().any(|it| it.eq_ignore_ascii_case(text))
        }
        _ => type_mismatch(model, kind, value).is_none(),
    }
}

/// A handler such as `TRAP` or `ONPANIC` changes it too, though only later.
fn changes_flow(command: &Command) -> bool {
    let leads_elsewhere = |kind| matches!(kind, OperandKind::Label | OperandKind::Command);
    command.flow != Flow::Next || command.operands.iter().any(|it| leads_elsewhere(it.kind))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Wais, Wart};

    use crate::testing::check_rule;

    #[test]
    fn a_guess_must_fit_the_operands() {
        let script = "\
SEND hi
PAUSED now
PAUSED 5
TYP one, two
";
        let expected = expect![[r#"
            1: error «SEND» unknown command `SEND`
            2: error «PAUSED» unknown command `PAUSED`
            3: error «PAUSED» unknown command `PAUSED`; did you mean `PAUSE`?
               Unsafe fix: ["PAUSE 5"]
            4: error «TYP» unknown command `TYP`; did you mean `TYPE`?
               Unsafe fix: ["TYPE one, two"]
        "#]];
        check_rule(&super::UNKNOWN_COMMAND, Wais, script, expected);
    }

    #[test]
    fn a_guess_that_changes_the_flow_is_left_to_a_person() {
        let expected = expect![[r#"
            1: error «SEND» unknown command `SEND`; did you mean `END`?
               Manual fix: ["END"]
        "#]];
        check_rule(&super::UNKNOWN_COMMAND, Wais, "SEND\n", expected);
        let expected = expect![[r#"
            1: error «wrap» unknown command `wrap`; did you mean `trap`?
               Manual fix: ["trap late"]
        "#]];
        check_rule(&super::UNKNOWN_COMMAND, Fido, "wrap late\n:late\n", expected);
        let expected = expect![[r#"
            1: error «edit» unknown command `edit`; did you mean `exit`?
               Manual fix: ["exit"]
        "#]];
        check_rule(&super::UNKNOWN_COMMAND, Wart, "edit\n", expected);
    }

    #[test]
    fn the_suggestion_keeps_the_authors_case() {
        check_rule(
            &super::UNKNOWN_COMMAND,
            Fido,
            "smaple\nOUPUT x\nfrobnicate\nwhat \"open\n",
            expect![[r#"
            1: error «smaple» unknown command `smaple`; did you mean `sample`?
               Unsafe fix: ["sample"]
            2: error «OUPUT» unknown command `OUPUT`; did you mean `OUTPUT`?
               Unsafe fix: ["OUTPUT x"]
            3: error «frobnicate» unknown command `frobnicate`
        "#]],
        );
    }
}
