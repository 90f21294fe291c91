//! The documentation is true: its commands are run, and its generated parts are fresh.
//! `UPDATE_EXPECT=1` rewrites those.

#![cfg(unix)]

mod commands;
mod languages;
mod links;
mod settings;

use std::path::PathBuf;

use expect_test::expect_file;
use kruffy_syntax::Dialect;
use kruffy_test_support::root;

fn pages() -> Vec<PathBuf> {
    let folders = ["", "docs", "docs/dialects", "docs/guides"].map(|folder| root().join(folder));
    let entries = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

#[test]
fn the_rule_reference_and_the_schemas_are_fresh() {
    let pages: Vec<_> =
        kruffy_analysis::rules::documented().iter().map(|rule| rule.page()).collect();
    let opening = "# Rules\n\nGenerated from the rules' own documentation, which `kruffy explain RULE` prints.\n\
                   [Checking and formatting](checking.md#fixes) explains safe, unsafe and manual fixes.\n\n";
    expect_file![root().join("docs/rules.md")].assert_eq(&(opening.to_owned() + &pages.join("\n")));
    expect_file![root().join("docs/kruffy.schema.json")]
        .assert_eq(&format!("{:#}\n", kruffy_project::schema()));
    expect_file![root().join("docs/test.schema.json")]
        .assert_eq(&format!("{:#}\n", kruffy_harness::TestFile::schema().as_value()));
}

#[test]
fn each_dialects_reference_is_fresh() {
    const HEADING: &str = "\n## Reference\n";
    for dialect in Dialect::ALL {
        let path = root().join(format!("docs/dialects/{dialect}.md"));
        let table = dialect.table();
        let commands = table
            .commands
            .iter()
            .chain(table.functions)
            .map(|it| (kruffy_analysis::editor::usage(dialect, it), it.description()));
        let terms = [table.keywords, table.variables, table.escapes]
            .into_iter()
            .flatten()
            .map(|it| (it.name.to_owned(), it.doc.to_owned()));
        let rows: String = commands
            .chain(terms)
            .map(|(name, doc)| format!("| `{name}` | {} |\n", doc.replace('|', "\\|")))
            .collect();
        let page = std::fs::read_to_string(&path).unwrap();
        let written = page.split(HEADING).next().unwrap();
        expect_file![path].assert_eq(&format!("{written}{HEADING}\nGenerated from the table of commands.\n\n| Written | Meaning |\n|---|---|\n{rows}"));
    }
}
