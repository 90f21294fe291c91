//! Dependencies run one way, as the architecture page says.

use std::path::Path;

use kruffy_test_support::root;

/// The text of every Rust file at or below `path`.
fn sources(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

#[test]
fn a_module_of_the_world_uses_only_those_above_it() {
    let folder = root().join("runtime/world/src");
    let lib = std::fs::read_to_string(folder.join("lib.rs")).unwrap();
    let mut above: Vec<&str> = Vec::new();
    for group in lib.split("\n\n") {
        let declared =
            group.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
        let modules: Vec<&str> = declared.map(|name| name.trim_end_matches(';')).collect();
        for module in &modules {
            for path in sources(&folder.join(module)).split("crate::").skip(1) {
                let used = path.split([':', ';']).next().unwrap();
                assert!(used == *module || above.contains(&used), "{module} uses {used}");
            }
        }
        above.extend(modules);
    }
    assert!(above.contains(&"world"));
}

#[test]
fn the_machines_do_not_depend_on_the_serial_library() {
    let manifest = std::fs::read_to_string(root().join("runtime/machine/Cargo.toml")).unwrap();
    assert!(manifest.contains("kruffy-line-settings") && !manifest.contains("kruffy-line."));
}
