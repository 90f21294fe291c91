//! The SIM card and its PIN.

use kruffy_syntax::at::{Argument, CmeError, Needs};

use super::commands::Refused;
use super::{ModemSetup, Sim};

const PIN_TRIES: u8 = 3;

pub(super) struct SimCard {
    state: Sim,
    pin: String,
    puk: String,
    /// It wants its PIN after a restart.
    has_lock: bool,
    tries_left: u8,
}

impl SimCard {
    pub(super) fn new(setup: &ModemSetup) -> Self {
        Self {
            state: setup.sim,
            pin: setup.pin.as_deref().unwrap_or("1234").to_owned(),
            puk: setup.puk.as_deref().unwrap_or("12345678").to_owned(),
            has_lock: setup.sim != Sim::Ready,
            tries_left: PIN_TRIES,
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        self.state == Sim::Ready
    }

    pub(super) fn check(&self, needs: Needs) -> Result<(), Refused> {
        match self.state {
            Sim::Absent if needs >= Needs::Sim => {
                Err(Refused::cme(CmeError::NO_SIM, "there is no SIM"))
            }
            Sim::Locked if needs >= Needs::UnlockedSim => {
                Err(Refused::cme(CmeError::PIN_REQUIRED, "the SIM wants its PIN, from `+CPIN`"))
            }
            Sim::Blocked if needs >= Needs::UnlockedSim => {
                Err(Refused::cme(CmeError::PUK_REQUIRED, "the SIM wants its PUK, from `+CPIN`"))
            }
            _ => Ok(()),
        }
    }

    /// For `+CPIN?`.
    pub(super) fn wanted(&self) -> &'static str {
        match self.state {
            Sim::Locked => "SIM PIN",
            Sim::Blocked => "SIM PUK",
            Sim::Ready | Sim::Absent => "READY",
        }
    }

    /// `+CPIN=`
    pub(super) fn unlock(&mut self, arguments: &[Argument]) -> Result<(), Refused> {
        match (self.state, arguments) {
            (Sim::Locked, [pin, ..]) => self.verify(pin)?,
            (Sim::Blocked, [puk, pin]) if puk.text() == self.puk => {
                self.pin = pin.text().to_owned();
                self.tries_left = PIN_TRIES;
            }
            (Sim::Blocked, _) => {
                let reason = "the SIM wants its right PUK, and then a new PIN";
                return Err(Refused::cme(CmeError::WRONG_PASSWORD, reason));
            }
            _ => {
                let reason =
                    "the SIM is not locked; `modem.sim` of a peer file or test can lock it";
                return Err(Refused::cme(CmeError::NOT_ALLOWED, reason));
            }
        }
        self.state = Sim::Ready;
        Ok(())
    }

    /// `+CLCK=`, which gives the lines of its answer. Only the lock of the SIM can be on.
    pub(super) fn use_lock(&mut self, arguments: &[Argument]) -> Result<Vec<String>, Refused> {
        let is_sim = arguments.first().is_some_and(is_sim_lock);
        match (arguments.get(1).and_then(Argument::number), arguments.get(2)) {
            (Some(2), _) => Ok(vec![format!("+CLCK: {}", u8::from(is_sim && self.has_lock))]),
            (Some(mode), Some(pin)) if is_sim => {
                self.verify(pin)?;
                self.has_lock = mode == 1;
                Ok(Vec::new())
            }
            _ => Err(only_the_sim()),
        }
    }

    /// `+CPWD=`
    pub(super) fn change_pin(&mut self, arguments: &[Argument]) -> Result<(), Refused> {
        match arguments {
            [facility, old, new] if is_sim_lock(facility) => {
                self.verify(old)?;
                self.pin = new.text().to_owned();
                Ok(())
            }
            _ => Err(only_the_sim()),
        }
    }

    pub(super) fn restart(&mut self) {
        if self.is_ready() && self.has_lock {
            self.state = Sim::Locked;
        }
    }

    fn verify(&mut self, pin: &Argument) -> Result<(), Refused> {
        if pin.text() == self.pin {
            self.tries_left = PIN_TRIES;
            return Ok(());
        }
        self.tries_left = self.tries_left.saturating_sub(1);
        if self.tries_left > 0 {
            return Err(Refused::cme(CmeError::WRONG_PASSWORD, "the PIN is wrong"));
        }
        self.state = Sim::Blocked;
        let reason = "the PIN was wrong three times, so the SIM now wants its PUK";
        Err(Refused::cme(CmeError::WRONG_PASSWORD, reason))
    }
}

fn is_sim_lock(facility: &Argument) -> bool {
    facility.text().eq_ignore_ascii_case("SC")
}

fn only_the_sim() -> Refused {
    Refused::cme(
        CmeError::NOT_ALLOWED,
        "only the lock \"SC\" can be changed, and only with its PIN",
    )
}
