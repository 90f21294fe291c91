//! What a rule can see, and where it reports.

use kruffy_syntax::{Dialect, Encoding, Parse, TextRange};

use super::Rule;
use crate::db::{self, Db, File};
use crate::model::Model;
use crate::{Diagnostic, Settings};

pub(crate) struct Context<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) file: File,
    pub(crate) dialect: Dialect,
    pub(crate) text: &'a str,
    pub(crate) encoding: Encoding,
    pub(crate) parse: &'a Parse,
    pub(crate) model: &'a Model,
    pub(crate) settings: &'a Settings,
    found: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    pub(super) fn new(db: &'a dyn Db, file: File) -> Self {
        let source = file.source(db);
        Self {
            db,
            file,
            dialect: file.dialect(db),
            text: &source.text,
            encoding: source.encoding,
            parse: db::parse(db, file),
            model: db::model(db, file),
            settings: file.settings(db),
            found: Vec::new(),
        }
    }

    /// One mistake gives one diagnostic, so a rule says nothing of a damaged step.
    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let (severity, message, related) = (rule.severity, message.into(), Vec::new());
        self.found.push_mut(Diagnostic {
            rule,
            severity,
            range,
            message,
            related,
            fix: None,
            is_unnecessary: false,
        })
    }

    /// The line end that the file uses, for a fix that adds a line.
    pub(crate) fn line_end(&self) -> &'static str {
        line_end(self.text)
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.found.retain_mut(|diagnostic| {
            let configured = self.settings.severities.get(diagnostic.rule.name);
            let severity = configured.copied().unwrap_or(Some(diagnostic.severity));
            severity.inspect(|&severity| diagnostic.severity = severity).is_some()
        });
        self.found.sort_by_key(|diagnostic| diagnostic.range.start());
        self.found
    }
}

pub(crate) fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
