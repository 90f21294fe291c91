//! The requests that set breakpoints and exception filters.

use std::sync::Arc;

use dapts::{
    DataBreakpoint, DataBreakpointAccessType, DataBreakpointInfoResponse, ExceptionFilterOptions,
    FunctionBreakpoint, SetBreakpointsResponse, SetExceptionBreakpointsResponse, SourceBreakpoint,
};
use kruffy_machine::Script;

use super::Adapter;
use crate::breakpoints::filters::Filters;
use crate::breakpoints::{Breakpoint, Conditions, Group, Target, Watch, unverified, verified};
use crate::error::RequestError;
use crate::protocol::arguments::{
    BreakpointList, DataBreakpointInfo, Item, SetBreakpoints, SetExceptionBreakpoints,
};

/// A breakpoint that the adapter keeps. If it is not verified yet, it may be later.
struct Accepted {
    target: Target,
    conditions: Conditions,
    response: dapts::Breakpoint,
}

impl Adapter<'_> {
    pub(super) fn set_line_breakpoints(
        &mut self,
        arguments: SetBreakpoints,
    ) -> Result<SetBreakpointsResponse, RequestError> {
        let path = self.path_of(&arguments.source)?;
        let script = self.script_at(&path);
        let outcomes = accept_each(arguments.breakpoints, |it| self.line_breakpoint(&it, &script));
        Ok(self.replace_group(&Group::file(&path), outcomes))
    }

    pub(super) fn set_function_breakpoints(
        &mut self,
        list: BreakpointList<FunctionBreakpoint>,
    ) -> Result<SetBreakpointsResponse, RequestError> {
        let outcomes = accept_each(list.breakpoints, |it| self.function_breakpoint(&it));
        Ok(self.replace_group(&Group::Functions, outcomes))
    }

    pub(super) fn set_data_breakpoints(
        &mut self,
        list: BreakpointList<DataBreakpoint>,
    ) -> Result<SetBreakpointsResponse, RequestError> {
        let outcomes = accept_each(list.breakpoints, |it| data_breakpoint(&it));
        Ok(self.replace_group(&Group::Data, outcomes))
    }

    fn line_breakpoint(
        &self,
        wanted: &SourceBreakpoint,
        script: &Result<Arc<Script>, String>,
    ) -> Result<Accepted, String> {
        let conditions =
            Conditions::parse(wanted.condition.as_deref(), wanted.hit_condition.as_deref())?
                .with_log_message(wanted.log_message.as_deref());
        let target = Target::Place(self.positions.read(wanted.line, wanted.column));
        let response = match script {
            Ok(script) => self
                .verify_in(script, &target)
                .unwrap_or_else(|| unverified("no statement follows")),
            Err(reason) => unverified(reason),
        };
        Ok(Accepted { target, conditions, response })
    }

    fn function_breakpoint(&self, wanted: &FunctionBreakpoint) -> Result<Accepted, String> {
        let conditions =
            Conditions::parse(wanted.condition.as_deref(), wanted.hit_condition.as_deref())?;
        let target = Target::Entry(wanted.name.trim().trim_start_matches(':').to_owned());
        let found = self.loaded_scripts().iter().find_map(|script| self.verify_in(script, &target));
        let response =
            found.unwrap_or_else(|| unverified("no script that is loaded so far has it"));
        Ok(Accepted { target, conditions, response })
    }

    fn verify_in(&self, script: &Script, target: &Target) -> Option<dapts::Breakpoint> {
        let index = target.statement_in(script)?;
        Some(verified(Some(self.positions.locate_index(script, index))))
    }

    fn replace_group(
        &mut self,
        group: &Group,
        outcomes: Vec<Result<Accepted, String>>,
    ) -> SetBreakpointsResponse {
        let mut kept = Vec::new();
        let mut responses = Vec::new();
        for outcome in outcomes {
            let id = self.breakpoints.next_id();
            let response = match outcome {
                Ok(Accepted { target, conditions, response }) => {
                    let mut breakpoint = Breakpoint::new(id, target, conditions);
                    breakpoint.is_verified = response.verified;
                    kept.push(breakpoint);
                    response
                }
                Err(reason) => unverified(reason),
            };
            tracing::debug!(id, verified = response.verified, line = response.line, "breakpoint");
            responses.push(dapts::Breakpoint { id: Some(id), ..response });
        }
        self.breakpoints.set(group, kept);
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.refresh_breakpoints(&mut self.breakpoints);
        }
        SetBreakpointsResponse { breakpoints: responses }
    }

    pub(super) fn data_breakpoint_info(
        &mut self,
        arguments: DataBreakpointInfo,
    ) -> Result<DataBreakpointInfoResponse, RequestError> {
        match self.watch_for(&arguments) {
            Ok(watch) => Ok(DataBreakpointInfoResponse {
                data_id: Some(watch.id()),
                description: arguments.name,
                access_types: Some(vec![DataBreakpointAccessType::Write]),
                can_persist: None,
            }),
            // To the protocol, a variable that cannot be watched is no failure.
            Err(RequestError::Refused(description)) => {
                Ok(DataBreakpointInfoResponse { description, ..Default::default() })
            }
            Err(error) => Err(error),
        }
    }

    fn watch_for(&self, arguments: &DataBreakpointInfo) -> Result<Watch, RequestError> {
        let machine = &*self.debuggee.as_ref().ok_or(RequestError::NotRunning)?.machine;
        let watch = match arguments.variables_reference.positive() {
            Some(reference) => {
                let path = self.variables.path(reference, &arguments.name)?;
                Watch::new(machine, path.frame, &path.expression)?
            }
            None => Watch::new(machine, arguments.frame_id.index(), &arguments.name)?,
        };
        Ok(watch)
    }

    pub(super) fn set_filters(
        &mut self,
        arguments: SetExceptionBreakpoints,
    ) -> Result<SetExceptionBreakpointsResponse, RequestError> {
        let mut filters = Filters::NONE;
        let mut outcomes = accept_each(arguments.filters, |id| filters.enable(&id, ""));
        outcomes.extend(accept_each(arguments.filter_options, |it: ExceptionFilterOptions| {
            filters.enable(&it.filter_id, &it.condition.unwrap_or_default())
        }));
        self.breakpoints.set_filters(filters);
        if let Some(debuggee) = &self.debuggee {
            debuggee.console.state().triggers = self.breakpoints.filters().triggers();
        }
        let responses = outcomes.into_iter().map(|outcome| match outcome {
            Ok(()) => verified(None),
            Err(reason) => unverified(reason),
        });
        Ok(SetExceptionBreakpointsResponse { breakpoints: Some(responses.collect()) })
    }
}

fn data_breakpoint(wanted: &DataBreakpoint) -> Result<Accepted, String> {
    let watch =
        Watch::from_id(&wanted.data_id).ok_or("`dataBreakpointInfo` did not give this id")?;
    let conditions =
        Conditions::parse(wanted.condition.as_deref(), wanted.hit_condition.as_deref())?;
    Ok(Accepted { target: Target::Variable(watch), conditions, response: verified(None) })
}

/// One outcome for each item of a request's list, in order. An error says why it is refused.
fn accept_each<Wanted, T>(
    list: Option<Vec<Item<Wanted>>>,
    mut accept: impl FnMut(Wanted) -> Result<T, String>,
) -> Vec<Result<T, String>> {
    let outcomes = list.into_iter().flatten().map(|Item(item)| match item {
        Ok(wanted) => accept(wanted),
        Err(reason) => Err(format!("invalid breakpoint: {reason}")),
    });
    outcomes.collect()
}
