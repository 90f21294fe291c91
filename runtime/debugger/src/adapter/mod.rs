//! The adapter's loop, and which part answers each request.

mod inspection;
mod prompt;
mod running;
mod stops;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use kruffy_world::{Interrupt, Loader};
use serde_json::{Value, json};

use crate::breakpoints::Breakpoints;
use crate::breakpoints::filters::{Exception, Filters};
use crate::client::{self, Answer, Origin};
use crate::debuggee::{Debuggee, Progress};
use crate::launch::Settings;
use crate::variables::Handles;

/// How often the line is served while the script is stopped.
const TENDING: Duration = Duration::from_millis(10);
const NOT_RUNNING: &str = "no script is running";

/// Serves standard input and output until the editor disconnects or goes.
pub fn serve(loader: &Loader) {
    let mut adapter = Adapter {
        loader,
        interrupt: Interrupt::default(),
        urgent: Interrupt::default(),
        settings: Settings::default(),
        debuggee: None,
        breakpoints: Breakpoints::default(),
        handles: Handles::default(),
        exception: None,
        is_configured: false,
        has_wire_view: false,
        origin: Origin::default(),
        events: Vec::new(),
    };
    let (sender, messages) = mpsc::channel();
    let (interrupt, urgent) = (adapter.interrupt.clone(), adapter.urgent.clone());
    kruffy_framing::read_stdin(move |message| {
        if message.as_ref().is_none_or(|it| it.as_ref().is_ok_and(is_urgent)) {
            urgent.raise();
        }
        sender.send(message).inspect(|()| interrupt.raise()).is_ok()
    });
    adapter.interrupt.raise_on_signals();
    while !adapter.interrupt.has_had_signal() {
        let (pace, started) = (adapter.debuggee.as_ref().and_then(|it| it.pace), Instant::now());
        let message = messages.recv_timeout(if pace.is_some() { Duration::ZERO } else { TENDING });
        match (message, &mut adapter.debuggee, pace) {
            (Ok(Some(Ok(request))), ..) => {
                let command = request["command"].as_str().unwrap_or_default();
                client::respond(&request, adapter.answer(command, &request["arguments"]));
                match command {
                    "disconnect" => return,
                    "launch" => adapter.introduce_run(),
                    "restart" => {
                        _ = adapter.urgent.check();
                        adapter.introduce_run();
                    }
                    "stepBack" | "reverseContinue" => adapter.go_back(command == "stepBack"),
                    _ if is_urgent(&request) => _ = adapter.urgent.check(),
                    _ => {}
                }
            }
            (Ok(Some(Err(message))), ..) => {
                client::output("console", &format!("a request was passed over: {message}\n"))
            }
            (Ok(None) | Err(RecvTimeoutError::Disconnected), ..) => return,
            (_, Some(debuggee), Some(pace)) => {
                match debuggee.advance(pace, &mut adapter.breakpoints) {
                    Progress::Running => {}
                    Progress::Stopped(stop) => adapter.stop(stop),
                    Progress::Ended(status) => adapter.end(Some(status)),
                }
            }
            (_, debuggee, _) => debuggee.iter_mut().for_each(|it| it.tend(started.elapsed())),
        }
        adapter.events.drain(..).for_each(|(name, body)| client::event(name, body));
    }
}

fn is_urgent(request: &Value) -> bool {
    matches!(request["command"].as_str(), Some("pause" | "restart" | "terminate" | "disconnect"))
}

struct Adapter<'a> {
    loader: &'a Loader,
    /// Raised by every request, and by those that even a search of the past must give way to.
    interrupt: Interrupt,
    urgent: Interrupt,
    settings: Settings,
    debuggee: Option<Debuggee>,
    breakpoints: Breakpoints,
    handles: Handles,
    /// What the script has stopped for, if it is an exception.
    exception: Option<Exception>,
    is_configured: bool,
    has_wire_view: bool,
    origin: Origin,
    /// To follow the response that is being made.
    events: Vec<(&'static str, Value)>,
}

fn capabilities() -> Value {
    json!({
        "supportsBreakpointLocationsRequest": true,
        "supportsCompletionsRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsConfigurationDoneRequest": true,
        "supportsDataBreakpoints": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionFilterOptions": true,
        "supportsExceptionInfoRequest": true,
        "supportsFunctionBreakpoints": true,
        "supportsGotoTargetsRequest": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsRestartRequest": true,
        "supportsSetExpression": true,
        "supportsSetVariable": true,
        "supportsStepBack": true,
        "supportsTerminateRequest": true,
        "completionTriggerCharacters": [".", "&", "$", ":", "_"],
        "exceptionBreakpointFilters": Filters::offered(),
    })
}

impl Adapter<'_> {
    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        let done = |outcome: Result<(), String>| outcome.map(|()| json!({}));
        match command {
            "initialize" => {
                self.origin = Origin::of(arguments);
                self.events.push(("initialized", json!({})));
                Ok(capabilities())
            }
            "launch" => done(self.launch(Some(arguments))),
            "attach" => Err("there is nothing to attach to; use `launch`".into()),
            "restart" => done(self.restart(arguments.get("arguments"))),
            "configurationDone" => done(self.finish_configuration()),
            "disconnect" => {
                self.release();
                Ok(json!({}))
            }
            "terminate" => {
                self.end(None);
                Ok(json!({}))
            }
            "continue" | "next" | "stepIn" | "stepOut" => self.resume(command),
            "pause" => done(self.pause()),
            "stepBack" | "reverseContinue" => done(self.debuggee().map(drop)),
            "goto" => done(self.jump(arguments)),

            "setBreakpoints" => self.set_line_breakpoints(arguments),
            "setFunctionBreakpoints" => Ok(self.set_function_breakpoints(arguments)),
            "setDataBreakpoints" => Ok(self.set_data_breakpoints(arguments)),
            "setExceptionBreakpoints" => Ok(self.set_filters(arguments)),
            "dataBreakpointInfo" => self.data_breakpoint_info(arguments),
            "breakpointLocations" => self.breakpoint_locations(arguments),
            "gotoTargets" => self.goto_targets(arguments),

            "threads" => Ok(json!({ "threads": [{ "id": 1, "name": "script" }] })),
            "stackTrace" => self.stack_trace(arguments),
            "scopes" => self.scopes(arguments),
            "variables" => Ok(json!({ "variables": self.handles.variables(arguments)? })),
            "setVariable" | "setExpression" => self.assign(arguments),
            "exceptionInfo" => self.exception_info(),
            "evaluate" if arguments["context"] == "repl" => self.take_input(arguments),
            "evaluate" => self.evaluate(arguments),
            "completions" => self.completions(arguments),

            "kruffy/answer" => done(self.type_answer(arguments["text"].as_str())),
            "kruffy/farEnd" => {
                done(self.play_far_end(arguments["text"].as_str().unwrap_or_default()))
            }
            "kruffy/picture" => self.picture(),
            "kruffy/testCase" => self.test_case(0),
            _ => Err(format!("unknown request `{command}`")),
        }
    }

    fn debuggee(&mut self) -> Result<&mut Debuggee, String> {
        Ok(self.debuggee.as_mut().ok_or(NOT_RUNNING)?)
    }
}
