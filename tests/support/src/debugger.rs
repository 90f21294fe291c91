//! A client of `kruffy dap`.

use std::process::Command;

use serde_json::{Value, json};

use crate::{Folder, FramedChild};

pub struct Debugger {
    pub adapter: FramedChild,
    pub folder: Folder,
    /// All that have come so far.
    events: Vec<Value>,
    /// How many of them a wait has passed.
    awaited: usize,
}

impl Debugger {
    /// The first file is the program, and has the breakpoints.
    pub fn launch(files: &[(&str, &str)], settings: Value, breakpoints: Value) -> Self {
        Self::launch_with(files, settings, breakpoints, json!({ "filters": ["error"] }))
    }

    pub fn launch_with(
        files: &[(&str, &str)],
        mut settings: Value,
        breakpoints: Value,
        filters: Value,
    ) -> Self {
        let folder = Folder::with(files);
        settings["program"] = json!(folder.path().join(files[0].0));
        let mut it = Self::spawn(folder.command(&["dap"]), folder);
        it.ask("initialize", json!({}));
        it.ask("launch", settings);
        it.set_breakpoints(files[0].0, breakpoints);
        it.ask("setExceptionBreakpoints", filters);
        it.ask("configurationDone", json!({}));
        it
    }

    /// Starts an adapter, and sends it nothing yet.
    pub fn spawn(command: Command, folder: Folder) -> Self {
        Self { adapter: FramedChild::spawn(command), folder, events: Vec::new(), awaited: 0 }
    }

    pub fn set_breakpoints(&mut self, name: &str, breakpoints: Value) -> Value {
        let source = json!({ "path": self.folder.path().join(name) });
        let arguments = json!({ "source": source, "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// The body of the next event of this name.
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            if self.awaited == self.events.len() {
                self.events.push(self.adapter.receive());
            }
            self.awaited += 1;
            let event = &self.events[self.awaited - 1];
            if event["event"] == name {
                return event["body"].clone();
            }
            assert_ne!(event["event"], "terminated", "{}", self.output("stderr"));
        }
    }

    pub fn events(&self, name: &str) -> impl Iterator<Item = &Value> {
        self.events.iter().filter(move |it| it["event"] == name).map(|it| &it["body"])
    }

    /// All events so far, as the adapter wrote them.
    pub fn transcript(&self) -> String {
        self.events.iter().map(|event| format!("{event}\n")).collect()
    }

    pub fn output(&self, category: &str) -> String {
        // The protocol takes a missing category for `console`.
        let is_wanted = |it: &&Value| it["category"].as_str().unwrap_or("console") == category;
        let pieces = self.events("output").filter(is_wanted);
        pieces.map(|it| it["output"].as_str().unwrap()).collect()
    }

    pub fn wire(&self, direction: &str) -> String {
        let pieces = self.events("kruffy/wire").filter(|it| it["direction"] == direction);
        let bytes = pieces.flat_map(|it| it["bytes"].as_array().unwrap());
        bytes.map(|it| it.as_u64().unwrap() as u8 as char).collect()
    }

    /// The body of the response, or the message of its failure.
    pub fn try_ask(&mut self, command: &str, arguments: Value) -> Result<Value, String> {
        self.adapter.send(
            &json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments }),
        );
        loop {
            let mut message = self.adapter.receive();
            match message["success"].as_bool() {
                None => self.events.push(message),
                Some(true) => return Ok(message["body"].take()),
                Some(false) => return Err(message["message"].as_str().unwrap().into()),
            }
        }
    }

    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.try_ask(command, arguments).unwrap()
    }

    /// The reason, and each frame as `name:line`.
    pub fn stop(&mut self) -> String {
        let reason = self.event("stopped")["reason"].take();
        let frames = self.ask("stackTrace", json!({}))["stackFrames"].take();
        frames.as_array().unwrap().iter().fold(reason.as_str().unwrap().into(), |text, it| {
            format!("{text} {}:{}", it["name"].as_str().unwrap(), it["line"])
        })
    }

    /// Makes a request that leads to a stop, and describes that as [`Self::stop`] does.
    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({}));
        self.stop()
    }

    /// Types at the prompt of the console.
    pub fn try_enter(&mut self, text: &str) -> Result<String, String> {
        let body = self.try_ask("evaluate", json!({ "expression": text, "context": "repl" }))?;
        Ok(body["result"].as_str().unwrap().into())
    }

    pub fn enter(&mut self, text: &str) -> String {
        self.try_enter(text).unwrap()
    }

    /// A line `name = value` for each variable of the named scopes, children included.
    pub fn variables(&mut self, is_wanted: fn(&str) -> bool) -> String {
        let scopes = self.ask("scopes", json!({}))["scopes"].take();
        let wanted =
            scopes.as_array().unwrap().iter().filter(|it| is_wanted(it["name"].as_str().unwrap()));
        wanted.map(|scope| self.children(scope)).collect()
    }

    fn children(&mut self, parent: &Value) -> String {
        if parent["variablesReference"] == 0 {
            return String::new();
        }
        let list = self.ask("variables", parent.clone())["variables"].take();
        let lines = list.as_array().unwrap().iter().map(|it| {
            let [name, value] = ["name", "value"].map(|key| it[key].as_str().unwrap());
            format!("{name} = {value}\n{}", self.children(it))
        });
        lines.collect()
    }

    /// Runs to the end, and gives the exit status and all that was printed.
    pub fn finish(&mut self) -> (i64, String) {
        self.ask("continue", json!({}));
        self.end()
    }

    pub fn end(&mut self) -> (i64, String) {
        (self.event("exited")["exitCode"].as_i64().unwrap(), self.output("stdout"))
    }
}
