//! chat scripts in the real binary: under `run`, the debugger and `kruffy chat`.

#![cfg(unix)]

mod against_chat;
mod debugging;
mod running;
mod stand_in;

use std::process::{Child, Command, Stdio};

use kruffy_test_support::Pty;

/// Starts a program as pppd does, with the line as its standard input and output.
fn start_on(pty: &Pty, command: &mut Command) -> Child {
    let line = || pty.slave.try_clone().unwrap();
    command.stdin(line()).stdout(line()).stderr(Stdio::piped()).spawn().unwrap()
}

/// How many bytes wait for the next program on the line.
fn unread(pty: &Pty) -> u64 {
    rustix::io::ioctl_fionread(&pty.slave).unwrap()
}
