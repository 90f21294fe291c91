//! Who carries out a command: the interpreter, the shell or GrADS.

use kruffy_syntax::Dialect;
use kruffy_syntax::grads::program;

use crate::{FileName, ScriptSearch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action<'a> {
    Nothing,
    Quit,
    Shell(&'a [u8]),
    /// If there is no such script, GrADS gets the whole command.
    Script {
        name: &'a [u8],
        arguments: &'a [u8],
    },
    /// With the name of the command in GrADS's table.
    Grads(&'static str),
}

impl<'a> Action<'a> {
    pub fn of(command: &'a [u8]) -> Self {
        let (word, rest) = first_word(command);
        if word.is_empty() {
            return Self::Nothing;
        }
        if let Some(shell) = command.trim_ascii_start().strip_prefix(b"!") {
            return Self::Shell(shell);
        }
        match str::from_utf8(word).ok().and_then(program::command).map(|it| it.name) {
            Some("quit") => Self::Quit,
            Some("run") => {
                let (name, arguments) = first_word(rest);
                Self::Script { name, arguments }
            }
            Some("d") => Self::Grads("display"),
            Some("q") => Self::Grads("query"),
            Some(name) => Self::Grads(name),
            None => Self::Script { name: word, arguments: rest },
        }
    }

    /// Whether GrADS, if it gets the command, may run lines that the interpreter never sees.
    pub fn may_run_a_file(self) -> bool {
        matches!(self, Self::Script { .. } | Self::Grads("exec"))
    }
}

/// Where the script is looked for that a command names.
pub fn script_search(name: &[u8]) -> ScriptSearch {
    let name = String::from_utf8_lossy(name);
    ScriptSearch {
        names: vec![FileName::Native(name.to_string()), FileName::Native(format!("{name}.gs"))],
        folders: vec![Default::default()],
        code_page: Dialect::Grads.code_page(),
    }
}

fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let (word, rest) = text.split_at(text.iter().take_while(|&&byte| byte != b' ').count());
    (word, rest.trim_ascii_start())
}
