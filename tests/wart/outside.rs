//! Files and other programs.

use kruffy_test_support::Folder;

#[test]
fn files_are_binary_safe_and_a_sandbox_reaches_nothing() {
    let folder = Folder::with(&[(
        "a.wart",
        "load x \"IN.BIN\" store \"out.bin\" x [ exec \"true\" exit | show $STATUS exit ]",
    )]);
    folder.write("in.bin", (0..=255).collect::<Vec<u8>>());
    assert!(
        folder.kruffy(&["run", "a.wart", "--sandbox"]).stdout.starts_with("the sandbox allows no")
    );
    assert_eq!(folder.read("out.bin"), folder.read("in.bin"));
}

#[cfg(unix)]
#[test]
fn exec_uses_no_shell_and_print_feeds_the_print_command() {
    use std::os::unix::fs::PermissionsExt;

    let program = r#"exec "echo $HOME; \Qa  b\Q" print "page""#;
    let folder = Folder::with(&[("a.wart", program), ("bin/lpr", "#!/bin/sh\ncat > printed\n")]);
    let bin = folder.path().join("bin");
    std::fs::set_permissions(bin.join("lpr"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:/usr/bin:/bin", bin.display());
    let output = folder.command(&["run", "a.wart"]).env("PATH", path).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "$HOME; a  b\n");
    assert_eq!(folder.read("printed"), b"page");
}
