//! The set-ups in `editors`, in the real editors.

#![cfg(unix)]

use std::path::PathBuf;
use std::process::{Command, Stdio};

use kruffy_test_support::{Folder, Output, can_run, path_with_binary, program, root};

fn run(editor: PathBuf, args: &[&str], folder: &Folder) -> Output {
    let mut command = Command::new(editor);
    command.args(args).current_dir(folder.path()).stdin(Stdio::null());
    command.env("PATH", path_with_binary()).env("HOME", folder.path());
    command.output().unwrap().into()
}

fn set_up(name: &str) -> String {
    root().join("editors").join(name).display().to_string()
}

#[test]
fn neovim_takes_scripts_and_leaves_look_alikes() {
    const SESSION: &str = "
        for _, name in ipairs({ 'plot.gs', 'mail.gs', 'Wart.ini', 'new.SCR' }) do
          vim.cmd('edit ' .. name)
          io.write(vim.bo.filetype, ' ')
        end";
    let Some(nvim) = program("nvim") else { return };
    let folder = Folder::with(&[
        ("plot.gs", "say 1\n"),
        ("mail.gs", "function send() {\n}\n"),
        ("Wart.ini", "SHOW 1\n"),
        ("session.lua", SESSION),
    ]);
    let set_up = set_up("neovim/kruffy.lua");
    let args = ["--headless", "-n", "-u", &set_up, "-c", "luafile session.lua", "-c", "qa!"];
    let output = run(nvim, &args, &folder);
    assert_eq!(output.stdout, "grads javascript wart fido ", "{output:?}");
}

#[test]
fn emacs_gets_diagnostics_and_renames() {
    // Emacs in batch mode has no command loop to run the hook that connects.
    const SESSION: &str = r#"(progn
        (setq eglot-sync-connect 60)
        (find-file "a.scr")
        (run-hooks 'post-command-hook)
        (with-timeout (60)
          (while (not (flymake-diagnostics))
            (flymake-start)
            (accept-process-output nil 0.1)))
        (princ (flymake-diagnostic-text (car (flymake-diagnostics))))
        (goto-char 2)
        (eglot-rename "again")
        (princ (buffer-string)))"#;
    let Some(emacs) = program("emacs") else { return };
    let folder = Folder::with(&[("a.scr", ":top\njz top\njz gone\n")]);
    let batch = ["--batch", "-f", "package-initialize", "-l"];
    let has_eglot = run(emacs.clone(), &[&batch[..], &["eglot"]].concat(), &folder).status == 0;
    if can_run("Emacs with Eglot", has_eglot) {
        let set_up = set_up("emacs/kruffy.el");
        let output = run(emacs, &[&batch[..], &[&set_up, "--eval", SESSION]].concat(), &folder);
        assert!(output.stdout.contains("unknown label `gone`"), "{output:?}");
        assert!(output.stdout.ends_with(":again\njz again\njz gone\n"), "{output:?}");
    }
}
