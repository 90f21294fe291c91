//! Scripts and configuration as people's editors have saved them.

use kruffy_test_support::Folder;
use serde_json::Value;

/// Each has a comment where `#` stands, and one unknown name.
const SCRIPTS: [(&str, &str); 5] = [
    ("a.scr", "; #\n  match \"x\" 5\n  jz gone\n"),
    ("a.wais", "(#)\n  ADD a%, 1\n  JUMPTO gone\n"),
    ("a.gs", "* #\nif (1)\n  say gone()\nendif\n"),
    ("a.wart", "! #\n  show \"x\"\n  call gone\n"),
    ("a.alephino", "// #\nPROC CHECK\n  DO (gone)\nEND PROC\n"),
];
/// In the Asian encodings, some second bytes are those of `\`, `{`, `}` and `|`.
const COMMENTS: [(&str, &[u8]); 7] = [
    ("UTF-8", "café 日本 😀".as_bytes()),
    ("CP437", b"caf\x82 \xC9\xCD\xFF"),
    ("MacRoman", b"caf\x8E \xCA"),
    ("Windows-1252", b"caf\xE9 \x81\x85\xA0"),
    ("EUC-JP", b"\xC6\xFC\xCB\xDC"),
    ("Shift-JIS", b"\x95\x5C\x83\x7C\x83\x7D\x96\x7B"),
    ("GBK", b"\xD6\xD0\x81\x7C\x81\x5C"),
];
/// What GrADS itself would trip on.
const GRADS_TRAPS: [&str; 3] = ["file-encoding", "no-final-newline", "tab"];

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The same lines, saved in each way. `#` becomes the text of a comment.
fn forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (before, after) = clean.rsplit_once('#').unwrap();
    let text = [before, "é", after].concat();
    let marked = format!("\u{FEFF}{text}");
    let mut forms: Vec<(_, Vec<u8>)> = vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(&text, u16::to_le_bytes)),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 1).into()),
        ("Ctrl-Z", format!("{text}\x1A\0\0").into()),
        ("tabs", text.replace("  ", "\t\t").into()),
        ("trailing blanks", text.replace('\n', "  \n").into()),
        ("no last line end", text.trim_end().into()),
    ];
    forms
        .extend(COMMENTS.map(|(name, comment)| {
            (name, [before.as_bytes(), comment, after.as_bytes()].concat())
        }));
    forms
}

fn findings(folder: &Folder, name: &str) -> Vec<Value> {
    let mut found: Vec<Value> =
        serde_json::from_str(&folder.kruffy(&["check", "--format", "json", name]).stdout).unwrap();
    found.retain(|it| GRADS_TRAPS.iter().all(|rule| it["rule"] != *rule));
    found
}

#[test]
fn every_form_gives_the_same_findings_and_comes_back_from_its_tree() {
    for (name, clean) in SCRIPTS {
        let folder = Folder::with(&[(name, clean)]);
        let expected = findings(&folder, name);
        assert!(expected.iter().any(|it| it["severity"] == "error" && it["line"] == 3));
        for (form, bytes) in forms(clean) {
            folder.write(name, &bytes);
            assert_eq!(findings(&folder, name), expected, "{name} with {form}");
            let again = folder.command(&["parse", "--text", name]).output().unwrap().stdout;
            assert_eq!(again, bytes, "{name} with {form}");
        }
    }
}

#[test]
fn formatting_leaves_each_form_as_it_was_saved() {
    let untidy = "* #\nif (1)\na=1\nendif\n";
    let tidy = "* #\nif (1)\n  a = 1\nendif\n";
    let folder = Folder::with(&[]);
    for ((form, before), (_, after)) in forms(untidy).into_iter().zip(forms(tidy)) {
        folder.write("a.gs", before);
        assert_eq!(folder.kruffy(&["fmt"]).status, 0);
        let is_about_blanks = matches!(form, "tabs" | "trailing blanks");
        assert!(is_about_blanks || folder.read("a.gs") == after, "{form}");
    }
}

#[test]
fn the_configuration_is_read_in_every_form() {
    let folder = Folder::with(&[("a.scr", "jz gone\n")]);
    for (form, bytes) in forms("# #\n[rules]\n  unknown-label = 'hint'\n") {
        folder.write("kruffy.toml", bytes);
        let output = folder.kruffy(&["check"]);
        assert_eq!(output.status, 0, "{form}: {output:?}");
    }
}

#[test]
fn rewriting_keeps_encoding_and_line_ends() {
    let utf16 = |text: &str| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    let folder = Folder::with(&[]);
    folder.write("a.scr", b"  &R=\"\x82\"\r\n\x1a");
    folder.write("b.scr", utf16("  &R=\"é\"\r"));
    assert_eq!(
        folder.command(&["parse", "--text", "b.scr"]).output().unwrap().stdout,
        folder.read("b.scr")
    );
    assert_eq!(
        [&["check", "--diff"][..], &["check", "--fix"], &["fmt", "--check"], &["fmt"]]
            .map(|it| folder.kruffy(it).status),
        [1, 0, 1, 0]
    );
    assert_eq!(
        (folder.read("a.scr"), folder.read("b.scr")),
        (b"&R= \"\x82\"\r\n\x1a".to_vec(), utf16("&R= \"é\"\r"))
    );
    assert_eq!(
        folder.kruffy_with_input(&["fmt", "-", "--dialect", "grads"], "x=1\n").stdout,
        "x = 1\n"
    );
}
