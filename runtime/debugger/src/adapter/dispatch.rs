//! Hands each request to the method that carries it out, and sends the response.

use std::ops::ControlFlow;
use std::time::Instant;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Adapter;
use super::stepping::Forward;
use crate::client;
use crate::debuggee::Reverse;
use crate::error::RequestError;
use crate::protocol::{Command, Empty, Request, arguments};

impl Adapter<'_> {
    /// Breaks when the editor disconnects.
    pub(super) fn handle(&mut self, request: &Request) -> ControlFlow<()> {
        let seq = request.seq.as_ref().and_then(|seq| seq.as_i64());
        let _span = tracing::debug_span!("request", seq, command = request.name).entered();
        let started = Instant::now();
        match request.command {
            Some(command) => self.dispatch(command, request),
            None => refuse(request, RequestError::UnknownCommand(request.name.clone())),
        }
        tracing::debug!(elapsed = ?started.elapsed(), "handled");
        if request.is_urgent() {
            // It has had its turn, and must not end a later search.
            _ = self.urgent.check();
        }
        match request.command {
            Some(Command::Disconnect) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    fn dispatch(&mut self, command: Command, request: &Request) {
        match command {
            Command::Initialize => self.answer(request, Self::initialize),
            Command::Launch => {
                self.answer(request, Self::launch);
                self.introduce_run();
            }
            Command::Restart => {
                self.answer(request, Self::restart);
                self.introduce_run();
            }
            Command::Attach => {
                refuse(request, "there is nothing to attach to; use `launch`".into())
            }
            Command::ConfigurationDone => self.answer(request, Self::finish_configuration),
            Command::Disconnect => self.answer(request, Self::disconnect),
            Command::Terminate => self.answer(request, Self::terminate),

            Command::Continue => respond(request, self.resume(Forward::Continue)),
            Command::Next => respond(request, self.resume(Forward::StepOver)),
            Command::StepIn => respond(request, self.resume(Forward::StepIn)),
            Command::StepOut => respond(request, self.resume(Forward::StepOut)),
            Command::Pause => respond(request, self.pause()),
            Command::StepBack => self.answer_and_go_back(request, Reverse::Step),
            Command::ReverseContinue => self.answer_and_go_back(request, Reverse::Continue),
            Command::Goto => self.answer(request, Self::jump),

            Command::SetBreakpoints => self.answer(request, Self::set_line_breakpoints),
            Command::SetFunctionBreakpoints => self.answer(request, Self::set_function_breakpoints),
            Command::SetDataBreakpoints => self.answer(request, Self::set_data_breakpoints),
            Command::SetExceptionBreakpoints => self.answer(request, Self::set_filters),
            Command::DataBreakpointInfo => self.answer(request, Self::data_breakpoint_info),
            Command::BreakpointLocations => self.answer(request, Self::breakpoint_locations),
            Command::GotoTargets => self.answer(request, Self::goto_targets),

            Command::Threads => respond(request, Ok(Self::threads())),
            Command::StackTrace => self.answer(request, Self::stack_trace),
            Command::Scopes => self.answer(request, Self::scopes),
            Command::Variables => self.answer(request, Self::list_variables),
            Command::SetVariable => self.answer(request, Self::set_variable),
            Command::SetExpression => self.answer(request, Self::set_expression),
            Command::ExceptionInfo => respond(request, self.exception_info()),
            Command::Evaluate => self.answer(request, Self::evaluate),
            Command::Completions => self.answer(request, Self::completions),

            Command::Answer => self.answer(request, Self::answer_question),
            Command::FarEnd => self.answer(request, Self::play_far_end),
            Command::Picture => respond(request, self.picture()),
            Command::TestCase => respond(request, self.test_case(0)),
        }
    }

    /// Reads the arguments as the type that `handler` takes, and responds with what it gives.
    fn answer<Arguments: DeserializeOwned, Body: Serialize>(
        &mut self,
        request: &Request,
        handler: fn(&mut Self, Arguments) -> Result<Body, RequestError>,
    ) {
        match arguments::read(&request.arguments) {
            Ok(arguments) => respond(request, handler(self, arguments)),
            Err(reason) => refuse(request, RequestError::InvalidArguments(reason)),
        }
    }

    /// The response comes first, so that the editor can pause a long search.
    fn answer_and_go_back(&mut self, request: &Request, kind: Reverse) {
        respond(request, self.debuggee().map(|_| Empty {}));
        self.go_back(kind);
    }
}

fn respond(request: &Request, outcome: Result<impl Serialize, RequestError>) {
    if let Err(error) = &outcome {
        tracing::debug!(error = error.kind(), "failed");
    }
    client::respond(request, outcome);
}

fn refuse(request: &Request, error: RequestError) {
    respond(request, Err::<Empty, _>(error));
}
