//! A checked configuration, and what it says of each file.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use kruffy_analysis::{Settings, rules};
use kruffy_syntax::{
    Charset, Dialect, LineIndex, Position, Source, TextSize, toml_advice, visible,
};
use toml::Spanned;

use crate::Baselines;
use crate::format::{self, FormatTable, GradsVersion, Level, RunTable};

pub struct Config {
    exclude: Option<Gitignore>,
    dialects: Vec<(Gitignore, Dialect)>,
    /// The first is for all files.
    layers: Vec<Layer>,
    /// An error here must not stop the command that would write the file.
    pub(crate) baselines: Result<Baselines, ConfigError>,
    pub(crate) baseline_file: Option<PathBuf>,
    pub run: RunTable,
}

impl Default for Config {
    fn default() -> Self {
        let baselines = Ok(Baselines::default());
        Self {
            exclude: None,
            dialects: Vec::new(),
            layers: Vec::new(),
            baselines,
            baseline_file: None,
            run: RunTable::default(),
        }
    }
}

struct Layer {
    paths: Option<Gitignore>,
    code_page: Option<Charset>,
    search_paths: Vec<PathBuf>,
    known_globals: Vec<String>,
    grads_version: Option<GradsVersion>,
    rules: Vec<(&'static str, Level)>,
    format: FormatTable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    pub path: PathBuf,
    pub position: Position,
    pub message: String,
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position;
        write!(f, "{}:{line}:{column}: {}", self.path.display(), visible::text(&self.message))
    }
}

/// A mistake in a configuration's text, before its line and column are worked out.
#[derive(Debug)]
struct ParseError {
    span: Range<usize>,
    message: String,
}

impl ParseError {
    fn at<T>(value: &Spanned<T>, message: impl ToString) -> Self {
        Self { span: value.span(), message: message.to_string() }
    }
}

impl From<toml::de::Error> for ParseError {
    fn from(error: toml::de::Error) -> Self {
        Self { span: error.span().unwrap_or_default(), message: toml_advice(error.message()) }
    }
}

impl ConfigError {
    fn for_whole_file(path: &Path, message: String) -> Self {
        Self { path: path.to_owned(), position: Position { line: 1, column: 1 }, message }
    }
}

impl std::error::Error for ConfigError {}

impl Config {
    /// `path` must be absolute.
    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        let bytes = crate::project::read_limited(path)
            .map_err(|cause| ConfigError::for_whole_file(path, cause.to_string()))?;
        let text = Source::decode(bytes, Charset::WINDOWS_1252).plain_lines();
        Self::parse(&text, path.parent().unwrap_or(path)).map_err(|error| {
            let offset = TextSize::new(text.floor_char_boundary(error.span.start) as u32);
            let position = LineIndex::new(&text).position(&text, offset);
            ConfigError { path: path.to_owned(), position, message: error.message }
        })
    }

    fn parse(text: &str, root: &Path) -> Result<Self, ParseError> {
        let file: format::File = toml::from_str(text)?;
        let general = format::Override {
            paths: Vec::new(),
            encoding: file.encoding,
            search_paths: file.search_paths,
            known_globals: file.known_globals,
            grads_version: file.grads_version,
            rules: file.rules,
            format: file.format,
        };
        let mut layers = vec![Layer { paths: None, ..Layer::new(general, root)? }];
        for table in file.overrides {
            layers.push(Layer::new(table, root)?);
        }
        let mut patterns: Vec<_> = file.dialects.into_iter().collect();
        patterns.sort_by_key(|(pattern, _)| pattern.span().start);
        let mut dialects = Vec::new();
        for (pattern, id) in patterns {
            let dialect = id.get_ref().parse().map_err(|message| ParseError::at(&id, message))?;
            dialects.push((matcher(root, &[pattern])?, dialect));
        }
        let mut run = file.run;
        run.drives = run
            .drives
            .iter()
            .map(|(letter, folder)| (letter.to_ascii_uppercase(), root.join(folder)))
            .collect();
        // A bare name is looked up on the PATH.
        run.grads = run.grads.map(|program| {
            if program.components().count() > 1 { root.join(program) } else { program }
        });
        let baseline_file = file.baseline.map(|name| crate::absolute(&root.join(name)));
        let baselines = match &baseline_file {
            Some(path) => {
                Baselines::read(path).map_err(|message| ConfigError::for_whole_file(path, message))
            }
            None => Ok(Baselines::default()),
        };
        let exclude = Some(matcher(root, &file.exclude)?);
        Ok(Self { exclude, dialects, layers, baselines, baseline_file, run })
    }

    /// All paths here must be absolute.
    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.as_ref().is_some_and(|exclude| matches(exclude, path, is_folder))
    }

    /// The dialect that a pattern gives this file.
    pub fn dialect(&self, path: &Path) -> Option<Dialect> {
        self.dialects
            .iter()
            .rfind(|(pattern, _)| matches(pattern, path, false))
            .map(|&(_, dialect)| dialect)
    }

    pub fn code_page(&self, path: &Path) -> Option<Charset> {
        self.layers_for(path).filter_map(|layer| layer.code_page).last()
    }

    pub fn settings(&self, path: &Path) -> Settings {
        let mut settings = Settings::default();
        for layer in self.layers_for(path) {
            settings.search_paths.extend_from_slice(&layer.search_paths);
            settings.known_globals.extend_from_slice(&layer.known_globals);
            settings.grads_version = layer.grads_version.map_or(settings.grads_version, Into::into);
            for &(rule, level) in &layer.rules {
                match level.setting() {
                    Some(severity) => settings.severities.insert(rule, severity),
                    None => settings.severities.remove(rule),
                };
            }
            let format = &mut settings.format;
            format.indent = layer.format.indent.unwrap_or(format.indent);
            format.keyword_case = layer.format.keyword_case.map_or(format.keyword_case, Into::into);
        }
        settings
    }

    fn layers_for(&self, path: &Path) -> impl Iterator<Item = &Layer> {
        self.layers
            .iter()
            .filter(|layer| layer.paths.as_ref().is_none_or(|paths| matches(paths, path, false)))
    }
}

