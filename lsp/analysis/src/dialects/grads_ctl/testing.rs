//! What the tests of descriptors share.

/// It describes 144 bytes: three times of one grid of four columns and three rows.
const SOUND: &str = "\
dset ^rain.dat
undef -999
xdef 4 linear 0 10
ydef 3 linear 0 10
zdef 2 levels 1000 500
tdef 3 linear 00z01jan2020 1dy
vars 1
rain 0 99 Rainfall
endvars
";

/// A sound descriptor, with each first text replaced by the second.
pub(super) fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(SOUND.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}
