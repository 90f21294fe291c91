//! GrADS's own commands, inside the strings of a script.

mod colours;
pub(super) mod fields;
mod grids;
mod typed;

use kruffy_syntax::grads::ast::{self, Expression, Statement};
use kruffy_syntax::grads::program::{self, Availability, CommandText, Entries, Entry, Form};
use kruffy_syntax::tree::Node;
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
    inner_names: Some(&fields::FIELDS),
    colours_in_strings: colours::in_strings,
    ..Support::PLAIN
};

fn command(node: Node<'_>) -> Option<Expression<'_>> {
    if let Statement::Command(text) = ast::statement(node) { Some(text) } else { None }
}

fn all_commands<'a>(site: &Site<'a>) -> impl Iterator<Item = Expression<'a>> + use<'a> {
    super::rules::statements_below(site.root).filter_map(command)
}

/// Those that the user's GrADS has.
fn entries(site: &Site<'_>, kind: CompletionKind, entries: &'static Entries) -> Vec<Completion> {
    let version = site.file.settings(site.db).grads_version;
    let available = entries.iter().filter(|entry| entry.availability.includes(version));
    available.map(|entry| Completion::new(kind, entry.name, page(entry))).collect()
}

fn page(entry: &Entry) -> String {
    // With spaces, a long list of choices can be wrapped.
    let usage = |form: &Form| format!("{} {form}", entry.name).replace('|', " | ");
    let usages: Vec<_> = entry.forms.iter().map(usage).collect();
    let mut page = markdown::code("text", &usages.join("\n")) + entry.doc;
    if entry.availability != Availability::Always {
        page += &format!(" It {}.", entry.availability);
    }
    page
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
        Place::Command => {
            let mut items = entries(site, CompletionKind::Command, &program::COMMANDS);
            items.extend(entries(site, CompletionKind::Command, &program::OTHER_COMMANDS));
            items.extend(offers::scripts(site));
            items
        }
        Place::Option(options) => entries(site, CompletionKind::Command, options),
        Place::Expression => {
            let mut items = grids::all(site);
            items.extend(entries(site, CompletionKind::Function, &program::FUNCTIONS));
            items.extend(entries(site, CompletionKind::Function, &program::OTHER_FUNCTIONS));
            items
        }
        Place::Argument(entry, index) => match entry.parameters.get(index) {
            Some(parameter) if parameter.name == "script" => offers::scripts(site),
            Some(parameter) if parameter.name == "descriptor" => grids::descriptors(site),
            _ => entry.choices_at(index).map(|it| Completion::value(it, "")).collect(),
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
    let function = || program::FUNCTIONS.find(word).or_else(|| program::OTHER_FUNCTIONS.find(word));
    let place = Typed::before(site)?.place();
    if let Some(field) = fields::hover(site) {
        return Some(field);
    }
    let page = match place {
        Place::Command => {
            page(program::command(word).or_else(|| program::OTHER_COMMANDS.find(word))?)
        }
        Place::Option(options) => page(options.find(word)?),
        Place::Argument(entry, _) => page(entry),
        Place::Expression => page(function()?),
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
