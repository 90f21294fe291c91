//! The adapter's loop, and the requests that set a run up and move it.

mod inspection;

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use kruffy_machine::{Start, StatementId};
use kruffy_world::{Direction, Interrupt, Loader};
use serde_json::{Value, json};

use crate::breakpoints::{Breakpoint, Breakpoints, Kind};
use crate::client::{self, Answer};
use crate::debuggee::{Debuggee, Pace, Progress};
use crate::launch::Settings;
use crate::variables::Handles;

/// How often the line is served while the script is stopped.
const TENDING: Duration = Duration::from_millis(10);

/// Serves standard input and output until the editor disconnects or goes.
pub fn serve(loader: &Loader) {
    let mut adapter = Adapter {
        loader,
        interrupt: Interrupt::default(),
        settings: Settings::default(),
        debuggee: None,
        breakpoints: Breakpoints::default(),
        handles: Handles::default(),
        is_configured: false,
        origin: (1, 1),
        events: Vec::new(),
    };
    adapter.breakpoints.filters.insert("error".into(), String::new());
    let ((sender, messages), interrupt) = (mpsc::channel(), adapter.interrupt.clone());
    kruffy_framing::read_stdin(move |message| {
        sender.send(message).inspect(|()| interrupt.raise()).is_ok()
    });
    loop {
        let (pace, started) = (adapter.debuggee.as_ref().and_then(|it| it.pace), Instant::now());
        match (
            messages.recv_timeout(if pace.is_some() { Duration::ZERO } else { TENDING }),
            &mut adapter.debuggee,
            pace,
        ) {
            (Ok(Some(Ok(request))), ..) => {
                let answer = adapter
                    .answer(request["command"].as_str().unwrap_or_default(), &request["arguments"]);
                client::respond(&request, answer);
                if request["command"] == "disconnect" {
                    return;
                }
            }
            (Ok(Some(Err(message))), ..) => {
                client::output("console", &format!("a request was passed over: {message}\n"))
            }
            (Ok(None) | Err(RecvTimeoutError::Disconnected), ..) => return,
            (_, Some(debuggee), Some(pace)) => {
                match debuggee.advance(pace, &mut adapter.breakpoints) {
                    Progress::Running => {}
                    Progress::Stopped(reason, text) => adapter.stop(reason, text),
                    Progress::Ended(status) => adapter.end(Some(status)),
                }
            }
            (_, debuggee, _) => debuggee.iter_mut().for_each(|it| it.tend(started.elapsed())),
        }
        adapter.events.drain(..).for_each(|(name, body)| client::event(name, body));
    }
}

struct Adapter<'a> {
    loader: &'a Loader,
    interrupt: Interrupt,
    settings: Settings,
    debuggee: Option<Debuggee>,
    breakpoints: Breakpoints,
    handles: Handles,
    is_configured: bool,
    /// What the editor counts lines and columns from.
    origin: (u32, u32),
    /// To follow the response that is being made.
    events: Vec<(&'static str, Value)>,
}

fn capabilities() -> Value {
    let filter = |filter: &str, label: &str, has_text: bool| json!({ "filter": filter, "label": label, "default": filter == "error", "supportsCondition": has_text });
    json!({
        "supportsConfigurationDoneRequest": true, "supportsTerminateRequest": true, "supportsRestartRequest": true,
        "supportsConditionalBreakpoints": true, "supportsHitConditionalBreakpoints": true, "supportsLogPoints": true,
        "supportsFunctionBreakpoints": true, "supportsDataBreakpoints": true, "supportsExceptionFilterOptions": true,
        "supportsStepBack": true, "supportsGotoTargetsRequest": true, "supportsSetVariable": true, "supportsEvaluateForHovers": true,
        "exceptionBreakpointFilters": [
            filter("error", "Run-time errors", false), filter("timeout", "Waits that time out", false),
            filter("failure", "Failed statements and commands", false),
            filter("message", "Alephino messages", false), filter("received", "Text received", true), filter("sent", "Text sent", true),
        ],
    })
}

