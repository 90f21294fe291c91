//! The bytes that wait to leave on the line, and those that wait to be read.

use std::collections::VecDeque;
use std::time::Duration;

use kruffy_line::{Control, Settings};
use kruffy_machine::{FileName, Notice, NoticeKind, StatementId};
use kruffy_syntax::visible;

use super::ports::Ports;
use crate::clock::Clock;
use crate::console::{Console, Direction, Traffic};
use crate::interrupt::Halt;
use crate::options::Options;
use crate::secrets::{Arrival, Arrivals, Departures, HIDDEN, Secrets, is_line_end, pieces};

pub(crate) struct Wire {
    pub(crate) ports: Ports,
    pub(crate) state: State,
    /// The least gap between two bytes that are sent.
    pace: Duration,
    /// The refusals of the line that have been told.
    said: Vec<String>,
    secrets: Secrets,
    /// Those to look for in what is received.
    echoed_secrets: Secrets,
    /// What has come, and the console has not been told of.
    arrivals: Arrivals,
    /// The lines that wait to be added to the log file.
    pub(crate) log_text: String,
}

#[derive(Clone, Default)]
pub(crate) struct State {
    settings: Settings,
    is_dtr_dropped: bool,
    queue: VecDeque<Queued>,
    /// When the next queued byte may leave.
    next_departure: Duration,
    /// The last byte that has left was no line end.
    pub(crate) is_inside_line: bool,
    pub(crate) arrived: Vec<u8>,
    pub(crate) departures: Departures,
    pub(crate) log_file: Option<FileName>,
    pub(crate) sent: u64,
    pub(crate) received: u64,
}

#[derive(Clone)]
struct Queued {
    bytes: VecDeque<u8>,
    gap: Duration,
    statement: Option<StatementId>,
    is_secret: bool,
    /// How many bytes had come when it was queued.
    received: u64,
}

pub(crate) struct Snapshot {
    state: State,
    port_uses: usize,
}

