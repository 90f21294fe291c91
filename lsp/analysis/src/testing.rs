//! What this crate's tests share.
//!
//! A fixture is one script, or several files that each start with a line `//- name`. The first
//! is the one under test.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expect_test::Expect;
use kruffy_syntax::{Dialect, Source};

use crate::rules::Rule;
use crate::{Analysis, Diagnostic, Disk, Document, Edit, File, Host, Listing, Safety, Sample};

pub(crate) struct Fixture {
    dialect: Dialect,
    pub(crate) files: Vec<(PathBuf, String)>,
}

impl Fixture {
    pub(crate) fn new(dialect: Dialect, fixture: &str) -> Self {
        let main = (format!("main.{}", dialect.extensions()[0]), fixture);
        let mut parts = fixture.split("//- ");
        let first = parts.next().filter(|text| !text.is_empty() || fixture.is_empty());
        let named = parts
            .map(|part| part.split_once('\n').map(|(name, text)| (name.to_owned(), text)).unwrap());
        let files = first.map(|text| (main.0, text)).into_iter().chain(named);
        Self {
            dialect,
            files: files
                .map(|(name, text)| (Path::new("/project").join(name), text.to_owned()))
                .collect(),
        }
    }

    /// A snapshot, and the file under test.
    pub(crate) fn open(self) -> (Analysis, File) {
        let path = self.files[0].0.clone();
        let document = self.read(&path, self.dialect);
        let analysis = Host::new(Arc::new(self)).snapshot();
        let file = analysis.file(&path, || document).unwrap();
        (analysis, file)
    }
}

impl Disk for Fixture {
    fn read(&self, path: &Path, dialect: Dialect) -> Option<Document> {
        let (_, text) = self.files.iter().find(|(own, _)| own == path)?;
        let dialect = Dialect::from_path(path).unwrap_or(dialect);
        let source = Source::decode(text.clone().into_bytes(), dialect.code_page());
        Some(Document { source, dialect, settings: Arc::default() })
    }

    fn sample(&self, path: &Path) -> Option<Sample> {
        let (_, text) = self.files.iter().find(|(own, _)| own == path)?;
        Some(Sample { size: text.len() as u64, head: text.clone().into(), middle: Vec::new() })
    }

    fn list(&self, folder: &Path) -> Listing {
        let inside = self.files.iter().filter(|(path, _)| path.parent() == Some(folder));
        inside.map(|(path, _)| path.file_name().unwrap().to_string_lossy().into_owned()).collect()
    }
}

pub(crate) fn diagnostics(dialect: Dialect, fixture: &str) -> Vec<Diagnostic> {
    let (analysis, file) = Fixture::new(dialect, fixture).open();
    analysis.diagnostics(file).to_vec()
}

/// A rule's documentation spells out what a page cannot show.
pub(crate) fn unescape(example: &str) -> String {
    let signs = [
        ("<TAB>", "\t"),
        ("<BOM>", "\u{FEFF}"),
        ("<CR>\n", "\r"),
        ("<CTRL-Z>", "\x1A"),
        ("<EOF>\n", ""),
    ];
    let text =
        signs.iter().fold(example.to_owned(), |text, (sign, meant)| text.replace(sign, meant));
    with_numbers(&text).unwrap_or(text)
}

/// Turns a last line such as `<FILE a.dat: 36 big-endian numbers>` into a file of the fixture.
fn with_numbers(example: &str) -> Option<String> {
    let (script, file) = example.split_once("<FILE ")?;
    let (name, contents) = file.split_once(": ")?;
    let count: u8 = contents.split(' ').next()?.parse().ok()?;
    let order = if contents.contains("big-endian") { f32::to_be_bytes } else { f32::to_le_bytes };
    // The bytes of 8 to 15 are all ASCII, so a fixture can hold them.
    let bytes = (0..count).flat_map(|index| order(f32::from(8 + index % 8)));
    Some(format!("{script}//- {name}\n{}", String::from_iter(bytes.map(char::from))))
}

/// Compares one rule's findings with `expected`, each as `line: severity «text» message` and the
/// lines that its fix gives. It also proves that each fix removes a finding and adds no syntax error.
pub(crate) fn check_rule(rule: &'static Rule, dialect: Dialect, fixture: &str, expected: Expect) {
    let (analysis, file) = Fixture::new(dialect, fixture).open();
    let text = &analysis.source(file).text;
    let count = |file| analysis.diagnostics(file).iter().filter(|it| it.rule == rule).count();
    let mut listing = String::new();
    for found in analysis.diagnostics(file).iter().filter(|it| it.rule == rule) {
        let line = analysis.lines(file).line_of(found.range.start()) + 1;
        writeln!(
            listing,
            "{line}: {} «{}» {}",
            found.severity.name(),
            &text[found.range],
            found.message
        )
        .unwrap();
        let Some(fix) = &found.fix else { continue };
        assert_is_documented(rule, fix.safety);
        let fixed = Edit::apply_all(text, &fix.edits);
        writeln!(listing, "   {:?} fix: {:?}", fix.safety, changed_lines(text, &fixed)).unwrap();
        assert!(
            dialect.parse(&fixed).errors().len() <= dialect.parse(text).errors().len(),
            "{fixed}"
        );
        let document = Document { source: Source::utf8(&fixed), dialect, settings: Arc::default() };
        assert!(count(analysis.draft(analysis.path(file), document)) < count(file), "{fixed}");
    }
    expected.assert_eq(&listing);
}

fn assert_is_documented(rule: &Rule, safety: Safety) {
    let grade = format!("{safety:?}").to_lowercase();
    let description = rule.fix_description().unwrap_or_default();
    assert!(
        description.split(|it: char| !it.is_alphabetic()).any(|word| word == grade),
        "the documentation of `{}` needs a paragraph `Fix: …` with the word \"{grade}\"",
        rule.name
    );
}

/// The lines of `new` from the first that differs to the last.
fn changed_lines<'a>(old: &str, new: &'a str) -> Vec<&'a str> {
    let mut old: Vec<_> = old.split_inclusive('\n').collect();
    let mut new: Vec<_> = new.split_inclusive('\n').collect();
    while !old.is_empty() && old.last() == new.last() {
        old.pop();
        new.pop();
    }
    let unchanged = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    new[unchanged..].iter().map(|line| line.trim_end_matches(['\r', '\n'])).collect()
}

/// Every script below `examples`.
pub(crate) fn examples() -> Vec<(Dialect, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let folders = root.read_dir().unwrap().flat_map(|it| it.unwrap().path().read_dir());
    let mut paths: Vec<_> = folders.flatten().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths
        .iter()
        .filter_map(|path| {
            Some((Dialect::from_path(path)?, std::fs::read_to_string(path).unwrap()))
        })
        .collect()
}

/// `text` with a few characters removed or put in.
pub(crate) fn mutated(text: &str, random: &mut fastrand::Rng) -> String {
    const SIGNS: &str = "    \t\n\r\"'\\&$%*!;:,./|=<()[]{a1é😀";
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..=characters.len());
        let removed = (at + random.usize(..3)).min(characters.len());
        characters.splice(at..removed, random.choice(SIGNS.chars().collect::<Vec<_>>()));
    }
    characters.into_iter().collect()
}
