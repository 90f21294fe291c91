//! The words of a script as its author sees them: without remarks, and whole despite inner quotes.

use std::ops::Range;

use kruffy_syntax::chat::{NoSubstitutions, Reply, ast, attempts, awaited};
use kruffy_syntax::{TextRange, TextSize, at};

use crate::rules::{Context, rule};
use crate::{Edit, Safety, db};

rule! {
    /// Finds a `#` that is meant to open a comment, but is not in the first column. chat awaits
    /// and sends its words like any others. To wait for a `#` prompt, put it in quotes.
    ///
    /// Fix: It moves the comment to a line of its own. It is unsafe, as it changes what is sent.
    ///
    /// ```chat bad
    /// '' AT # is it there?
    /// ```
    ///
    /// ```chat good
    /// # Is it there?
    /// '' AT
    /// ```
    MISPLACED_COMMENT = "misplaced-comment", Error, [Chat], super::check
}

rule! {
    /// Finds quotes inside quotes of the same kind. The word ends at the second quote, and the
    /// rest of it becomes the next word.
    ///
    /// Fix: It puts the other kind of quotes around the word. It is unsafe, as it changes what is
    /// sent.
    ///
    /// ```chat bad
    /// '' "AT+CGDCONT=1,"IP","internet""
    /// ```
    ///
    /// ```chat good
    /// '' 'AT+CGDCONT=1,"IP","internet"'
    /// ```
    NESTED_QUOTES = "nested-quotes", Error, [Chat]
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) range: TextRange,
    /// Inside the quotes.
    pub(super) content: TextRange,
    pub(super) text: &'a str,
    pub(super) line: usize,
    pub(super) starts_line: bool,
    /// Its quotes are wrong, which has been reported.
    pub(super) is_damaged: bool,
}

impl<'a> Word<'a> {
    pub(super) fn is_quoted(&self) -> bool {
        self.range != self.content
    }

    pub(super) fn awaited(&self) -> Vec<u8> {
        awaited(self.text.as_bytes(), &NoSubstitutions)
    }

    pub(super) fn reply(&self) -> Reply {
        Reply::new(self.text.as_bytes(), &NoSubstitutions)
    }

    /// Whether it would be a line for a modem, if it were sent.
    pub(super) fn is_at_command(&self) -> bool {
        let bytes = self.reply().bytes();
        let Some(commands) = at::command_line(&bytes) else { return false };
        // Words can start with "at" too, but they have letters alone, and seldom all capitals.
        let rest = &bytes[commands];
        let is_word = rest.len() > 1 && rest.iter().all(u8::is_ascii_alphabetic);
        let is_sound = |item: at::Item| item.action.is_ok();
        !is_word || (rest.iter().all(u8::is_ascii_uppercase) && at::parse(rest).all(is_sound))
    }

    /// What an awaited word waits for and sends, in turn.
    pub(super) fn parts(&self) -> Vec<Self> {
        match &attempts(self.text.as_bytes())[..] {
            [] => vec![*self],
            [whole] if whole.len() == self.text.len() => vec![*self],
            parts => parts.iter().map(|part| self.part(part.clone())).collect(),
        }
    }

    /// `within` counts from the start of the content.
    pub(super) fn part(&self, within: Range<usize>) -> Self {
        let start = self.content.start() + TextSize::new(within.start as u32);
        let text = &self.text[within];
        let range = TextRange::at(start, TextSize::of(text));
        Self { range, content: range, text, ..*self }
    }
}

pub(super) fn read<'a>(cx: &mut Context<'a>) -> Vec<Word<'a>> {
    let lines = db::lines(cx.db, cx.file);
    let text = cx.text;
    let mut written: Vec<Word<'a>> = Vec::new();
    for word in ast::words(cx.parse.root()) {
        let line = lines.line_of(word.range().start());
        written.push(Word {
            range: word.range(),
            content: word.content(),
            text: &text[word.content()],
            line,
            starts_line: written.last().is_none_or(|last| last.line != line),
            is_damaged: word.lacks_closing_quote(),
        });
    }
    let mut meant = Vec::new();
    for mut line in written.chunk_by(|one, next| one.line == next.line) {
        while let [word, rest @ ..] = line {
            if opens_comment(word, meant.len() % 2 == 1) {
                report_comment(cx, word, line[line.len() - 1].range.end());
                break;
            }
            // After a comma, the quotes are an argument's, and the blank before them is the slip.
            let is_argument = !word.starts_line
                && meant.last().is_some_and(|it: &Word<'_>| it.text.ends_with(','));
            let count = if is_argument { 0 } else { nested_count(text, word, rest) };
            let (nested, after) = rest.split_at(count);
            meant.push(nested.last().map_or(*word, |last| report_nesting(cx, word, last)));
            line = after;
        }
    }
    meant
}

