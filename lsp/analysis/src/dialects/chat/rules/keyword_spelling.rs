use kruffy_syntax::chat::Keyword;
use kruffy_syntax::nearest;

use super::words::Word;
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a keyword that is misspelt or not in capitals. chat waits for such a word to come from
    /// the modem. To wait for it on purpose, put it in quotes.
    ///
    /// `ECHO on` and `HANGUP off` are found too, which chat takes for their opposites.
    ///
    /// Fix: It writes the keyword. It is unsafe, as it changes what the script does.
    ///
    /// ```chat bad
    /// abort BUSY
    /// ```
    ///
    /// ```chat good
    /// ABORT BUSY
    /// ```
    KEYWORD_SPELLING = "keyword-spelling", Error, [Chat]
}

/// The keyword that the first word of a statement is, or is meant to be.
pub(super) fn meant(
    cx: &mut Context<'_>,
    word: &Word<'_>,
    operand: Option<&Word<'_>>,
) -> Option<Keyword> {
    let keyword = Keyword::from_name(word.text).or_else(|| {
        let keyword = misspelt(word, operand?)?;
        let message =
            format!("chat knows only `{}`, and would wait for `{}`", keyword.name(), word.text);
        report(cx, word, keyword.name(), message);
        Some(keyword)
    })?;
    let switch = match keyword {
        Keyword::Echo => "ON",
        Keyword::Hangup => "OFF",
        _ => return Some(keyword),
    };
    if let Some(word) =
        operand.filter(|it| it.text != switch && it.text.eq_ignore_ascii_case(switch))
    {
        report(cx, word, switch, format!("chat takes all but `{switch}` for its opposite"));
    }
    Some(keyword)
}

fn misspelt(word: &Word<'_>, operand: &Word<'_>) -> Option<Keyword> {
    let name = nearest(word.text, Keyword::ALL.map(Keyword::name)).filter(|_| !word.is_quoted())?;
    let keyword = Keyword::from_name(name)?;
    let is_switch = ["ON", "OFF"].iter().any(|it| it.eq_ignore_ascii_case(operand.text));
    let is_result = ["BUSY", "ERROR", "NO", "CONNECT", "VOICE", "DELAYED", "+CM"]
        .iter()
        .any(|start| operand.text.starts_with(start));
    let differs_in_case = name.eq_ignore_ascii_case(word.text);
    let fits = match keyword {
        Keyword::Timeout => operand.text.parse::<u32>().is_ok() || operand.text.starts_with('$'),
        Keyword::Echo | Keyword::Hangup => is_switch,
        Keyword::Say => differs_in_case,
        _ => differs_in_case || is_result,
    };
    fits.then_some(keyword)
}

fn report(cx: &mut Context<'_>, word: &Word<'_>, right: &str, message: String) {
    let edit = Edit::replace(word.content, right);
    cx.report(&KEYWORD_SPELLING, word.range, message).fix(
        Safety::Unsafe,
        format!("Write `{right}`"),
        [edit],
    );
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::check_rule;

    #[test]
    fn a_word_is_a_keyword_if_its_operand_fits() {
        let script = "\
abort BUSY
TIMOUT 5
ECHO on
'abort' yes
timeout retry
ABOUT menu
";
        let expected = expect![[r#"
            1: error «abort» chat knows only `ABORT`, and would wait for `abort`
               Unsafe fix: ["ABORT BUSY"]
            2: error «TIMOUT» chat knows only `TIMEOUT`, and would wait for `TIMOUT`
               Unsafe fix: ["TIMEOUT 5"]
            3: error «on» chat takes all but `ON` for its opposite
               Unsafe fix: ["ECHO ON"]
        "#]];
        check_rule(&super::KEYWORD_SPELLING, Chat, script, expected);
    }
}
