//! Setting a device up, and sharing it with other programs.

use std::path::PathBuf;

use kruffy_test_support::{Folder, Pty, can_run};
use rustix::termios::{ControlModes, tcgetattr};

use crate::lines::{finish, start};

#[test]
fn every_port_gets_the_framing_and_the_flow_control() {
    let ptys = [Pty::raw(), Pty::raw()];
    let ports = ["--port", &ptys[0].port, "--port", &ptys[1].port];
    let settings = ["run", "a.scr", "--framing", "8N2", "--flow", "hardware"];
    let output = Folder::with(&[("a.scr", "")]).kruffy(&[&settings[..], &ports].concat());
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    for pty in ptys {
        let modes = tcgetattr(&pty.slave).unwrap().control_modes;
        assert!(modes.contains(ControlModes::CSTOPB | ControlModes::CRTSCTS));
    }
}

/// `None` if this user may make no locks.
fn lock_of(pty: &Pty) -> Option<PathBuf> {
    let is_writable = rustix::fs::access("/var/lock", rustix::fs::Access::WRITE_OK).is_ok();
    let name = pty.port.trim_start_matches("/dev/").replace('/', "_");
    can_run("a writable /var/lock", is_writable).then(|| format!("/var/lock/LCK..{name}").into())
}

#[test]
fn a_lock_file_is_honoured_and_its_holder_named() {
    let pty = Pty::raw();
    let Some(lock) = lock_of(&pty) else { return };
    let folder = Folder::with(&[("a.scr", "")]);
    std::os::unix::fs::symlink(&pty.port, folder.path().join("modem")).unwrap();
    std::fs::write(&lock, format!("{:10}\n", std::process::id())).unwrap();
    let output = folder.kruffy(&["run", "a.scr", "--port", "./modem"]);
    std::fs::remove_file(&lock).unwrap();
    let holder = format!("process {}", std::process::id());
    assert!(output.status == 2 && output.stderr.contains(&holder), "{output:?}");
}

#[test]
fn a_stale_lock_file_gives_way_to_ours_which_ends_with_the_run() {
    let mut pty = Pty::raw();
    let Some(lock) = lock_of(&pty) else { return };
    std::fs::write(&lock, format!("{}\n", i32::MAX)).unwrap();
    let folder = Folder::with(&[("a.scr", "copy hi\nmatch bye\n")]);
    let child = start(&folder, &["run", "a.scr", "--port", &pty.port]);
    pty.expect("hi");
    assert_eq!(std::fs::read_to_string(&lock).unwrap(), format!("{:10}\n", child.id()));
    pty.send("bye");
    assert_eq!(finish(child).status, 0);
    assert!(!lock.exists());
}

#[cfg(target_os = "linux")]
#[test]
fn the_exclusive_flag_of_another_program_is_left_alone() {
    let pty = Pty::raw();
    rustix::termios::ioctl_tiocexcl(&pty.slave).unwrap();
    let folder = Folder::with(&[("a.scr", "")]);
    // The second run would get in if the first had cleared the flag.
    for _ in 0..2 {
        let output = folder.kruffy(&["run", "a.scr", "--port", &pty.port]);
        let holder = format!("(process {})", std::process::id());
        assert!(output.status == 2 && output.stderr.contains(&holder), "{output:?}");
    }
}
