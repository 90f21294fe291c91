//! A descriptor's findings follow its data file.

use serde_json::json;

use crate::editor::{Editor, each};

const DESCRIPTOR: &str = "\
dset ^data/rain.dat
undef -999
xdef 2 linear 0 10
ydef 2 linear 0 10
zdef 1 levels 1000
tdef 1 linear jan2020 1mo
vars 1
rain 0 99 Rainfall
endvars
";

#[test]
fn the_data_is_checked_again_when_the_client_reports_a_change() {
    let watching =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::start(&[], watching);
    editor.open("rain.ctl", "grads-ctl", DESCRIPTOR);
    assert_eq!(each(&editor.diagnostics("rain.ctl", 1), "/code"), ["missing-data"]);
    editor.folder.write("data/rain.dat", [0; 12]);
    editor.report_on_disk("data/rain.dat", 1);
    assert_eq!(each(&editor.diagnostics("rain.ctl", 1), "/code"), ["data-size"]);
    editor.folder.write("data/rain.dat", [0; 16]);
    editor.report_on_disk("data/rain.dat", 2);
    assert_eq!(editor.diagnostics("rain.ctl", 1), json!([]));
}

#[test]
fn for_a_client_that_watches_no_files_the_server_watches_the_data() {
    let mut editor = Editor::start(&[("data/rain.dat", "short")], json!({}));
    editor.open("rain.ctl", "grads-ctl", DESCRIPTOR);
    assert_eq!(each(&editor.diagnostics("rain.ctl", 1), "/code"), ["data-size"]);
    editor.folder.write("data/rain.dat", [0; 16]);
    assert_eq!(editor.diagnostics("rain.ctl", 1), json!([]));
}
