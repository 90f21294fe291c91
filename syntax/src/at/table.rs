//! What the table says of a command, and the basic commands.

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{CmeError, Failure, ResultCode, standard, vendors};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    /// In capitals and with its sign, as in `E`, `&F` or `+CSQ`.
    pub name: &'static str,
    pub doc: &'static str,
    pub form: Form,
    pub needs: Needs,
    pub secret: Option<SecretArguments>,
    /// The table knows only that it exists, so completion and suggestions leave it out.
    pub is_rare: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A number may follow.
    Basic { max: u32 },
    /// The rest of the line is a telephone number.
    Dial,
    /// `S`, with a register's number and then `=` or `?`.
    Register,
    /// An extended command that does or reports something. Its parameters may be left out.
    Action { parameters: &'static [Parameter], reply: &'static str },
    /// An extended command that is set with `=` and read with `?`.
    Setting { parameters: &'static [Parameter], default: &'static str },
    /// An extended command whose arguments differ between makers, and are not checked.
    Unchecked { reply: &'static str },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// Its name, and its least and greatest value.
    Number(&'static str, u32, u32),
    Text(&'static str),
    /// Its name, and the texts that it may be.
    Choice(&'static str, &'static [&'static str]),
    /// Any number of further arguments.
    More,
}

/// What a cellular modem must have before it obeys a command. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    Nothing,
    Sim,
    UnlockedSim,
    Network,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SecretArguments {
    /// The first arguments, in lower case, if only these make the command take a secret.
    pub after: &'static str,
    /// Counted from 1, behind `after`. Where makers disagree on the order of name and password,
    /// both are listed.
    pub positions: &'static [usize],
}

/// Every command, the common ones first.
pub fn commands() -> &'static [Command] {
    static ALL: LazyLock<Vec<Command>> = LazyLock::new(|| {
        let mut all = [BASIC, standard::V250, standard::CELLULAR, vendors::COMMON].concat();
        for (doc, names) in [RARE_BASIC, standard::RARE, vendors::RARE].concat() {
            all.extend(names.split_whitespace().map(|name| rare(name, doc)));
        }
        all
    });
    &ALL
}

/// `name` is in capitals, and has its sign.
pub fn find(name: &str) -> Option<&'static Command> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Command>> =
        LazyLock::new(|| commands().iter().map(|command| (command.name, command)).collect());
    BY_NAME.get(name).copied()
}

impl Command {
    pub fn is_extended(&self) -> bool {
        matches!(self.form, Form::Action { .. } | Form::Setting { .. } | Form::Unchecked { .. })
    }

    /// Empty where the table does not know them.
    pub fn parameters(&self) -> &'static [Parameter] {
        match self.form {
            Form::Action { parameters, .. } | Form::Setting { parameters, .. } => parameters,
            _ => &[],
        }
    }

    /// Each way in which the built-in modem can fail this command, if it is well formed.
    pub fn failures(&self) -> Vec<Failure> {
        use ResultCode::{Busy, Error, NoAnswer, NoCarrier, NoDialtone};
        let codes: &[ResultCode] = match self.name {
            "D" | "+CGDATA" => &[Error, NoCarrier, Busy, NoDialtone, NoAnswer],
            "A" | "O" => &[Error, NoCarrier],
            _ => &[Error],
        };
        let by_need = [
            (Needs::Sim, CmeError::NO_SIM),
            (Needs::UnlockedSim, CmeError::PIN_REQUIRED),
            (Needs::UnlockedSim, CmeError::PUK_REQUIRED),
            (Needs::Network, CmeError::NO_NETWORK),
        ];
        let own: &[CmeError] = match self.name {
            "+CPIN" | "+CLCK" | "+CPWD" => &[CmeError::WRONG_PASSWORD, CmeError::NOT_ALLOWED],
            "+CGACT" => &[CmeError::WRONG_PARAMETERS, CmeError::NOT_SUBSCRIBED],
            "D" | "+CGDATA" => &[CmeError::WRONG_PARAMETERS],
            _ => &[],
        };
        // A call that finds no network ends in `NO CARRIER`.
        let is_call = codes.contains(&Busy);
        let own_needs = if is_call { Needs::UnlockedSim } else { self.needs };
        let needed = by_need.iter().filter(|(needs, _)| own_needs >= *needs).map(|(_, it)| it);
        let errors = needed.chain(own).copied().map(Failure::Cme);
        codes.iter().copied().map(Failure::Code).chain(errors).collect()
    }

    pub(super) const fn new(name: &'static str, form: Form, doc: &'static str) -> Self {
        Self { name, doc, form, needs: Needs::Nothing, secret: None, is_rare: false }
    }

    pub(super) const fn needs(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    pub(super) const fn secret(self, positions: &'static [usize]) -> Self {
        self.secret_after("", positions)
    }

    pub(super) const fn secret_after(
        self,
        after: &'static str,
        positions: &'static [usize],
    ) -> Self {
        Self { secret: Some(SecretArguments { after, positions }), ..self }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(name, ..) => write!(f, "{name}"),
            Self::Text(name) | Self::Choice(name, _) => write!(f, "\"{name}\""),
            Self::More => write!(f, "…"),
        }
    }
}

const fn basic(name: &'static str, max: u32, doc: &'static str) -> Command {
    Command::new(name, Form::Basic { max }, doc)
}

/// A sign and one letter make a basic command, and a longer name an extended one.
fn rare(name: &'static str, doc: &'static str) -> Command {
    let form =
        if name.len() <= 2 { Form::Basic { max: 255 } } else { Form::Unchecked { reply: "" } };
    Command { is_rare: true, ..Command::new(name, form, doc) }
}

/// The S-registers that nearly all modems agree on. The parser takes any up to 255.
pub const REGISTERS: &[(u8, &str)] = &[
    (0, "Answers after this many rings."),
    (1, "Counts the rings."),
    (2, "Sets the escape character."),
    (3, "Sets the character that ends a command line."),
    (4, "Sets the line feed of replies."),
    (5, "Sets the backspace character."),
    (6, "Waits this many seconds before it dials blind."),
    (7, "Waits this many seconds for a carrier."),
    (8, "Pauses this many seconds for a comma in a number."),
    (9, "Needs a carrier for this many tenths of a second."),
    (10, "Hangs up after this many tenths of a second without a carrier."),
    (11, "Sets the length of a dialling tone, in milliseconds."),
    (12, "Sets the guard time of `+++`, in fiftieths of a second."),
];

#[rustfmt::skip]
const BASIC: &[Command] = &[
    Command::new("D", Form::Dial, "Dials. On a cellular modem, `*99#` starts a packet call.").needs(Needs::Network),
    basic("A", 0, "Answers a call."),
    basic("H", 3, "Hangs up with 0, or takes the line with 1."),
    basic("O", 1, "Goes back online after `+++`."),
    basic("Z", 9, "Resets the modem."),
    basic("E", 1, "Echoes commands with 1, or not with 0."),
    basic("Q", 2, "Gives results with 0, or none with 1."),
    basic("V", 1, "Gives results as words with 1, or as numbers with 0."),
    basic("X", 7, "Picks the set of results, from 0 to 4."),
    basic("I", 255, "Identifies the modem."),
    basic("L", 7, "Sets the speaker's volume."),
    basic("M", 7, "Says when the speaker is on."),
    basic("B", 255, "Picks ITU tones with 0, or Bell tones with 1."),
    basic("N", 5, "With 1, lets the modems agree on a speed."),
    basic("W", 4, "Says which speed `CONNECT` reports."),
    basic("T", 3, "Makes tones the way to dial."),
    basic("P", 3, "Makes pulses the way to dial."),
    basic("Y", 4, "Says whether a long break hangs up, or which profile is loaded at power-on."),
    Command::new("S", Form::Register, "Sets a register with `=`, or reads it with `?`."),
    basic("&C", 4, "With 1, carrier detect follows the call."),
    basic("&D", 4, "With 2, dropping DTR hangs up."),
    basic("&F", 11, "Restores the factory settings."),
    basic("&K", 6, "Picks the flow control: none with 0, RTS and CTS with 3, XON and XOFF with 4."),
    basic("&W", 6, "Stores the settings."),
    basic("&V", 9, "Shows the settings."),
    basic("&A", 3, "Says how much `CONNECT` tells of the protocol, on a USRobotics modem."),
    basic("&B", 2, "With 1, keeps the speed of the serial port fixed, on a USRobotics modem."),
    basic("&H", 5, "Picks the flow control of sent data, on a USRobotics modem."),
    basic("&I", 5, "Picks XON and XOFF for received data, on a USRobotics modem."),
    basic("&M", 5, "Picks error control, or a synchronous mode."),
    basic("&Q", 9, "Picks the mode of the link: 5 asks for error control."),
    basic("&R", 2, "Says how RTS and CTS are used."),
    basic("&S", 6, "Says when DSR is on."),
    basic("&Y", 3, "Picks the profile that is loaded at power-on, or how a break is handled."),
    Command::new("&Z", Form::Dial, "Stores a telephone number."),
    basic("\\N", 7, "Picks error control: none with 0, or the best that both sides have with 3."),
    basic("\\Q", 7, "Picks the flow control: none with 0, XON and XOFF with 1, RTS and CTS with 3."),
    basic("\\V", 8, "Says how much `CONNECT` tells of the protocol."),
    basic("%C", 3, "Picks data compression, or none with 0."),
    basic("%E", 3, "Says whether the modem retrains when the line gets worse."),
];

const RARE_BASIC: &[(&str, &str)] = &[(
    "A setting whose meaning depends on the modem's maker.",
    r#"C F &E &G &J &L &N &O &P &T &U &X
    \A \B \C \D \E \F \G \H \J \K \L \M \O \P \R \S \T \U \W \X \Y \Z
    %A %B %D %F %G %H %I %K %L %M %N %O %P %Q %R %S %T %U %V %W %X
    -C -D -E -J -K -M -Q -V *B *E *G *H *I *M *P *Q *S *V "H "O :E )M @M"#,
)];
