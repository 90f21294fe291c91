//! The forms of the tables, held against the real GrADS.

use kruffy_syntax::grads::program::{
    self, CommandTree, DRAWINGS, Entry, Form, Parameter, ParameterKind, SETTINGS, Version,
};
use kruffy_test_support::{Folder, program};

/// These need a file, a window, a defined field or an ensemble, or change what later commands do.
const UNTRIED: [&str; 10] =
    ["shp", "defval", "ens", "imprun", "dbuff", "tile", "font", "mpdset", "looping", "dfile"];

const DESCRIPTOR: &str = "\
dset ^grid.dat
undef -999
xdef 2 linear 0 10
ydef 2 linear 0 10
zdef 1 levels 1000
tdef 1 linear 1jan2000 1dy
vars 1
v 0 99 Anything
endvars
";

/// Numbers rise from one argument to the next, as the corners of an area must.
fn sample(index: usize, parameter: &Parameter) -> String {
    match parameter.kind {
        ParameterKind::Choice => parameter.choices[0].into(),
        ParameterKind::Date => "1jan2000".into(),
        ParameterKind::Integer if parameter.name == "number" => "20".into(),
        ParameterKind::Integer if parameter.name == "file" => "1".into(),
        _ => (index + 1).to_string(),
    }
}

/// A form in full, each shorter start of it, each of its choices, and a stray word at each place.
fn variants(head: &str, form: &Form) -> Vec<String> {
    let full: Vec<_> = form.parameters.iter().enumerate().map(|(at, it)| sample(at, it)).collect();
    let mut variants: Vec<_> = (0..=full.len()).map(|length| full[..length].join(" ")).collect();
    for (index, parameter) in form.parameters.iter().enumerate() {
        for word in parameter.choices.iter().chain(&["stray"]) {
            let mut words = full.clone();
            words[index] = word.to_string();
            variants.push(words.join(" "));
        }
    }
    variants.into_iter().map(|arguments| format!("{head} {arguments}")).collect()
}

fn is_flagged(command: &str) -> bool {
    let mut tree = CommandTree::default();
    tree.read(command);
    let mut requirements = tree.requirements().iter();
    !tree.faults().is_empty() || requirements.any(|it| !it.availability.includes(Version::V2_2))
}

#[test]
fn grads_refuses_just_what_fits_no_form() {
    if program("grads").is_none() {
        return;
    }
    let of = |command: &'static str, options: &'static program::Entries| {
        let tried = options.iter().filter(|it| !UNTRIED.contains(&it.name));
        tried.flat_map(move |option: &Entry| {
            let head = format!("{command} {}", option.name);
            option.forms.iter().flat_map(move |form| variants(&head, form))
        })
    };
    let commands: Vec<_> = of("set", &SETTINGS).chain(of("draw", &DRAWINGS)).collect();
    let ask = |command| format!("'{command}'\nsay rc' 'sublin(result, 1)\n");
    let script = "'open grid'\n".to_owned() + &commands.iter().map(ask).collect::<String>();
    let folder = Folder::with(&[
        ("a.gs", &script),
        ("grid.ctl", DESCRIPTOR),
        ("grid.dat", "0123456789abcdef"),
    ]);
    let output = folder.kruffy(&["run", "a.gs"]);
    assert_eq!(output.stdout.lines().count(), commands.len(), "{}", output.stderr);

    let is_refusal = |reply: &str| {
        let reply = reply.to_lowercase();
        !reply.starts_with('0')
            || ["error", "invalid", "missing"].iter().any(|it| reply.contains(it))
    };
    let replies = commands.iter().zip(output.stdout.lines());
    let differences: Vec<_> = replies
        .filter(|(command, reply)| is_flagged(command) != is_refusal(reply))
        .map(|(command, reply)| format!("{command} -> {}", reply.trim()))
        .collect();
    // GrADS takes these in silence, and they do nothing.
    assert_eq!(
        differences,
        ["set tlsupp stray -> 0", "set baropts stray -> 0", "draw line 1 2 -> 0"]
    );
}

#[test]
fn the_configuration_names_the_version() {
    let script =
        "'enable print a.gmf'\n'gxprint a.png'\n'd re(temp,2)'\n'set rgb 20 0 0 0 99'\n'd a>1'\n";
    for (version, flagged) in
        [("2.0", vec![2, 3, 4, 5]), ("2.1", vec![1, 3]), ("2.2", vec![1, 3]), ("opengrads", vec![])]
    {
        let config = format!("grads-version = '{version}'\n");
        let folder = Folder::with(&[("a.gs", script), ("kruffy.toml", &config)]);
        let output = folder.kruffy(&["check", "a.gs", "--format", "json"]);
        let findings: Vec<serde_json::Value> = serde_json::from_str(&output.stdout).unwrap();
        let lines: Vec<_> = findings.iter().map(|it| it["line"].as_u64().unwrap()).collect();
        assert_eq!(lines, flagged, "{version}");
    }
}
