//! The registry of dialects, and telling which one a file is in.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::commands::Table;
use crate::lexer::Lexer;
use crate::parser::Parser;
use crate::{Charset, FileNames, Parse, dialects, nearest};

/// Makes the enum, the list of all dialects and the way to each one's declaration from one list.
macro_rules! register {
    ($($variant:ident => $grammar:expr,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Dialect {
            $($variant,)+
        }

        impl Dialect {
            pub const ALL: [Self; [$(Self::$variant),+].len()] = [$(Self::$variant),+];

            pub(crate) const fn grammar(self) -> &'static Grammar {
                match self {
                    $(Self::$variant => &$grammar,)+
                }
            }
        }
    };
}

register! {
    Fido => dialects::fido::GRAMMAR,
    Wais => dialects::wais::GRAMMAR,
    Grads => dialects::grads::GRAMMAR,
    Wart => dialects::wart::GRAMMAR,
    Alephino => dialects::alephino::GRAMMAR,
    GradsCtl => dialects::grads_ctl::GRAMMAR,
    Chat => dialects::chat::GRAMMAR,
}

/// What a dialect declares of itself, for this crate and for all that build on it.
pub(crate) struct Grammar {
    pub(crate) id: &'static str,
    pub(crate) title: &'static str,
    pub(crate) file_noun: &'static str,
    pub(crate) file_names: FileNames,
    pub(crate) code_page: Charset,
    /// What opens and closes a comment that has a line to itself.
    pub(crate) comment: (&'static str, &'static str),
    /// Whether a line end is mere white space.
    pub(crate) free_form: bool,
    /// The test of a file's content. Given the lower-case extension, which may be empty, and the
    /// text: what else the file is, such as "an AutoCAD script", if it is not in this dialect.
    pub(crate) look_alike: fn(&str, &str) -> Option<&'static str>,
    pub(crate) lex: fn(&mut Lexer<'_>),
    pub(crate) parse: fn(&mut Parser<'_>),
    pub(crate) table: &'static Table,
    /// `None` for a language that only describes something.
    pub(crate) running: Option<Running>,
}

/// What a run of a dialect's script needs from its surroundings.
#[derive(Clone, Copy)]
pub(crate) struct Running {
    pub(crate) uses_line: bool,
    pub(crate) prints_raw_bytes: bool,
}

/// The error for an attempt to run a file of a dialect that has no machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DoesNotRun(pub Dialect);

impl fmt::Display for DoesNotRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} does not run; `kruffy check` checks it", self.0.file_noun())
    }
}

impl std::error::Error for DoesNotRun {}

/// What a file's content says, given that its name points to a dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detection {
    Script,
    /// Something else that shares the extension, such as "a Google Apps Script".
    LookAlike(&'static str),
}

impl Dialect {
    /// Any text gives a tree that holds all of it.
    pub fn parse(self, text: &str) -> Parse {
        Parser::run(self, text, Lexer::run(text, self.grammar().lex))
    }

    /// The dialect that a file's name points to. See also [`Self::detect`].
    pub fn from_path(path: &Path) -> Option<Self> {
        let claims = Self::ALL.into_iter().filter_map(|it| Some((it.naming().claim(path)?, it)));
        let strongest = claims.min_by_key(|&(claim, _)| std::cmp::Reverse(claim));
        strongest.map(|(_, dialect)| dialect)
    }

    /// Whether a file that is named like a script of this dialect is one.
    pub fn detect(self, path: &Path, text: &str) -> Detection {
        let head = &text.as_bytes()[..text.len().min(16 << 10)];
        // CP/M and XMODEM pad a text file with NULs, mostly after its Ctrl-Z.
        let strange = &head[memchr::memchr2(0, 0x1A, head).unwrap_or(head.len())..];
        if strange.iter().take_while(|&&byte| byte != 0x1A).any(|&byte| byte != 0) {
            return Detection::LookAlike("a binary file");
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        (self.grammar().look_alike)(&extension, text)
            .map_or(Detection::Script, Detection::LookAlike)
    }

    /// The name in commands, configuration and JSON.
    pub fn id(self) -> &'static str {
        self.grammar().id
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        self.grammar().title
    }

    /// What one of its files is called in a sentence, such as "a script in Fido".
    pub fn file_noun(self) -> &'static str {
        self.grammar().file_noun
    }

    /// All the ways in which a file's name points to this dialect.
    pub fn naming(self) -> &'static FileNames {
        &self.grammar().file_names
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.naming().extensions
    }

    pub fn file_names(self) -> &'static [&'static str] {
        self.naming().whole_names
    }

    /// Whether its files can be run, tested and debugged.
    pub const fn runs(self) -> bool {
        self.grammar().running.is_some()
    }

    /// Whether its scripts talk on a serial line, so that a run opens a port.
    pub const fn uses_line(self) -> bool {
        matches!(self.grammar().running, Some(Running { uses_line: true, .. }))
    }

    /// Whether what its scripts print reaches a terminal as it is, with any control codes.
    pub const fn prints_raw_bytes(self) -> bool {
        matches!(self.grammar().running, Some(Running { prints_raw_bytes: true, .. }))
    }

    /// The encoding of a file that is not Unicode.
    pub fn code_page(self) -> Charset {
        self.grammar().code_page
    }

    /// What opens and closes a comment that has a line to itself.
    pub fn comment(self) -> (&'static str, &'static str) {
        self.grammar().comment
    }

    /// Whether a line end is mere white space.
    pub fn is_free_form(self) -> bool {
        self.grammar().free_form
    }

    pub fn table(self) -> &'static Table {
        self.grammar().table
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(id: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|it| it.id().eq_ignore_ascii_case(id)).ok_or_else(|| {
            let ids = Self::ALL.map(Self::id);
            match nearest(id, ids) {
                Some(near) => format!("unknown dialect `{id}`; did you mean `{near}`?"),
                None => format!("unknown dialect `{id}`; choose one of {}", ids.join(", ")),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_point_to_dialects_in_any_case() {
        let of = |name: &str| Dialect::from_path(Path::new(name));
        assert_eq!(of("dir/DIAL.SCR"), Some(Dialect::Fido));
        assert_eq!(of("a.proc"), Some(Dialect::Wais));
        assert_eq!(of("a.GSF"), Some(Dialect::Grads));
        assert_eq!(of("wart.INI"), Some(Dialect::Wart));
        assert_eq!(of("marcfield.txt"), Some(Dialect::Alephino));
        assert_eq!(of("notes.txt"), None);
    }

    #[test]
    fn a_screen_saver_is_no_script_but_padding_is_no_harm() {
        let detect = |text| Dialect::Fido.detect(Path::new("a.scr"), text);
        assert_eq!(detect("MZ\u{90}\0\x03\0x"), Detection::LookAlike("a binary file"));
        assert_eq!(detect("dtr\r\n\x1a\0\0junk"), Detection::Script);
    }
}
