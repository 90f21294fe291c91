//! Completion, hover, signature help and the outline for descriptors.

mod completion;
mod hover;
#[cfg(test)]
mod tests;

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads_ctl::{self, Dimension, Opener, PROJECTIONS, ast};
use kruffy_syntax::tree::{Element, Node};

use crate::editor::{Item, ItemKind, Punctuation, Signature, Site, Support};

pub(super) static SUPPORT: Support = Support {
    name_signs: ".",
    shared_variable_risk: Some("the data file has it under this name; write `NAME=>new` instead"),
    complete: completion::complete,
    hover: hover::hover,
    signature,
    own_items: Some(outline),
    inner_names: Some(&crate::dialects::grads::FIELDS),
    ..Support::PLAIN
};

/// The line that is being typed, up to the place.
struct Line<'a> {
    /// The words before the one that is being typed.
    finished: Vec<&'a str>,
    typed: &'a str,
    /// The list of variables or members that it is a line of.
    list: Option<ast::Entry<'a>>,
}

impl<'a> Line<'a> {
    fn at(site: &Site<'a>) -> Self {
        let before = site.line_before();
        let typed = before.rsplit([' ', '\t']).next().unwrap_or_default();
        let mut finished: Vec<_> =
            before[..before.len() - typed.len()].split_whitespace().collect();
        let is_axis = finished.first().is_some_and(|it| Dimension::of_entry(it).is_some());
        // The name of the dimension is not among the operands of the table.
        if is_axis
            && finished.len() > 1
            && super::descriptor(site.db, site.file).opener == Opener::Xdfopen
        {
            finished.remove(1);
        }
        let start = site.back(before.len()).start();
        let section = site
            .root
            .children()
            .filter_map(Element::node)
            .take_while(|it| it.range().start() < start);
        let is_open = |section: &Node<'_>| match section.node(SyntaxKind::Footer) {
            Some(footer) => start < footer.range().end(),
            None => true,
        };
        let list = section.last().filter(is_open).and_then(ast::Entry::cast).filter(|entry| {
            entry.name() == "vars" || (entry.name() == "edef" && entry.operands().count() == 1)
        });
        Self { finished, typed, list: list.filter(|_| !before.trim_start().starts_with('@')) }
    }

    /// The entry that it starts with, as the table spells it.
    fn entry(&self, site: &Site<'_>) -> Option<&'static str> {
        Some(site.dialect.table().command(self.finished.first()?)?.name)
    }

    fn has(&self, index: usize, word: &str) -> bool {
        self.finished.get(index).is_some_and(|it| it.eq_ignore_ascii_case(word))
    }
}

fn signature(site: &Site<'_>) -> Option<Signature> {
    let line = Line::at(site);
    let owned = |names: &[&str]| names.iter().map(|&it| it.to_owned()).collect::<Vec<_>>();
    if let Some(list) = line.list {
        let names: &[&str] = match list.name() {
            "vars" => &["name", "levels", "units", "description"],
            _ => &["name", "times", "start", "[codes]"],
        };
        let doc = list.command()?.doc;
        return Signature::new(
            "",
            &owned(names),
            Punctuation("", " ", ""),
            line.finished.len(),
            doc,
        );
    }
    let command = site.dialect.table().command(line.finished.first()?)?;
    let is_gaussian = grads_ctl::GAUSSIAN_GRIDS.iter().any(|it| line.has(2, it.0));
    let names = match (command.name, PROJECTIONS.iter().find(|it| line.has(3, it.name))) {
        ("xdef" | "ydef" | "zdef", _) if line.has(2, "linear") => {
            owned(&["count", "linear", "start", "step"])
        }
        ("ydef", _) if is_gaussian => owned(&["count", "grid", "first"]),
        ("pdef", Some(projection)) => {
            let file: &[&str] =
                if projection.has_file { &["format", "order", "file"] } else { &[] };
            owned(&[&["columns", "rows", projection.name], projection.numbers, file].concat())
        }
        _ => command.operands.iter().map(ToString::to_string).collect(),
    };
    Signature::new(
        command.name,
        &names,
        Punctuation(" ", " ", ""),
        line.finished.len() - 1,
        command.doc,
    )
}

/// The data file and the axes. The variables come from the model.
fn outline(site: &Site<'_>) -> Vec<Item> {
    let is_shown =
        |name: &str| matches!(name, "dset" | "pdef") || Dimension::of_entry(name).is_some();
    let entries = ast::entries(site.root).filter(|entry| is_shown(entry.name()));
    let items = entries.map(|entry| {
        let words: Vec<_> = entry.operands().take(5).map(|word| word.text()).collect();
        let more = if entry.operands().count() > words.len() { " …" } else { "" };
        let name = format!("{} {}{more}", entry.name(), words.join(" "));
        Item::new(name.trim_end(), ItemKind::Variable, entry.keyword().range(), entry.first_line())
    });
    items.collect()
}
