use kruffy_syntax::{TextRange, TextSize, at, did_you_mean};

use crate::dialects::language;
use crate::rules::{Context, is_named, literal, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds an AT command that is a slip away from a common one, lacks its `+`, or is a letter
    /// that no modem has. The modem answers `ERROR`. Makers add commands of their own, so a name
    /// that is merely unknown is left alone. In chat it also finds a quote that is not closed.
    ///
    /// Fix: It puts in the command that was probably meant. It is unsafe, as it changes what is
    /// sent.
    ///
    /// ```wais bad
    /// TYPE AT+CGDCNT=1^M
    /// ```
    ///
    /// ```wais good
    /// TYPE AT+CGDCONT=1^M
    /// ```
    MISSPELT_AT_COMMAND = "misspelt-at-command", Warning, (with ModemDialogue), check
}

fn check(cx: &mut Context<'_>) {
    let Some(dialogue) = language(cx.dialect).dialogue else { return };
    for invocation in cx.model.invocations.iter().filter(|it| is_named(it, dialogue.sends)) {
        if let Some((text, operand)) = literal(cx, invocation) {
            report_misspellings(cx, text, operand);
        }
    }
}

/// `text` is what `operand` sends.
pub(crate) fn report_misspellings(cx: &mut Context<'_>, text: &str, operand: TextRange) {
    for at::Misspelling { range, suggestion } in at::misspellings(text.as_bytes()) {
        let name = &text[range];
        let place = place_of(name, cx.text, operand);
        let message = format!("`{name}` is no known AT command{}", did_you_mean(suggestion));
        let found = cx.report(&MISSPELT_AT_COMMAND, place.unwrap_or(operand), message);
        if let (Some(place), Some(suggestion)) = (place, suggestion) {
            let edit = Edit::replace(place, suggestion);
            found.fix(Safety::Unsafe, format!("Write `{suggestion}`"), [edit]);
        }
    }
}

/// `None` unless the operand spells `name` out, and only once.
fn place_of(name: &str, text: &str, operand: TextRange) -> Option<TextRange> {
    let mut places = text[operand].match_indices(name);
    let (offset, _) = places.next().filter(|_| places.next().is_none())?;
    Some(TextRange::at(operand.start() + TextSize::new(offset as u32), TextSize::of(name)))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Wais};

    use crate::testing::check_rule;

    #[test]
    fn a_slip_a_missing_sign_and_a_stray_letter_are_found() {
        let script = r#"output "AT+CSQ;+CRGE?\r"
output "ATCPIN?\r"
output "AT\&FJ1\r"
"#;
        let expected = expect![[r#"
            1: warning «+CRGE» `+CRGE` is no known AT command; did you mean `+CREG`?
               Unsafe fix: ["output \"AT+CSQ;+CREG?\\r\""]
            2: warning «CPIN» `CPIN` is no known AT command; did you mean `+CPIN`?
               Unsafe fix: ["output \"AT+CPIN?\\r\""]
            3: warning «J» `J` is no known AT command
        "#]];
        check_rule(&super::MISSPELT_AT_COMMAND, Fido, script, expected);
    }

    #[test]
    fn words_and_makers_commands_are_left_alone() {
        let script = "\
TYPE attach report^M
TYPE AT+WIDGET=1^M
PROMPT AT+CRGE
TYPE AT+CFUM=1^M
";
        let expected = expect![[r#"
            4: warning «+CFUM» `+CFUM` is no known AT command; did you mean `+CFUN`?
               Unsafe fix: ["TYPE AT+CFUN=1^M"]
        "#]];
        check_rule(&super::MISSPELT_AT_COMMAND, Wais, script, expected);
    }
}
