//! What a real line could do in place of a reply.

use std::time::Duration;

use kruffy_line::{Effect, Seconds};
use kruffy_syntax::at::{Action, ResultCode};

use super::codes::{commands, is_command};

/// "Unknown error", which any command of 3GPP TS 27.007 may give.
const CME_ERROR: &str = "+CME ERROR: 100";
/// A cellular modem reports that it is searching for a network.
const STATUS_LINE: &str = "+CREG: 2";

/// What the traffic has told of the modem so far.
#[derive(Default)]
pub(super) struct Modem {
    is_online: bool,
    is_cellular: bool,
    /// The number after the last `ATX`, which chooses the tones that the modem listens for.
    result_level: Option<u32>,
}

impl Modem {
    pub(super) fn is_online(&self) -> bool {
        self.is_online
    }

    /// Whether a line is a number as after `ATV0`, where a CR and no LF follows it.
    pub(super) fn is_numeric(&self, line: &[u8], after: &[u8]) -> bool {
        line.iter().all(u8::is_ascii_digit)
            && after.starts_with(b"\r")
            && !after.starts_with(b"\r\n")
    }

    /// During a call, most of what looks like a result code is the far end's own text.
    pub(super) fn can_say(&self, code: ResultCode, follows: &[u8]) -> bool {
        !self.is_online || code == ResultCode::NoCarrier || is_command(follows)
    }

    /// For each line that comes, with the line that the script sent before it.
    pub(super) fn hear(&mut self, follows: &[u8], code: Option<ResultCode>) {
        self.is_online = code.map_or(self.is_online, |code| code == ResultCode::Connect);
        for item in commands(follows) {
            self.is_cellular |= item.name.starts_with("+C");
            match (item.name.as_str(), item.action) {
                ("X", Ok(Action::Number(level))) => self.result_level = Some(level),
                ("Z" | "&F", _) => self.result_level = None,
                _ => {}
            }
        }
    }

    pub(super) fn effects(
        &self,
        code: Option<ResultCode>,
        reply: &[u8],
        follows: &[u8],
        late: Duration,
    ) -> Vec<Effect> {
        let is_numeric = code.is_some() && reply[0].is_ascii_digit();
        let spell = |code: ResultCode| match is_numeric {
            true => (code as u8).to_string(),
            false => code.text().to_owned(),
        };
        let answers_command = is_command(follows) && (code.is_some() || !self.is_online);
        let failures = self.failures(code, answers_command, follows);
        let mut effects: Vec<_> = failures.into_iter().map(spell).map(Effect::Result).collect();
        if answers_command && commands(follows).any(|item| item.name.starts_with("+C")) {
            effects.push(Effect::Result(CME_ERROR.into()));
        }
        let late = Effect::Late(Seconds(late.as_secs_f64()));
        effects.extend([Effect::Silence, Effect::Dead, Effect::Garbled, late]);
        if answers_command {
            effects.push(Effect::Unsolicited(spell(ResultCode::Ring)));
            effects.extend(self.is_cellular.then(|| Effect::Unsolicited(STATUS_LINE.into())));
        }
        effects
    }

    fn failures(
        &self,
        code: Option<ResultCode>,
        answers_command: bool,
        follows: &[u8],
    ) -> Vec<ResultCode> {
        match code {
            Some(ResultCode::Connect) => self.call_failures(follows),
            Some(ResultCode::Ok) | None if answers_command => vec![ResultCode::Error],
            None if self.is_online => vec![ResultCode::NoCarrier],
            _ => Vec::new(),
        }
    }

    /// Only a call on a telephone line meets with tones.
    fn call_failures(&self, follows: &[u8]) -> Vec<ResultCode> {
        let uses_telephone = commands(follows)
            .any(|item| matches!(item.action, Ok(Action::Dial(number)) if !number.ends_with(b"#")));
        let level = self.result_level.unwrap_or(4);
        let failures = [
            (ResultCode::Busy, uses_telephone && level >= 3),
            (ResultCode::NoDialtone, uses_telephone && matches!(level, 2 | 4)),
            (ResultCode::NoAnswer, uses_telephone),
            (ResultCode::NoCarrier, true),
            (ResultCode::Error, true),
        ];
        failures.into_iter().filter_map(|(code, can_come)| can_come.then_some(code)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes_for(command: &str) -> Vec<&'static str> {
        let mut modem = Modem::default();
        modem.hear(command.as_bytes(), Some(ResultCode::Connect));
        modem.call_failures(command.as_bytes()).into_iter().map(ResultCode::text).collect()
    }

    #[test]
    fn a_modem_reports_only_the_tones_that_it_listens_for() {
        assert_eq!(codes_for("ATX3DT1"), ["BUSY", "NO ANSWER", "NO CARRIER", "ERROR"]);
    }

    #[test]
    fn a_packet_call_meets_no_tones() {
        assert_eq!(codes_for("ATD*99#"), ["NO CARRIER", "ERROR"]);
    }
}
