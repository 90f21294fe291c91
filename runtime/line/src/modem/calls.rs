//! Making, taking and ending calls.

use std::time::Duration;

use kruffy_syntax::at::{CmeError, Failure};

use super::board::Board;
use super::commands::{Next, Refused};
use super::{Code, Modem, Profile, State};
use crate::network::{Connection, Protocol};
use crate::scripted::Scripted;
use crate::{Call, CallResult, Delivery, Settings, Signals};

const DIALLING_TIME: Duration = Duration::from_millis(500);
const RING_GAP: Duration = Duration::from_secs(6);
const RINGS: u8 = 10;

fn digits(number: &[u8]) -> Vec<u8> {
    number.iter().copied().filter(u8::is_ascii_digit).collect()
}

/// What follows the service code, if this is the number of a packet call.
fn packet_parameters(dial_string: &[u8]) -> Option<&[u8]> {
    let number = match dial_string {
        [b'T' | b'P', number @ ..] => number,
        number => number,
    };
    let rest = number.strip_prefix(b"*99").or_else(|| number.strip_prefix(b"*98"))?;
    rest.first().is_none_or(|next| b"*#".contains(next)).then_some(rest)
}

/// The context that `***1#` names, or `*1#` after `*98`. `#` alone names none.
fn context_of(parameters: &[u8]) -> Result<Option<u32>, Refused> {
    let malformed = || Refused::error("the number of a packet call is like `*99#` or `*99***1#`");
    let text = str::from_utf8(parameters).ok().and_then(|text| text.strip_suffix('#'));
    let fields: Vec<&str> = text.ok_or_else(malformed)?.split('*').collect();
    match fields[..] {
        [_] | [_, ""] | [_, _, _] | [_, _, _, ""] => Ok(None),
        [_, id] | [_, _, _, id] => id.parse().map(Some).map_err(|_| malformed()),
        _ => Err(malformed()),
    }
}

/// A call that the network does not take ends as any other call would.
fn as_failed_call(refused: Refused) -> Refused {
    match refused.failure {
        Failure::Cme(CmeError::NO_NETWORK | CmeError::NOT_SUBSCRIBED) => {
            Refused { failure: Failure::Code(Code::NoCarrier), ..refused }
        }
        _ => refused,
    }
}

impl Modem {
    pub(super) fn dial(&mut self, dial_string: &[u8], now: Duration) -> Result<Next, Refused> {
        self.check_no_call()?;
        if dial_string.contains(&b';') {
            return Ok(Next::Result(Code::Ok));
        }
        self.cellular.check_unlocked()?;
        if let Some(parameters) = packet_parameters(dial_string) {
            return self.start_packet_call(context_of(parameters)?, dial_string, now);
        }
        self.cellular.check_registered(now).map_err(as_failed_call)?;
        self.place_call(dial_string, false, now);
        Ok(Next::Nothing)
    }

    pub(super) fn start_packet_call(
        &mut self,
        context: Option<u32>,
        dial_string: &[u8],
        now: Duration,
    ) -> Result<Next, Refused> {
        self.check_no_call()?;
        self.cellular.activate(context, now).map_err(as_failed_call)?;
        self.place_call(dial_string, true, now);
        Ok(Next::Nothing)
    }

    fn check_no_call(&self) -> Result<(), Refused> {
        match self.call {
            Some(_) => Err(Refused::error("a call is under way; `H` ends it")),
            None => Ok(()),
        }
    }

    pub(super) fn place_call(&mut self, dial_string: &[u8], is_packet: bool, now: Duration) {
        let listed = |number: Vec<u8>| {
            let entries = self.phone_book.iter().enumerate();
            entries
                .filter(|(_, it)| !it.incoming && digits(it.number.as_bytes()) == number)
                .map(|it| it.0)
                .collect::<Vec<_>>()
        };
        let dialled = Some(digits(dial_string)).filter(|number| !number.is_empty());
        let any_packet_call = is_packet.then(|| b"99".to_vec());
        let numbers = [dialled, any_packet_call, Some(Vec::new())].into_iter().flatten();
        let entries = numbers.map(listed).find(|entries| !entries.is_empty()).unwrap_or_default();
        let mut call = match entries[..] {
            [] => Call::default(),
            [last] => self.phone_book[last].clone(),
            [next, ..] => self.phone_book.remove(next),
        };
        // No bulletin board answers a packet call: its far end waits for PPP.
        if is_packet && call.tcp.is_none() {
            call.far_end.get_or_insert_default();
        }
        let is_heard = match call.result {
            CallResult::Busy => self.profile.results >= 3,
            CallResult::NoDialtone => matches!(self.profile.results, 2 | 4),
            CallResult::NoAnswer => false,
            CallResult::Connect | CallResult::NoCarrier => true,
        };
        // What the modem cannot tell from silence ends when S7 runs out.
        let patience = Duration::from_secs(self.profile.registers[7].into());
        let takes =
            call.after.map_or(if is_heard { DIALLING_TIME } else { patience }, Duration::from);
        let is_lost = takes > patience || (!is_heard && call.result != CallResult::NoAnswer);
        let call = if is_lost { Call { result: CallResult::NoCarrier, ..call } } else { call };
        self.state = State::Dialling { call, until: now + takes.min(patience) };
    }

