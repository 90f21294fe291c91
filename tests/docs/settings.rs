//! What the manual and the VS Code extension say of a run's settings comes from their table.

use expect_test::expect_file;
use kruffy_test_support::root;
use kruffy_world::Caller;
use kruffy_world::settings::{SETTINGS, Setting};
use serde_json::{Map, Value};

#[test]
fn the_page_of_settings_is_fresh() {
    const MARK: &str = "\nThe tables below are generated.\n";
    let mut tables = String::new();
    for group in SETTINGS.chunk_by(|one, other| one.group == other.group) {
        tables += &format!("\n## {}\n\n", group[0].group);
        tables +=
            "| `kruffy run` | Launch setting | In a test case | Meaning |\n|---|---|---|---|\n";
        for setting in group {
            let cell = |caller: Caller| match Setting::find(caller, &setting.key(caller)) {
                Some(_) => format!("`{}`", setting.key(caller)),
                None => String::new(),
            };
            let flag = match setting.name {
                "args" => "After the file".into(),
                _ => format!("`--{}`", setting.flag()),
            };
            let row = [flag, cell(Caller::Editor), cell(Caller::TestFile), setting.doc.into()];
            tables += &format!("| {} |\n", row.join(" | "));
        }
    }
    let path = root().join("docs/running.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let written = page.split(MARK).next().unwrap();
    expect_file![path].assert_eq(&format!("{written}{MARK}{tables}"));
}

/// With `UPDATE_EXPECT=1`, the extension's own script writes them into its manifest.
#[test]
fn the_extension_offers_every_launch_setting() {
    let settings = Setting::offered_to(Caller::Editor);
    let wanted: Map<String, Value> =
        settings.map(|it| (it.key(Caller::Editor), it.schema())).collect();
    let wanted = Value::Object(wanted);
    let extension = root().join("editors/vscode");
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        let mut node = std::process::Command::new("node");
        node.args(["renew-settings.mjs", &wanted.to_string()]).current_dir(&extension);
        assert!(node.status().unwrap().success());
    }

    let manifest = std::fs::read(extension.join("package.json")).unwrap();
    let contributes = &serde_json::from_slice::<Value>(&manifest).unwrap()["contributes"];
    let lists = [
        &contributes["configuration"]["properties"]["kruffy.launch"],
        &contributes["debuggers"][0]["configurationAttributes"]["launch"],
    ];
    for list in lists {
        let mut offered = list["properties"].as_object().unwrap().clone();
        for own in ["program", "test", "case", "cwd", "dialect", "stopOnEntry"] {
            offered.remove(own);
        }
        assert_eq!(Value::Object(offered), wanted);
    }
}
