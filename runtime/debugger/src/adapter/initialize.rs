//! The first request, in which the editor and the adapter say what they can do.

use dapts::Capabilities;

use super::{Adapter, completions};
use crate::breakpoints::filters::Filter;
use crate::error::RequestError;
use crate::positions::PositionFormat;
use crate::protocol::arguments::Initialize;
use crate::protocol::events::Initialized;

impl Adapter<'_> {
    pub(super) fn initialize(&mut self, client: Initialize) -> Result<Capabilities, RequestError> {
        tracing::info!(client = client.client_id, "initializing");
        self.positions = PositionFormat::new(&client);
        self.events.push(Initialized {});
        Ok(capabilities())
    }
}

fn capabilities() -> Capabilities {
    Capabilities {
        supports_breakpoint_locations_request: Some(true),
        supports_completions_request: Some(true),
        supports_conditional_breakpoints: Some(true),
        supports_configuration_done_request: Some(true),
        supports_data_breakpoints: Some(true),
        supports_delayed_stack_trace_loading: Some(true),
        supports_evaluate_for_hovers: Some(true),
        supports_exception_filter_options: Some(true),
        supports_exception_info_request: Some(true),
        supports_function_breakpoints: Some(true),
        supports_goto_targets_request: Some(true),
        supports_hit_conditional_breakpoints: Some(true),
        supports_log_points: Some(true),
        supports_restart_request: Some(true),
        supports_set_expression: Some(true),
        supports_set_variable: Some(true),
        supports_step_back: Some(true),
        supports_terminate_request: Some(true),
        completion_trigger_characters: Some(completions::trigger_characters()),
        exception_breakpoint_filters: Some(Filter::all().map(Filter::describe).collect()),
        ..Capabilities::default()
    }
}
