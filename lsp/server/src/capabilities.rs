//! What the client has declared, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

/// In the order of `kruffy_analysis::editor::Highlight`.
pub(crate) const TOKEN_TYPES: [&str; 11] = [
    "keyword",
    "function",
    "label",
    "variable",
    "parameter",
    "property",
    "string",
    "regexp",
    "number",
    "operator",
    "comment",
];

#[derive(Default)]
pub(crate) struct Abilities {
    declared: Value,
    pub(crate) counts_bytes: bool,
}

impl Abilities {
    pub(crate) fn new(capabilities: &ClientCapabilities) -> Self {
        let abilities = Self { declared: json!(capabilities), counts_bytes: false };
        Self { counts_bytes: abilities.lists("/general/positionEncodings", "utf-8"), ..abilities }
    }

    /// Whether the capability at a JSON pointer is there and not false.
    pub(crate) fn has(&self, pointer: &str) -> bool {
        self.declared.pointer(pointer).is_some_and(|value| !value.is_null() && value != false)
    }

    pub(crate) fn lists(&self, pointer: &str, wanted: &str) -> bool {
        self.declared
            .pointer(pointer)
            .and_then(Value::as_array)
            .is_some_and(|list| list.iter().any(|it| it == wanted))
    }

    pub(crate) fn pulls_diagnostics(&self) -> bool {
        self.has("/textDocument/diagnostic")
    }

    pub(crate) fn offer(&self) -> serde_json::Result<ServerCapabilities> {
        serde_json::from_value(json!({
            "positionEncoding": if self.counts_bytes { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "diagnosticProvider": self.pulls_diagnostics().then(|| json!({ "interFileDependencies": true, "workspaceDiagnostics": false })),
            "completionProvider": { "triggerCharacters": ["&", "\\", "^", "$", ":", "'", "/"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ",", " "] },
            "renameProvider": if self.has("/textDocument/rename/prepareSupport") { json!({ "prepareProvider": true }) } else { true.into() },
            "codeActionProvider": self.has("/textDocument/codeAction/codeActionLiteralSupport")
                .then(|| json!({ "codeActionKinds": ["quickfix", "source.fixAll.kruffy"] })),
            "semanticTokensProvider": { "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
            "documentOnTypeFormattingProvider": { "firstTriggerCharacter": "\n" },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            "codeLensProvider": {}, "documentLinkProvider": {},
            "hoverProvider": true, "definitionProvider": true, "referencesProvider": true, "documentHighlightProvider": true,
            "documentSymbolProvider": true, "workspaceSymbolProvider": true, "callHierarchyProvider": true,
            "foldingRangeProvider": true, "selectionRangeProvider": true, "inlayHintProvider": true, "colorProvider": true,
            "documentFormattingProvider": true, "documentRangeFormattingProvider": true,
        }))
    }
}
