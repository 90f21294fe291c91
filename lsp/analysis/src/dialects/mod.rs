//! One folder for each dialect: its part of the model, its rules, its layout and its editor help.

mod alephino;
mod chat;
mod fido;
mod grads;
mod grads_ctl;
mod wais;
mod wart;

use kruffy_syntax::Dialect;
use kruffy_syntax::tree::Node;

use crate::model::Builder;
use crate::needs::Startup;
use crate::rules::Rule;
use crate::{editor, format};

/// What a dialect declares of itself, so that shared code need not name it.
pub(crate) struct Language {
    pub(crate) build: for<'a> fn(Node<'a>, &mut Builder<'a>),
    /// What `build` puts into the model. A general rule applies wherever its construct is.
    pub(crate) constructs: &'static [Construct],
    /// Brings [`Construct::ModemDialogue`].
    pub(crate) dialogue: Option<&'static Dialogue>,
    pub(crate) names_match_case: bool,
    /// What the manual calls a function.
    pub(crate) function_noun: &'static str,
    /// What a variable that is not set gives, to follow "so". `{name}` stands for its name.
    pub(crate) unset_value: &'static str,
    /// A call may give a function more or fewer arguments than it has parameters.
    pub(crate) allows_any_argument_count: bool,
    /// The commands and functions that cut a part out of a text by its position.
    pub(crate) substring_commands: &'static [&'static str],
    pub(crate) startup: Startup,
    pub(crate) rules: &'static [&'static Rule],
    pub(crate) layout: &'static format::Layout,
    pub(crate) editor: &'static editor::Support,
}

/// Something that a model may hold, and that some general rules need.
#[derive(Clone, Copy)]
pub(crate) enum Construct {
    /// Steps run one after another, along the model's edges.
    ControlFlow,
    Labels,
    Functions,
    /// Functions that only the script itself would call, so that one with no call is unused.
    InternalFunctions,
    /// Variables that the script names for itself, unlike a fixed set of registers.
    Variables,
    /// Variables that can be read without a declaration.
    UndeclaredVariables,
    /// A variable that is not set stands for its own name. The dialect's rules judge such reads.
    BareWords,
    /// A command or function with an operand named `divisor`.
    Division,
    /// Links to other scripts, each of which must be found.
    ScriptCalls,
    /// A [`Language::dialogue`] brings it. A dialect that lists it reports the rules itself.
    ModemDialogue,
}

/// The commands by which a script talks to a modem, under their names in the table.
pub(crate) struct Dialogue {
    /// They send their first operand.
    pub(crate) sends: &'static [&'static str],
    /// They read from the line. The first operand, if there is one, is the text to wait for.
    pub(crate) waits: &'static [&'static str],
    /// Time may pass in them, or more may be sent.
    pub(crate) interludes: &'static [&'static str],
    /// The `waits` that have no time limit of their own.
    pub(crate) endless_waits: &'static [&'static str],
    /// The `waits` that return at once, and so wait without a limit only in a loop.
    pub(crate) polls: &'static [&'static str],
    /// They can end a wait that has no limit of its own.
    pub(crate) time_limits: &'static [&'static str],
}

impl Language {
    pub(crate) const fn has(&self, wanted: Construct) -> bool {
        if matches!(wanted, Construct::ModemDialogue) && self.dialogue.is_some() {
            return true;
        }
        let mut index = 0;
        while index < self.constructs.len() {
            if self.constructs[index] as u8 == wanted as u8 {
                return true;
            }
            index += 1;
        }
        false
    }
}

/// The dialects that have a construct. It is worked out at compile time, for [`Rule::dialects`].
pub(crate) struct DialectsWith {
    dialects: [Dialect; Dialect::ALL.len()],
    count: usize,
}

impl DialectsWith {
    pub(crate) const fn new(construct: Construct) -> Self {
        let mut found = Self { dialects: Dialect::ALL, count: 0 };
        let mut index = 0;
        while index < Dialect::ALL.len() {
            if language(Dialect::ALL[index]).has(construct) {
                found.dialects[found.count] = Dialect::ALL[index];
                found.count += 1;
            }
            index += 1;
        }
        found
    }

    pub(crate) const fn as_slice(&self) -> &[Dialect] {
        self.dialects.split_at(self.count).0
    }
}

pub(crate) const fn language(dialect: Dialect) -> &'static Language {
    match dialect {
        Dialect::Fido => &fido::LANGUAGE,
        Dialect::Wais => &wais::LANGUAGE,
        Dialect::Grads => &grads::LANGUAGE,
        Dialect::GradsCtl => &grads_ctl::LANGUAGE,
        Dialect::Wart => &wart::LANGUAGE,
        Dialect::Alephino => &alephino::LANGUAGE,
        Dialect::Chat => &chat::LANGUAGE,
    }
}

#[test]
fn each_command_that_a_dialect_declares_is_in_its_table() {
    for dialect in Dialect::ALL {
        let language = language(dialect);
        let mut names = language.substring_commands.to_vec();
        if let Some(it) = language.dialogue {
            let lists = [it.sends, it.waits, it.interludes, it.endless_waits, it.polls];
            names.extend(lists.concat().iter().chain(it.time_limits));
        }
        let table = dialect.table();
        for name in names {
            let mut entries = table.commands.iter().chain(table.functions);
            assert!(entries.any(|it| it.name == name), "{dialect} has no `{name}`");
        }
    }
}
