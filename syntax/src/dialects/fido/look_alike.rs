//! `.scr` also names AutoCAD and U-Boot scripts. Screen savers are caught as binary files.

use super::table::TABLE;
use crate::line_index::split_lines;

const AUTOCAD: &[&str] = &[
    "-layer", "layer", "zoom", "line", "pline", "circle", "arc", "rectang", "insert", "-insert",
    "qsave", "saveas", "purge", "-purge", "filedia", "osmode", "cmdecho", "regen", "erase",
    "-plot", "rscript", "vslide", "audit", "limits", "grid", "snap", "units", "setvar", "point",
];
const U_BOOT: &[&str] = &[
    "setenv", "saveenv", "bootm", "bootz", "booti", "bootefi", "fatload", "ext2load", "ext4load",
    "load", "mmc", "fdt", "tftp", "tftpboot", "run", "echo", "env", "fi", "part",
];

/// Lets the first words of the lines vote. A script with a few slips is still Fido.
pub(super) fn recognise(_extension: &str, text: &str) -> Option<&'static str> {
    let mut fido = 0;
    let mut autocad = 0;
    let mut u_boot = 0;
    let mut strange = 0;
    for line in split_lines(text).map(str::trim).filter(|it| !it.is_empty()).take(200) {
        let word = line.split([' ', '\t', '"', ';']).next().unwrap_or(line).to_ascii_lowercase();
        let is_shell_test = word == "if" && (line.ends_with("then") || line.contains("; then"));
        if is_shell_test || U_BOOT.contains(&word.as_str()) {
            u_boot += 1;
        } else if word.starts_with(['_', '(']) || AUTOCAD.contains(&word.as_str()) {
            autocad += 1;
        } else if word.starts_with([':', '&'])
            || TABLE.command(&word).is_some()
            || TABLE.nearest_command(&word).is_some()
        {
            fido += 1;
        } else if !word.is_empty() {
            strange += 1;
        }
    }
    if u_boot > fido && u_boot >= autocad {
        Some("a U-Boot script")
    } else if autocad > fido {
        Some("an AutoCAD script")
    } else {
        (strange >= 8 + 4 * fido).then_some("a script of some other program")
    }
}

#[cfg(test)]
mod tests {
    use super::recognise;

    #[test]
    fn other_programs_scripts_are_told_from_faulty_fido() {
        let boot = "# boot\nif test -e mmc 0 zImage; then\n setenv a 1\nfi\nbootz 0x800\n";
        assert_eq!(recognise("scr", boot), Some("a U-Boot script"));
        assert_eq!(
            recognise("scr", "; plan\n_LINE\n0,0\n5,5\n\nZOOM E\ndelay 9\n"),
            Some("an AutoCAD script")
        );
        assert_eq!(recognise("scr", "outpt \"ATZ\"\nfrobnicate\n"), None);
        assert_eq!(recognise("scr", ""), None);
    }
}
