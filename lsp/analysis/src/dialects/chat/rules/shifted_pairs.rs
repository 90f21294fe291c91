use kruffy_syntax::chat::Keyword;
use kruffy_syntax::{at, visible};

use super::reading::Statement;
use super::words::Word;
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a word too many or too few, mostly from a blank that is not in quotes. chat counts
    /// words in twos and ignores lines, so from there on it sends what it should await.
    ///
    /// A pair may well go over two lines. That is reported only if the word to be sent looks like
    /// a keyword, a result code or a prompt.
    ///
    /// Fix: It puts the words in quotes, or `''` before a command. It is unsafe, as it changes what is
    /// sent.
    ///
    /// ```chat bad
    /// ABORT NO CARRIER
    /// '' ATZ
    /// ```
    ///
    /// ```chat good
    /// ABORT 'NO CARRIER'
    /// '' ATZ
    /// ```
    SHIFTED_PAIRS = "shifted-pairs", Error, [Chat]
}

/// What modems say in several words.
const PHRASES: &[&[&str]] = &[
    &["NO", "CARRIER"],
    &["NO", "DIALTONE"],
    &["NO", "DIAL", "TONE"],
    &["NO", "ANSWER"],
    &["+CME", "ERROR"],
    &["+CME", "ERROR:"],
    &["+CMS", "ERROR"],
    &["+CMS", "ERROR:"],
];
/// No real line has more words that belong together.
const MOST_WORDS: usize = 64;

/// Reports a slip in the statement that `words` start with, and makes it what was meant. Gives the
/// number of words that it then has.
pub(super) fn mend<'a>(
    cx: &mut Context<'a>,
    statement: &mut Statement<'a>,
    words: &[Word<'a>],
) -> Option<usize> {
    let [first, second, rest @ ..] = words else { return None };
    if statement.keyword.is_none() {
        if let Some(length) = phrase_length(words).or_else(|| awaited_length(words)) {
            statement.first = join(cx, &words[..length]);
            statement.second = words.get(length).copied();
            return Some(length + 1);
        }
        if first.is_at_command() && is_success(second) {
            let message =
                format!("chat waits for this command, and then sends `{}`", shown(second));
            let edit = Edit::insert(first.range.start(), "'' ");
            cx.report(&SHIFTED_PAIRS, first.range, message).fix(
                Safety::Unsafe,
                "Await nothing first",
                [edit],
            );
            statement.first = first.part(0..0);
            statement.second = Some(*first);
            return Some(1);
        }
    }
    if second.starts_line && starts_statement(statement.keyword, second, rest.first()) {
        let message = match statement.keyword {
            Some(keyword) => {
                format!("`{}` takes `{}` from the next line", keyword.name(), shown(second))
            }
            None => format!(
                "this has no reply on its line, so chat sends `{}` from the next",
                shown(second)
            ),
        };
        cx.report(&SHIFTED_PAIRS, first.range, message).related(second.range, "taken from here");
        statement.second = None;
        return Some(1);
    }
    let length = match statement.keyword {
        Some(_) => phrase_length(&words[1..]),
        None => command_length(&words[1..]),
    };
    let length = length.or_else(|| spilt_length(statement, words))?;
    statement.second = Some(join(cx, &words[1..=length]));
    Some(1 + length)
}

/// The words up to the end of the line, or to one in quotes, or to a keyword.
fn bare_run<'w, 'a>(words: &'w [Word<'a>]) -> &'w [Word<'a>] {
    let belongs = |word: &&Word<'_>| {
        word.line == words[0].line && !word.is_quoted() && Keyword::from_name(word.text).is_none()
    };
    &words[..words.iter().take(MOST_WORDS).take_while(belongs).count()]
}