impl Adapter<'_> {
    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        match command {
            "initialize" => {
                let first = |key: &str| u32::from(arguments[key] != false);
                self.origin = (first("linesStartAt1"), first("columnsStartAt1"));
                self.events.push(("initialized", json!({})));
                return Ok(capabilities());
            }
            "launch" => {
                self.settings = serde_json::from_value(arguments.clone())
                    .map_err(|error| format!("bad launch settings: {error}"))?;
                self.launch()?;
            }
            "restart" => self.launch()?,
            "configurationDone" if !self.is_configured => {
                self.is_configured = true;
                self.begin();
            }
            "terminate" => self.end(None),
            "disconnect" => self.debuggee = None,
            "setBreakpoints" => return self.set_line_breakpoints(arguments),
            "setFunctionBreakpoints" | "setDataBreakpoints" => {
                let list = Breakpoint::list(arguments)?;
                let verified = vec![json!({ "verified": true }); list.len()];
                self.set_breakpoints(
                    Path::new(""),
                    if command == "setDataBreakpoints" { Kind::Data } else { Kind::Function },
                    list,
                );
                return Ok(json!({ "breakpoints": verified }));
            }
            "setExceptionBreakpoints" => self.set_filters(arguments),
            "continue" | "next" | "stepIn" | "stepOut" => {
                let debuggee = self.debuggee()?;
                debuggee.resume(match (command, debuggee.machine.depth()) {
                    ("next", depth) => Pace::Step(depth),
                    ("stepIn", _) => Pace::Step(usize::MAX),
                    ("stepOut", depth @ 2..) => Pace::Step(depth - 1),
                    _ => Pace::Continue,
                });
            }
            "pause" => self.debuggee().map(drop).map(|()| self.stop("pause", None))?,
            "stepBack" | "reverseContinue" => self.go_back(command == "stepBack")?,
            "goto" => {
                let (debuggee, target) = (self.debuggee()?, arguments["targetId"].as_u64());
                let target = target
                    .filter(|&id| id < debuggee.machine.program().next_id().0.into())
                    .ok_or("there is no such target")?;
                debuggee.jump(StatementId(target as u32))?;
                self.stop("goto", None);
            }
            _ => return self.inspect(command, arguments),
        }
        Ok(json!({}))
    }

    fn debuggee(&mut self) -> Result<&mut Debuggee, String> {
        self.debuggee.as_mut().ok_or_else(|| "no script is running".into())
    }

    fn launch(&mut self) -> Result<(), String> {
        self.breakpoints.reset();
        // The port must be free before it is opened again.
        self.debuggee = None;
        self.debuggee = Some(Debuggee::start(self.settings.launch(self.loader)?, &self.interrupt)?);
        self.begin();
        Ok(())
    }

    fn begin(&mut self) {
        if self.settings.no_debug {
            self.breakpoints = Breakpoints::default();
        }
        self.arm_tripwires();
        if let Some(debuggee) = self.debuggee.as_mut().filter(|_| self.is_configured) {
            debuggee.resume(if self.settings.stop_on_entry && !self.settings.no_debug {
                Pace::Entry
            } else {
                Pace::Continue
            });
        }
    }

    fn stop(&mut self, reason: &str, text: Option<String>) {
        self.debuggee.iter_mut().for_each(Debuggee::stop);
        self.handles = Handles::default();
        self.events.push(("stopped", json!({ "reason": reason, "text": text, "description": text, "threadId": 1, "allThreadsStopped": true })));
    }

    fn end(&mut self, status: Option<i32>) {
        self.debuggee = None;
        self.events.extend(status.map(|status| ("exited", json!({ "exitCode": status }))));
        self.events.push(("terminated", json!({})));
    }

    fn go_back(&mut self, is_step: bool) -> Result<(), String> {
        let (debuggee, breakpoints) =
            (self.debuggee.as_mut().ok_or("no script is running")?, &mut self.breakpoints);
        let depth = debuggee.machine.depth();
        let was_found = debuggee.go_back(|machine| {
            if is_step { machine.depth() <= depth } else { breakpoints.stands_at(machine) }
        });
        debuggee.rebind(breakpoints);
        if !was_found {
            client::output("console", "History ends here.\n");
        }
        self.stop(if was_found && !is_step { "breakpoint" } else { "step" }, None);
        Ok(())
    }

    fn set_breakpoints(&mut self, path: &Path, kind: Kind, list: Vec<Breakpoint>) {
        self.breakpoints.set(path, kind, if self.settings.no_debug { Vec::new() } else { list });
        self.debuggee.iter_mut().for_each(|debuggee| debuggee.rebind(&mut self.breakpoints));
    }

    /// The script may not be loaded yet, so it is lowered here to find its statements.
    fn set_line_breakpoints(&mut self, arguments: &Value) -> Answer {
        let path = Path::new(arguments["source"]["path"].as_str().ok_or("the source has no path")?);
        let mut list = Breakpoint::list(arguments)?;
        let running =
            self.debuggee.as_ref().map(|it| it.machine.program().scripts()).unwrap_or_default();
        let script =
            running.iter().find(|script| script.file.path == path).cloned().or_else(|| {
                let launch = (self.loader)(path, None).ok()?;
                kruffy_machine::load(launch.dialect, Arc::new(launch.script), &Start::default())
                    .program()
                    .scripts()
                    .first()
                    .cloned()
            });
        let placed = list.iter_mut().map(|breakpoint| {
            breakpoint.line = breakpoint.line.saturating_add(1 - self.origin.0);
            breakpoint.column = breakpoint.column.saturating_add(1 - self.origin.1);
            match script.as_ref().and_then(|script| {
                Some((script, script.statements[breakpoint.statement_in(script)?]))
            }) {
                Some((script, statement)) => {
                    self.place(script, statement, json!({ "verified": true }))
                }
                None => json!({ "verified": false, "message": "no statement follows" }),
            }
        });
        let placed: Vec<_> = placed.collect();
        self.set_breakpoints(path, Kind::Line, list);
        Ok(json!({ "breakpoints": placed }))
    }

    fn set_filters(&mut self, arguments: &Value) {
        let list = |key: &str| arguments[key].as_array().into_iter().flatten();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let options =
            list("filterOptions").map(|it| (text(&it["filterId"]), text(&it["condition"])));
        self.breakpoints.filters =
            list("filters").map(|it| (text(it), String::new())).chain(options).collect();
        self.arm_tripwires();
    }

    fn arm_tripwires(&mut self) {
        let wanted = [("sent", Direction::Sent), ("received", Direction::Received)].into_iter();
        let tripwires = wanted.filter_map(|(name, direction)| {
            Some((
                direction,
                inspection::unescaped(self.breakpoints.filters.get(name)?),
                Vec::new(),
            ))
        });
        self.debuggee.as_ref().inspect(|it| it.console.desk().tripwires = tripwires.collect());
    }
}
