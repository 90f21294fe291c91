//! What Alephino adds to the debugger.

use kruffy_machine::{Answer, Reply, Request, alephino};
use kruffy_syntax::Dialect;
use serde::Serialize;

use crate::debugging::{ExceptionFilter, Extension, FilterCondition, Report, StopTiming};
use crate::hosts::alephino::Change;
use crate::world::World;

pub(crate) const DEBUGGING: Extension = Extension {
    name_characters: &[':', '$', '.', '_'],
    completion_triggers: &[':', '$'],
    filters: &[MESSAGE, RECORD],
    final_report: changed_records,
    ..Extension::empty(Dialect::Alephino)
};

const MESSAGE: ExceptionFilter = ExceptionFilter {
    id: "message",
    label: "Alephino messages",
    condition: None,
    timing: StopTiming::AtOnce,
    catch: catch_message,
};

const RECORD: ExceptionFilter = ExceptionFilter {
    id: "record",
    label: "Alephino record",
    condition: Some(FilterCondition {
        description: "The number of the record",
        is_valid: |condition| record_number(condition).is_some(),
    }),
    // A record is read before any procedure has begun on it.
    timing: StopTiming::AtNextStatement,
    catch: catch_record,
};

fn catch_message(request: &Request, _reply: &Reply, _condition: &str) -> Option<String> {
    let Request::Alephino(alephino::Request::Message { number, parts, .. }) = request else {
        return None;
    };
    Some(format!("MESSAGE {number} {}", parts.join(" ")))
}

fn catch_record(_request: &Request, reply: &Reply, condition: &str) -> Option<String> {
    let Answer::Alephino(alephino::Answer::Record { number, .. }) = &reply.answer else {
        return None;
    };
    (record_number(condition) == Some(*number)).then(|| format!("record {number}"))
}

fn record_number(condition: &str) -> Option<u64> {
    condition.trim().parse().ok()
}

/// The body of the event `kruffy/records`.
#[derive(Serialize)]
struct ChangedRecords<'a> {
    count: u64,
    complete: bool,
    records: Vec<ChangedRecord<'a>>,
}

#[derive(Serialize)]
struct ChangedRecord<'a> {
    number: u64,
    before: &'a str,
    after: &'a str,
}

impl<'a> From<&'a Change> for ChangedRecord<'a> {
    fn from(change: &'a Change) -> Self {
        Self { number: change.number, before: &change.before, after: &change.after }
    }
}

fn changed_records(world: &World) -> Option<Report> {
    let changes = world.record_changes().filter(|changes| changes.count > 0)?;
    let body = ChangedRecords {
        count: changes.count,
        complete: changes.is_complete,
        records: changes.records.iter().map(ChangedRecord::from).collect(),
    };
    Some(Report { event: "kruffy/records", body: serde_json::json!(body) })
}