    pub(super) fn complete(&mut self, call: &Call, now: Duration) {
        self.state = State::Commands;
        let settings = Settings { baud: call.speed.unwrap_or(self.baud), ..Settings::default() };
        let connect =
            |address| Connection::open(Protocol::Plain, address, settings, Signals::Raised);
        self.call = match (call.result, &call.far_end, &call.tcp) {
            (CallResult::Busy, ..) => return self.report(Code::Busy),
            (CallResult::NoAnswer, ..) => return self.report(Code::NoAnswer),
            (CallResult::NoDialtone, ..) => return self.report(Code::NoDialtone),
            (CallResult::NoCarrier, ..) => return self.report(Code::NoCarrier),
            (_, Some(steps), _) => Some(Box::new(Scripted::new(steps, now))),
            (_, _, None) => Some(Box::new(Board::new())),
            (_, _, Some(address)) => match connect(address) {
                Ok(socket) => Some(Box::new(socket)),
                Err(_) => return self.report(Code::NoCarrier),
            },
        };
        self.speed = settings.baud;
        self.go_online(now);
    }

    pub(super) fn go_online(&mut self, now: Duration) {
        self.report(Code::Connect);
        (self.state, self.escapes, self.last_typed) = (State::Online, 0, now);
    }

    pub(super) fn hang_up(&mut self, code: Code) {
        self.end_call();
        self.report(code);
    }

    /// The far end has gone. The script is told and may dial again, so this fails no run.
    pub(super) fn lose_carrier(&mut self, now: Duration) {
        let delivery = self.call.take().and_then(|mut call| call.close(now, Duration::ZERO));
        if let (Some(Delivery::Lost(reason)), Delivery::Arrived) = (delivery, &self.delivery) {
            self.delivery = Delivery::Unknown(format!("the carrier was lost, as {reason}"));
        }
        self.hang_up(Code::NoCarrier);
    }

    pub(super) fn reset(&mut self) {
        self.end_call();
        self.profile = Profile::default();
    }

    pub(super) fn end_call(&mut self) {
        self.ended_calls.extend(self.call.take());
        self.state = State::Commands;
    }

    pub(super) fn close_ended_calls(&mut self, now: Duration, patience: Duration) {
        self.ended_calls.retain_mut(|call| {
            let Some(delivery) = call.close(now, patience) else { return true };
            if delivery != Delivery::Arrived && !matches!(self.delivery, Delivery::Lost(_)) {
                self.delivery = delivery;
            }
            false
        });
    }

    pub(super) fn answer(&mut self, now: Duration) -> Next {
        let caller = self
            .phone_book
            .iter()
            .position(|it| it.incoming)
            .filter(|_| self.profile.registers[1] > 0);
        let Some(caller) = caller else { return Next::Result(Code::NoCarrier) };
        self.profile.registers[1] = 0;
        self.state =
            State::Dialling { call: self.phone_book.remove(caller), until: now + DIALLING_TIME };
        Next::Nothing
    }

    pub(super) fn next_ring(&self) -> Option<Duration> {
        let is_free = self.call.is_none() && matches!(self.state, State::Commands);
        let caller = self.phone_book.iter().find(|it| it.incoming && is_free)?;
        Some(
            caller.after.map_or(DIALLING_TIME, Duration::from)
                + RING_GAP * self.profile.registers[1].into(),
        )
    }

    pub(super) fn ring(&mut self, now: Duration) {
        let [wanted, rings] =
            [self.profile.registers[0], self.profile.registers[1].saturating_add(1)];
        self.profile.registers[1] = rings;
        self.report(Code::Ring);
        if wanted > 0 && rings >= wanted {
            self.answer(now);
        } else if let Some(caller) =
            self.phone_book.iter().position(|it| it.incoming).filter(|_| rings >= RINGS)
        {
            self.phone_book.remove(caller);
            self.profile.registers[1] = 0;
        }
    }
}
