//! Seeded edits of the examples, in every dialect.

use kruffy_test_support::root;
use serde_json::{Value, json};

use crate::editor::Editor;

const EXAMPLES: [&str; 5] = [
    "fido/dial.scr",
    "wais/login.wais",
    "grads/map.gs",
    "wart/roads.wart",
    "alephino/tidy.alephino",
];
const PIECES: [&str; 16] =
    ["", "", " ", "\n", "\r", "\r\n", "\"", "'", "(", "]", ":", "$", "&", "a", "é", "😀"];
const OF_DOCUMENT: [&str; 8] = [
    "diagnostic",
    "documentSymbol",
    "semanticTokens/full",
    "foldingRange",
    "formatting",
    "codeLens",
    "documentLink",
    "documentColor",
];
const OF_PLACE: [&str; 14] = [
    "completion",
    "hover",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "prepareCallHierarchy",
    "codeAction",
    "selectionRange",
    "inlayHint",
    "rangeFormatting",
    "onTypeFormatting",
];

/// The line and UTF-16 column of an offset.
fn place(text: &str, offset: usize) -> (u32, u32) {
    let before = text[..offset].replace("\r\n", "\n");
    let column = before.rsplit(['\r', '\n']).next().unwrap().encode_utf16().count();
    (before.matches(['\r', '\n']).count() as u32, column as u32)
}

/// Every offset that a position can stand for.
fn offsets(text: &str) -> Vec<usize> {
    let splits_line_end = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !splits_line_end(at)).collect()
}

/// Opens a text and edits it, without waiting for the server. Gives what it has become.
fn edit_at_random(editor: &mut Editor, name: &str, mut text: String, edits: u32) -> String {
    let mut random = fastrand::Rng::with_seed(2);
    editor.open(name, "", &text);
    for version in 2..=edits + 1 {
        let offsets = offsets(&text);
        let first = random.usize(..offsets.len());
        let last = (first + random.usize(..3)).min(offsets.len() - 1);
        let [start, end] = [first, last].map(|index| {
            let (line, character) = place(&text, offsets[index]);
            json!({ "line": line, "character": character })
        });
        let piece = random.choice(PIECES).unwrap();
        editor.edit(name, version, json!({ "start": start, "end": end }), piece);
        text.replace_range(offsets[first]..offsets[last], piece);
    }
    text
}

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(name)).unwrap()
}

/// An answer without the name of the editor's folder.
fn answer(editor: &mut Editor, method: &str, name: &str, place: (u32, u32)) -> String {
    editor.at(method, name, place).to_string().replace(&editor.uri(""), "")
}

#[test]
fn after_random_edits_the_results_equal_those_of_a_fresh_server() {
    for name in EXAMPLES {
        let [mut edited, mut fresh] = [(); 2].map(|()| Editor::start(&[], json!({})));
        let text = edit_at_random(&mut edited, name, example(name), 60);
        fresh.open(name, "", &text);
        assert_eq!(edited.diagnostics(name, 61), fresh.diagnostics(name, 1), "{name}");
        let places = offsets(&text).into_iter().step_by(97).map(|offset| place(&text, offset));
        let questions = places.flat_map(|place| OF_PLACE.map(|method| (method, place)));
        for (method, place) in questions.chain(OF_DOCUMENT.map(|method| (method, (0, 0)))) {
            let expected = answer(&mut fresh, method, name, place);
            assert_eq!(answer(&mut edited, method, name, place), expected, "{name} {method}");
        }
    }
}

#[test]
fn no_request_at_any_offset_of_a_broken_script_fails() {
    let mut editor = Editor::start(&[], json!({}));
    for name in EXAMPLES {
        let whole = example(name);
        let text = edit_at_random(&mut editor, name, whole[whole.len() - 120..].into(), 12);
        for offset in offsets(&text) {
            for method in OF_PLACE {
                let code = editor.at(method, name, place(&text, offset)).get("code").cloned();
                let is_refusal = method.ends_with("ename") && code == Some(Value::from(-32803));
                assert!(code.is_none() || is_refusal, "{method} at {offset} of {text:?}");
            }
        }
    }
}
