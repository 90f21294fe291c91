//! The ports of a run, with the bytes that wait to leave and those that wait to be read.

use std::collections::VecDeque;
use std::time::Duration;

use kruffy_line::{Control, Line, Outlook, Settings};
use kruffy_machine::{Notice, NoticeKind, StatementId};

use crate::clock::Clock;
use crate::secrets::Secrets;
use crate::{Confinement, Console, Direction, Halt, Options, Traffic};

pub(crate) struct Wire {
    /// Empty for a dialect that uses no line.
    lines: Vec<Box<dyn Line>>,
    current: usize,
    settings: Settings,
    dtr: bool,
    queue: VecDeque<Queued>,
    /// When the next queued byte may leave.
    next_departure: Duration,
    pub(crate) arrived: Vec<u8>,
    pub(crate) secrets: Secrets,
    said: Vec<String>,
}

struct Queued {
    bytes: VecDeque<u8>,
    gap: Duration,
    statement: Option<StatementId>,
    is_secret: bool,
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
    pub(crate) fn open(options: &Options, is_needed: bool) -> Result<Self, String> {
        let default = [kruffy_line::MODEM.to_owned()];
        let ports = if options.ports.is_empty() { &default[..] } else { &options.ports };
        let settings = options.start.line;
        let lines = ports.iter().filter(|_| is_needed).map(|port| {
            if options.confinement != Confinement::None
                && !kruffy_line::is_simulated(port, &options.peer)
            {
                return Err(format!(
                    "the sandbox allows no real port or TCP address, which {port} would reach"
                ));
            }
            kruffy_line::open(port, settings, &options.peer)
        });
        Ok(Self {
            lines: lines.collect::<Result<_, _>>()?,
            current: 0,
            settings,
            dtr: true,
            queue: VecDeque::new(),
            next_departure: Duration::ZERO,
            arrived: Vec::new(),
            secrets: Secrets::default(),
            said: Vec::new(),
        })
    }

    pub(crate) fn status(&mut self) -> Option<LineStatus> {
        let carrier = self.lines.get_mut(self.current)?.carrier();
        let queued = self.queue.iter().flat_map(|queued| &queued.bytes).copied().collect();
        Some(LineStatus {
            settings: self.settings,
            dtr: self.dtr,
            carrier,
            arrived: self.arrived.clone(),
            queued,
        })
    }

    pub(crate) fn select(&mut self, port: usize) -> Result<(), Halt> {
        if port >= self.lines.len() {
            return Err(Halt::Fatal(format!(
                "there is no port {}; give `--port` once for each",
                port + 1
            )));
        }
        self.current = port;
        Ok(())
    }

    pub(crate) fn enqueue(&mut self, bytes: &[u8], gap: Duration, statement: Option<StatementId>) {
        for (piece, is_secret) in
            self.secrets.split(bytes).into_iter().filter(|it| !it.0.is_empty())
        {
            self.queue.push_back(Queued {
                bytes: piece.to_vec().into(),
                gap,
                statement,
                is_secret,
            });
        }
    }

    pub(crate) fn unmet(&mut self) -> Option<Vec<u8>> {
        self.lines.get_mut(self.current)?.unmet()
    }

    /// Lets the queue go on for `span` although the clock stands still.
    pub(crate) fn hasten(&mut self, span: Duration) {
        self.next_departure = self.next_departure.saturating_sub(span);
    }

    pub(crate) fn queued(&self) -> usize {
        self.queue.len()
    }

    pub(crate) fn next_departure(&self) -> Option<Duration> {
        (!self.queue.is_empty()).then_some(self.next_departure)
    }

    pub(crate) fn outlook(&self) -> Outlook {
        self.lines.get(self.current).map_or(Outlook::Never, |line| line.outlook())
    }

    /// Sends what is due.
    pub(crate) fn send(&mut self, now: Duration, console: &mut dyn Console) -> Result<(), Halt> {
        while let (Some(queued), Some(line)) =
            (self.queue.front_mut(), self.lines.get_mut(self.current))
        {
            if self.next_departure > now {
                break;
            }
            let count = if queued.gap.is_zero() { queued.bytes.len() } else { 1 };
            let bytes: Vec<u8> = queued.bytes.drain(..count).collect();
            line.send(&bytes, now).map_err(lost)?;
            let (direction, statement, is_secret) =
                (Direction::Sent, queued.statement, queued.is_secret);
            console.traffic(Traffic { direction, bytes: &bytes, time: now, statement, is_secret });
            self.next_departure = now + queued.gap;
            self.queue.pop_front_if(|queued| queued.bytes.is_empty());
        }
        Ok(())
    }

    /// Collects what has come, and says whether anything has.
    pub(crate) fn receive(
        &mut self,
        clock: &Clock,
        patience: Duration,
        statement: Option<StatementId>,
        console: &mut dyn Console,
    ) -> Result<bool, Halt> {
        let Some(line) = self.lines.get_mut(self.current) else { return Ok(false) };
        let known = self.arrived.len();
        line.receive(&mut self.arrived, clock.now(), patience).map_err(lost)?;
        let new = &self.arrived[known..];
        // The line may have blocked.
        let time = clock.now();
        for (bytes, is_secret) in
            self.secrets.split_received(new).into_iter().filter(|it| !it.0.is_empty())
        {
            console.traffic(Traffic {
                direction: Direction::Received,
                bytes,
                time,
                statement,
                is_secret,
            });
        }
        Ok(!new.is_empty())
    }

    /// What a line cannot honour is said once, and does not stop the script.
    pub(crate) fn control(&mut self, control: Control, now: Duration, console: &mut dyn Console) {
        match control {
            Control::Settings(settings) => self.settings = settings,
            Control::Dtr(level) => self.dtr = level,
            Control::Break(_) => {}
        }
        let refusal =
            self.lines.get_mut(self.current).and_then(|line| line.control(control, now).err());
        if let Some(text) = refusal.filter(|text| !self.said.contains(text)) {
            self.said.push(text.clone());
            console.notice(&Notice { kind: NoticeKind::Remark, text });
        }
    }
}

fn lost(error: std::io::Error) -> Halt {
    Halt::Fatal(format!("the line was lost: {error}"))
}
