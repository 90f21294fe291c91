//! Breaking into a request.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// The longest that the world blocks without looking for an interrupt.
pub(crate) const SLICE: Duration = Duration::from_millis(50);

/// Why a request got no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The same request may be made again, and carries on where it was.
    Interrupted,
    /// Nobody reads the output any more.
    OutputClosed,
    /// The run cannot go on, for this reason.
    Fatal(String),
}

/// Breaks into a wait from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    is_raised: Arc<AtomicBool>,
    has_had_signal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn raise(&self) {
        self.is_raised.store(true, Ordering::Relaxed);
    }

    /// Ctrl-C and the like then end a run in good order. A second one ends the process at once.
    pub fn raise_on_signals(&self) {
        use signal_hook::{consts, flag};
        for signal in [consts::SIGINT, consts::SIGTERM] {
            let _ =
                flag::register_conditional_shutdown(signal, 130, Arc::clone(&self.has_had_signal));
            let _ = flag::register(signal, Arc::clone(&self.has_had_signal));
            let _ = flag::register(signal, Arc::clone(&self.is_raised));
        }
    }

    /// A hang-up of the terminal then ends a run in good order, until the watch is switched off.
    #[cfg(unix)]
    pub fn raise_on_hang_up(&self) -> HangUpWatch {
        let mut watch = HangUpWatch { is_raised: Arc::clone(&self.is_raised), action: None };
        watch.set(true);
        watch
    }

    pub fn has_had_signal(&self) -> bool {
        self.has_had_signal.load(Ordering::Relaxed)
    }

    /// Fails once for each time that it was raised.
    pub fn check(&self) -> Result<(), Halt> {
        // Looking costs less than swapping.
        let was_raised =
            self.is_raised.load(Ordering::Relaxed) && self.is_raised.swap(false, Ordering::Relaxed);
        if was_raised { Err(Halt::Interrupted) } else { Ok(()) }
    }

    /// Waits for a message. The inner error means that its sender has gone.
    pub(crate) fn receive<T>(
        &self,
        from: &Receiver<T>,
    ) -> Result<Result<T, RecvTimeoutError>, Halt> {
        loop {
            match from.recv_timeout(SLICE) {
                Err(RecvTimeoutError::Timeout) => self.check()?,
                outcome => return Ok(outcome),
            }
        }
    }
}

#[cfg(unix)]
pub struct HangUpWatch {
    is_raised: Arc<AtomicBool>,
    action: Option<signal_hook::SigId>,
}

#[cfg(unix)]
impl HangUpWatch {
    /// While it is off, a hang-up is ignored: the library keeps its handler, with nothing to do.
    pub fn set(&mut self, is_on: bool) {
        use signal_hook::{consts::SIGHUP, flag, low_level};
        let new = is_on.then(|| flag::register(SIGHUP, Arc::clone(&self.is_raised)).ok());
        if let Some(old) = std::mem::replace(&mut self.action, new.flatten()) {
            low_level::unregister(old);
        }
    }
}

/// Work that blocks, done on a thread so that the wait for it can be interrupted and taken up again.
pub(crate) struct Errand<T>(Receiver<T>);

impl<T: Send + 'static> Errand<T> {
    pub(crate) fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, outcome) = mpsc::channel();
        std::thread::spawn(move || sender.send(work()).is_ok());
        Self(outcome)
    }

    pub(crate) fn wait(&self, interrupt: &Interrupt) -> Result<T, Halt> {
        interrupt
            .receive(&self.0)?
            .map_err(|error| Halt::Fatal(format!("the work broke off: {error}")))
    }
}
