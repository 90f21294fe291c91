//! Every setting of a run, declared once. The flags of `kruffy run`, the launch settings, the keys
//! of a test case, their schemas and their page in the manual all come from this table.

use std::path::PathBuf;
use std::time::Duration;

use kruffy_line::Signals;
use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};

use super::{Kind, Reach, Setting, Value};
use crate::options::{Caller, Confinement, Options};

const GENERAL: &str = "Options";
const LINE: &str = "Modem scripts";
const SECRETS: &str = "Secrets";
const GRADS: &str = "GrADS";
const ALEPHINO: &str = "Alephino";

/// They are applied in this order.
pub static SETTINGS: &[Setting] = &[
    Setting {
        name: "args",
        group: GENERAL,
        doc: "What the script is given.",
        kind: Kind::List("ARGS", |options, args| {
            options.start.args = args;
            Ok(())
        }),
        is_for: |dialect| dialect != Wais,
        read_back: Some(|options| Value::List(options.start.args.clone())),
        ..Setting::PLAIN
    },
    Setting {
        name: "entry",
        group: GENERAL,
        doc: "The WART function or Alephino procedure to start at.",
        kind: Kind::Text("NAME", |options, name| {
            options.start.entry = Some(name.into());
            Ok(())
        }),
        is_for: |dialect| matches!(dialect, Wart | Alephino),
        read_back: Some(|options| Value::Text(options.start.entry.clone().unwrap_or_default())),
        ..Setting::PLAIN
    },
    Setting {
        name: "clock",
        group: GENERAL,
        doc: "A virtual clock jumps to the next event, so that waits take no time.",
        kind: Kind::Choice(&["real", "virtual"], |options, name| {
            options.clock = name.parse()?;
            Ok(())
        }),
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "sandbox",
        group: GENERAL,
        doc: "Allow no shell, network or real port, and no write outside the working folder.",
        kind: Kind::Flag(|options| options.confinement = Confinement::Folder),
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "format",
        group: GENERAL,
        doc: "JSON gives Alephino's messages and WAISStation's settings in a form for programs.",
        kind: Kind::Choice(&["text", "json"], |options, name| {
            options.start.json = name == "json";
            Ok(())
        }),
        is_for: |dialect| matches!(dialect, Wais | Alephino),
        read_back: Some(|options| Value::Text(if options.start.json { "json" } else { "" }.into())),
        ..Setting::PLAIN
    },
    Setting {
        name: "port",
        group: LINE,
        doc: "A device, or modem://, loop://, socket://HOST:PORT, telnet://HOST:PORT or \
              rfc2217://HOST:PORT. Fido can take several.",
        kind: Kind::List("PORT", |options, ports| {
            options.ports = ports;
            Ok(())
        }),
        is_for: Dialect::uses_line,
        ..Setting::PLAIN
    },
    Setting {
        name: "peer",
        group: LINE,
        doc: "The file that says what is at the far end of a simulated line.",
        kind: Kind::File(|options, path| {
            options.peer = kruffy_files::read_toml(&path)?;
            options.read_from.push(path);
            Ok(())
        }),
        is_for: Dialect::uses_line,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "baud",
        group: LINE,
        doc: "The speed that the line starts with. The default is 9600.",
        kind: Kind::Number("BAUD", |options, baud| options.start.line.baud = baud),
        is_for: Dialect::uses_line,
        read_back: Some(|options| Value::Number(options.start.line.baud)),
        ..Setting::PLAIN
    },
    Setting {
        name: "framing",
        group: LINE,
        doc: "Data bits, parity and stop bits. The default is 8N1.",
        kind: Kind::Text("FRAMING", |options, framing| {
            options.start.line = options.start.line.framed(framing)?;
            Ok(())
        }),
        is_for: Dialect::uses_line,
        read_back: Some(|options| Value::Text(options.start.line.framing())),
        ..Setting::PLAIN
    },
    Setting {
        name: "flow",
        group: LINE,
        doc: "Flow control.",
        kind: Kind::Choice(&["none", "software", "hardware"], |options, name| {
            options.start.line.flow = name.parse()?;
            Ok(())
        }),
        is_for: Dialect::uses_line,
        ..Setting::PLAIN
    },
    Setting {
        name: "pace",
        group: LINE,
        doc: "Milliseconds between the bytes that are sent, for a device that drops characters.",
        kind: Kind::Number("MS", |options, pace| options.pace = Duration::from_millis(pace.into())),
        is_for: Dialect::uses_line,
        read_back: Some(|options| {
            Value::Number(options.pace.as_millis().try_into().unwrap_or(u32::MAX))
        }),
        ..Setting::PLAIN
    },
    Setting {
        name: "no-dtr-rts",
        group: LINE,
        doc: "Keep DTR and RTS low when the port is opened, for boards that they reset.",
        kind: Kind::Flag(|options| options.signals = Signals::Low),
        is_for: Dialect::uses_line,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "interact",
        group: LINE,
        doc: "Hand the line to the keyboard when the script has ended well.",
        kind: Kind::Flag(|_| {}),
        is_for: Dialect::uses_line,
        reach: Reach::CommandLine,
        ..Setting::PLAIN
    },
    Setting {
        name: "quiet",
        group: LINE,
        doc: "Do not show the traffic on standard error.",
        kind: Kind::Flag(|_| {}),
        is_for: Dialect::uses_line,
        reach: Reach::CommandLine,
        ..Setting::PLAIN
    },
    Setting {
        name: "unattended",
        group: LINE,
        doc: "Let Fido's file errors set &E instead of stopping the script.",
        kind: Kind::Flag(|options| options.start.unattended = true),
        is_for: |dialect| dialect == Fido,
        read_back: Some(|options| Value::Flag(options.start.unattended)),
        ..Setting::PLAIN
    },
    Setting {
        name: "secret-env",
        group: SECRETS,
        doc: "Take a secret from this environment variable. It replaces the argument @NAME, or \
              else answers a question for a password.",
        kind: Kind::List("NAME", |options, names| {
            names.iter().try_for_each(|name| options.take_secret_from_environment(name))
        }),
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "secret-prompts",
        group: SECRETS,
        doc: "More texts by which a question or a prompt asks for a secret.",
        kind: Kind::List("TEXT", |options, prompts| {
            options.start.secret_prompts.extend(prompts);
            Ok(())
        }),
        own_flag: Some("secret-prompt"),
        read_back: Some(|options| Value::List(options.start.secret_prompts.clone())),
        ..Setting::PLAIN
    },
    Setting {
        name: "reveal-secrets",
        group: SECRETS,
        doc: "Show secrets on the screen. Recordings and logs still do not get them.",
        kind: Kind::Flag(|options| options.secrets.reveal = true),
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "strict",
        group: GRADS,
        doc: "Stop at the first GrADS command that fails, whatever its rc.",
        kind: Kind::Flag(|options| options.start.strict = true),
        is_for: is_grads,
        read_back: Some(|options| Value::Flag(options.start.strict)),
        ..Setting::PLAIN
    },
    Setting {
        name: "grads",
        group: GRADS,
        doc: "The GrADS program.",
        kind: Kind::Program(|options, program| options.grads.program = Some(program)),
        is_for: is_grads,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "window",
        group: GRADS,
        doc: "Show GrADS's window instead of running it in batch mode.",
        kind: Kind::Flag(|options| options.grads.window = true),
        is_for: is_grads,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "portrait",
        group: GRADS,
        doc: "Start GrADS in portrait instead of landscape.",
        kind: Kind::Flag(|options| options.grads.portrait = true),
        is_for: is_grads,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "grads-output",
        group: GRADS,
        doc: "Show each command with all of GrADS's output.",
        kind: Kind::Flag(|options| options.grads.shows_output = true),
        is_for: is_grads,
        reach: Reach::NotTests,
        ..Setting::PLAIN
    },
    Setting {
        name: "records",
        group: ALEPHINO,
        doc: "The records to run an Alephino script on.",
        kind: Kind::File(set_records),
        is_for: is_alephino,
        read_back: Some(|options| {
            let records = options.alephino.records.as_ref();
            Value::Path(records.and_then(|path| std::path::absolute(path).ok()).unwrap_or_default())
        }),
        ..Setting::PLAIN
    },
    Setting {
        name: "out",
        group: ALEPHINO,
        doc: "Where to write the records. It may name the input.",
        kind: Kind::File(|options, path| {
            options.alephino.out = Some(path);
            Ok(())
        }),
        is_for: is_alephino,
        ..Setting::PLAIN
    },
    Setting {
        name: "diff",
        group: ALEPHINO,
        doc: "Show what would change in each record, and write nothing.",
        kind: Kind::Flag(|options| options.alephino.diff = true),
        is_for: is_alephino,
        read_back: Some(|options| Value::Flag(options.alephino.diff)),
        ..Setting::PLAIN
    },
    Setting {
        name: "fail-on-message",
        group: ALEPHINO,
        doc: "Exit with status 1 if there was any MESSAGE.",
        kind: Kind::Flag(|options| options.alephino.fail_on_message = true),
        is_for: is_alephino,
        read_back: Some(|options| Value::Flag(options.alephino.fail_on_message)),
        ..Setting::PLAIN
    },
    Setting {
        name: "fail-on-damaged",
        group: ALEPHINO,
        doc: "Exit with status 1 if any record is damaged.",
        kind: Kind::Flag(|options| options.alephino.fail_on_damaged = true),
        is_for: is_alephino,
        read_back: Some(|options| Value::Flag(options.alephino.fail_on_damaged)),
        ..Setting::PLAIN
    },
    Setting {
        name: "encoding",
        group: ALEPHINO,
        doc: "The encoding of the records, in place of a guess: utf-8, marc-8, iso-5426, \
              windows-1252 and others.",
        kind: Kind::Text("NAME", |options, name| {
            let option = options.caller.option("encoding");
            let encoding = name.parse().map_err(|error| format!("{option}: {error}"))?;
            options.alephino.encoding = Some(encoding);
            Ok(())
        }),
        is_for: is_alephino,
        read_back: Some(|options| {
            Value::Text(
                options
                    .alephino
                    .encoding
                    .map(|it| it.to_string().to_lowercase())
                    .unwrap_or_default(),
            )
        }),
        ..Setting::PLAIN
    },
    Setting {
        name: "language",
        group: ALEPHINO,
        doc: "Take Alephino's message texts from message.XXX.",
        kind: Kind::Text("XXX", |options, language| {
            options.alephino.language = Some(language.into());
            Ok(())
        }),
        is_for: is_alephino,
        read_back: Some(|options| {
            Value::Text(options.alephino.language.clone().unwrap_or_default())
        }),
        ..Setting::PLAIN
    },
];

fn is_grads(dialect: Dialect) -> bool {
    dialect == Grads
}

fn is_alephino(dialect: Dialect) -> bool {
    dialect == Alephino
}

/// An editor would show a missing file as an error in the script's first line.
fn set_records(options: &mut Options, path: PathBuf) -> Result<(), String> {
    if options.caller == Caller::Editor && !path.exists() {
        let option = options.caller.option("records");
        return Err(format!("{option} names {}, which does not exist", path.display()));
    }
    options.alephino.records = Some(path);
    Ok(())
}
