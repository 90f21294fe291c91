//! Offering a simulated line to other programs.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use serialport::{SerialPort, TTYPort};

use crate::{Line, Outlook};

const SLICE: Duration = Duration::from_millis(20);

/// Joins `line` to a new pty, tells `announce` its path, and serves it until `is_over`.
pub fn serve_on_pty(
    mut line: Box<dyn Line>,
    announce: impl FnOnce(&str),
    is_over: impl Fn() -> bool,
) -> io::Result<()> {
    // The slave stays open, so that the master sees no hang-up between two users.
    let (mut master, slave) = TTYPort::pair()?;
    announce(&slave.name().unwrap_or_default());
    let started = Instant::now();
    while !is_over() {
        let (mut typed, mut said) = (Vec::new(), Vec::new());
        let until_event = if let Outlook::At(time) = line.outlook() {
            time.saturating_sub(started.elapsed())
        } else {
            SLICE
        };
        master.set_timeout(until_event.min(SLICE))?;
        crate::read_some(&mut master, &mut typed)?;
        line.send(&typed, started.elapsed())?;
        line.receive(&mut said, started.elapsed(), Duration::ZERO)?;
        master.set_timeout(Duration::from_secs(1))?;
        // What nobody reads is lost, as on a real line.
        let _ = said.chunks(256).try_for_each(|chunk| master.write_all(chunk));
    }
    Ok(())
}