fn phrase_length(words: &[Word<'_>]) -> Option<usize> {
    let run = bare_run(words);
    let is_there = |phrase: &&&[&str]| {
        run.iter().map(|it| it.text).take(phrase.len()).eq(phrase.iter().copied())
    };
    PHRASES.iter().find(is_there).map(|phrase| phrase.len())
}

/// Finds two words that are awaited as one, by the command that follows them.
fn awaited_length(words: &[Word<'_>]) -> Option<usize> {
    let [first, second, third, ..] = words else { return None };
    let is_phrase = first.starts_line && bare_run(words).len() >= 2 && !second.is_at_command();
    (is_phrase && !first.is_at_command() && third.line == first.line && third.is_at_command())
        .then_some(2)
}

/// How many words an AT command has, if blanks divide it.
fn command_length(words: &[Word<'_>]) -> Option<usize> {
    let (command, rest) = bare_run(words).split_first().filter(|it| it.0.is_at_command())?;
    if command.text.ends_with(',') {
        // A comma after a closing quote is a word of its own.
        let has_comma =
            |pair: &&[Word<'_>]| pair[0].text.ends_with(',') || pair[1].text.starts_with(',');
        let joints = words.windows(2).take(MOST_WORDS).take_while(|pair| !pair[1].starts_line);
        let more = joints.take_while(has_comma).count();
        return (more > 0).then_some(1 + more);
    }
    let lacks_number =
        ["ATD", "ATDT", "ATDP"].iter().any(|it| it.eq_ignore_ascii_case(command.text));
    let is_setting = |text: &str| {
        let has_value =
            text.starts_with('&') || text.contains(|it: char| it.is_ascii_digit() || it == '=');
        has_value
            && !text.contains(':')
            && at::parse(text.as_bytes()).all(|item| item.action.is_ok())
    };
    let is_number =
        |text: &str| text.starts_with(|it: char| it.is_ascii_digit() || "*#\\$".contains(it));
    let belongs = |word: &&Word<'_>| {
        !is_success(word) && (is_setting(word.text) || (lacks_number && is_number(word.text)))
    };
    let more = rest.iter().take_while(belongs).count();
    (more > 0).then_some(1 + more)
}

/// How many words the second has, if they go to the end of the line and shift the next.
fn spilt_length(statement: &Statement<'_>, words: &[Word<'_>]) -> Option<usize> {
    let run = bare_run(&words[1..]);
    let after = &words[1 + run.len()..];
    let has_line_to_itself = words[0].starts_line && !words[1].starts_line;
    if !has_line_to_itself || run.len() < 2 || after.first().is_some_and(|next| !next.starts_line) {
        return None;
    }
    // With an awaited `OK` among them, they are several pairs.
    let is_prose =
        |word: &Word<'_>| word.text.starts_with(char::is_alphabetic) && !word.text.contains(':');
    if run[1..]
        .iter()
        .any(|word| is_success(word) || word.is_at_command() || word.text.ends_with(':'))
    {
        return None;
    }
    let shifts = run.len().is_multiple_of(2)
        && after.first().is_some_and(|next| starts_statement(None, next, after.get(1)));
    let is_sentence = statement.keyword == Some(Keyword::Say) && run.iter().all(is_prose);
    let is_operand = statement.keyword.is_some() && run.len() == 2 && after.is_empty();
    let takes_text =
        !matches!(statement.keyword, Some(Keyword::Timeout | Keyword::Echo | Keyword::Hangup));
    (takes_text && (shifts || is_sentence || is_operand)).then_some(run.len())
}

fn is_success(word: &Word<'_>) -> bool {
    matches!(word.parts()[0].awaited().trim_ascii(), b"OK" | b"CONNECT")
}

/// Whether the first word of a line is hardly meant as the second of a statement.
fn starts_statement(keyword: Option<Keyword>, word: &Word<'_>, next: Option<&Word<'_>>) -> bool {
    let next = next.filter(|next| !next.starts_line);
    let is_before_command = next.is_some_and(Word::is_at_command);
    let is_keyword = Keyword::from_name(word.text).is_some() && next.is_some();
    let is_prompt = [":", "ogin", "word"].iter().any(|end| word.text.ends_with(end));
    let is_awaited = is_success(word) || (is_prompt && next.is_some());
    is_keyword || is_before_command || (keyword.is_none() && is_awaited)
}

/// Reports words that are meant as one, and gives that.
fn join<'a>(cx: &mut Context<'a>, words: &[Word<'a>]) -> Word<'a> {
    let range = words[0].range.cover(words[words.len() - 1].range);
    let text = &cx.text[range];
    let message = format!(
        "without quotes these are {} words, and chat takes only `{}` here",
        words.len(),
        shown(&words[0])
    );
    let found = cx.report(&SHIFTED_PAIRS, range, message);
    if let Some(quote) = ['\'', '"'].into_iter().find(|&quote| !text.contains(quote)) {
        let edit = Edit::replace(range, format!("{quote}{text}{quote}"));
        found.fix(Safety::Unsafe, "Put them in quotes", [edit]);
    }
    Word { range, content: range, text, ..words[0] }
}

fn shown(word: &Word<'_>) -> String {
    if word.text.is_empty() { "''".into() } else { visible::shortened(word.text, 24).into_owned() }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::check_rule;

    #[test]
    fn each_unquoted_blank_is_one_finding() {
        let script = "\
ABORT NO CARRIER
ABORT NO DIAL TONE
ABORT +CGATT: 0
SAY Dialling the provider
'' ATQ0 V1 &C1
OK ATDT 5550100
NO CARRIER ''
";
        let expected = expect![[r#"
            1: error «NO CARRIER» without quotes these are 2 words, and chat takes only `NO` here
               Unsafe fix: ["ABORT 'NO CARRIER'"]
            2: error «NO DIAL TONE» without quotes these are 3 words, and chat takes only `NO` here
               Unsafe fix: ["ABORT 'NO DIAL TONE'"]
            3: error «+CGATT: 0» without quotes these are 2 words, and chat takes only `+CGATT:` here
               Unsafe fix: ["ABORT '+CGATT: 0'"]
            4: error «Dialling the provider» without quotes these are 3 words, and chat takes only `Dialling` here
               Unsafe fix: ["SAY 'Dialling the provider'"]
            5: error «ATQ0 V1 &C1» without quotes these are 3 words, and chat takes only `ATQ0` here
               Unsafe fix: ["'' 'ATQ0 V1 &C1'"]
            6: error «ATDT 5550100» without quotes these are 2 words, and chat takes only `ATDT` here
               Unsafe fix: ["OK 'ATDT 5550100'"]
            7: error «NO CARRIER» without quotes these are 2 words, and chat takes only `NO` here
               Unsafe fix: ["'NO CARRIER' ''"]
        "#]];
        check_rule(&super::SHIFTED_PAIRS, Chat, script, expected);
    }

    #[test]
    fn a_blank_in_an_answer_or_among_arguments_is_found() {
        let script = r#"+CPIN: READY AT+CSQ
OK AT+CGDCONT=1, "IP", "web" OK ATD1
"#;
        let expected = expect![[r#"
            1: error «+CPIN: READY» without quotes these are 2 words, and chat takes only `+CPIN:` here
               Unsafe fix: ["'+CPIN: READY' AT+CSQ"]
            2: error «AT+CGDCONT=1, "IP", "web"» without quotes these are 4 words, and chat takes only `AT+CGDCONT=1,` here
               Unsafe fix: ["OK 'AT+CGDCONT=1, \"IP\", \"web\"' OK ATD1"]
        "#]];
        check_rule(&super::SHIFTED_PAIRS, Chat, script, expected);
    }

    #[test]
    fn a_missing_word_is_found() {
        let script = "\
ATZ OK
ATD5550100
CONNECT
TIMEOUT 5
ogin: ann
";
        let expected = expect![[r#"
            1: error «ATZ» chat waits for this command, and then sends `OK`
               Unsafe fix: ["'' ATZ OK"]
            3: error «CONNECT» this has no reply on its line, so chat sends `TIMEOUT` from the next
        "#]];
        check_rule(&super::SHIFTED_PAIRS, Chat, script, expected);
    }

    #[test]
    fn pairs_may_be_laid_out_in_any_way() {
        let script = "\
ABORT BUSY ABORT ERROR
''
AT OK
ATV0 0
AT+CFUN=1 TIMEOUT 9 OK
AT+CSQ +CSQ: \\c OK ATD1 CONNECT
'' ogin: ann word: x
";
        check_rule(&super::SHIFTED_PAIRS, Chat, script, expect![""]);
    }
}
