//! Fido's files of records, as other programs leave them.

use kruffy_test_support::Folder;

const ADD: &str = "fopen d.dat\n&1= \"né\"\nfwrite\n&1= two\nfwrite\nfclose\n";
const LIST: &str = "fopen d.dat\n:l\nfread\njerror end\nmessage \"&1|&2\"\njmp l\n:end\n";
const ADDED: &str = concat!(
    "\"né\",\"\",\"\",\"\",\"\",\"\",\"\",\"\"\r\n",
    "\"two\",\"\",\"\",\"\",\"\",\"\",\"\",\"\"\r\n",
);

/// The file after `script` has run on it, and its records as `FREAD` then gives them.
fn after(script: impl AsRef<[u8]>, file: &[u8]) -> (Vec<u8>, String) {
    let folder = Folder::with(&[("list.scr", LIST)]);
    folder.write("a.scr", script);
    folder.write("d.dat", file);
    assert_eq!(folder.kruffy(&["run", "a.scr"]).status, 0);
    (folder.read("d.dat"), folder.kruffy(&["run", "list.scr"]).stdout)
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn records_go_before_ctrl_z_and_what_follows_it_is_kept() {
    let (file, records) = after(ADD, b"old\x1a\x1arest");
    assert_eq!(file, format!("old\r\n{ADDED}\x1a\x1arest").as_bytes());
    assert_eq!(records, "old|\nné|\ntwo|\n");
}

#[test]
fn a_utf16_file_stays_utf16() {
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        for end in [Vec::new(), vec![0x1a], utf16("\x1a", bytes_of)] {
            let with = |added: &str| {
                [utf16(&format!("\u{feff}old\r\n{added}"), bytes_of), end.clone()].concat()
            };
            assert_eq!(after(ADD, &with("")), (with(ADDED), "old|\nné|\ntwo|\n".into()));
        }
    }
}

#[test]
fn a_dos_script_writes_unicode_to_a_unicode_file() {
    let script = b"fopen d.dat\nfread\n&2= \"\x82\"\nfwrite\n";
    assert_eq!(after(script, "\u{feff}ü\r\n".as_bytes()).1, "ü|\nü|é\n");
}

#[test]
fn ctrl_z_in_a_register_does_not_end_the_file() {
    let script = "fopen d.dat\n&3= \"\\26\"\nfwrite\n&1= last\nfwrite\n";
    assert_eq!(after(script, b"").1, "|\nlast|\n");
}

#[test]
fn what_a_spreadsheet_saves_is_read_cell_by_cell() {
    let wanted = "The \"Owl\" BBS|555-0100\nEarly Lark|555 0101\n";
    let csv = "\u{feff}\"The \"\"Owl\"\" BBS\",555-0100\r\nEarly Lark,555 0101\r\n";
    let unicode_text = utf16(&csv.replace(',', "\t"), u16::to_le_bytes);
    for file in [csv.into(), csv.replace(',', ";").into_bytes(), unicode_text] {
        assert_eq!(after("", &file).1, wanted);
    }
}
