//! GrADS's own commands, inside the strings of a script.

mod grids;
mod typed;

use kruffy_syntax::grads::ast::{self, Expression, Statement};
use kruffy_syntax::grads::program::{self, CommandText, Entries, Entry};
use kruffy_syntax::tree::{Element, Node};
use kruffy_syntax::{SyntaxKind, TextRange};

use self::typed::{Place, Typed};
use crate::editor::{
    CALL, Completion, CompletionKind, Completions, Punctuation, Signature, Site, Support, Swatch,
    markdown, offers,
};
use crate::model::SymbolKind;
use crate::rules::is_named;

pub(super) static SUPPORT: Support = Support {
    separator: ", ",
    other_comment: Some("#"),
    has_assignments: true,
    statement_openers: &[";", "ELSE"],
    library_extension: Some("gsf"),
    comment_signs: "*#",
    definition: "function {name}({parameters})\n  return\n",
    own_functions,
    complete,
    hover,
    signature,
    swatches,
    ..Support::PLAIN
};

fn command(node: Node<'_>) -> Option<Expression<'_>> {
    if let Statement::Command(text) = ast::statement(node) { Some(text) } else { None }
}

fn all_commands<'a>(site: &Site<'a>) -> impl Iterator<Item = Expression<'a>> + use<'a> {
    site.root.descendants().filter_map(Element::node).filter_map(command)
}

fn entries(kind: CompletionKind, entries: &'static Entries) -> impl Iterator<Item = Completion> {
    entries.iter().map(move |entry| Completion::new(kind, entry.name, page(entry)))
}

fn page(entry: &Entry) -> String {
    // With spaces, a long list of choices can be wrapped.
    let parameters = parameters(entry).join(" ").replace('|', " | ");
    markdown::code("text", &format!("{} {parameters}", entry.name)) + entry.doc
}

fn parameters(entry: &Entry) -> Vec<String> {
    entry.parameters.iter().map(ToString::to_string).collect()
}

/// Those of the script, and the `.gsf` files if it may load them.
fn own_functions(site: &Site<'_>) -> Vec<Completion> {
    let mut functions: Vec<_> = offers::defined(site, SymbolKind::Function).collect();
    if site.model.is_library || site.model.invocations.iter().any(|it| is_named(it, &["gsfallow"]))
    {
        let mut libraries = offers::stems(site, "gsf");
        libraries.retain(|name| functions.iter().all(|it| it.label != *name));
        functions.extend(
            libraries
                .into_iter()
                .map(|name| Completion::new(CompletionKind::Function, name, "From a `.gsf` file.")),
        );
    }
    functions
}

fn complete(site: &Site<'_>) -> Option<Completions> {
    let typed = Typed::before(site)?;
    let items = match typed.place() {
        Place::Expression if !typed.is_at_name_in_expression() => Vec::new(),
        Place::Command | Place::Option(_) if !typed.is_at_plain_word() => Vec::new(),
        Place::Argument(..) if typed.is_at_computed_word() => Vec::new(),
        Place::Command => entries(CompletionKind::Command, &program::COMMANDS)
            .chain(offers::scripts(site))
            .collect(),
        Place::Option(options) => entries(CompletionKind::Command, options).collect(),
        Place::Expression => grids::all(site)
            .into_iter()
            .chain(entries(CompletionKind::Function, &program::FUNCTIONS))
            .collect(),
        Place::Argument(entry, index) => match entry.parameters.get(index) {
            Some(parameter) if parameter.name == "script" => offers::scripts(site),
            Some(parameter) if parameter.name == "descriptor" => grids::descriptors(site),
            Some(parameter) => {
                parameter.choices.iter().map(|&it| Completion::value(it, "")).collect()
            }
            None => Vec::new(),
        },
        Place::Unknown => Vec::new(),
    };
    // A file's name has dots and dashes, so it replaces more than a word.
    let are_files = items.first().is_some_and(|it| it.kind == CompletionKind::File);
    let range = if are_files { site.back(typed.last_word().len()) } else { site.word() };
    Some(Completions::of(range, items))
}

fn signature(site: &Site<'_>) -> Option<Signature> {
    let typed = Typed::before(site)?;
    let (entry, index, punctuation) = match typed.place() {
        Place::Argument(entry, index) => (entry, index, Punctuation(" ", " ", "")),
        Place::Expression => typed.open_call().map(|(entry, index)| (entry, index, CALL))?,
        _ => return None,
    };
    Signature::new(entry.name, &parameters(entry), punctuation, index, entry.doc)
}

/// The word of a command that the cursor is on. Other text needs no explanation.
fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    site.token().filter(|token| token.kind() == SyntaxKind::String)?;
    let range = site.whole_word();
    let word = &site.text[range];
    let page = match Typed::before(site)?.place() {
        Place::Command => page(program::command(word)?),
        Place::Option(options) => page(options.find(word)?),
        Place::Argument(entry, _) => page(entry),
        Place::Expression => match program::FUNCTIONS.find(word) {
            Some(function) => page(function),
            None => {
                grids::all(site).into_iter().find(|it| it.label.eq_ignore_ascii_case(word))?.doc
            }
        },
        Place::Unknown => return None,
    };
    Some((range, page))
}

fn swatches(site: &Site<'_>) -> Vec<Swatch> {
    let swatches = all_commands(site).map(CommandText::new).filter_map(|text| {
        let [set, rgb, ..] = text.known() else { return None };
        // A computed number of the colour is no word of the text.
        let first = if text.words.get(2)?.is_placed { 3 } else { 2 };
        let parts @ [red, green, blue] = text.words.get(first..first + 3)? else { return None };
        let colour = [red.text.parse().ok()?, green.text.parse().ok()?, blue.text.parse().ok()?];
        let range = red.range.cover(blue.range);
        let is_rgb = set.text.eq_ignore_ascii_case("set") && rgb.text.eq_ignore_ascii_case("rgb");
        let is_literal =
            parts.iter().all(|it| it.is_whole) && !site.text[range].contains(['\'', '"']);
        (is_rgb && is_literal).then_some(Swatch { range, colour })
    });
    swatches.collect()
}
