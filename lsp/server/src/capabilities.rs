//! What the client has declared, and what the server offers.

use kruffy_analysis::editor::TRIGGER_CHARACTERS;
use kruffy_syntax::Unit;
use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::features::editing::FIX_ALL;
use crate::features::structure::TOKEN_TYPES;
use crate::rule_pages::RulePages;

#[derive(Debug, Default)]
pub(crate) struct Abilities {
    pub(crate) unit: Unit,
    pub(crate) watches_files: bool,
    pub(crate) shows_progress: bool,
    pub(crate) pulls_diagnostics: bool,
    pub(crate) refreshes_diagnostics: bool,
    pub(crate) refreshes_inlay_hints: bool,
    /// `None` if the client shows no links from findings.
    pub(crate) rule_pages: Option<RulePages>,
    pub(crate) has_related_places: bool,
    pub(crate) has_diagnostic_tags: bool,
    pub(crate) has_markdown_in_completion: bool,
    pub(crate) has_markdown_in_hover: bool,
    pub(crate) has_markdown_in_signature: bool,
    pub(crate) has_parameter_offsets: bool,
    pub(crate) has_nested_symbols: bool,
    pub(crate) has_preferred_actions: bool,
    pub(crate) renames_files: bool,
    /// Those that a code lens may carry.
    pub(crate) commands: Vec<String>,
    has_action_literals: bool,
    prepares_rename: bool,
}

impl Abilities {
    /// `declared` is the client's capabilities, as it sent them.
    pub(crate) fn new(declared: &Value) -> Self {
        let get = |path: &str| declared.pointer(&format!("/{}", path.replace('.', "/")));
        let has = |path| get(path).is_some_and(|value| !value.is_null() && value != false);
        let list = |path| {
            get(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str)
        };
        let lists = |path, wanted| list(path).any(|it| it == wanted);
        let has_in_diagnostics = |name: &str| {
            let places = ["publishDiagnostics", "diagnostic"];
            let mut values = places.iter().map(|place| &declared["textDocument"][place][name]);
            values.any(|value| !value.is_null() && value != false)
        };
        let rule_pages = match get("experimental.rulePages").and_then(Value::as_str) {
            Some(folder) => RulePages::at(folder),
            None if has_in_diagnostics("codeDescriptionSupport") => RulePages::in_cache(),
            None => None,
        };
        Self {
            unit: if lists("general.positionEncodings", "utf-8") {
                Unit::Byte
            } else {
                Unit::Utf16
            },
            watches_files: has("workspace.didChangeWatchedFiles.dynamicRegistration"),
            shows_progress: has("window.workDoneProgress"),
            pulls_diagnostics: has("textDocument.diagnostic"),
            // Clients that are built on lsp-types 0.94 leave out the `s`.
            refreshes_diagnostics: has("workspace.diagnostics.refreshSupport")
                || has("workspace.diagnostic.refreshSupport"),
            refreshes_inlay_hints: has("workspace.inlayHint.refreshSupport"),
            rule_pages,
            has_related_places: has_in_diagnostics("relatedInformation"),
            has_diagnostic_tags: has_in_diagnostics("tagSupport"),
            has_markdown_in_completion: lists(
                "textDocument.completion.completionItem.documentationFormat",
                "markdown",
            ),
            has_markdown_in_hover: lists("textDocument.hover.contentFormat", "markdown"),
            has_markdown_in_signature: lists(
                "textDocument.signatureHelp.signatureInformation.documentationFormat",
                "markdown",
            ),
            has_parameter_offsets: has(
                "textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport",
            ),
            has_nested_symbols: has(
                "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport",
            ),
            has_preferred_actions: has("textDocument.codeAction.isPreferredSupport"),
            renames_files: lists("workspace.workspaceEdit.resourceOperations", "rename"),
            commands: list("experimental.commands.commands").map(str::to_owned).collect(),
            has_action_literals: has("textDocument.codeAction.codeActionLiteralSupport"),
            prepares_rename: has("textDocument.rename.prepareSupport"),
        }
    }

    pub(crate) fn offer(&self) -> ServerCapabilities {
        let characters = |all: &str| Some(all.chars().map(String::from).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let diagnostics = DiagnosticOptions {
            inter_file_dependencies: true,
            workspace_diagnostics: true,
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, FIX_ALL]),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: SemanticTokensLegend {
                token_types: TOKEN_TYPES.map(SemanticTokenType::new).into(),
                token_modifiers: Vec::new(),
            },
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(match self.unit {
                Unit::Byte => PositionEncodingKind::UTF8,
                Unit::Utf16 => PositionEncodingKind::UTF16,
                Unit::Character => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            diagnostic_provider: self
                .pulls_diagnostics
                .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            completion_provider: Some(CompletionOptions {
                trigger_characters: characters(TRIGGER_CHARACTERS),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: characters("(, "),
                ..Default::default()
            }),
            hover_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            inline_value_provider: Some(OneOf::Left(true)),
            color_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            call_hierarchy_provider: Some(true.into()),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(tokens.into()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            code_action_provider: self.has_action_literals.then(|| actions.into()),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
                first_trigger_character: "\n".into(),
                more_trigger_character: None,
            }),
            ..Default::default()
        }
    }
}
