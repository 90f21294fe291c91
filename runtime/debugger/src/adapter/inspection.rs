//! The requests that look into a run, or set its values.

use dapts::{
    EvaluateArgumentsContext, EvaluateResponse, ExceptionBreakMode, ExceptionDetails,
    ExceptionInfoResponse, ScopesResponse, SetVariableResponse, StackFrame, StackTraceResponse,
    Thread, ThreadsResponse, VariablesResponse,
};
use kruffy_machine::{Assigned, Variable};
use kruffy_world::secrets::HIDDEN;

use super::Adapter;
use crate::error::RequestError;
use crate::escapes::unquoted;
use crate::positions::Place;
use crate::protocol::THREAD_ID;
use crate::protocol::arguments::{
    Evaluate, Scopes, SetExpression, SetVariable, StackTrace, Variables,
};
use crate::secrets::Filtered;
use crate::variables::VariablePath;

/// The most frames that are sent to an editor that sets no limit.
const MAX_FRAMES: usize = 1000;

impl Adapter<'_> {
    pub(super) fn threads() -> ThreadsResponse {
        ThreadsResponse { threads: vec![Thread { id: THREAD_ID, name: "script".into() }] }
    }

    pub(super) fn stack_trace(
        &mut self,
        arguments: StackTrace,
    ) -> Result<StackTraceResponse, RequestError> {
        let debuggee = self.debuggee.as_ref().ok_or(RequestError::NotRunning)?;
        let program = debuggee.machine.program();
        let frames = debuggee.machine.frames();
        let start = arguments.start_frame.get();
        let count = arguments.levels.positive().unwrap_or(MAX_FRAMES);

        let mut shown = Vec::new();
        for (index, frame) in frames.iter().enumerate().skip(start).take(count) {
            let place = self.positions.locate(program, frame.statement);
            shown.push(stack_frame(index, &frame.name, place));
        }
        // The top frame points at the error itself. A script that cannot start has no other.
        if start == 0
            && let Some(failure) = &debuggee.failure
        {
            let (script, offset) = failure.origin;
            let place = self.positions.locate_offset(&program.scripts()[script], offset);
            let name = frames.first().map_or("script", |frame| &frame.name);
            let top = stack_frame(0, name, Some(place));
            match shown.first_mut() {
                Some(first) => *first = top,
                None => shown.push(top),
            }
        }
        let total = frames.len().max(usize::from(debuggee.failure.is_some()));
        Ok(StackTraceResponse { stack_frames: shown, total_frames: Some(total as u64) })
    }

    pub(super) fn scopes(&mut self, arguments: Scopes) -> Result<ScopesResponse, RequestError> {
        let frame = arguments.frame_id.index();
        let scopes = self.debuggee()?.scopes(frame);
        let described = scopes.into_iter().map(|scope| self.variables.describe_scope(frame, scope));
        Ok(ScopesResponse { scopes: described.collect() })
    }

    pub(super) fn list_variables(
        &mut self,
        arguments: Variables,
    ) -> Result<VariablesResponse, RequestError> {
        Ok(VariablesResponse { variables: self.variables.variables(&arguments)? })
    }

    pub(super) fn evaluate(
        &mut self,
        arguments: Evaluate,
    ) -> Result<Filtered<EvaluateResponse>, RequestError> {
        let frame = arguments.frame_id.index();
        if arguments.context == Some(EvaluateArgumentsContext::Repl) {
            self.take_input(frame, &arguments.expression)
        } else {
            self.value_of(frame, &arguments.expression).map(Filtered::new)
        }
    }

    /// This has no effect on the run.
    pub(super) fn value_of(
        &mut self,
        frame: usize,
        expression: &str,
    ) -> Result<EvaluateResponse, RequestError> {
        let value = self.debuggee()?.machine.evaluate(frame, expression)?;
        let variable = self.variables.describe(frame, Variable::named(expression, value));
        Ok(EvaluateResponse {
            result: variable.value,
            variables_reference: variable.variables_reference,
            indexed_variables: variable.indexed_variables,
            ..EvaluateResponse::default()
        })
    }

    pub(super) fn set_variable(
        &mut self,
        arguments: SetVariable,
    ) -> Result<SetVariableResponse, RequestError> {
        let path = self.variables.path(arguments.variables_reference, &arguments.name)?;
        self.assign(&path, &arguments.value)
    }

    /// The protocol gives its response the same fields as that of `setVariable`.
    pub(super) fn set_expression(
        &mut self,
        arguments: SetExpression,
    ) -> Result<SetVariableResponse, RequestError> {
        let path = VariablePath {
            frame: arguments.frame_id.index(),
            expression: arguments.expression.trim().to_owned(),
        };
        self.assign(&path, &arguments.value)
    }

    fn assign(
        &mut self,
        path: &VariablePath,
        value: &str,
    ) -> Result<SetVariableResponse, RequestError> {
        let debuggee = self.debuggee.as_mut().ok_or(RequestError::NotRunning)?;
        if value.contains(HIDDEN) {
            return Err("a part of this value is hidden; type the whole new value".into());
        }
        // The user edits the value as it was shown, so text in quotes has the debugger's escapes.
        let text = unquoted(value.trim());
        let value = text.as_deref().map_or(Assigned::Expression(value), Assigned::Text);
        debuggee.edit(&mut self.breakpoints, |machine| {
            machine.assign(path.frame, &path.expression, value)
        })?;
        self.variables.refresh(&*debuggee.machine);
        let new = self.value_of(path.frame, &path.expression)?;
        Ok(SetVariableResponse {
            value: new.result,
            variables_reference: Some(new.variables_reference),
            indexed_variables: new.indexed_variables,
            ..SetVariableResponse::default()
        })
    }

    pub(super) fn exception_info(&self) -> Result<ExceptionInfoResponse, RequestError> {
        let exception =
            self.exception.as_ref().ok_or("the script has not stopped at an exception")?;
        let failure = self.debuggee.as_ref().and_then(|debuggee| debuggee.failure.as_ref());
        let details = failure.map(|failure| ExceptionDetails {
            message: Some(failure.message.clone()),
            stack_trace: Some(failure.to_string()),
            type_name: None,
            full_type_name: None,
            evaluate_name: None,
            inner_exception: None,
        });
        Ok(ExceptionInfoResponse {
            exception_id: exception.filter.id().into(),
            description: Some(exception.text.clone()),
            break_mode: ExceptionBreakMode::Always,
            details,
        })
    }
}

/// A frame with no place has line and column 0, as the protocol asks.
fn stack_frame(index: usize, name: &str, place: Option<Place>) -> StackFrame {
    StackFrame {
        id: index as u64 + 1,
        name: name.into(),
        line: place.as_ref().map_or(0, |place| place.line),
        column: place.as_ref().map_or(0, |place| place.column),
        source: place.map(|place| place.source),
        end_line: None,
        end_column: None,
        can_restart: None,
        instruction_pointer_reference: None,
        module_id: None,
        presentation_hint: None,
    }
}
