//! Completion at the prompt of the debug console.

use std::collections::BTreeSet;

use dapts::{CompletionItem, CompletionItemType, CompletionsResponse};
use kruffy_machine::Variable;
use kruffy_world::debugging::EXTENSIONS;

use super::Adapter;
use super::prompt::dot_commands;
use crate::error::RequestError;
use crate::protocol::arguments::Completions;

const MAX_COMPLETIONS: usize = 1000;
/// What the console's own commands start with.
const COMMAND_PREFIX: char = '.';

/// The editor asks before it names a script, so these are those of all dialects.
pub(super) fn trigger_characters() -> Vec<String> {
    let mut characters = BTreeSet::from([COMMAND_PREFIX]);
    characters.extend(EXTENSIONS.iter().flat_map(|extension| extension.completion_triggers));
    characters.into_iter().map(String::from).collect()
}

struct Candidate {
    label: String,
    kind: CompletionItemType,
    detail: &'static str,
}

impl Adapter<'_> {
    pub(super) fn completions(
        &mut self,
        arguments: Completions,
    ) -> Result<CompletionsResponse, RequestError> {
        let typed = text_before(&arguments.text, self.positions.read_column(arguments.column));
        let word_start = typed.trim_end_matches(is_in_word).len();
        let word = &typed[word_start..];

        let debuggee = self.debuggee()?;
        let mut candidates = Vec::new();
        for scope in debuggee.machine.scopes(arguments.frame_id.index()) {
            add_variables(scope.variables, &mut candidates);
        }
        for function in debuggee.dialect.table().functions {
            let kind = CompletionItemType::Function;
            candidates.push(Candidate { label: function.name.into(), kind, detail: function.doc });
        }
        if word_start == 0 {
            for command in dot_commands() {
                let kind = CompletionItemType::Keyword;
                candidates.push(Candidate {
                    label: command.name.into(),
                    kind,
                    detail: command.help,
                });
            }
        }

        let fitting = candidates.into_iter().filter(|candidate| candidate.completes(word));
        let targets = fitting.take(MAX_COMPLETIONS).map(|candidate| candidate.replacing(word));
        Ok(CompletionsResponse { targets: targets.collect() })
    }
}

impl Candidate {
    fn completes(&self, word: &str) -> bool {
        self.label.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    }

    fn replacing(self, word: &str) -> CompletionItem {
        CompletionItem {
            label: self.label,
            ty: Some(self.kind),
            detail: Some(self.detail.into()),
            length: Some(word.encode_utf16().count() as u64),
            start: None,
            text: None,
            sort_text: None,
            selection_start: None,
            selection_length: None,
        }
    }
}

/// The column counts UTF-16 units from 1.
fn text_before(text: &str, column: u32) -> String {
    let units: Vec<u16> = text.encode_utf16().take(column.saturating_sub(1) as usize).collect();
    String::from_utf16_lossy(&units)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric()
        || character == COMMAND_PREFIX
        || EXTENSIONS.iter().any(|extension| extension.name_characters.contains(&character))
}

fn add_variables(variables: Vec<Variable>, candidates: &mut Vec<Candidate>) {
    for variable in variables {
        if let Some(label) = variable.path {
            candidates.push(Candidate { label, kind: CompletionItemType::Variable, detail: "" });
        }
        add_variables(variable.children, candidates);
    }
}