impl Snapshot {
    pub(crate) fn size(&self) -> usize {
        let queue = self.state.queue.iter().map(|it| size_of_val(it) + it.bytes.len());
        size_of::<Self>() + self.state.arrived.len() + queue.sum::<usize>()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineStatus {
    pub settings: Settings,
    pub dtr: bool,
    pub carrier: Option<bool>,
    /// Received, and not yet handed to the machine.
    pub arrived: Vec<u8>,
    /// Queued, and not yet sent.
    pub queued: Vec<u8>,
}

impl Wire {
    pub(crate) fn open(
        options: &Options,
        is_needed: bool,
        secrets: Secrets,
    ) -> Result<Self, String> {
        let state = State { settings: options.start.line, ..State::default() };
        Ok(Self {
            ports: Ports::open(options, is_needed)?,
            state,
            pace: options.pace,
            said: Vec::new(),
            echoed_secrets: if options.is_traffic_unseen {
                Secrets::default()
            } else {
                secrets.clone()
            },
            secrets,
            arrivals: Arrivals::default(),
            log_text: String::new(),
        })
    }

    pub(crate) fn status(&mut self) -> Option<LineStatus> {
        (!self.ports.is_empty()).then(|| LineStatus {
            settings: self.state.settings,
            dtr: !self.state.is_dtr_dropped,
            carrier: self.ports.carrier(),
            arrived: self.state.arrived.clone(),
            queued: self.state.queue.iter().flat_map(|queued| &queued.bytes).copied().collect(),
        })
    }

    /// `None` if there is no line. An error says why there can be no way back.
    pub(crate) fn snapshot(&self) -> Result<Option<Snapshot>, &'static str> {
        let port_uses = self.ports.uses()?;
        Ok((!self.ports.is_empty()).then(|| Snapshot { state: self.state.clone(), port_uses }))
    }

    pub(crate) fn rewind(&mut self, snapshot: Snapshot) -> Result<(), String> {
        self.ports.rewind(snapshot.port_uses).map(|()| self.state = snapshot.state)
    }

    pub(crate) fn enqueue(&mut self, bytes: &[u8], gap: Duration, statement: Option<StatementId>) {
        let gap = gap.max(self.pace);
        let received = self.state.received;
        let secret = self.state.departures.find(bytes, &self.secrets);
        for (range, is_secret) in pieces(0..bytes.len(), &secret) {
            let bytes = bytes[range].to_vec().into();
            self.state.queue.push_back(Queued { bytes, gap, statement, is_secret, received });
        }
    }

    /// The prompt for a password may come while the password waits in the queue.
    fn hide_reply_to_late_prompt(&mut self) {
        let State { queue, departures, received, is_inside_line, .. } = &mut self.state;
        let is_due = queue.front().is_some_and(|next| {
            next.received < *received && next.bytes.front().is_some_and(|&byte| !is_line_end(byte))
        });
        if *is_inside_line || !is_due || !departures.take_prompt(&self.secrets) {
            return;
        }
        let mut reply = Vec::new();
        for index in 0..queue.len() {
            let queued = &mut queue[index];
            let line_end = queued.bytes.iter().position(|&byte| is_line_end(byte));
            if line_end == Some(0) {
                break;
            }
            let rest = line_end.map(|at| Queued { bytes: queued.bytes.split_off(at), ..*queued });
            queued.is_secret = true;
            reply.extend(&queued.bytes);
            if let Some(rest) = rest {
                queue.insert(index + 1, rest);
                break;
            }
        }
        self.secrets.learn_first_line(&reply);
    }

    /// Sends at once, ahead of the queue.
    pub(crate) fn send_aside(
        &mut self,
        bytes: &[u8],
        now: Duration,
        console: &mut dyn Console,
    ) -> Result<(), Halt> {
        let secret = self.state.departures.find(bytes, &self.secrets);
        for (range, is_secret) in pieces(0..bytes.len(), &secret) {
            self.transmit(&bytes[range], now, None, is_secret, console)?;
        }
        Ok(())
    }

    /// Lets the queue go on for `span` although the clock stands still.
    pub(crate) fn hasten(&mut self, span: Duration) {
        self.state.next_departure = self.state.next_departure.saturating_sub(span);
    }

    pub(crate) fn queued(&self) -> usize {
        self.state.queue.len()
    }

    pub(crate) fn next_departure(&self) -> Option<Duration> {
        (!self.state.queue.is_empty()).then_some(self.state.next_departure)
    }

    /// Sends what is due.
    pub(crate) fn send(&mut self, now: Duration, console: &mut dyn Console) -> Result<(), Halt> {
        while self.state.next_departure <= now {
            self.hide_reply_to_late_prompt();
            let Some(queued) = self.state.queue.front_mut() else { break };
            let Queued { gap, statement, is_secret, .. } = *queued;
            let count = if gap.is_zero() { queued.bytes.len() } else { 1 };
            let bytes: Vec<u8> = queued.bytes.drain(..count).collect();
            self.state.queue.pop_front_if(|queued| queued.bytes.is_empty());
            self.state.next_departure = now + gap;
            self.transmit(&bytes, now, statement, is_secret, console)?;
        }
        Ok(())
    }

    fn transmit(
        &mut self,
        bytes: &[u8],
        time: Duration,
        statement: Option<StatementId>,
        is_secret: bool,
        console: &mut dyn Console,
    ) -> Result<(), Halt> {
        self.ports.send(bytes, time)?;
        self.release_arrivals(console);
        if is_secret {
            self.arrivals.expect_echo(bytes);
        }
        let (direction, offset) = (Direction::Sent, self.state.sent);
        self.state.sent += bytes.len() as u64;
        self.state.is_inside_line = bytes.last().is_some_and(|&byte| !is_line_end(byte));
        self.tell(Traffic { direction, bytes, offset, time, statement, is_secret }, console);
        Ok(())
    }

    /// Collects what has come, and says whether anything has.
    pub(crate) fn receive(
        &mut self,
        clock: &Clock,
        timeout: Duration,
        statement: Option<StatementId>,
        console: &mut dyn Console,
    ) -> Result<bool, Halt> {
        let mut new = Vec::new();
        self.ports.receive(&mut new, clock.now(), timeout)?;
        // The line may have blocked, so the clock is read again.
        self.arrive(&new, clock.now(), statement, console);
        Ok(!new.is_empty())
    }

    pub(crate) fn arrive(
        &mut self,
        new: &[u8],
        time: Duration,
        statement: Option<StatementId>,
        console: &mut dyn Console,
    ) {
        self.state.arrived.extend_from_slice(new);
        if !new.is_empty() {
            let offset = self.state.received;
            self.state.received += new.len() as u64;
            self.state.departures.hear(new);
            let bytes = new.to_vec();
            self.arrivals.hold(Arrival { bytes, offset, time, statement, is_secret: false });
        }
        let ripe = self.arrivals.take_ripe(time, &self.echoed_secrets);
        self.tell_arrivals(ripe, console);
    }

    /// Tells the console all that has come. Call it before telling it anything else.
    pub(crate) fn release_arrivals(&mut self, console: &mut dyn Console) {
        let all = self.arrivals.take_all(&self.echoed_secrets);
        self.tell_arrivals(all, console);
    }

    fn tell_arrivals(&mut self, arrivals: Vec<Arrival>, console: &mut dyn Console) {
        for Arrival { bytes, offset, time, statement, is_secret } in arrivals {
            let direction = Direction::Received;
            let traffic = Traffic { direction, bytes: &bytes, offset, time, statement, is_secret };
            self.tell(traffic, console);
        }
    }

    fn tell(&mut self, traffic: Traffic<'_>, console: &mut dyn Console) {
        // Only the size, as these bytes may turn out to be a secret later.
        tracing::trace!(direction = ?traffic.direction, bytes = traffic.bytes.len(), "traffic");
        console.traffic(traffic);
        if self.state.log_file.is_some() {
            self.log_text += &log_line(traffic);
        }
    }

    /// What a line cannot honour is said once, and does not stop the script.
    pub(crate) fn control(&mut self, control: Control, now: Duration, console: &mut dyn Console) {
        match control {
            Control::Settings(settings) => self.state.settings = settings,
            Control::Dtr(level) => self.state.is_dtr_dropped = !level,
            Control::Break(_) => {}
        }
        let refusal = self.ports.control(control, now).err();
        if let Some(text) = refusal.filter(|text| !self.said.contains(text)) {
            self.said.push(text.clone());
            console.notice(&Notice { kind: NoticeKind::Remark, text });
        }
    }
}

fn log_line(traffic: Traffic<'_>) -> String {
    match (traffic.direction, traffic.is_secret) {
        (Direction::Sent, true) => format!("sent {HIDDEN}\n"),
        (Direction::Sent, false) => format!("sent {} bytes\n", traffic.bytes.len()),
        (Direction::Received, true) => format!("received {HIDDEN}\n"),
        (Direction::Received, false) => format!("received {}\n", visible::bytes(traffic.bytes)),
    }
}