/// A reply such as `#777` is no comment.
fn opens_comment(word: &Word<'_>, is_second: bool) -> bool {
    let may_be_reply = is_second && !word.starts_line && word.text.len() > 1;
    !word.is_quoted() && word.text.starts_with('#') && !may_be_reply
}

fn report_comment(cx: &mut Context<'_>, first: &Word<'_>, end: TextSize) {
    let comment = TextRange::new(first.range.start(), end);
    let line = db::lines(cx.db, cx.file).line(cx.text, first.line);
    let before = &cx.text[TextRange::new(line.start(), comment.start())];
    let whole = TextRange::new(line.start(), comment.end());
    let moved = match before.trim_end() {
        "" => cx.text[comment].to_owned(),
        code => format!("{}{}{code}", &cx.text[comment], cx.line_end()),
    };
    let message = "a comment must start in the first column; chat would await and send these words";
    cx.report(&MISPLACED_COMMENT, comment, message).fix(
        Safety::Unsafe,
        "Move the comment to the first column",
        [Edit::replace(whole, moved)],
    );
}

/// How many of the next words on the line are the rest of a quoted `word`.
fn nested_count(text: &str, word: &Word<'_>, rest: &[Word<'_>]) -> usize {
    let is_followed = |next: &Word<'_>| next.range.start() == word.range.end();
    if word.text.is_empty() || !word.is_quoted() || !rest.first().is_some_and(is_followed) {
        return 0;
    }
    let quote = char::from(text.as_bytes()[usize::from(word.range.start())]);
    // In `'OK''ATZ'` only a blank is missing, and chat needs none.
    if rest[0].is_quoted() && !word.text.ends_with([',', '=']) {
        return 0;
    }
    let mut quotes = 0;
    let closes = |next: &Word<'_>| {
        quotes += text[next.range].matches(quote).count();
        quotes % 2 == 0 && text[next.range].ends_with(quote)
    };
    rest.iter().position(closes).map_or(0, |index| index + 1)
}

fn report_nesting<'a>(cx: &mut Context<'a>, first: &Word<'a>, last: &Word<'a>) -> Word<'a> {
    let range = first.range.cover(last.range);
    let content = TextRange::new(first.content.start(), range.end() - TextSize::new(1));
    let text = &cx.text[content];
    let other = if cx.text[range].starts_with('"') { '\'' } else { '"' };
    let message = "the word ends at its second quote, and the rest becomes another word";
    let found = cx.report(&NESTED_QUOTES, range, message);
    if !text.contains(other) {
        let edit = Edit::replace(range, format!("{other}{text}{other}"));
        found.fix(Safety::Unsafe, format!("Put `{other}` around it"), [edit]);
    }
    Word { range, content, text, is_damaged: true, ..*first }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::check_rule;

    #[test]
    fn a_comment_after_a_pair_or_an_indent_is_found() {
        let script = "\
'' AT # probe
  #reset it
OK #777
'# ' logout
CONNECT # done
";
        let expected = expect![[r##"
            1: error «# probe» a comment must start in the first column; chat would await and send these words
               Unsafe fix: ["# probe", "'' AT"]
            2: error «#reset it» a comment must start in the first column; chat would await and send these words
               Unsafe fix: ["#reset it"]
            5: error «# done» a comment must start in the first column; chat would await and send these words
               Unsafe fix: ["# done", "CONNECT"]
        "##]];
        check_rule(&super::MISPLACED_COMMENT, Chat, script, expected);
    }

    #[test]
    fn inner_quotes_are_told_from_a_missing_blank() {
        let script = r#"''"AT+COPS=1,0,"My Net""
'OK''ATZ'
OK "AT+CGDCONT=1,"IP","web""
"#;
        let expected = expect![[r#"
            1: error «"AT+COPS=1,0,"My Net""» the word ends at its second quote, and the rest becomes another word
               Unsafe fix: ["'''AT+COPS=1,0,\"My Net\"'"]
            3: error «"AT+CGDCONT=1,"IP","web""» the word ends at its second quote, and the rest becomes another word
               Unsafe fix: ["OK 'AT+CGDCONT=1,\"IP\",\"web\"'"]
        "#]];
        check_rule(&super::NESTED_QUOTES, Chat, script, expected);
    }
}
