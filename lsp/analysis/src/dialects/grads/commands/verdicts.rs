//! Remembers the commands that are sound in every version and in any script, since most commands
//! are repeats. Forgetting one only costs time.

use std::cell::RefCell;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

const SLOTS: usize = 2048;
/// Longer commands seldom repeat.
const LONGEST: usize = 63;

#[derive(Clone, Copy)]
struct Slot {
    length: u8,
    text: [u8; LONGEST],
}

thread_local! {
    /// Each command has one slot, which it takes from any other.
    static SOUND: RefCell<Vec<Slot>> = RefCell::new(vec![Slot { length: 0, text: [0; LONGEST] }; SLOTS]);
}

fn index(command: &str) -> usize {
    FxBuildHasher.hash_one(command.as_bytes()) as usize % SLOTS
}

pub(crate) fn is_sound(command: &str) -> bool {
    command.len() <= LONGEST
        && SOUND.with_borrow(|slots| {
            let slot = &slots[index(command)];
            &slot.text[..slot.length.into()] == command.as_bytes()
        })
}

pub(crate) fn remember_sound(command: &str) {
    if command.len() <= LONGEST {
        SOUND.with_borrow_mut(|slots| {
            let slot = &mut slots[index(command)];
            slot.length = command.len() as u8;
            slot.text[..command.len()].copy_from_slice(command.as_bytes());
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_shares_a_slot_is_not_taken_for_the_other() {
        let mut commands = (0..).map(|number| format!("set ccolor {number}"));
        let first = commands.next().unwrap();
        let rival = commands.find(|it| index(it) == index(&first)).unwrap();
        remember_sound(&first);
        assert!(is_sound(&first));
        assert!(!is_sound(&rival));
    }
}
