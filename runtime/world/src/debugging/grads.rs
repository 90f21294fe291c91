//! What GrADS adds to the debugger.

use kruffy_machine::{Machine, Request, Value};
use kruffy_syntax::Dialect;
use kruffy_syntax::grads::program;

use crate::debugging::{ConsoleCommand, Extension};
use crate::world::World;

pub(crate) const DEBUGGING: Extension = Extension {
    name_characters: &['_', '.'],
    completion_triggers: &['_', '.'],
    failures: Some("GrADS commands"),
    commands: &[ConsoleCommand {
        name: ".grads",
        help: "COMMAND goes to the live GrADS",
        run: run_command,
        shorthand: quoted_command,
    }],
    is_recorded: |request| matches!(request, Request::Grads(_)),
    ..Extension::empty(Dialect::Grads)
};

fn run_command(world: &mut World, command: &[u8]) -> Result<String, String> {
    let answer = world.command_grads(command)?;
    let words = if answer.result.is_empty() { &answer.printed } else { &answer.result };
    let result = String::from_utf8_lossy(words.trim_ascii_end()).into_owned();
    if answer.rc == 0 { Ok(result) } else { Err(format!("rc {}: {result}", answer.rc)) }
}

/// As in a script, a string that starts with one of GrADS's own commands is a command.
fn quoted_command(machine: &dyn Machine, frame: usize, input: &str) -> Option<Vec<u8>> {
    if !input.starts_with(['\'', '"']) {
        return None;
    }
    let Ok(Value::Text(command)) = machine.evaluate(frame, input) else { return None };
    let text = String::from_utf8_lossy(&command);
    let first_word = text.split(' ').next()?;
    program::command(first_word).is_some().then(|| command.to_vec())
}
