//! One module for each command. An `Err` is a whole message, and means exit status 2.

mod chat;
mod check;
mod completions;
mod dap;
mod explain;
mod explore;
mod fmt;
mod foreign_options;
mod grads;
mod identify;
mod lsp;
mod man;
mod modem;
mod parse;
mod ports;
mod run;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Lint, format, run, test and debug chat, Fido, WAISStation, GrADS, WART and Alephino scripts.
#[derive(Parser)]
#[command(
    name = "kruffy",
    version,
    after_help = "Examples:
  kruffy check scripts      lint a folder
  kruffy run dial.scr       dial the built-in modem
  kruffy test               run the *.test.toml files below this folder
  kruffy help run           all about one command

For a bug report, set KRUFFY_LOG=debug, which logs to standard error."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Fmt(fmt::Args),
    Explain(explain::Args),
    Run(Box<run::Args>),
    Grads(grads::Args),
    Chat(chat::Args),
    Test(test::Args),
    Explore(explore::Args),
    Parse(parse::Args),
    Identify(identify::Args),
    Ports(ports::Args),
    Modem(modem::Args),
    Lsp(lsp::Args),
    Dap(dap::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Cli {
    pub(crate) fn read() -> Self {
        Self::parse_from(foreign_options::set_apart(std::env::args_os().collect()))
    }

    pub(crate) fn run(self) -> Result<ExitCode, String> {
        match self.command {
            Command::Check(args) => args.run(),
            Command::Fmt(args) => args.run(),
            Command::Explain(args) => args.run(),
            Command::Run(args) => args.run(),
            Command::Grads(args) => args.run(),
            Command::Chat(args) => args.run(),
            Command::Test(args) => args.run(),
            Command::Explore(args) => args.run(),
            Command::Parse(args) => args.run(),
            Command::Identify(args) => args.run(),
            Command::Ports(args) => args.run(),
            Command::Modem(args) => args.run(),
            Command::Lsp(args) => args.run(),
            Command::Dap(args) => args.run(),
            Command::Completions(args) => args.run(),
            Command::Man(args) => args.run(),
        }
    }
}
