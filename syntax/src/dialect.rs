//! The five dialects, and telling which one a file is in.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::commands::Table;
use crate::dialects::{alephino, fido, grads, wais, wart};
use crate::lexer::Lexer;
use crate::parser::Parser;
use crate::{Charset, Parse, nearest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    Fido,
    Wais,
    Grads,
    Wart,
    Alephino,
}

/// All that this crate knows of one dialect.
pub(crate) struct Grammar {
    pub(crate) id: &'static str,
    pub(crate) title: &'static str,
    /// Without the dot, in lower case.
    pub(crate) extensions: &'static [&'static str],
    pub(crate) file_names: &'static [&'static str],
    pub(crate) code_page: Charset,
    /// What opens and closes a comment that has a line to itself.
    pub(crate) comment: (&'static str, &'static str),
    /// Whether a line end is mere white space.
    pub(crate) free_form: bool,
    /// Given a lower-case extension and the text: what else the file is, such as "an AutoCAD
    /// script", if it is not in this dialect after all.
    pub(crate) look_alike: fn(&str, &str) -> Option<&'static str>,
    pub(crate) lex: fn(&mut Lexer<'_>),
    pub(crate) parse: fn(&mut Parser<'_>),
    pub(crate) table: &'static Table,
}

/// What a file's content says, given that its name points to a dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detection {
    Script,
    /// Something else that shares the extension, such as "a Google Apps Script".
    LookAlike(&'static str),
}

impl Dialect {
    pub const ALL: [Self; 5] = [Self::Fido, Self::Wais, Self::Grads, Self::Wart, Self::Alephino];

    pub(crate) fn grammar(self) -> &'static Grammar {
        match self {
            Self::Fido => &fido::GRAMMAR,
            Self::Wais => &wais::GRAMMAR,
            Self::Grads => &grads::GRAMMAR,
            Self::Wart => &wart::GRAMMAR,
            Self::Alephino => &alephino::GRAMMAR,
        }
    }

    /// Any text gives a tree that holds all of it.
    pub fn parse(self, text: &str) -> Parse {
        Parser::run(self, text, Lexer::run(text, self.grammar().lex))
    }

    /// The dialect that a file's name points to. See also [`Self::detect`].
    pub fn from_path(path: &Path) -> Option<Self> {
        let among = |known: &[&str], found: Option<&std::ffi::OsStr>| {
            found.is_some_and(|found| known.iter().any(|it| found.eq_ignore_ascii_case(it)))
        };
        Self::ALL.into_iter().find(|dialect| {
            among(dialect.extensions(), path.extension())
                || among(dialect.file_names(), path.file_name())
        })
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

    pub fn extensions(self) -> &'static [&'static str] {
        self.grammar().extensions
    }

    pub fn file_names(self) -> &'static [&'static str] {
        self.grammar().file_names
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
