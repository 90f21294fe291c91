//! The lines of a run. Simulated ones can be wound back: as they read no clock, new ones that are
//! put through the same uses come to the same state.

use std::io;
use std::time::Duration;

use kruffy_line::{Control, Delivery, Line, Outlook, Peer, Settings, Signals};

use crate::interrupt::Halt;
use crate::options::{Caller, Confinement, Options};

/// Past this many uses the tape is dropped, which bounds its memory.
const MAX_TAPE: usize = 1 << 20;

pub(crate) struct Ports {
    /// Empty for a dialect that uses no line.
    lines: Vec<Box<dyn Line>>,
    current: usize,
    pub(crate) are_simulated: bool,
    names: Vec<String>,
    /// What each line is opened with.
    settings: Settings,
    /// What each line has been set to since.
    current_settings: Vec<Settings>,
    peer: Peer,
    caller: Caller,
    signals: Signals,
    /// For each line, what became of its last bytes, once that is settled.
    deliveries: Vec<Option<Delivery>>,
    tape: Option<Vec<(Use, Duration)>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineInUse {
    /// With no login.
    pub port: String,
    pub settings: Settings,
    /// A peer file or a test case plays the far end.
    pub is_scripted: bool,
}

enum Use {
    Send(Vec<u8>),
    Receive,
    Control(Control),
    Select(usize),
}

impl Ports {
    pub(crate) fn open(options: &Options, is_needed: bool) -> Result<Self, String> {
        let names = match &options.ports[..] {
            _ if !is_needed => Vec::new(),
            [] => vec![kruffy_line::MODEM.to_owned()],
            names => names.to_vec(),
        };
        let real = names.iter().find(|name| !kruffy_line::is_simulated(name, &options.peer));
        if let Some(port) = real.filter(|_| options.confinement != Confinement::None) {
            return Err(format!(
                "the sandbox allows no real port or TCP address, which {} would reach",
                without_login(port, port)
            ));
        }
        let mut ports = Self {
            lines: Vec::new(),
            current: 0,
            are_simulated: real.is_none(),
            tape: (options.can_rewind && real.is_none()).then(Vec::new),
            settings: options.start.line,
            current_settings: Vec::new(),
            peer: options.peer.clone(),
            caller: options.caller,
            signals: options.signals,
            deliveries: Vec::new(),
            names,
        };
        ports.open_lines().map(|()| ports)
    }

    fn open_lines(&mut self) -> Result<(), String> {
        let lines = self.names.iter().map(|name| {
            let port = without_login(name, name);
            let scripted = self.peer.far_end.is_some();
            tracing::info!(port, settings = %self.settings, signals = ?self.signals, scripted, "opening a port");
            kruffy_line::open_with(name, self.settings, self.signals, &self.peer)
                .map_err(|message| without_login(&message, name))
        });
        self.lines = lines.collect::<Result<_, _>>()?;
        self.current_settings = vec![self.settings; self.lines.len()];
        self.current = 0;
        self.deliveries = vec![None; self.lines.len()];
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub(crate) fn in_use(&self) -> Option<LineInUse> {
        let name = self.names.get(self.current)?;
        Some(LineInUse {
            port: without_login(name, name),
            settings: *self.current_settings.get(self.current)?,
            is_scripted: self.peer.far_end.is_some(),
        })
    }

    pub(crate) fn select(&mut self, port: usize) -> Result<(), Halt> {
        if port >= self.lines.len() {
            return Err(Halt::Fatal(format!(
                "there is no port {}; name each port in {}",
                port + 1,
                self.caller.option("port")
            )));
        }
        self.note(|| Use::Select(port), Duration::ZERO);
        self.current = port;
        Ok(())
    }

    pub(crate) fn send(&mut self, bytes: &[u8], now: Duration) -> Result<(), Halt> {
        self.note(|| Use::Send(bytes.to_vec()), now);
        let sent = self.line().map_or(Ok(()), |line| line.send(bytes, now));
        if let Err(error) = &sent {
            self.deliveries[self.current] = Some(Delivery::Lost(error.to_string()));
        }
        sent.map_err(lost)
    }

    pub(crate) fn set_awaited(&mut self, is_awaited: bool) {
        if let Some(line) = self.line() {
            line.set_awaited(is_awaited);
        }
    }

    pub(crate) fn pause(&mut self, now: Duration) {
        if let Some(line) = self.line() {
            line.pause(now);
        }
    }

    /// How long to wait before asking again, or zero once all that was sent has left the port.
    pub(crate) fn drain(&mut self) -> Result<Duration, Halt> {
        self.line().map_or(Ok(Duration::ZERO), |line| line.drain().map_err(lost))
    }

    pub(crate) fn is_sending(&self) -> bool {
        self.lines.iter().any(|line| !line.time_to_close().is_zero())
    }

    /// A sentence for each line that will take longer than `limit` to close.
    pub(crate) fn waits_longer_than(&self, limit: Duration) -> Vec<String> {
        let lines = self.names.iter().zip(&self.lines).zip(&self.deliveries);
        let open = lines.filter(|(_, delivery)| delivery.is_none());
        let waits = open.map(|((name, line), _)| (name, line.time_to_close()));
        let describe = |(name, wait): (&String, Duration)| {
            format!(
                "waiting up to {:.0} seconds for the last bytes to pass {name} at the line's speed, \
                 which {} sets",
                wait.as_secs_f64().ceil(),
                self.caller.option("baud")
            )
        };
        waits.filter(|(_, wait)| *wait > limit).map(describe).collect()
    }

    /// Works on each line that is still open, and returns whether all are closed.
    pub(crate) fn close(&mut self, now: Duration, timeout: Duration) -> bool {
        for (line, delivery) in self.lines.iter_mut().zip(&mut self.deliveries) {
            if delivery.is_none() {
                *delivery = line.close(now, timeout);
            }
        }
        self.deliveries.iter().all(Option::is_some)
    }

    /// Of the lines that are closed, by name.
    pub(crate) fn deliveries(&self) -> Vec<(String, Delivery)> {
        let named = self.names.iter().zip(&self.deliveries);
        named.filter_map(|(name, delivery)| Some((name.clone(), delivery.clone()?))).collect()
    }

    pub(crate) fn take_remarks(&mut self) -> Vec<String> {
        let is_alone = self.lines.len() == 1;
        let mut remarks = Vec::new();
        for (name, line) in self.names.iter().zip(&mut self.lines) {
            for remark in line.take_remarks() {
                remarks.push(if is_alone { remark } else { format!("{name}: {remark}") });
            }
        }
        remarks
    }

    pub(crate) fn receive(
        &mut self,
        into: &mut Vec<u8>,
        now: Duration,
        timeout: Duration,
    ) -> Result<(), Halt> {
        self.note(|| Use::Receive, now);
        self.line().map_or(Ok(()), |line| line.receive(into, now, timeout).map_err(lost))
    }

    /// An error says what the line cannot honour.
    pub(crate) fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        tracing::debug!(port = self.current, ?control, "controlling the line");
        self.note(|| Use::Control(control), now);
        if let Control::Settings(settings) = control
            && let Some(current) = self.current_settings.get_mut(self.current)
        {
            *current = settings;
        }
        self.line().map_or(Ok(()), |line| line.control(control, now))
    }

