//! GrADS's own commands, inside the strings of a script.

use kruffy_syntax::grads::ast::{self, Statement};
use kruffy_syntax::grads::program::{self, CommandText, Entry};
use kruffy_syntax::tree::{Element, Node};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completion, CompletionKind, Completions, Site, Support, Swatch, scripts};

pub(super) static SUPPORT: Support = Support {
    separator: ", ",
    has_assignments: true,
    snippets: &[
        ("if", "if (${1:condition})\n\t$0\nendif"),
        ("while", "while (${1:condition})\n\t$0\nendwhile"),
        ("function", "function ${1:name}($2)\n\t$0"),
    ],
    definition: "function {name}({parameters})\n  return\n",
    complete,
    hover,
    swatches,
    ..Support::PLAIN
};

fn command_text(node: Node<'_>) -> Option<CommandText<'_>> {
    if let Statement::Command(expression) = ast::statement(node) {
        Some(CommandText::new(expression))
    } else {
        None
    }
}

fn all_commands<'a>(site: &Site<'a>) -> impl Iterator<Item = CommandText<'a>> {
    site.root.descendants().filter_map(Element::node).filter_map(command_text)
}

fn entries(kind: CompletionKind, entries: &'static [Entry]) -> impl Iterator<Item = Completion> {
    entries.iter().map(move |entry| Completion::new(kind, entry.name, page(entry)))
}

fn page(entry: &Entry) -> String {
    format!("```text\n{} {}\n```\n{}", entry.name, entry.usage.replace('#', ""), entry.doc)
}

fn complete(site: &Site<'_>) -> Option<Completions> {
    let text = command_text(
        site.around(site.token_before().filter(|_| site.is_in_string())?, SyntaxKind::Command)?,
    )?;
    let before: Vec<_> = text
        .known()
        .iter()
        .filter(|word| word.range.end() < site.offset)
        .map(|word| word.text)
        .collect();
    let items = match before.split_first().map(|(first, rest)| (program::command(first), rest)) {
        None => entries(CompletionKind::Command, program::COMMANDS).chain(scripts(site)).collect(),
        Some((Some(command), _)) if matches!(command.name, "d" | "display" | "define") => {
            grid_variables(site)
                .into_iter()
                .chain(entries(CompletionKind::Function, program::FUNCTIONS))
                .collect()
        }
        Some((Some(command), [])) if command.name == "run" => scripts(site),
        Some((Some(command), [])) => {
            entries(CompletionKind::Command, program::options(command)).collect()
        }
        Some((Some(command), [option, arguments @ ..])) => {
            let parameter = program::find(program::options(command), option)?
                .parameters()
                .nth(arguments.len())?;
            parameter.choices().map(|choice| Completion::value(choice, "")).collect()
        }
        Some((None, _)) => Vec::new(),
    };
    Some(Completions { range: site.word(), items })
}

/// What the script defines, and the variables of the descriptor files that it opens.
fn grid_variables(site: &Site<'_>) -> Vec<Completion> {
    let mut found = Vec::new();
    for text in all_commands(site) {
        let [command, first, ..] = text.known() else { continue };
        if command.text.eq_ignore_ascii_case("define") {
            found.extend(first.text.split('=').next().map(|name| {
                Completion::new(CompletionKind::Variable, name, "Defined in this script.")
            }));
        } else if command.text.eq_ignore_ascii_case("open") {
            let path = site.file.path(site.db).with_file_name(first.text);
            let descriptor = [path.with_added_extension("ctl"), path]
                .iter()
                .find_map(|it| site.db.inputs().disk.read(it, site.dialect));
            let lines = descriptor.map(|it| it.source.plain_lines()).unwrap_or_default();
            let is = |line: &str, word: &str| {
                line.split_whitespace().next().is_some_and(|it| it.eq_ignore_ascii_case(word))
            };
            for line in lines
                .lines()
                .skip_while(|line| !is(line, "vars"))
                .skip(1)
                .take_while(|line| !is(line, "endvars"))
            {
                let mut words = line.split_whitespace();
                let name = words
                    .next()
                    .and_then(|it| it.rsplit("=>").next())
                    .filter(|it| !it.starts_with(['*', '@']));
                let description = words.skip(2).collect::<Vec<_>>().join(" ").replace('`', "'");
                found.extend(name.map(|name| {
                    Completion::new(
                        CompletionKind::Variable,
                        name.to_lowercase(),
                        format!("` {description} `"),
                    )
                }));
            }
        }
    }
    found
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token = site.token().filter(|token| token.kind() == SyntaxKind::String)?;
    let text = command_text(site.around(token, SyntaxKind::Command)?)?;
    let command = program::command(text.known().first()?.text)?;
    let index = text.words.iter().position(|word| word.range.contains_inclusive(site.offset))?;
    let option =
        text.known().get(1).and_then(|word| program::find(program::options(command), word.text));
    let after = site.text[site.word().start().into()..]
        .split(|it: char| !it.is_ascii_alphanumeric())
        .next()?;
    let entry = if index == 0 {
        command
    } else {
        option.or_else(|| program::find(program::FUNCTIONS, after))?
    };
    Some((text.words[index].range, page(entry)))
}

fn swatches(site: &Site<'_>) -> Vec<Swatch> {
    let swatches = all_commands(site).filter_map(|text| {
        let [set, rgb, _, red, green, blue, ..] = text.known() else { return None };
        let colour = [red.text.parse().ok()?, green.text.parse().ok()?, blue.text.parse().ok()?];
        let is_rgb = set.text.eq_ignore_ascii_case("set") && rgb.text.eq_ignore_ascii_case("rgb");
        is_rgb.then(|| Swatch { range: red.range.cover(blue.range), colour })
    });
    swatches.collect()
}
