//! Exception filters: stops at what happens, wherever it happens.

use kruffy_machine::{Answer, NoticeKind, Reply, Request, alephino};
use kruffy_syntax::visible;
use kruffy_world::{Direction, Traffic};
use serde_json::{Value, json};

use crate::escapes::unescaped;

/// The id, the label, and what its condition is if it needs one.
const FILTERS: [(&str, &str, Option<&str>); 7] = [
    ("error", "Run-time errors", None),
    ("timeout", "Waits that time out", None),
    ("failure", "Failed WART statements and GrADS commands", None),
    ("message", "Alephino messages", None),
    ("record", "Alephino record", Some("The number of the record")),
    ("received", "Text received", Some(r"The text, with \r, \n and \xNN")),
    ("sent", "Text sent", Some(r"The text, with \r, \n and \xNN")),
];

/// Which filter stopped the script, and what it saw.
#[derive(Clone)]
pub(crate) struct Exception {
    pub(crate) filter: &'static str,
    pub(crate) text: String,
}

/// Those that are on, each with its condition.
pub(crate) struct Filters(Vec<(&'static str, String)>);

impl Default for Filters {
    fn default() -> Self {
        Self(vec![("error", String::new())])
    }
}

impl Filters {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn offered() -> Value {
        let describe = |(filter, label, condition): (&str, &str, Option<&str>)| {
            json!({
                "filter": filter,
                "label": label,
                "default": filter == "error",
                "supportsCondition": condition.is_some(),
                "conditionDescription": condition.unwrap_or_default(),
            })
        };
        FILTERS.into_iter().map(describe).collect()
    }

    /// Takes the filters of a request, and says for each whether it can stop anything.
    pub(crate) fn set(&mut self, arguments: &Value) -> Vec<Value> {
        let list = |key: &str| arguments[key].as_array().into_iter().flatten();
        let plain = list("filters").map(|id| (id, ""));
        let options = list("filterOptions")
            .map(|it| (&it["filterId"], it["condition"].as_str().unwrap_or_default()));
        self.0.clear();
        let outcomes = plain.chain(options).map(|(id, condition)| {
            let problem = match FILTERS.iter().find(|it| *id == it.0) {
                None => format!("there is no filter {id}"),
                Some((id, _, Some(needed)))
                    if condition.is_empty()
                        || (*id == "record" && condition.trim().parse::<u64>().is_err()) =>
                {
                    format!("It needs a condition: {}", needed.to_lowercase())
                }
                Some((id, ..)) => {
                    self.0.push((id, condition.to_owned()));
                    return json!({ "verified": true });
                }
            };
            json!({ "verified": false, "message": problem })
        });
        outcomes.collect()
    }

    pub(crate) fn has(&self, filter: &str) -> bool {
        self.0.iter().any(|it| it.0 == filter)
    }

    pub(crate) fn catch(&self, request: &Request, reply: &Reply) -> Option<Exception> {
        let on = |filter, text: &dyn Fn() -> String| {
            self.has(filter).then(|| Exception { filter, text: text() })
        };
        match (request, &reply.answer) {
            (Request::Notice(notice), _) => match notice.kind {
                NoticeKind::WaitTimedOut => on("timeout", &|| notice.text.clone()),
                NoticeKind::StatementFailed => on("failure", &|| notice.text.clone()),
                NoticeKind::Remark => None,
            },
            (Request::Alephino(alephino::Request::Message { number, parts, .. }), _) => {
                on("message", &|| format!("MESSAGE {number} {}", parts.join(" ")))
            }
            (_, Answer::Alephino(alephino::Answer::Record { number, .. }))
                if self
                    .0
                    .iter()
                    .any(|it| it.0 == "record" && it.1.trim().parse() == Ok(*number)) =>
            {
                on("record", &|| format!("record {number}"))
            }
            _ => None,
        }
    }

    pub(crate) fn tripwires(&self) -> Vec<Tripwire> {
        let on_line = self.0.iter().filter(|it| matches!(it.0, "sent" | "received"));
        on_line
            .map(|(filter, text)| Tripwire { filter, wanted: unescaped(text), seen: Vec::new() })
            .collect()
    }
}

pub(crate) struct Tripwire {
    filter: &'static str,
    /// Never empty.
    wanted: Vec<u8>,
    /// The end of what has crossed the line in its direction.
    seen: Vec<u8>,
}

impl Tripwire {
    pub(crate) fn catch(&mut self, traffic: Traffic<'_>) -> Option<Exception> {
        let Self { filter, wanted, seen } = self;
        if *filter != name_of(traffic.direction) {
            return None;
        }
        seen.extend_from_slice(traffic.bytes);
        let has_come = seen.windows(wanted.len()).any(|it| it == wanted);
        seen.drain(..seen.len().saturating_sub(wanted.len() - 1));
        has_come
            .then(|| Exception { filter, text: format!("{filter} \"{}\"", visible::bytes(wanted)) })
    }
}

pub(crate) fn name_of(direction: Direction) -> &'static str {
    if direction == Direction::Sent { "sent" } else { "received" }
}
