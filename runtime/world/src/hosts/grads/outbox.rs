//! The commands that have not yet gone to GrADS.
//!
//! A long row of them is written as a script, which GrADS gets through faster than as many records.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Seek, Write};

use super::pipes;
use super::protocol::{self, GREETING};

/// While GrADS runs one script, the next ones wait in the other files.
const SCRIPT_FILES: usize = 4;
/// How many commands a script has.
const SHORTEST_SCRIPT: usize = 32;
const LONGEST_SCRIPT: usize = 1024;

pub(super) struct Outbox {
    /// What is ready for the pipe.
    pub(super) records: Vec<u8>,
    commands: VecDeque<Vec<u8>>,
    /// How many commands have left the queue.
    packed: u64,
    files: Vec<ScriptFile>,
    mark: String,
}

struct ScriptFile {
    file: File,
    /// The name by which GrADS opens it.
    name: String,
    /// GrADS has read it once it has given this many answers.
    free_from: u64,
}

impl Outbox {
    /// The next child inherits its files.
    pub(super) fn new(mark: &str) -> io::Result<Self> {
        let script_file = |_| {
            let file = tempfile::tempfile()?;
            Ok(ScriptFile { name: pipes::hand_down(&file)?, file, free_from: 0 })
        };
        Ok(Self {
            records: [GREETING, b"\n"].concat(),
            commands: VecDeque::new(),
            packed: 0,
            files: (0..SCRIPT_FILES).map(script_file).collect::<io::Result<_>>()?,
            mark: mark.to_owned(),
        })
    }

    /// Keeps later children from inheriting its files.
    pub(super) fn keep_files(&self) -> io::Result<()> {
        self.files.iter().try_for_each(|it| pipes::keep(&it.file))
    }

    pub(super) fn push(&mut self, command: &[u8]) {
        self.commands.push_back(command.to_vec());
    }

    /// How many commands it has had.
    pub(super) fn total(&self) -> u64 {
        self.packed + self.commands.len() as u64
    }

    /// Turns commands into records, as far as files are free after this many answers.
    pub(super) fn pack(&mut self, answered: u64) {
        while !self.commands.is_empty() {
            let row = self.commands.iter().take_while(|it| protocol::can_be_quoted(it));
            let is_long = self.commands.len() >= SHORTEST_SCRIPT
                && row.clone().take(SHORTEST_SCRIPT).count() == SHORTEST_SCRIPT;
            if is_long {
                let Some(free) = self.files.iter_mut().find(|it| it.free_from <= answered) else {
                    return;
                };
                let mut script = Vec::new();
                let mut count = 0;
                for command in row.take(LONGEST_SCRIPT) {
                    protocol::quote(command, &self.mark, &mut script);
                    count += 1;
                }
                // On a full disk, records still work.
                if free.fill(&script).is_ok() {
                    free.free_from = self.packed + 1;
                    protocol::encode_script(&free.name, &mut self.records);
                    self.commands.drain(..count);
                    self.packed += count as u64;
                } else {
                    self.pack_records(count);
                }
            } else {
                self.pack_records(1);
            }
        }
    }

    fn pack_records(&mut self, count: usize) {
        for command in self.commands.drain(..count) {
            protocol::encode(&command, &mut self.records);
        }
        self.packed += count as u64;
    }
}

impl ScriptFile {
    fn fill(&mut self, script: &[u8]) -> io::Result<()> {
        self.file.rewind()?;
        self.file.write_all(script)?;
        self.file.set_len(script.len() as u64)
    }
}
