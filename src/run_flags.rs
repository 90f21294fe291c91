//! The settings of a run as the arguments and flags of `kruffy run`.

use std::marker::PhantomData;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, Error, value_parser};
use kruffy_world::Caller;
use kruffy_world::settings::{Kind, RunSettings, Setting, Value};

pub(crate) struct RunFlags<O: Offer = AllSettings>(pub(crate) RunSettings, PhantomData<O>);

/// The settings that a command takes.
pub(crate) trait Offer {
    fn includes(setting: &Setting) -> bool;

    fn settings() -> impl Iterator<Item = &'static Setting> {
        Setting::offered_to(Caller::CommandLine).filter(|setting| Self::includes(setting))
    }
}

pub(crate) struct AllSettings;

impl Offer for AllSettings {
    fn includes(_setting: &Setting) -> bool {
        true
    }
}

impl<O: Offer> clap::Args for RunFlags<O> {
    fn augment_args(command: Command) -> Command {
        command.args(O::settings().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn argument(setting: &'static Setting) -> Arg {
    let argument = Arg::new(setting.name).help(setting.doc.trim_end_matches('.'));
    let argument = match setting.kind {
        Kind::Flag(_) => argument.action(ArgAction::SetTrue),
        Kind::Number(name, _) => {
            argument.value_name(name).value_parser(value_parser!(u32).range(1..))
        }
        Kind::Text(name, _) => argument.value_name(name),
        Kind::Choice(choices, _) => argument.value_parser(PossibleValuesParser::new(choices)),
        Kind::List(name, _) => argument.value_name(name).action(ArgAction::Append),
        Kind::File(_) => argument.value_name("FILE").value_parser(value_parser!(PathBuf)),
        Kind::Program(_) => argument.value_name("PROGRAM").value_parser(value_parser!(PathBuf)),
    };
    if setting.name == "args" {
        let help = "What the script is given. A GrADS script also gets the options that are not listed here";
        return argument.num_args(1..).allow_negative_numbers(true).help(help);
    }
    let flag = argument.long(setting.flag()).help_heading(setting.group);
    match setting.name {
        "quiet" => flag.short('q'),
        "out" => flag.requires("records"),
        _ => flag,
    }
}

impl<O: Offer> clap::FromArgMatches for RunFlags<O> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut offered: Vec<_> = O::settings().collect();
        offered.sort_by_key(|setting| matches.index_of(setting.name));
        let mut settings = RunSettings::default();
        for setting in offered {
            if let Some(value) = value_of(setting, matches) {
                settings.add(setting, value);
            }
        }
        Ok(Self(settings, PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn value_of(setting: &Setting, matches: &ArgMatches) -> Option<Value> {
    let id = setting.name;
    Some(match setting.kind {
        Kind::Flag(_) => Value::Flag(matches.get_flag(id)),
        Kind::Number(..) => Value::Number(*matches.get_one(id)?),
        Kind::Text(..) | Kind::Choice(..) => Value::Text(matches.get_one::<String>(id)?.clone()),
        Kind::List(..) => Value::List(matches.get_many::<String>(id)?.cloned().collect()),
        Kind::File(_) | Kind::Program(_) => Value::Path(matches.get_one::<PathBuf>(id)?.clone()),
    })
}
