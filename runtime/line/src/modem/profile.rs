//! The modem's settings.

use std::collections::BTreeMap;

use kruffy_syntax::at::{Argument, Command, Form, Parameter};

/// What `Z` and `&F` restore.
#[derive(Clone)]
pub(super) struct Profile {
    pub(super) echo: bool,
    pub(super) quiet: bool,
    pub(super) verbose: bool,
    /// `X`: which results there are.
    pub(super) results: u32,
    /// `&C1`: carrier detect follows the call.
    pub(super) follows_carrier: bool,
    /// `&D`: what a drop of DTR does.
    pub(super) on_dtr: u32,
    pub(super) registers: [u8; 256],
    /// What extended commands have set, by their name and the context that it is for.
    extended: BTreeMap<(&'static str, Option<u32>), Vec<String>>,
}

impl Default for Profile {
    fn default() -> Self {
        let mut registers = [0; 256];
        registers[..13].copy_from_slice(&[0, 0, b'+', b'\r', b'\n', 8, 2, 50, 2, 6, 14, 95, 50]);
        Self {
            echo: true,
            quiet: false,
            verbose: true,
            results: 4,
            follows_carrier: true,
            on_dtr: 2,
            registers,
            extended: BTreeMap::new(),
        }
    }
}

impl Profile {
    /// An argument that is left out keeps its value. Secrets are not kept, so none can be read.
    pub(super) fn set(&mut self, command: &Command, arguments: &[Argument]) {
        let is_per_context = matches!(command.parameters(), [Parameter::Number("cid", ..), ..]);
        let context = arguments.first().and_then(Argument::number).filter(|_| is_per_context);
        let first_secret = command.secret.and_then(|secret| secret.positions.first());
        let public =
            arguments.iter().take(first_secret.map_or(usize::MAX, |position| position - 1));
        let values =
            self.extended.entry((command.name, context)).or_insert_with(|| defaults(command));
        for (index, argument) in public.enumerate() {
            if index == values.len() {
                values.push(String::new());
            }
            if *argument != Argument::Omitted {
                values[index] = argument.to_string();
            }
        }
    }

    /// The values of a setting, once for each context that has any.
    pub(super) fn get(&self, command: &Command) -> Vec<String> {
        let stored = self.extended.iter().filter(|((name, _), _)| *name == command.name);
        let mut lines: Vec<String> = stored.map(|(_, values)| values.join(",")).collect();
        if lines.is_empty() {
            lines.push(defaults(command).join(","));
        }
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// One value of a setting whose default is 0.
    pub(super) fn number(&self, name: &'static str, index: usize) -> u32 {
        let value = self.extended.get(&(name, None)).and_then(|values| values.get(index));
        value.and_then(|value| value.trim_matches('"').parse().ok()).unwrap_or(0)
    }

    /// The answer to `&V`.
    pub(super) fn describe(&self) -> [String; 3] {
        let basic = format!(
            "E{} Q{} V{} X{} &C{} &D{}",
            u8::from(self.echo),
            u8::from(self.quiet),
            u8::from(self.verbose),
            self.results,
            u8::from(self.follows_carrier),
            self.on_dtr
        );
        let registers: Vec<String> =
            (0..=12).map(|number| format!("S{number:02}:{:03}", self.registers[number])).collect();
        ["ACTIVE PROFILE:".to_owned(), basic, registers.join(" ")]
    }
}

fn defaults(command: &Command) -> Vec<String> {
    match command.form {
        Form::Setting { default, .. } if default.starts_with('"') => vec![default.to_owned()],
        Form::Setting { default, .. } => default.split_terminator(',').map(String::from).collect(),
        _ => Vec::new(),
    }
}
