//! Accents, emoji and every kind of line end, in both position encodings.

use serde_json::json;

use crate::editor::{Editor, each, span};

#[test]
fn typing_finds_and_mends_a_label_in_either_encoding() {
    const NAME: &str = "old é/a b.scr";
    for (encoding, start) in [("utf-16", 9), ("utf-8", 12)] {
        let mut editor =
            Editor::start(&[], json!({ "general": { "positionEncodings": [encoding] } }));
        assert_eq!(editor.capabilities["positionEncoding"], encoding);
        editor.open(NAME, "fido", ":retry\r\nsample\rif \"é😀\" retr\n");
        let found = editor.diagnostics(NAME, 1);
        let end = start + 4;
        assert_eq!(found[0]["code"], "unknown-label");
        assert_eq!(found[0]["range"], span(2, start, end));
        let completed = json!({ "range": span(2, start, end), "newText": "retry" });
        assert_eq!(editor.at("completion", NAME, (2, end))[0]["textEdit"], completed);

        editor.edit(NAME, 2, span(2, end, end), "y");
        assert!(each(&editor.diagnostics(NAME, 2), "/severity").iter().all(|it| it == 4));
        assert_eq!(editor.at("definition", NAME, (2, start))["range"], span(0, 1, 6));
        let reference = json!({ "uri": editor.uri(NAME), "range": span(2, start, end + 1) });
        assert_eq!(editor.at("references", NAME, (0, 2))[1], reference);

        // The string's text and its closing quote, and then the label, two columns after that.
        let tokens = each(&editor.at("semanticTokens/full", NAME, (0, 0))["data"], "");
        let steps: Vec<_> = tokens.chunks(5).map(|token| token[1].as_u64().unwrap()).collect();
        assert!(steps.ends_with(&[u64::from(start) - 6, 2]), "{steps:?}");
    }
}

#[test]
fn a_position_past_the_end_is_taken_as_the_end() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", "jz to\r\n:top");
    editor.edit("a.scr", 2, span(0, 99, 99), "p");
    editor.edit("a.scr", 3, span(99, 0, 0), "s");
    assert_eq!(editor.at("documentSymbol", "a.scr", (0, 0))[0]["name"], "tops");
    assert_eq!(editor.diagnostics("a.scr", 3)[0]["range"], span(0, 3, 6));
}
