//! Many other programs have files named `.ctl`, `.ddf` or `.xdf`.

use crate::line_index::split_lines;

/// Entries that hardly start a line of anything but a descriptor.
const TELLING: [&str; 9] =
    ["dset", "undef", "xdef", "ydef", "zdef", "tdef", "pdef", "endvars", "stnmap"];

/// One telling entry makes a descriptor, however broken the rest is. So does a file that has only
/// just been begun.
pub(super) fn recognise(_extension: &str, text: &str) -> Option<&'static str> {
    let head = &text[..text.floor_char_boundary(64 << 10)];
    let lines = split_lines(head).map(str::trim).filter(|line| !line.is_empty());
    let mut is_begun = true;
    for (index, line) in lines.filter(|line| !line.starts_with('*')).enumerate() {
        let word = line.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        if TELLING.contains(&word.as_str()) {
            return None;
        }
        let is_entry = super::table::TABLE.command(&word).is_some() && !line.contains('(');
        let is_half_typed = index == 0 && word.len() == line.len() && word.len() < 8;
        is_begun &= is_entry || (is_half_typed && word.bytes().all(|it| it.is_ascii_alphabetic()));
    }
    (!is_begun).then(|| other_kind(&head.to_ascii_lowercase()))
}

fn other_kind(head: &str) -> &'static str {
    if head.contains("into table") || head.contains("load data") {
        "a control file of SQL*Loader"
    } else if head.contains("begin vb.") {
        "a Visual Basic control"
    } else if head.starts_with("netcdf") {
        "the output of ncdump"
    } else {
        "a file of another program"
    }
}

#[cfg(test)]
mod tests {
    use super::recognise;

    #[test]
    fn other_programs_files_are_named() {
        let loader = "OPTIONS (SKIP=1)\nLOAD DATA\nINTO TABLE towns\n";
        assert_eq!(recognise("ctl", loader), Some("a control file of SQL*Loader"));
        let basic = "VERSION 5.00\nBegin VB.UserControl Dial\n";
        assert_eq!(recognise("ctl", basic), Some("a Visual Basic control"));
        assert_eq!(recognise("ctl", "seqfile = a.nuc\n"), Some("a file of another program"));
    }

    #[test]
    fn a_slip_or_a_bare_beginning_is_still_a_descriptor() {
        assert_eq!(recognise("ctl", "dst ^a.dat\nundef -9\n"), None);
        assert_eq!(recognise("ctl", "* rain\nds"), None);
        assert_eq!(recognise("ctl", ""), None);
    }
}
