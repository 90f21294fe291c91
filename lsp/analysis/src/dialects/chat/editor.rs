//! Which word is awaited and which is sent, and help that depends on it.

use kruffy_syntax::at::ResultCode;
use kruffy_syntax::chat::ast::{self, Word};
use kruffy_syntax::chat::{Keyword, NoSubstitutions, Reply, attempts, awaited, file_named};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize, visible};

use crate::editor::{Completion, Completions, Site, Support, Turn, at_commands, markdown, offers};

pub(super) static SUPPORT: Support =
    Support { keywords_match_case: true, turns, complete, hover, ..Support::PLAIN };

/// Each word of a pair, and each part of one that has dashes.
fn turns(root: Node<'_>, text: &str) -> Vec<(TextRange, Turn)> {
    let mut turns = Vec::new();
    for pair in ast::statements(root).filter(|statement| statement.keyword.is_none()) {
        let content = pair.first.content();
        let parts = attempts(text[content].as_bytes());
        if parts.len() <= 1 {
            turns.push((pair.first.range(), Turn::Awaited));
        } else {
            for (part, turn) in
                parts.into_iter().zip([Turn::Awaited, Turn::Sent].into_iter().cycle())
            {
                let range = TextRange::new(
                    TextSize::new(part.start as u32),
                    TextSize::new(part.end as u32),
                );
                turns.push((range + content.start(), turn));
            }
        }
        turns.extend(pair.second.map(|reply| (reply.range(), Turn::Sent)));
    }
    turns
}

enum Place {
    First,
    Reply,
    Operand(Keyword),
}

/// The place of the word that is being typed, and that word if it has begun.
fn place<'a>(site: &Site<'a>) -> (Place, Option<Word<'a>>) {
    let begun = ast::statements(site.root).take_while(|it| it.range.start() < site.offset);
    let Some(statement) = begun.last() else { return (Place::First, None) };
    let second_place = statement.keyword.map_or(Place::Reply, Place::Operand);
    match statement.second.filter(|word| word.range().start() < site.offset) {
        Some(word) if word.range().end() < site.offset => (Place::First, None),
        Some(word) => (second_place, Some(word)),
        None if statement.first.range().end() < site.offset => (second_place, None),
        None => (Place::First, Some(statement.first)),
    }
}

fn complete(site: &Site<'_>) -> Option<Completions> {
    let (place, word) = place(site);
    let start = word.map_or(site.offset, |word| word.range().start());
    let range = TextRange::new(start, site.offset);
    let typed = &site.text[range];
    let backslashes = typed.len() - typed.trim_end_matches('\\').len();
    if backslashes % 2 == 1 {
        let escapes = site.dialect.table().escapes.iter();
        return Some(Completions::of(
            site.back(1),
            escapes.map(|it| Completion::value(it.name, it.doc)),
        ));
    }
    let found = match place {
        // The general answer is the choices of the table.
        Place::Operand(Keyword::Echo | Keyword::Hangup) => return None,
        Place::Operand(Keyword::Timeout | Keyword::Say) => Completions::default(),
        Place::Operand(_) => Completions::of(range, results(|code| code != ResultCode::Ok)),
        Place::First => {
            let results = results(|code| matches!(code, ResultCode::Ok | ResultCode::Connect));
            Completions::of(range, results.chain(offers::commands(site)))
        }
        Place::Reply => {
            at_commands::complete_typed(site, typed.trim_start_matches(['\'', '"']), "&")
                .unwrap_or_default()
        }
    };
    Some(found)
}

fn results(is_wanted: fn(ResultCode) -> bool) -> impl Iterator<Item = Completion> {
    ResultCode::ALL.into_iter().filter(move |&code| is_wanted(code)).map(|code| {
        let text = code.text();
        let word = if text.contains(' ') { format!("'{text}'") } else { text.to_owned() };
        Completion::value(word, "A modem's result code.")
    })
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token = site.token()?;
    let word = Word::cast(site.around(token, SyntaxKind::Operand)?)?;
    let escape = site.dialect.table().escapes.iter().find(|it| it.name == token.text());
    if let Some(escape) = escape.filter(|_| token.kind() == SyntaxKind::Escape) {
        return Some((token.range(), markdown::code(site.dialect.id(), escape.name) + escape.doc));
    }
    if token.kind() == SyntaxKind::Keyword {
        return None;
    }
    let mut turns = turns(site.root, site.text).into_iter();
    let (range, turn) = turns.find(|(range, _)| range.contains_range(token.range()))?;
    let written = &site.text[range.intersect(word.content())?];
    let spelling = site.file.source(site.db).encoding.literal(written);
    let mut page = match turn {
        Turn::Awaited => describe_wait(&awaited(&spelling, &NoSubstitutions)),
        Turn::Sent if file_named(&spelling).is_some() => "**Sent:** what this file holds.".into(),
        Turn::Sent => describe_reply(&Reply::new(&spelling, &NoSubstitutions)),
    };
    if range.start() > word.content().start() {
        page += "\n\nOnly if the wait before it has timed out.";
    }
    Some((range, page))
}

