//! The data and the images that commands write.

use std::path::Path;

use kruffy_machine::grads::{Action, Answer};
use kruffy_syntax::visible;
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

/// GrADS says that it has created a PNG file even if it could not. This adds the complaint.
pub(super) fn check_image(folder: &Path, answer: &mut Answer) {
    let last_line = answer.result.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
    let Some(name) = last_line.and_then(|it| it.strip_prefix(b"Created PNG file ")) else { return };
    let path = folder.join(super::os_text(name));
    if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
        return;
    }
    let reason =
        match std::fs::File::options().append(true).open(&path).and_then(|it| it.metadata()) {
            Ok(about) if about.len() > 0 => return,
            Ok(_) => "it is empty".to_owned(),
            Err(error) => error.to_string(),
        };
    let complaint = format!("Unable to write the image {}: {reason}\n", visible::bytes(name));
    answer.printed.extend_from_slice(complaint.as_bytes());
}
