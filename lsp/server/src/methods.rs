//! Each method of the protocol, handed to the state or to a feature.

use std::path::PathBuf;
use std::sync::Arc;

use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::backend::Backend;
use crate::capabilities::Abilities;
use crate::features::{assistance, editing, lenses, navigation, structure};
use crate::state::path_of;

fn refused<T>(answer: Option<std::result::Result<T, String>>) -> Result<Option<T>> {
    const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);
    answer.transpose().map_err(|message| Error {
        code: REQUEST_FAILED,
        message: message.into(),
        data: None,
    })
}

/// The workspace folders or, if there are none, the root that older clients give.
fn folders_of(params: &InitializeParams) -> Vec<PathBuf> {
    let folders = params.workspace_folders.as_deref().unwrap_or_default();
    if !folders.is_empty() {
        return folders.iter().map(|folder| path_of(&folder.uri)).collect();
    }
    #[expect(deprecated, reason = "some clients give nothing else")]
    let root_path = params.root_path.as_ref().map(PathBuf::from).filter(|it| it.is_absolute());
    Vec::from_iter(params.root_uri.as_ref().map(path_of).or(root_path))
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.state();
        state.folders = folders_of(&params);
        state.abilities =
            Arc::new(Abilities::new(&params.capabilities.experimental.unwrap_or_default()));
        state.configure(&params.initialization_options.unwrap_or_default());
        tracing::debug!(
            version = env!("CARGO_PKG_VERSION"),
            client = ?params.client_info,
            folders = ?state.folders,
            abilities = ?state.abilities,
            "initialized"
        );
        let server_info = Some(ServerInfo {
            name: "kruffy".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities: state.abilities.offer(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.start_background_tasks();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.state().open(params.text_document);
        self.schedule_diagnostics();
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.state().change(&path_of(&uri), version, params.content_changes);
        self.schedule_diagnostics();
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.apply_disk_changes([path_of(&params.text_document.uri)].into());
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let path = path_of(&params.text_document.uri);
        self.state().close(&path);
        // The findings of an indexed script stay, until those of the file on disk replace them.
        if !self.abilities().pulls_diagnostics && !self.state().indexed.contains(&path) {
            self.state().closed.remove(&path);
            self.send_diagnostics(params.text_document.uri, Vec::new(), None);
        }
        self.invalidate_diagnostics();
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.apply_file_events(&params.changes);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let WorkspaceFoldersChangeEvent { added, removed } = params.event;
        self.state().folders.retain(|folder| removed.iter().all(|it| path_of(&it.uri) != *folder));
        self.state().folders.extend(added.iter().map(|it| path_of(&it.uri)));
        self.index_with_progress();
        self.invalidate_diagnostics();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.state().configure(&params.settings["kruffy"]);
        self.state().refresh_all();
        self.invalidate_diagnostics();
        if self.abilities().refreshes_inlay_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        Ok(self.pull_document(params.text_document.uri, params.previous_result_id).await?.into())
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        Ok(self.pull_workspace(params.previous_result_ids).await.into())
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let trigger = params.context.and_then(|it| it.trigger_character?.chars().next());
        self.at(params.text_document_position, move |view, offset| {
            assistance::completion(view, offset, trigger)
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, assistance::hover).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, assistance::signature).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        if !self.state().shows_inlay_hints {
            return Ok(Some(Vec::new()));
        }
        self.of(params.text_document.uri, move |view| assistance::inlay_hints(view, params.range))
            .await
    }

    async fn inline_value(&self, params: InlineValueParams) -> Result<Option<Vec<InlineValue>>> {
        let stop = params.context.stopped_location.end;
        self.of(params.text_document.uri, move |view| {
            assistance::inline_values(view, params.range, stop)
        })
        .await
    }

    async fn document_color(&self, params: DocumentColorParams) -> Result<Vec<ColorInformation>> {
        Ok(self.of(params.text_document.uri, assistance::colours).await?.unwrap_or_default())
    }

    async fn color_presentation(
        &self,
        params: ColorPresentationParams,
    ) -> Result<Vec<ColorPresentation>> {
        Ok(Vec::from_iter(
            self.of(params.text_document.uri, move |view| {
                assistance::colour_text(view, params.color)
            })
            .await?,
        ))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definition = params.context.include_declaration;
        self.wait_for_index_about(&params.text_document_position.text_document.uri).await?;
        self.at(params.text_document_position, move |view, at| {
            Some(navigation::references(view, at, with_definition))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.of(params.text_document.uri, navigation::links).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, navigation::callable).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.wait_for_index_about(&params.item.uri).await?;
        self.of(params.item.uri, move |view| {
            navigation::incoming(view, params.item.selection_range)
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.of(params.item.uri, move |view| {
            navigation::outgoing(view, params.item.selection_range)
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.of(params.text_document.uri, structure::document_symbols).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.wait_for_index().await;
        self.compute(move |snapshot| Some(structure::workspace_symbols(snapshot, &params.query)))
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.of(params.text_document.uri, structure::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.of(params.text_document.uri, move |view| {
            structure::selections(view, &params.positions)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.of(params.text_document.uri, structure::semantic_tokens).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.wait_for_index().await;
        self.of(params.text_document.uri, lenses::all).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let range = self.at(params, |view, at| {
            Some(view.analysis.prepare_rename(view.file, at).map(|it| view.range(it)))
        });
        Ok(refused(range.await?)?.map(PrepareRenameResponse::Range))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.wait_for_index_about(&params.text_document_position.text_document.uri).await?;
        let edit = self.at(params.text_document_position, move |view, at| {
            Some(editing::rename(view, at, &params.new_name))
        });
        refused(edit.await?)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.of(params.text_document.uri, move |view| {
            editing::actions(view, params.range, params.context.only)
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.of(params.text_document.uri, |view| editing::format(view, None)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.of(params.text_document.uri, move |view| editing::format(view, Some(params.range)))
            .await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.at(params.text_document_position, editing::format_after_enter).await
    }
}
