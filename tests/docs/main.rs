//! The documentation is true: its commands are run, and its generated parts are fresh.
//! `UPDATE_EXPECT=1` rewrites those.

#![cfg(unix)]

mod languages;
mod settings;

use std::process::Command;

use expect_test::expect_file;
use kruffy_syntax::Dialect;
use kruffy_test_support::{Folder, path_with_binary, root};

#[test]
fn the_rule_reference_and_the_schemas_are_fresh() {
    let pages: Vec<_> = kruffy_analysis::rules::all().iter().map(|rule| rule.page()).collect();
    let opening = "# Rules\n\nGenerated from the rules' own documentation, which `kruffy explain RULE` prints.\n\n";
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

/// A block fenced with `file=NAME` is written there. In a `console` block each `$` line is run, and
/// must print the lines after it, where `...` stands for any.
#[test]
fn the_commands_print_what_the_pages_say() {
    let folders = ["docs", "docs/dialects"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(root().join(folder)).unwrap());
    let mut count = 0;
    for page in folders
        .map(|it| it.unwrap().path())
        .chain([root().join("README.md")])
        .filter(|it| it.extension().is_some_and(|extension| extension == "md"))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let folder = Folder::with(&[]);
        assert!(
            Command::new("cp")
                .arg("-R")
                .arg(root().join("examples"))
                .arg(folder.path())
                .status()
                .unwrap()
                .success()
        );
        for (fence, body) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            fence.split_once(" file=").inspect(|(_, name)| folder.write(name, body));
            for (line, wanted) in body
                .split("$ kruffy")
                .skip(1)
                .filter(|_| fence == "console")
                .filter_map(|it| it.split_once('\n'))
            {
                let mut shell = Command::new("sh");
                shell
                    .args(["-c", &format!("kruffy{line} 2>&1")])
                    .env("PATH", path_with_binary())
                    .current_dir(folder.path());
                let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
                let fits = wanted.split_once("...\n").map_or(printed == wanted, |(start, end)| {
                    printed.starts_with(start) && printed.ends_with(end)
                });
                assert!(fits, "{}: kruffy{line} prints\n{printed}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 0);
}
