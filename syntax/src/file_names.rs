//! The names by which a dialect's files are known.

use std::ffi::OsStr;
use std::path::Path;

/// Case is ignored throughout. A name only points to a dialect, and the content may overrule it.
#[derive(Clone, Copy, Debug)]
pub struct FileNames {
    /// Without the dot, in lower case. The first is the usual one.
    pub extensions: &'static [&'static str],
    /// Those of `extensions` that mostly name other programs' files. An editor that cannot look
    /// at the content leaves them alone.
    pub mostly_foreign_extensions: &'static [&'static str],
    pub whole_names: &'static [&'static str],
    /// Any file that lies directly in a folder of this name.
    pub folders: &'static [&'static str],
    /// Any name that has no extension and holds this text, which is given in lower case.
    pub name_parts: &'static [&'static str],
}

/// How strongly a name points to a dialect. `plot.gs` is GrADS, whatever folder it lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    FolderOrNamePart,
    ExtensionOrWholeName,
}

impl FileNames {
    pub(crate) const NONE: Self = Self {
        extensions: &[],
        mostly_foreign_extensions: &[],
        whole_names: &[],
        folders: &[],
        name_parts: &[],
    };

    pub(crate) fn claim(&self, path: &Path) -> Option<Claim> {
        let name = path.file_name()?;
        let extension = path.extension();
        if is_among(extension, self.extensions) || is_among(Some(name), self.whole_names) {
            return Some(Claim::ExtensionOrWholeName);
        }
        let has_name_part = extension.is_none() && self.has_name_part(name);
        (has_name_part || self.is_in_folder(path)).then_some(Claim::FolderOrNamePart)
    }

    fn has_name_part(&self, name: &OsStr) -> bool {
        self.name_parts.iter().any(|part| name.to_string_lossy().to_lowercase().contains(part))
    }

    fn is_in_folder(&self, path: &Path) -> bool {
        !self.folders.is_empty() && is_among(path.parent().and_then(Path::file_name), self.folders)
    }
}

fn is_among(found: Option<&OsStr>, known: &[&str]) -> bool {
    found.is_some_and(|found| known.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claim(path: &str) -> Option<Claim> {
        let names = FileNames {
            extensions: &["dial"],
            folders: &["dialscripts"],
            name_parts: &["dial"],
            ..FileNames::NONE
        };
        names.claim(Path::new(path))
    }

    #[test]
    fn a_folder_claims_only_the_files_directly_in_it() {
        assert_eq!(claim("/etc/DialScripts/gprs"), Some(Claim::FolderOrNamePart));
        assert_eq!(claim("dialscripts/gprs.old"), Some(Claim::FolderOrNamePart));
        assert_eq!(claim("/etc/dialscripts/old/gprs"), None);
    }

    #[test]
    fn a_part_of_a_name_counts_only_without_an_extension() {
        assert_eq!(claim("peers/modem-Dial-connect"), Some(Claim::FolderOrNamePart));
        assert_eq!(claim("peers/dial.py"), None);
        assert_eq!(claim("dial/options"), None);
    }

    #[test]
    fn an_extension_is_the_stronger_claim() {
        assert!(claim("dialscripts/gprs.DIAL") > claim("dialscripts/gprs"));
    }
}
