//! However a file was saved, the run is the same.

use std::io::Read;
use std::process::Stdio;

use kruffy_test_support::Folder;

/// Each way to save a text, in which `¤` marks a place in a comment.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let with_comment =
        |comment: &[u8]| text.split('¤').map(str::as_bytes).collect::<Vec<_>>().join(comment);
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let mixed: String = text
        .lines()
        .zip(["\r\n", "\n", "\r"].iter().cycle())
        .flat_map(|(line, end)| [line, end])
        .collect();
    vec![
        ("UTF-8", text.into()),
        ("a BOM", format!("\u{FEFF}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("a code page", with_comment(b"caf\x82 \x8E \xE9 \x81")),
        ("EUC-JP", with_comment(b"\xC6\xFC\xCB\xDC")),
        ("Shift-JIS that ends in a backslash", with_comment(b"\x93\xFA\x95\x5C")),
        ("GBK", with_comment(b"\xD6\xD0\xCE\xC4\x81\x5C")),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed ends", mixed.into()),
        ("Ctrl-Z", format!("{text}\x1A").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("tabs", text.replace("\n  ", "\n\t").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn scripts() {
    let scripts = [
        ("SCR", "; ¤\n&A= 2\n:again\n  copy \"&A\"\ndjnz again\n", "wire = '21'"),
        ("WAIS", "(¤)\nJUMPTO the end\n:the end\n  TYPE 2\nTYPE 1\n", "wire = '21'"),
        ("GS", "* ¤\nif (1)\n  prompt 2\nendif\nprompt 1\n", "stdout = '21'"),
        ("WART", "! ¤\n[\n  show 21\nexit ]\n", "stdout = \"21\\n\""),
        ("ALEPHINO", "// ¤\nPROC a\n  MESSAGE \"21\"\nEND PROC\n", "stdout = \"record 1: 21\\n\""),
    ];
    for (extension, text, expectation) in scripts {
        let folder = Folder::with(&[]);
        for (how, bytes) in savings(text) {
            folder.write(&format!("déjà vu/{how}.{extension}"), bytes);
            let case = format!("script = '{how}.{extension}'\n[[case]]\n{expectation}");
            folder.write(&format!("déjà vu/{how}.test.toml"), case);
        }
        let output = folder.kruffy(&["test"]);
        assert!(
            output.stdout.ends_with("15 passed, 0 failed\n"),
            "{}{}",
            output.stdout,
            output.stderr
        );
    }
}

#[test]
fn configuration_peer_and_test_files() {
    let files = [
        ("kruffy.toml", "# ¤\n[dialects]\n  \"*.mac\" = \"fido\"\n"),
        ("peer.toml", "# ¤\nfar_end = [\n  { send = \"ready\" },\n]\n"),
        ("A.TEST.TOML", "# ¤\nscript = \"a.mac\"\n[[case]]\n  stdout = \"1\\n\"\n"),
    ];
    for (index, (how, _)) in savings("").into_iter().enumerate() {
        let folder = Folder::with(&[("a.mac", "match ready 1\nmessage &E\n")]);
        files.iter().for_each(|(name, text)| folder.write(name, &savings(text)[index].1));
        let run = folder.kruffy(&["run", "a.mac", "--peer", "peer.toml"]);
        let test = folder.kruffy(&["test"]);
        assert!(run.stdout == "0\n" && test.status == 0, "{how}: {run:?} {test:?}");
    }
}

#[test]
fn data_files() {
    let scripts = [
        ("a.scr", "fopen data\nfread\nfread\nmessage &2\n", "b\n"),
        ("a.alephino", "PROC a MESSAGE \"7\" END PROC", "record 1: 7 b\n"),
    ];
    let files = [("data", "1,¤\n2,b\n"), ("message.eng", "6 ¤\n7 b\n")];
    for (index, (how, _)) in savings("").into_iter().enumerate() {
        let folder = Folder::with(&[]);
        files.iter().for_each(|(name, text)| folder.write(name, &savings(text)[index].1));
        for (name, script, wanted) in scripts {
            folder.write(name, script);
            let output = folder.kruffy(&["run", name]);
            assert_eq!(output.stdout, wanted, "{name}, {how}: {}", output.stderr);
        }
    }
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let folder = Folder::with(&[("a.gs", "while (1)\nsay 'more'\nendwhile\n")]);
    let mut command = folder.command(&["run", "a.gs"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
