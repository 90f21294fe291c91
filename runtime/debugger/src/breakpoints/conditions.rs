//! A breakpoint's condition, hit count and log message.

use kruffy_machine::Machine;

use crate::values;

#[derive(PartialEq, Eq)]
pub(crate) struct Conditions {
    expression: Option<String>,
    pub(super) hit_count: Option<HitCount>,
    pub(super) log_message: Option<LogMessage>,
}

impl Conditions {
    /// A blank text counts as none.
    pub(crate) fn parse(expression: Option<&str>, hit_count: Option<&str>) -> Result<Self, String> {
        Ok(Self {
            expression: unless_blank(expression).map(str::to_owned),
            hit_count: unless_blank(hit_count).map(HitCount::parse).transpose()?,
            log_message: None,
        })
    }

    pub(crate) fn with_log_message(self, message: Option<&str>) -> Self {
        let log_message = unless_blank(message).map(|text| LogMessage(text.to_owned()));
        Self { log_message, ..self }
    }

    pub(super) fn expression_holds(&self, machine: &dyn Machine) -> Result<bool, String> {
        match &self.expression {
            Some(expression) => machine.holds(0, expression),
            None => Ok(true),
        }
    }
}

fn unless_blank(text: Option<&str>) -> Option<&str> {
    text.map(str::trim).filter(|text| !text.is_empty())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HitCount {
    Exactly(u64),
    MoreThan(u64),
    AtLeast(u64),
    FewerThan(u64),
    AtMost(u64),
    Every(u64),
}

impl HitCount {
    fn parse(text: &str) -> Result<Self, String> {
        let wrong = || format!("`{text}` is no hit count; write `3`, `>= 3` or `% 3`");
        let first_digit = text.find(char::is_numeric).ok_or_else(wrong)?;
        let (operator, count) = text.split_at(first_digit);
        let count = count.parse().map_err(|_| wrong())?;
        match operator.trim() {
            "" | "=" | "==" => Ok(Self::Exactly(count)),
            ">" => Ok(Self::MoreThan(count)),
            ">=" => Ok(Self::AtLeast(count)),
            "<" => Ok(Self::FewerThan(count)),
            "<=" => Ok(Self::AtMost(count)),
            "%" => Ok(Self::Every(count)),
            _ => Err(wrong()),
        }
    }

    pub(super) fn accepts(self, hits: u64) -> bool {
        match self {
            Self::Exactly(count) => hits == count,
            Self::MoreThan(count) => hits > count,
            Self::AtLeast(count) => hits >= count,
            Self::FewerThan(count) => hits < count,
            Self::AtMost(count) => hits <= count,
            Self::Every(count) => hits.is_multiple_of(count),
        }
    }
}

#[derive(PartialEq, Eq)]
pub(super) struct LogMessage(String);

impl LogMessage {
    /// Adds the message as a line, with each `{expression}` replaced by its value.
    pub(super) fn write(&self, machine: &dyn Machine, log: &mut String) {
        let mut pieces = self.0.split('{');
        log.push_str(pieces.next().unwrap_or_default());
        for piece in pieces {
            let Some((expression, rest)) = piece.split_once('}') else {
                log.push('{');
                log.push_str(piece);
                continue;
            };
            match machine.evaluate(0, expression) {
                Ok(value) => log.push_str(&values::bare(&value)),
                Err(error) => log.push_str(&format!("<{error}>")),
            }
            log.push_str(rest);
        }
        log.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepted_of_six(text: &str) -> Vec<u64> {
        let count = HitCount::parse(text).unwrap();
        (1..=6).filter(|&hits| count.accepts(hits)).collect()
    }

    #[test]
    fn each_operator_picks_its_hits() {
        assert_eq!(accepted_of_six("3"), [3]);
        assert_eq!(accepted_of_six("== 3"), [3]);
        assert_eq!(accepted_of_six("> 4"), [5, 6]);
        assert_eq!(accepted_of_six(">=4"), [4, 5, 6]);
        assert_eq!(accepted_of_six("< 3"), [1, 2]);
        assert_eq!(accepted_of_six("<= 3"), [1, 2, 3]);
        assert_eq!(accepted_of_six("% 3"), [3, 6]);
    }

    #[test]
    fn other_text_is_no_hit_count() {
        for text in ["often", "!= 3", "3 times", "-1"] {
            assert!(HitCount::parse(text).is_err(), "{text}");
        }
    }
}
