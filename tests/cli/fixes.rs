//! Which fixes `check` applies.

use kruffy_test_support::Folder;

#[test]
fn the_fix_of_a_hint_is_applied_only_if_hints_are_shown() {
    let folder = Folder::with(&[("a.gs", "\tsay 1\n"), ("kruffy.toml", "rules.tab = 'hint'")]);
    assert_eq!(folder.kruffy(&["check", "--diff"]).stdout, "");
    assert_eq!(folder.kruffy(&["check", "--fix", "--unsafe-fixes"]).status, 0);
    assert_eq!(folder.read("a.gs"), b"\tsay 1\n");
    folder.kruffy(&["check", "--fix", "--hints"]);
    assert_eq!(folder.read("a.gs"), b"  say 1\n");
}

#[test]
fn an_error_that_no_fix_should_touch_is_still_reported() {
    for (name, script) in [
        ("a.wais", "(log in) TYPE guest^M\n"),
        ("a.gs", "area = 4\n  * 5\nsay area\n"),
        ("a.scr", "jz line2\n:line1\n"),
    ] {
        let folder = Folder::with(&[(name, script)]);
        assert_eq!(folder.kruffy(&["check", "--fix", "--unsafe-fixes", "--hints"]).status, 1);
        assert_eq!(folder.read(name), script.as_bytes());
    }
}
