//! What commands write to GrADS's standard output.

use kruffy_machine::grads::{Action, Answer};
use memchr::memmem;

/// GrADS puts this before a grid that goes to `-`.
const GRID_FOLLOWS: &[u8] = b"\n<FWRITE>\n";
const STANDARD_OUTPUT: &[u8] = b"/dev/stdout";

/// Where `set fwrite` sends grids.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fwrite {
    #[default]
    File,
    Dash,
    /// Standard output by its file name, with nothing to tell grids from messages.
    Device,
}

impl Fwrite {
    /// The target from this command on.
    pub(super) fn after(self, command: &[u8], action: Action<'_>) -> Self {
        let mut words = command.split(u8::is_ascii_whitespace).filter(|it| !it.is_empty());
        match action {
            Action::Grads("reinit") => Self::File,
            Action::Grads("set")
                if words.nth(1).is_some_and(|it| it.eq_ignore_ascii_case(b"fwrite")) =>
            {
                match words.next_back() {
                    Some(b"-") => Self::Dash,
                    Some(STANDARD_OUTPUT) => Self::Device,
                    _ => Self::File,
                }
            }
            _ => self,
        }
    }
}

/// Takes from what GrADS printed that which is data for standard output.
pub(super) fn take_data(command: &[u8], fwrite: Fwrite, answer: &mut Answer) -> Vec<u8> {
    if answer.printed.is_empty() {
        return Vec::new();
    }
    let is_all_data = match Action::of(command) {
        Action::Grads("display" | "disable") => fwrite == Fwrite::Device,
        Action::Grads("gxprint" | "printim") => memmem::find(command, STANDARD_OUTPUT).is_some(),
        _ => false,
    };
    let start = if is_all_data && answer.rc == 0 {
        Some(0)
    } else {
        memmem::find(&answer.printed, GRID_FOLLOWS)
    };
    start.map_or(Vec::new(), |at| answer.printed.split_off(at))
}

/// What was printed, less what a `quit` below `exec` adds: GrADS calls that an error of each file.
pub(super) fn before_quit(mut printed: &[u8]) -> &[u8] {
    for opening in [&b"GX Package Terminated"[..], b"</IPC>", b"<RC>", b"EXEC error:  error in "] {
        while let Some(at) = memmem::rfind(printed, opening)
            && !printed[at..].trim_ascii_end().contains(&b'\n')
        {
            printed = &printed[..at];
        }
    }
    printed
}
