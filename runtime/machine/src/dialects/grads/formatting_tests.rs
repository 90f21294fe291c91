//! Formatting must not change what a script compiles to. `KRUFFY_CORPUS` names a folder of more
//! scripts to try.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_analysis::{Document, Edit, Host, NoDisk};
use kruffy_syntax::{Dialect, Source};

use super::Grads;
use crate::ScriptFile;

/// `None` if GrADS would not load the script.
fn compiled(source: Source) -> Option<String> {
    let mut machine = Grads::default();
    let file = Arc::new(ScriptFile { path: "a.gs".into(), source });
    let functions = machine.compile(file).ok()?;
    let code = Vec::from_iter(
        machine.functions[functions]
            .iter()
            .map(|it| (&it.name, &it.slots.list, &it.constants, &it.ops)),
    );
    Some(format!("{code:?} {:?} {:?}", machine.global_names.list, machine.function_names.list))
}

fn formatted(source: &Source) -> Source {
    let analysis = Host::new(Arc::new(NoDisk)).snapshot();
    let document =
        Document { source: source.clone(), dialect: Dialect::Grads, settings: Arc::default() };
    let edits = analysis.format(analysis.draft(Path::new("/a.gs"), document), None);
    Source { text: Edit::apply_all(&source.text, &edits), encoding: source.encoding }
}

const UNTIDY: &str = "\
a.1=2*-3
while(a.1<0)
'd  'a.1'  x' ; say a .1
* b
a.1=f( a.1,1 )
endwhile
";

#[test]
fn a_formatted_script_compiles_to_the_same_program() {
    let untidy = Source::utf8(UNTIDY);
    let tidy = formatted(&untidy);
    assert_ne!(tidy.text, untidy.text);
    assert_eq!(compiled(tidy).unwrap(), compiled(untidy).unwrap());
}

#[test]
fn a_blank_that_matters_gives_another_program() {
    let program = compiled(Source::utf8(UNTIDY)).unwrap();
    for (old, new) in [("'d  '", "'d '"), ("* b", " * b"), ("say a .1", "say a.1")] {
        let changed = Source::utf8(UNTIDY.replace(old, new));
        assert_ne!(compiled(changed).unwrap(), program, "{new}");
    }
}

#[test]
fn the_examples_and_the_corpus_compile_to_the_same_programs() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let corpus = std::env::var_os("KRUFFY_CORPUS").map(PathBuf::from);
    for folder in std::iter::once(examples).chain(corpus) {
        let mut compared = 0;
        for path in scripts_below(&folder) {
            let source = Source::decode(std::fs::read(&path).unwrap(), Dialect::Grads.code_page());
            let after = compiled(formatted(&source));
            let before = compiled(source);
            assert!(before == after, "{}", path.display());
            compared += usize::from(before.is_some());
        }
        assert!(compared > 0, "no script in {} compiles", folder.display());
    }
}

fn scripts_below(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut scripts = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            scripts.extend(scripts_below(&path));
        } else if Dialect::from_path(&path) == Some(Dialect::Grads) {
            scripts.push(path);
        }
    }
    scripts
}
