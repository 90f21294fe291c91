//! What the tests of the real binary share.

mod debugger;
mod framing;
#[cfg(unix)]
mod pty;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

pub use debugger::Debugger;
pub use framing::FramedChild;
#[cfg(unix)]
pub use pty::Pty;

/// How long a test waits for something that must come. Nothing is timed against it.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Looks again and again until `look` finds something.
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = std::time::Instant::now() + PATIENCE;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(std::time::Instant::now() < deadline, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// The binary that Cargo built beside this test.
pub fn binary() -> PathBuf {
    let test = std::env::current_exe().unwrap();
    let name = format!("kruffy{}", std::env::consts::EXE_SUFFIX);
    test.ancestors().skip(1).map(|folder| folder.join(&name)).find(|path| path.is_file()).unwrap()
}

/// A PATH on which `kruffy` is that binary.
pub fn path_with_binary() -> std::ffi::OsString {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::join_paths(
        binary().parent().map(Into::into).into_iter().chain(std::env::split_paths(&path)),
    )
    .unwrap()
}

/// The top of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// Whether a test that needs `what` can run. If not it says so, and in CI it fails.
pub fn can_run(what: &str, is_there: bool) -> bool {
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "CI must have {what}");
        // The harness captures `eprintln!`, but not this.
        let _ = writeln!(std::io::stderr(), "skipped: this test needs {what}");
    }
    is_there
}

/// An outside program, looked up on the PATH and in `/usr/sbin`. See [`can_run`].
pub fn program(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::env::split_paths(&path).chain([PathBuf::from("/usr/sbin")]);
    let found = folders.map(|folder| folder.join(name)).find(|path| path.is_file());
    can_run(&format!("the program `{name}`"), found.is_some());
    found
}

/// A Python that has this module. See [`can_run`].
pub fn python_with(module: &str) -> Option<Command> {
    // Debian's modules belong to its own Python, which need not be the first on PATH.
    let python = ["python3", "/usr/bin/python3"].into_iter().find(|python| {
        let probe = Command::new(python).args(["-c", &format!("import {module}")]).output();
        probe.is_ok_and(|it| it.status.success())
    });
    can_run(&format!("Python with `{module}`"), python.is_some());
    python.map(Command::new)
}

/// A scratch folder to run `kruffy` in.
pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Output {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("kruffy").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(binary());
        command.args(args).current_dir(self.path());
        command
    }

    pub fn kruffy(&self, args: &[&str]) -> Output {
        self.kruffy_with_input(args, "")
    }

    pub fn kruffy_with_input(&self, args: &[&str], input: impl AsRef<[u8]>) -> Output {
        let mut stdin = tempfile::NamedTempFile::new().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        self.command(args).stdin(Stdio::from(stdin.reopen().unwrap())).output().unwrap().into()
    }
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}
