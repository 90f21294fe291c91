//! Instructions that need something that the script never provides.

use kruffy_syntax::fido::{REGISTER_SIZE, time_of_day};
use kruffy_syntax::{TextRange, TextSize};

use crate::rules::{Context, is_named, literal, rule};
use crate::{Edit, Safety, Severity};

rule! {
    /// Finds `TRAP` with no `&T=`, `POP` with no `PUSH`, or `FREAD` or `FWRITE` with no open file.
    ///
    /// The instruction then fails, or has no effect.
    ///
    /// A calling script may provide it. If so, suppress the finding.
    ///
    /// ```fido bad
    /// trap late
    /// delay 9000
    /// :late
    /// ```
    ///
    /// ```fido good
    /// &T= 5
    /// trap late
    /// delay 9000
    /// :late
    /// ```
    MISSING_SETUP = "missing-setup", Warning, [Fido], setups
}

rule! {
    /// Finds text that its instruction cannot take: more than a register holds, or no time of day.
    ///
    /// The text is cut short, or the instruction fails.
    ///
    /// ```fido bad
    /// time 25:00
    /// ```
    ///
    /// ```fido good
    /// time 01:00
    /// ```
    UNFIT_TEXT = "unfit-text", Warning, [Fido], texts
}

rule! {
    /// Finds a modem command such as `&C1` that Fido reads as a register.
    ///
    /// The modem gets the register's value in place of the command.
    ///
    /// Fix: It puts a backslash before the `&`. It is unsafe, since other bytes reach the modem.
    ///
    /// ```fido bad
    /// output "AT&C1\r"
    /// ```
    ///
    /// ```fido good
    /// output "AT\&C1\r"
    /// ```
    REGISTER_IN_AT_COMMAND = "register-in-at-command", Warning, [Fido], registers
}

fn setups(cx: &mut Context<'_>) {
    let needs: [(&[&str], &[&str]); 3] =
        [(&["TRAP"], &["&T="]), (&["POP"], &["PUSH"]), (&["FREAD", "FWRITE"], &["FOPEN", "FNEW"])];
    let invocations = &cx.model.invocations;
    let is_open = invocations.iter().any(|it| it.command().is_none() || is_named(it, &["CALL"]));
    for (users, providers) in needs {
        let is_provided = invocations.iter().any(|it| {
            is_named(it, providers)
                && (providers[0] != "&T=" || literal(cx, it).is_none_or(|it| it.0 != "0"))
        });
        if let Some(user) =
            invocations.iter().find(|it| is_named(it, users)).filter(|_| !is_provided)
        {
            let found = cx.report(
                &MISSING_SETUP,
                user.name,
                format!(
                    "this needs `{}` first, and the script has none that would do",
                    providers[0]
                ),
            );
            found.severity = if is_open { Severity::Hint } else { found.severity };
        }
    }
}

fn texts(cx: &mut Context<'_>) {
    for invocation in &cx.model.invocations {
        let Some((text, range)) = literal(cx, invocation) else { continue };
        if is_named(invocation, &["&R=", "&1=", "&S=", "PUSH"])
            && text.chars().count() > REGISTER_SIZE
        {
            cx.report(
                &UNFIT_TEXT,
                range,
                format!("a register holds only {REGISTER_SIZE} characters"),
            );
        } else if is_named(invocation, &["TIME"]) && time_of_day(text).is_none() {
            cx.report(&UNFIT_TEXT, range, "expected a time from 00:00 to 23:59").severity =
                Severity::Error;
        }
    }
}

fn registers(cx: &mut Context<'_>) {
    let model = cx.model;
    let text = cx.text;
    for invocation in &model.invocations {
        let Some(commands) = at_commands(text, invocation.range) else { continue };
        for it in model.occurrences_in(invocation.step) {
            let is_like_command =
                matches!(model[it.symbol].name.as_str(), "&A" | "&B" | "&C" | "&R" | "&S")
                    && text[it.range.end().into()..].starts_with(['0', '1', '2', '3']);
            if is_like_command && commands.contains(it.range.start()) {
                let message = format!(
                    "`{}` is replaced by the register; write `\\{0}` to send it",
                    &text[it.range]
                );
                let edit = Edit::insert(it.range.start(), "\\");
                cx.report(&REGISTER_IN_AT_COMMAND, it.range, message).fix(
                    Safety::Unsafe,
                    "Escape the `&`",
                    [edit],
                );
            }
        }
    }
}

/// If a statement's string starts with `AT`, that string up to any number to dial.
fn at_commands(text: &str, statement: TextRange) -> Option<TextRange> {
    let (before, string) = text[statement].split_once('"')?;
    string.get(..2).filter(|it| it.eq_ignore_ascii_case("AT"))?;
    let length = string.to_ascii_uppercase().find("DT").unwrap_or(string.len());
    let start = statement.start() + TextSize::of(before) + TextSize::of('"');
    Some(TextRange::at(start, TextSize::new(length as u32)))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Fido;

    use crate::testing::check_rule;

    #[test]
    fn each_instruction_needs_its_own_setup() {
        let script = r#"push "first"
pop &1
fread
"#;
        let expected = expect![[r#"
            3: warning «fread» this needs `FOPEN` first, and the script has none that would do
        "#]];
        check_rule(&super::MISSING_SETUP, Fido, script, expected);
    }

    #[test]
    fn a_register_and_a_time_have_their_limits() {
        let script = r#"push "12345678901234567890"
push "123456789012345678901"
time 23:59
time 24:00
"#;
        let expected = expect![[r#"
            2: warning «"123456789012345678901"» a register holds only 20 characters
            4: error «24:00» expected a time from 00:00 to 23:59
        "#]];
        check_rule(&super::UNFIT_TEXT, Fido, script, expected);
    }

    #[test]
    fn a_register_in_the_number_to_dial_is_meant() {
        let script = r#"output "ATE0&S1\r"
output "ATDT&R1\r"
"#;
        let expected = expect![[r#"
            1: warning «&S» `&S` is replaced by the register; write `\&S` to send it
               Unsafe fix: ["output \"ATE0\\&S1\\r\""]
        "#]];
        check_rule(&super::REGISTER_IN_AT_COMMAND, Fido, script, expected);
    }
}
