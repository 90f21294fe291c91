//! Exception filters, which stop the script at a kind of event wherever it happens.

use dapts::ExceptionBreakpointsFilter;
use kruffy_machine::{NoticeKind, Reply, Request};
use kruffy_world::Direction;
use kruffy_world::debugging::{EXTENSIONS, ExceptionFilter, FilterCondition, StopTiming};

use super::triggers::{TextTrigger, direction_name};
use crate::escapes::unescaped;

#[derive(Clone, Copy)]
pub(crate) enum Filter {
    Error,
    Timeout,
    /// A statement or command that failed in a way that the script may handle.
    Failure,
    /// One that a dialect declares.
    Dialect(&'static ExceptionFilter),
    /// A text on the line.
    Text(Direction),
}

/// Which filter stopped the script, and what it saw.
#[derive(Clone)]
pub(crate) struct Exception {
    pub(crate) filter: Filter,
    pub(crate) text: String,
}

impl Filter {
    /// In the order in which the editor lists them.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let general = [Self::Error, Self::Timeout, Self::Failure];
        let declared = EXTENSIONS.iter().flat_map(|extension| extension.filters).map(Self::Dialect);
        let on_line = [Self::Text(Direction::Received), Self::Text(Direction::Sent)];
        general.into_iter().chain(declared).chain(on_line)
    }

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Timeout => "timeout",
            Self::Failure => "failure",
            Self::Dialect(filter) => filter.id,
            Self::Text(direction) => direction_name(direction),
        }
    }

    fn label(self) -> String {
        match self {
            Self::Error => "Run-time errors".into(),
            Self::Timeout => "Waits that time out".into(),
            Self::Failure => {
                let kinds: Vec<&str> = EXTENSIONS.iter().filter_map(|it| it.failures).collect();
                format!("Failed {}", kinds.join(" and "))
            }
            Self::Dialect(filter) => filter.label.into(),
            Self::Text(direction) => format!("Text {}", direction_name(direction)),
        }
    }

    /// `None` if it needs no condition.
    fn condition(self) -> Option<FilterCondition> {
        match self {
            Self::Error | Self::Timeout | Self::Failure => None,
            Self::Dialect(filter) => filter.condition,
            Self::Text(_) => Some(FilterCondition {
                description: r"The text, with \r, \n and \xNN",
                is_valid: |text| !text.is_empty(),
            }),
        }
    }

    pub(crate) fn timing(self) -> StopTiming {
        match self {
            Self::Dialect(filter) => filter.timing,
            _ => StopTiming::AtOnce,
        }
    }

    pub(crate) fn describe(self) -> ExceptionBreakpointsFilter {
        let condition = self.condition();
        ExceptionBreakpointsFilter {
            filter: self.id().into(),
            label: self.label(),
            description: None,
            default: Some(matches!(self, Self::Error)),
            supports_condition: Some(condition.is_some()),
            condition_description: Some(condition.map_or("", |it| it.description).into()),
        }
    }

    /// Describes what has happened, if this filter stops for it.
    fn catch(self, request: &Request, reply: &Reply, condition: &str) -> Option<String> {
        match self {
            Self::Timeout => notice_text(request, NoticeKind::WaitTimedOut),
            Self::Failure => notice_text(request, NoticeKind::StatementFailed),
            Self::Dialect(filter) => (filter.catch)(request, reply, condition),
            // Errors and traffic do not come as requests.
            Self::Error | Self::Text(_) => None,
        }
    }
}

fn notice_text(request: &Request, kind: NoticeKind) -> Option<String> {
    match request {
        Request::Notice(notice) if notice.kind == kind => Some(notice.text.clone()),
        _ => None,
    }
}

/// The filters that are on.
pub(crate) struct Filters(Vec<Enabled>);

struct Enabled {
    filter: Filter,
    condition: String,
}

impl Default for Filters {
    fn default() -> Self {
        Self(vec![Enabled { filter: Filter::Error, condition: String::new() }])
    }
}

impl Filters {
    pub(crate) const NONE: Self = Self(Vec::new());

    /// An error tells the user why the filter stays off.
    pub(crate) fn enable(&mut self, id: &str, condition: &str) -> Result<(), String> {
        let Some(filter) = Filter::all().find(|filter| filter.id() == id) else {
            return Err(format!("there is no filter {id:?}"));
        };
        if let Some(needed) = filter.condition()
            && !(needed.is_valid)(condition)
        {
            return Err(format!("It needs a condition: {}", needed.description.to_lowercase()));
        }
        self.0.push(Enabled { filter, condition: condition.to_owned() });
        Ok(())
    }

    pub(crate) fn stops_at_errors(&self) -> bool {
        self.0.iter().any(|enabled| matches!(enabled.filter, Filter::Error))
    }

    pub(crate) fn catch(&self, request: &Request, reply: &Reply) -> Option<Exception> {
        self.0.iter().find_map(|Enabled { filter, condition }| {
            let text = filter.catch(request, reply, condition)?;
            Some(Exception { filter: *filter, text })
        })
    }

    pub(crate) fn triggers(&self) -> Vec<TextTrigger> {
        let triggers = self.0.iter().filter_map(|Enabled { filter, condition }| match filter {
            Filter::Text(direction) => Some(TextTrigger::new(*direction, unescaped(condition))),
            _ => None,
        });
        triggers.collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_dialect_takes_the_id_of_another_filter() {
        let mut ids = HashSet::new();
        for filter in Filter::all() {
            assert!(ids.insert(filter.id()), "{}", filter.id());
        }
    }
}