    pub(crate) fn outlook(&self) -> Outlook {
        self.lines.get(self.current).map_or(Outlook::Never, |line| line.outlook())
    }

    pub(crate) fn may_have_more(&self, now: Duration) -> bool {
        match self.outlook() {
            Outlook::Never => false,
            Outlook::At(time) => time <= now,
            Outlook::Unknown => true,
        }
    }

    pub(crate) fn carrier(&mut self) -> Option<bool> {
        self.line()?.carrier()
    }

    pub(crate) fn unmet(&mut self) -> Option<Vec<u8>> {
        self.line()?.unmet()
    }

    /// How many uses there have been, or why they cannot be undone.
    pub(crate) fn uses(&self) -> Result<usize, &'static str> {
        self.tape.as_ref().map(Vec::len).ok_or(if self.are_simulated {
            "the line has been used too often to be wound back"
        } else {
            "a real line has moved on"
        })
    }

    pub(crate) fn rewind(&mut self, uses: usize) -> Result<(), String> {
        self.uses()?;
        let tape = self.tape.replace(Vec::new()).unwrap_or_default();
        self.open_lines()?;
        for (taken, now) in tape.into_iter().take(uses) {
            // Whatever fails now also failed, and was reported, the first time.
            match taken {
                Use::Send(bytes) => _ = self.send(&bytes, now),
                Use::Receive => _ = self.receive(&mut Vec::new(), now, Duration::ZERO),
                Use::Control(control) => _ = self.control(control, now),
                Use::Select(port) => _ = self.select(port),
            }
        }
        // These too were told the first time.
        self.take_remarks();
        Ok(())
    }

    fn line(&mut self) -> Option<&mut Box<dyn Line>> {
        self.lines.get_mut(self.current)
    }

    fn note(&mut self, taken: impl FnOnce() -> Use, now: Duration) {
        self.tape.take_if(|tape| tape.len() >= MAX_TAPE);
        if let Some(tape) = self.tape.as_mut().filter(|_| !self.lines.is_empty()) {
            tape.push((taken(), now));
        }
    }
}

/// Takes the `user:password@` of a port's URL out of `text`.
fn without_login(text: &str, port: &str) -> String {
    let address = port.split_once("://").map_or("", |(_scheme, address)| address);
    match address.rsplit_once('@') {
        Some((_login, host)) => text.replace(address, host),
        None => text.to_owned(),
    }
}

fn lost(error: io::Error) -> Halt {
    Halt::Fatal(format!("the line was lost: {error}"))
}
