//! What must hold of every registered dialect. No test here names one, so a new dialect is tested
//! as soon as it is registered. `UPDATE_EXPECT=1` renews the generated lists of languages.

#![cfg(unix)]

#[allow(dead_code, reason = "the tests of the server use the rest of this client")]
#[path = "../lsp/editor.rs"]
mod editor;
mod language_lists;
mod layers;
mod manifest;
mod tools;

use kruffy_syntax::Dialect;

fn ids(is_wanted: fn(Dialect) -> bool) -> Vec<&'static str> {
    Dialect::ALL.into_iter().filter(|&it| is_wanted(it)).map(Dialect::id).collect()
}

/// The extensions that an editor may claim without a look at the content.
fn own_extensions(dialect: Dialect) -> Vec<&'static str> {
    let foreign = dialect.naming().mostly_foreign_extensions;
    dialect.extensions().iter().copied().filter(|it| !foreign.contains(it)).collect()
}
