//! What Alephino scripts ask of the world: records, and somewhere for their messages to go.

mod changes;
mod messages;
mod notes;
mod output;
mod stream;

use std::path::PathBuf;
use std::rc::Rc;

use kruffy_machine::alephino::{Answer, Request};
use kruffy_machine::{Notice, NoticeKind};
pub use kruffy_records::Charset;
use kruffy_records::Record;
use kruffy_syntax::visible;

use crate::hosts::Services;
use crate::interrupt::Halt;
use crate::options::Caller;
pub use crate::options::alephino::Options;
pub use changes::{Change, Changes};
use messages::Texts;
use stream::Stream;

#[derive(Default)]
pub(crate) struct RecordHost {
    options: Options,
    caller: Caller,
    is_json: bool,
    /// Of the script, beside which its messages are looked for first.
    folder: PathBuf,
    guard: output::Guard,
    /// Those of the script's arguments that are not checked yet.
    arguments: Vec<String>,
    stream: Option<Stream>,
    texts: Option<Texts>,
    current: Rc<Record>,
    read: u64,
    changed: u64,
    damaged: u64,
    with_messages: u64,
    last_with_message: u64,
    /// Kept only for an editor.
    pub(crate) changes: Option<Changes>,
}

fn remark(services: &mut Services, text: String) {
    services.console.notice(&Notice { kind: NoticeKind::Remark, text });
}

impl RecordHost {
    pub(crate) fn new(launch: &crate::options::Launch) -> Self {
        let folder = launch.script.path.parent().map(Into::into).unwrap_or_default();
        Self {
            options: launch.options.alephino.clone(),
            caller: launch.options.caller,
            is_json: launch.options.start.json,
            folder,
            guard: output::Guard::new(launch),
            arguments: launch.options.start.args.clone(),
            changes: (launch.options.caller == Caller::Editor).then(Changes::default),
            ..Self::default()
        }
    }

    pub(crate) fn answer(
        &mut self,
        request: &Request,
        services: &mut Services,
    ) -> Result<kruffy_machine::Answer, Halt> {
        match request {
            Request::NextRecord(changed) => {
                self.next_record(changed.as_deref(), services).map(kruffy_machine::Answer::Alephino)
            }
            Request::Message { field, number, parts } => {
                let line = self.message(field.as_deref(), number, parts, services);
                services.print(line.as_bytes()).map(|()| kruffy_machine::Answer::Done)
            }
        }
    }

    /// What is lost if the run stops here, besides what it would have printed.
    pub(crate) fn unfinished(&self) -> Option<String> {
        let is_writing = self.stream.as_ref().is_some_and(Stream::is_writing);
        match &self.options.out {
            Some(out) if is_writing => Some(format!("{} is not written", out.display())),
            _ if self.options.fail_on_message || self.options.fail_on_damaged => {
                Some("not all records are checked".into())
            }
            _ => None,
        }
    }

    fn next_record(
        &mut self,
        changed: Option<&Record>,
        services: &mut Services,
    ) -> Result<Answer, Halt> {
        services.interrupt.check()?;
        self.changed += u64::from(changed.is_some());
        if let Some(new) = changed {
            if let Some(changes) = &mut self.changes {
                changes.add(self.read, &self.current, new);
            }
            if self.options.diff {
                let diff = Change::new(self.read, &self.current, new).unified_diff();
                services.print(diff.as_bytes())?;
            }
        }
        match self.advance(changed, services) {
            Ok(answer) => Ok(answer),
            // The debugger stops there, so that the record can be looked at.
            Err(message) if self.caller == Caller::Editor => Err(Halt::Fatal(message)),
            Err(message) => {
                self.stream = None;
                let text = format!("error: {message}");
                services.console.notice(&Notice { kind: NoticeKind::Report, text });
                Ok(Answer::End(1))
            }
        }
    }

    /// Writes the current record and reads the next sound one. An error is no statement's.
    fn advance(
        &mut self,
        mut changed: Option<&Record>,
        services: &mut Services,
    ) -> Result<Answer, String> {
        stream::refuse_records_among(&std::mem::take(&mut self.arguments), &services.files)?;
        if let (None, Some(records)) = (&self.stream, &self.options.records) {
            let out = self.options.out.as_deref().filter(|_| !self.options.diff);
            let stream =
                Stream::open(records, self.options.encoding, out, &services.files, &self.guard);
            self.stream = Some(stream?);
        }
        loop {
            if let Some(stream) = &mut self.stream {
                let written = stream.write(changed.take(), self.read);
                self.give_notes(services);
                written?;
            }
            let next = match &mut self.stream {
                Some(stream) => stream.read(self.read)?,
                None => (self.read == 0).then(|| Ok(Record::default())),
            };
            let Some(next) = next else { return Ok(self.end(services)) };
            self.read += 1;
            self.give_notes(services);
            match next {
                Ok(record) => {
                    self.current = Rc::new(record);
                    return Ok(Answer::Record {
                        number: self.read,
                        record: Rc::clone(&self.current),
                    });
                }
                Err(reason) => {
                    self.damaged += 1;
                    let offset = self.stream.as_ref().map_or(0, |it| it.offset);
                    remark(
                        services,
                        format!(
                            "record {}, at byte {offset}, is damaged and is kept as it was: {reason}",
                            self.read
                        ),
                    );
                }
            }
        }
    }

    fn give_notes(&mut self, services: &mut Services) {
        while let Some(note) = self.stream.as_mut().and_then(Stream::take_note) {
            remark(services, notes::text(&note, self.read, self.caller));
        }
    }

    fn end(&mut self, services: &mut Services) -> Answer {
        if let Some(changes) = &mut self.changes {
            changes.is_complete = true;
        }
        let Self { read, changed, with_messages, damaged, .. } = self;
        if self.stream.is_some() {
            remark(
                services,
                format!(
                    "records: {read} read, {changed} changed, {with_messages} with messages, {damaged} damaged"
                ),
            );
        }
        let fails = (self.options.fail_on_message && *with_messages > 0)
            || (self.options.fail_on_damaged && *damaged > 0);
        Answer::End(fails.into())
    }

    fn message(
        &mut self,
        field: Option<&str>,
        number: &str,
        parts: &[String],
        services: &Services,
    ) -> String {
        self.with_messages +=
            u64::from(std::mem::replace(&mut self.last_with_message, self.read) != self.read);
        let language = self.options.language.as_deref().unwrap_or("eng");
        let texts =
            self.texts.get_or_insert_with(|| Texts::load(language, &self.folder, &services.files));
        let text = texts.filled(number, parts);
        if self.is_json {
            let mut line = serde_json::json!({ "record": self.read, "field": field, "number": number, "parts": parts });
            text.inspect(|text| line["text"] = text.as_str().into());
            return format!("{line}\n");
        }
        let field = field.map(|tag| format!(", field {tag}")).unwrap_or_default();
        let text = text.unwrap_or_else(|| parts.join(" "));
        format!(
            "{}\n",
            visible::text(format!("record {}{field}: {number} {text}", self.read).trim_end())
        )
    }
}