fn describe_wait(bytes: &[u8]) -> String {
    match bytes {
        [] => "**Awaited:** nothing, so the script goes on at once.".into(),
        _ => format!("**Awaited:** {}", markdown::escaped(&visible::bytes(bytes))),
    }
}

fn describe_reply(reply: &Reply) -> String {
    let bytes = reply.bytes();
    let commands = at_commands::explain(&bytes);
    match reply.missing_option {
        Some(letter) => format!("**Sent**, with the text of `-{letter}` in it.\n{commands}"),
        None if bytes.is_empty() => "**Sent:** nothing.".into(),
        None => format!("**Sent:** {}\n{commands}", markdown::escaped(&visible::bytes(&bytes))),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use super::*;
    use crate::editor::Highlight;
    use crate::testing::Fixture;
    use crate::{Analysis, Edit, File};

    fn open(marked: &str) -> (Analysis, File, TextSize) {
        let offset = TextSize::new(marked.find('┃').unwrap_or_default() as u32);
        let (analysis, file) = Fixture::new(Chat, &marked.replace('┃', "")).open();
        (analysis, file, offset)
    }

    fn offered(marked: &str) -> Vec<String> {
        let (analysis, file, offset) = open(marked);
        let items = analysis.completions(file, offset).items.into_iter();
        items.map(|item| item.snippet.unwrap_or(item.label)).collect()
    }

    fn offers(marked: &str, label: &str) -> bool {
        offered(marked).iter().any(|it| it == label)
    }

    fn hovered(marked: &str) -> String {
        let (analysis, file, offset) = open(marked);
        analysis.hover(file, offset).unwrap().1
    }

    #[test]
    fn hints_name_each_turn_across_lines() {
        let script = "\
ABORT BUSY
''
AT OK-ATZ-OK
ATD1 CONNECT
";
        let (analysis, file, _) = open(script);
        let hints = analysis.inlay_hints(file, TextRange::up_to(TextSize::of(script)));
        let edits: Vec<_> =
            hints.iter().map(|(at, hint)| Edit::insert(*at, format!("«{hint}»"))).collect();
        let expected = expect![[r#"
            ABORT BUSY
            «expect:»''
            «send:»AT «expect:»OK-«send:»ATZ-«expect:»OK
            «send:»ATD1 «expect:»CONNECT
        "#]];
        expected.assert_eq(&Edit::apply_all(script, &edits));
    }

    #[test]
    fn what_is_awaited_has_another_colour_than_what_is_sent() {
        let (analysis, file, _) = open("OK 5\n");
        let colours: Vec<_> = analysis.highlights(file).into_iter().map(|it| it.1).collect();
        assert_eq!(colours, [Highlight::Label, Highlight::String]);
    }

    #[test]
    fn what_is_offered_depends_on_the_turn() {
        assert!(offers("'' AT\nO┃", "OK"));
        assert!(offers("''\n'AT+CGD┃", "AT+CGDCONT"));
        assert!(offers("ABORT ┃", "'NO CARRIER'"));
        assert!(offers("OK ATZ\\┃", "\\c"));
        assert_eq!(offered("ECHO ┃"), ["ON", "OFF"]);
        assert!(offered("ogin: ann┃").is_empty());
    }

    #[test]
    fn a_keyword_is_completed_in_capitals() {
        assert!(offers("ab┃", "ABORT"));
    }

    #[test]
    fn hover_says_what_becomes_of_a_word() {
        assert_eq!(hovered("'NO\\sCAR┃RIER' x"), "**Awaited:** NO CARRIER");
        assert!(hovered("OK AT+C┃SQ").contains("- `+CSQ`"));
        assert!(hovered("OK-A┃TZ-OK x").ends_with("Only if the wait before it has timed out."));
        assert!(hovered("OK ATZ┃\\d").contains("waits for a second"));
    }

    #[test]
    fn a_script_that_sends_an_option_needs_it() {
        let (analysis, file, _) = open("OK ATD\\T\n");
        assert_eq!(analysis.needs(file, None).arguments, ["-T"]);
    }

    #[test]
    fn formatting_keeps_columns_and_makes_no_comment() {
        let script = "  ABORT   BUSY    ABORT ' a '  \n''\nAT\n  # b\n";
        let (analysis, file, _) = open(script);
        let formatted = Edit::apply_all(script, &analysis.format(file, None));
        assert_eq!(formatted, "ABORT   BUSY ABORT ' a '\n''\n  AT\n  # b\n");
    }
}
