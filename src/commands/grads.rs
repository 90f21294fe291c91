use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use kruffy_syntax::{Dialect, visible};
use kruffy_world::grads::Action;
use kruffy_world::{Caller, Halt, Launch, Outcome, Session, Terminal};

use super::run::{INTERRUPTED, exit_status};

/// The shell's status for a program that a closed pipe ended, as it ends GrADS.
const OUTPUT_CLOSED: u8 = 141;

const GRADS_OPTIONS: &str = "GrADS's options, whose letters may be joined as in -blc:
  -b            Batch mode, with no window
  -l, -p        Landscape or portrait
  -c COMMAND    Run this script or command first
  -x            Then end, instead of reading commands from standard input
  -a, -d, -g, -h, -m VALUE
                Passed on to GrADS
  -C, -E, -H, -u
                Accepted, and without effect

Examples:
  kruffy grads -blc 'run plot.gs 2024'       as grads -blc would
  kruffy grads -blxc plot.gs --strict        with status 1 at the first error";

/// Stand in for the `grads` program, with its own options.
#[derive(clap::Args)]
#[command(after_help = GRADS_OPTIONS, disable_help_flag = true)]
pub(super) struct Args {
    /// What `grads` would be given.
    #[arg(value_name = "OPTION")]
    words: Vec<String>,
    /// Stop at the first command that fails, whatever its rc.
    #[arg(long)]
    strict: bool,
    /// The GrADS program.
    #[arg(long, value_name = "PROGRAM")]
    grads: Option<PathBuf>,
    /// Show each command with all of GrADS's output, on standard error.
    #[arg(long)]
    grads_output: bool,
    /// Print help.
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
}

/// What GrADS's own options ask for.
#[derive(Default)]
struct Invocation {
    is_batch: bool,
    /// `None` if the user is to be asked.
    is_portrait: Option<bool>,
    command: Option<String>,
    ends_after_command: bool,
    passed_on: Vec<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        if self.words.iter().any(|word| word == "-help") {
            return crate::print(format!("{GRADS_OPTIONS}\n")).map(|()| ExitCode::SUCCESS);
        }
        let invocation = Invocation::read(&self.words)?;
        let script = invocation.command.as_deref().map(script_here).transpose()?.flatten();
        let has_script = script.is_some();
        let mut launch = script.map_or_else(crate::launch::for_grads_prompt, Ok)?;
        launch.options.start.strict = self.strict;
        let options = &mut launch.options.grads;
        options.program = self.grads.or(options.program.take());
        options.window = !invocation.is_batch;
        options.portrait = invocation.is_portrait.unwrap_or_else(asks_for_portrait);
        options.arguments.clone_from(&invocation.passed_on);
        options.shows_output = self.grads_output;
        options.is_unobserved = true;

        let start = launch.options.start.clone();
        let mut session = Session::start(launch, Box::new(Terminal::new(false, false)))?;
        session.world.interrupt().raise_on_signals();
        session.world.keep_lines_open();
        let mut step = match &invocation.command {
            Some(_) if has_script => Ok(session.run(u64::MAX, &mut |_, _| {})),
            Some(command) => session.enter_grads_line(command.as_bytes(), "-c", &start),
            None => Ok(Outcome::Finished(0)),
        };
        let reads_on = !invocation.ends_after_command;
        let prompt = if io::stdin().is_terminal() { "ga->" } else { "" };
        let mut status = 0;
        for number in 1.. {
            let can_go_on = !matches!(step, Err(_) | Ok(Outcome::Interrupted));
            let latest = tell(step, &session);
            if status == 0 || latest == INTERRUPTED {
                status = latest;
            }
            let is_over = session.has_grads_ended() || session.world.was_cut_short();
            if !can_go_on || !reads_on || is_over || (self.strict && status != 0) {
                break;
            }
            step = match session.read_grads_line(prompt) {
                Ok(Some(line)) => {
                    session.enter_grads_line(&line, &format!("<stdin>:{number}"), &start)
                }
                Ok(None) => break,
                Err(halt) => Err(halt),
            };
        }
        if status != INTERRUPTED {
            for ending in [session.world.flush(), session.world.close_lines()] {
                // By now a closed pipe loses nothing but output.
                if status != OUTPUT_CLOSED && ending != Err(Halt::OutputClosed) {
                    let last = tell(ending.map(|()| Outcome::Finished(0)), &session);
                    status = if status == 0 { last } else { status };
                }
            }
        }
        Ok(ExitCode::from(status))
    }
}

