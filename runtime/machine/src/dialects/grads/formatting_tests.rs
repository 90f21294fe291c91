//! Formatting must not change what a script compiles to. `KRUFFY_CORPUS` names a folder of more
//! scripts to try.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_analysis::{Document, Edit, Host, NoDisk};
use kruffy_syntax::{Dialect, Source};

use super::Grads;
use crate::ScriptFile;

fn compiled(source: Source) -> Result<String, ()> {
    let mut machine = Grads::default();
    let file = Arc::new(ScriptFile { path: "a.gs".into(), source });
    let functions = machine.compile(file).map_err(drop)?;
    let code = Vec::from_iter(
        machine.functions[functions]
            .iter()
            .map(|it| (&it.name, &it.slots.list, &it.constants, &it.ops)),
    );
    Ok(format!("{code:?} {:?} {:?}", machine.global_names.list, machine.function_names.list))
}

/// Whether formatting changed the text.
fn compiles_alike(path: &Path, bytes: Vec<u8>) -> bool {
    let (dialect, source) = (Dialect::Grads, Source::decode(bytes, Dialect::Grads.code_page()));
    let analysis = Host::new(Arc::new(NoDisk)).snapshot();
    let document = Document { source: source.clone(), dialect, settings: Arc::default() };
    let edits = analysis.format(analysis.file(path, || Some(document)).unwrap(), None);
    let mut formatted = source.clone();
    formatted.text = Edit::apply_all(&source.text, &edits);
    assert!(compiled(source) == compiled(formatted), "{}", path.display());
    !edits.is_empty()
}

#[test]
fn a_formatted_script_compiles_to_the_same_program() {
    let untidy =
        "a.1=2*-3\nwhile(a.1<0)\n'd  'a.1'  x' ; say a .1\n* b\na.1=f( a.1,1 )\nendwhile\n";
    assert!(compiles_alike(Path::new("/a.gs"), untidy.into()));

    let mut paths = Vec::from_iter(std::env::var_os("KRUFFY_CORPUS").map(PathBuf::from));
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if Dialect::from_path(&path) == Some(Dialect::Grads) {
            compiles_alike(&path, std::fs::read(&path).unwrap());
        }
    }
}
