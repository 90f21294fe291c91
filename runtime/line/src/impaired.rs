//! Makes a simulated line as slow and as noisy as a real one.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crate::{Control, Delivery, Line, Outlook, Peer, Settings};

pub(crate) struct Impaired {
    line: Box<dyn Line>,
    noise: Option<(f64, fastrand::Rng)>,
    /// `None` if characters take no time.
    pacing: Option<Settings>,
    under_way: VecDeque<u8>,
    /// When the first byte under way is complete.
    due: Duration,
}

impl Impaired {
    pub(crate) fn wrap(line: Box<dyn Line>, peer: &Peer, settings: Settings) -> Box<dyn Line> {
        if peer.noise.is_none() && !peer.paced {
            return line;
        }
        let noise = peer.noise.map(|noise| (noise.rate, fastrand::Rng::with_seed(noise.seed)));
        Box::new(Self {
            line,
            noise,
            pacing: peer.paced.then_some(settings),
            under_way: VecDeque::new(),
            due: Duration::ZERO,
        })
    }
}

impl Line for Impaired {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        self.line.send(bytes, now)
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        let mut new = Vec::new();
        let each = self.pacing.map_or(Duration::ZERO, Settings::character_time);
        if self.under_way.is_empty() {
            self.due = now + each;
        }
        self.line.receive(
            &mut new,
            now,
            if self.under_way.is_empty() { patience } else { patience.min(each) },
        )?;
        self.under_way.extend(new);
        while let Some(byte) = self.under_way.pop_front_if(|_| self.due <= now) {
            let flip = self
                .noise
                .as_mut()
                .and_then(|(rate, random)| (random.f64() < *rate).then(|| 1 << random.u8(..8)));
            into.push(byte ^ flip.unwrap_or(0));
            self.due += each;
        }
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        self.line.outlook().or((!self.under_way.is_empty()).then_some(self.due))
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        if let (Control::Settings(settings), Some(pacing)) = (control, &mut self.pacing) {
            *pacing = settings;
        }
        self.line.control(control, now)
    }

    fn time_to_close(&self) -> Duration {
        self.line.time_to_close()
    }

    fn close(&mut self, now: Duration, patience: Duration) -> Option<Delivery> {
        self.line.close(now, patience)
    }

    fn take_remarks(&mut self) -> Vec<String> {
        self.line.take_remarks()
    }

    fn carrier(&mut self) -> Option<bool> {
        self.line.carrier()
    }

    fn unmet(&mut self) -> Option<Vec<u8>> {
        self.line.unmet()
    }
}
