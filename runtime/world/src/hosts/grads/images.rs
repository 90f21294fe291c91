//! GrADS says that it has created an image even if it could not write it, or only a part.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use kruffy_machine::grads::{Action, Answer};
use kruffy_syntax::visible;

/// GrADS's name for each format, and how a whole file of it ends.
const ENDINGS: &[(&[u8], &[u8])] = &[
    (b"PNG", b"IEND\xAE\x42\x60\x82"),
    (b"PDF", b"%%EOF"),
    (b"PS", b"%%EOF"),
    (b"EPS", b"%%EOF"),
    (b"SVG", b"</svg>"),
];
/// Room for an ending and the blank space after it.
const TAIL: u64 = 32;
/// These names mean other files to GrADS than to us.
const STREAMS: &[&[u8]] = &[b"/dev/stdout", b"/dev/stderr", b"/dev/fd/"];

/// Adds a complaint for each image of a command that is not whole. One that `is_rewritten` is
/// judged by its later command.
pub(super) fn check(
    folder: &Path,
    command: &[u8],
    answer: &mut Answer,
    is_rewritten: impl Fn(&[u8]) -> bool,
) {
    let lines = |text| <[u8]>::rsplit(<[u8]>::trim_ascii_end(text), |&byte| byte == b'\n');
    let mut images = Vec::from_iter(lines(&answer.result).next().and_then(Image::claimed_by));
    if !answer.printed.is_empty() && Action::of(command).may_run_a_file() {
        let latest = lines(&answer.printed).take_while(|line| !may_move_files(folder, line));
        images.extend(latest.filter_map(Image::claimed_by));
    }
    let mut complaints = String::new();
    for image in images.iter().rev() {
        let reason = match image.is_whole(folder) {
            Ok(true) => continue,
            Ok(false) if is_rewritten(image.name) => continue,
            Ok(false) => "it is cut short".to_owned(),
            Err(error) => error.to_string(),
        };
        let name = visible::bytes(image.name);
        complaints += &format!("Unable to write the image {name}: {reason}\n");
    }
    answer.printed.extend_from_slice(complaints.as_bytes());
}

/// Whether a command writes the image of this name.
pub(super) fn writes(command: &[u8], name: &[u8]) -> bool {
    let mut words = command.split(u8::is_ascii_whitespace).filter(|it| !it.is_empty());
    matches!(Action::of(command), Action::Grads("gxprint" | "printim"))
        && words.nth(1) == Some(name)
}

/// Whether a line, which `exec` may have repeated from its file, runs the shell or a script.
fn may_move_files(folder: &Path, line: &[u8]) -> bool {
    match Action::of(line) {
        Action::Shell(_) => true,
        Action::Script { name, .. } => {
            let is_here =
                |suffix: &[u8]| folder.join(super::os_text(&[name, suffix].concat())).is_file();
            line.starts_with(b"run ") || name.ends_with(b".gs") || is_here(b".gs")
        }
        _ => false,
    }
}

struct Image<'a> {
    name: &'a [u8],
    ending: &'static [u8],
}

impl<'a> Image<'a> {
    /// The line is `Created PNG file map.png`, perhaps with more words.
    fn claimed_by(line: &'a [u8]) -> Option<Self> {
        let mut words = line.strip_prefix(b"Created ")?.split(|&byte| byte == b' ');
        let format = words.next()?;
        let ending = ENDINGS.iter().find(|it| it.0 == format)?.1;
        Some(Self { name: words.nth(1)?, ending })
    }

    fn is_whole(&self, folder: &Path) -> io::Result<bool> {
        let path = folder.join(super::os_text(self.name));
        let is_stream = STREAMS.iter().any(|it| self.name.starts_with(it));
        if is_stream || path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
            return Ok(true);
        }
        // A file that cannot be written is an older one.
        let mut file = File::options().read(true).append(true).open(&path)?;
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
        let mut tail = Vec::new();
        file.take(TAIL).read_to_end(&mut tail)?;
        Ok(tail.trim_ascii_end().ends_with(self.ending))
    }
}