impl Layer {
    fn new(table: format::Override, root: &Path) -> Result<Self, ParseError> {
        let code_page = table.encoding.map(|label| {
            let message =
                format!("unknown encoding `{label}`; try `cp437`, `windows-1252` or `shift_jis`");
            Charset::from_label(label.get_ref()).ok_or(ParseError::at(&label, message))
        });
        // `all` comes first, so that a rule's own entry overrides it.
        let mut levels = Vec::new();
        if let Some(&level) = table.rules.get("all") {
            levels.extend(rules::all().iter().map(|rule| (rule.name, level)));
        }
        for (name, &level) in table.rules.iter().filter(|(name, _)| name.get_ref() != "all") {
            let rule =
                rules::chosen(name.get_ref()).map_err(|message| ParseError::at(name, message))?;
            levels.push((rule.name, level));
        }
        Ok(Self {
            paths: Some(matcher(root, &table.paths)?),
            code_page: code_page.transpose()?,
            search_paths: table.search_paths.iter().map(|folder| root.join(folder)).collect(),
            known_globals: table.known_globals,
            grads_version: table.grads_version,
            rules: levels,
            format: table.format,
        })
    }
}

fn matcher(root: &Path, patterns: &[Spanned<String>]) -> Result<Gitignore, ParseError> {
    let mut builder = GitignoreBuilder::new(root);
    builder.allow_unclosed_class(false);
    for pattern in patterns {
        let line = pattern
            .get_ref()
            .strip_prefix('.')
            .filter(|rest| rest.starts_with('/'))
            .unwrap_or(pattern.get_ref());
        builder.add_line(None, line).map_err(|error| ParseError::at(pattern, error))?;
    }
    builder.build().map_err(|error| ParseError { span: 0..0, message: error.to_string() })
}

fn matches(patterns: &Gitignore, path: &Path, is_folder: bool) -> bool {
    let inside = path.strip_prefix(patterns.path());
    inside.is_ok_and(|inside| patterns.matched_path_or_any_parents(inside, is_folder).is_ignore())
}

#[cfg(test)]
mod tests {
    use kruffy_analysis::Severity;

    use super::*;

    fn parse(text: &str) -> Config {
        Config::parse(text, Path::new("/p")).unwrap()
    }

    fn fault(text: &str) -> String {
        let ParseError { span, message } = Config::parse(text, Path::new("/p")).err().unwrap();
        format!("«{}» {message}", &text[span])
    }

    #[test]
    fn later_layers_win_for_their_own_paths() {
        let config = parse(
            "encoding = 'cp437'\n[rules]\nall = 'off'\nsyntax-error = 'hint'\n\
             [[override]]\npaths = ['./old/']\nencoding = 'gbk'\nrules.syntax-error = 'on'\nformat.indent = 4",
        );
        let new = Path::new("/p/sub/old/a.gs");
        let old = Path::new("/p/old/deep/a.gs");
        assert_eq!(config.settings(new).severities["syntax-error"], Some(Severity::Hint));
        assert_eq!(config.settings(old).severities.get("syntax-error"), None);
        assert_eq!([new, old].map(|path| config.settings(path).format.indent), [2, 4]);
        assert_eq!([new, old].map(|path| config.code_page(path).unwrap().name()), ["CP437", "GBK"]);
    }

    #[test]
    fn the_last_dialect_pattern_wins() {
        let config = parse("[dialects]\n'z*' = 'wart'\n'*.txt' = 'fido'");
        let dialect = |path: &str| config.dialect(Path::new(path));
        assert_eq!(dialect("/p/a/z.txt"), Some(Dialect::Fido));
        assert_eq!(dialect("/p/z.x"), Some(Dialect::Wart));
        assert_eq!(dialect("/elsewhere/z.txt"), None);
    }

    #[test]
    fn a_version_needs_quotes() {
        assert_eq!(
            fault("grads-version = 2.2"),
            "«2.2» write the version in quotes, as in \"2.1\""
        );
    }

    #[test]
    fn a_slip_is_an_error_with_a_suggestion() {
        assert_eq!(fault("exlude = []"), "«exlude» unknown key `exlude`; did you mean `exclude`?");
        assert_eq!(
            fault("[rules]\nsyntax_error = 'off'"),
            "«syntax_error» unknown rule `syntax_error`; did you mean `syntax-error`?"
        );
        assert_eq!(
            fault("rules.all = 'warnig'"),
            "«'warnig'» unknown value `warnig`; did you mean `warning`?"
        );
        assert_eq!(
            fault("dialects.a = 'grad'"),
            "«'grad'» unknown dialect `grad`; did you mean `grads`?"
        );
    }
}