/// Shows why a step has failed, and gives its exit status.
fn tell(step: Result<Outcome, Halt>, session: &Session) -> u8 {
    match step {
        Ok(_) if session.world.was_cut_short() => OUTPUT_CLOSED,
        Ok(Outcome::Finished(status)) => exit_status(status),
        Ok(Outcome::Interrupted) | Err(Halt::Interrupted) => INTERRUPTED,
        Err(Halt::OutputClosed) => OUTPUT_CLOSED,
        Ok(Outcome::Failed(failure)) => {
            crate::remark(&failure.to_string());
            1
        }
        Err(Halt::Fatal(message)) => {
            session.world.secrets().hide(&message).lines().for_each(crate::complain);
            1
        }
    }
}

/// The script that a command runs, with its own configuration, if the command gives its path.
fn script_here(command: &str) -> Result<Option<Launch>, String> {
    let Action::Script { name, arguments } = Action::of(command.as_bytes()) else {
        return Ok(None);
    };
    let name = String::from_utf8_lossy(name);
    let paths = [name.to_string(), format!("{name}.gs")];
    let Some(path) = paths.iter().map(Path::new).find(|it| it.is_file()) else { return Ok(None) };
    let mut launch = crate::launch::load(path, Some(Dialect::Grads), Caller::CommandLine)?;
    launch.options.start.args = vec![String::from_utf8_lossy(arguments).into_owned()];
    Ok(Some(launch))
}

/// GrADS takes a line of its input for this, so jobs that feed it commands supply one.
fn asks_for_portrait() -> bool {
    if io::stdin().is_terminal() {
        crate::remark("Type n for a portrait page, or just Enter for landscape.");
    }
    let mut line = String::new();
    io::stdin().read_line(&mut line).is_ok() && line.trim_start().starts_with(['n', 'N'])
}

impl Invocation {
    /// As in GrADS, a value is the next word that is no option, wherever its letter stood.
    fn read(words: &[String]) -> Result<Self, String> {
        let mut invocation = Self::default();
        let mut lacking_values = VecDeque::new();
        let mut may_have_value = false;
        for word in words {
            if word.starts_with("--") {
                return Err(format!("unknown option `{word}`; see `kruffy grads --help`"));
            }
            let Some(letters) = word.strip_prefix('-') else {
                match lacking_values.pop_front() {
                    Some('c') => invocation.command = Some(word.clone()),
                    Some(letter) => {
                        invocation.passed_on.extend([format!("-{letter}"), word.clone()])
                    }
                    None if std::mem::take(&mut may_have_value) => {}
                    None => {
                        return Err(format!("`{word}` belongs to no option; a script needs `-c`"));
                    }
                }
                continue;
            };
            for letter in letters.chars() {
                match letter {
                    'b' => invocation.is_batch = true,
                    'l' | 'p' => invocation.is_portrait = Some(letter == 'p'),
                    'x' => invocation.ends_after_command = true,
                    'a' | 'c' | 'd' | 'g' | 'h' | 'm' => lacking_values.push_back(letter),
                    'C' => may_have_value = true,
                    'H' => {
                        may_have_value = true;
                        crate::remark("note: `-H` has no effect; no log of commands is kept");
                    }
                    'E' | 'u' => {}
                    _ => {
                        let letter = letter.to_string();
                        let letter = visible::text(&letter);
                        crate::remark(&format!("note: GrADS has no option `-{letter}`"));
                    }
                }
            }
        }
        if let Some(letter) = lacking_values.front() {
            return Err(format!("`-{letter}` needs a value"));
        }
        // A ratio settles the page.
        if invocation.passed_on.iter().any(|word| word == "-a") {
            invocation.is_portrait.get_or_insert(false);
        }
        Ok(invocation)
    }
}
