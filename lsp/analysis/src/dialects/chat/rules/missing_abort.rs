use kruffy_syntax::at::{self, Action, ResultCode};
use kruffy_syntax::chat::Keyword;

use super::reading::Statement;
use super::words::Word;
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a script that has no `ABORT` for a usual failure of its commands: `ERROR` for any,
    /// `NO CARRIER` for a call, and `BUSY` for one to a telephone number. chat then waits until its
    /// timeout, and its status does not say what happened.
    ///
    /// Fix: It adds the `ABORT` lines. It is manual, since a script may mean to go on after a failure.
    ///
    /// ```chat bad
    /// '' ATD*99#
    /// CONNECT ''
    /// ```
    ///
    /// ```chat good
    /// ABORT ERROR
    /// ABORT 'NO CARRIER'
    /// '' ATD*99#
    /// CONNECT ''
    /// ```
    MISSING_ABORT = "missing-abort", Hint, [Chat]
}

/// chat takes no more, and each wait is compared with all of them.
const MOST_ABORTS: usize = 50;

pub(super) fn check(cx: &mut Context<'_>, statements: &[Statement<'_>]) {
    let mut aborts: Vec<String> = Vec::new();
    let mut command: Option<Word<'_>> = None;
    let mut missing: Vec<&str> = Vec::new();
    let mut first_place = None;
    for statement in statements {
        let text_of =
            |word: Word<'_>| String::from_utf8_lossy(word.awaited().trim_ascii()).into_owned();
        aborts.extend(statement.operand_of(&[Keyword::Abort]).map(text_of));
        aborts.truncate(MOST_ABORTS);
        if let Some(cleared) = statement.operand_of(&[Keyword::ClearAbort]).map(text_of) {
            aborts.retain(|abort| *abort != cleared);
        }
        if statement.keyword.is_some() {
            continue;
        }
        // A retry is the script's own way to deal with a failure.
        let awaited = text_of(statement.first);
        let is_plain_wait = !awaited.is_empty() && statement.retries().next().is_none();
        if let Some(sent) = command.filter(|_| is_plain_wait) {
            for failure in failures(&sent).iter().map(|code| code.text()) {
                let is_caught =
                    aborts.iter().chain([&awaited]).any(|it| failure.contains(it.as_str()));
                if !is_caught && !missing.contains(&failure) {
                    missing.push(failure);
                    first_place.get_or_insert(sent.range);
                }
            }
        }
        command = statement.reply().filter(Word::is_at_command);
    }
    let first_pair = statements.iter().find(|statement| statement.keyword.is_none());
    let (Some(place), Some(first_pair)) = (first_place, first_pair) else { return };
    let line_end = cx.line_end();
    let lines: String = missing.iter().map(|text| format!("ABORT '{text}'{line_end}")).collect();
    let message = format!(
        "with no `ABORT` for `{}`, a failure costs the whole timeout",
        missing.join("` or `")
    );
    let edit = Edit::insert(first_pair.first.range.start(), lines);
    cx.report(&MISSING_ABORT, place, message).fix(Safety::Manual, "Add `ABORT` lines", [edit]);
}

fn failures(command: &Word<'_>) -> &'static [ResultCode] {
    use ResultCode::{Busy, Error, NoCarrier};
    let bytes = command.reply().bytes();
    let Some(commands) = at::command_line(&bytes) else { return &[] };
    let last = at::parse(&bytes[commands]).last();
    match last.as_ref().map(|item| (item.name.as_str(), &item.action)) {
        Some(("D", Ok(Action::Dial(number)))) if !number.contains(&b'#') => {
            &[Error, NoCarrier, Busy]
        }
        Some(("D" | "+CGDATA", _)) => &[Error, NoCarrier],
        Some(_) => &[Error],
        // A bare `AT` cannot fail.
        None => &[],
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::check_rule;

    #[test]
    fn one_hint_lists_all_that_is_missing() {
        let script = "\
ABORT CARRIER
'' AT
OK ATZ
OK ATDT5550100
CONNECT ''
";
        let expected = expect![[r#"
            3: hint «ATZ» with no `ABORT` for `ERROR` or `BUSY`, a failure costs the whole timeout
               Manual fix: ["ABORT 'ERROR'", "ABORT 'BUSY'"]
        "#]];
        check_rule(&super::MISSING_ABORT, Chat, script, expected);
    }

    #[test]
    fn a_retry_or_no_wait_needs_none() {
        let script = "\
'' ATZ
OK-ATZ-OK ATH
";
        check_rule(&super::MISSING_ABORT, Chat, script, expect![""]);
    }
}
