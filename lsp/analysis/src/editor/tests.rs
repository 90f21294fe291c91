//! `┃` marks the cursor.

use std::path::Path;

use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};
use kruffy_syntax::{TextRange, TextSize};

use crate::testing::{Fixture, examples, mutated};
use crate::{Analysis, Disk, Edit, File};

fn at(dialect: Dialect, fixture: &str) -> (Analysis, File, TextSize) {
    let (analysis, file) = Fixture::new(dialect, &fixture.replace('┃', "")).open();
    (analysis, file, TextSize::new(fixture.find('┃').unwrap() as u32))
}

#[track_caller]
fn offers(dialect: Dialect, fixture: &str, wanted: &str, unwanted: &str) {
    let (analysis, file, offset) = at(dialect, fixture);
    let labels: Vec<_> =
        analysis.completions(file, offset).items.into_iter().map(|it| it.label).collect();
    assert!(
        labels.iter().any(|it| it == wanted) && labels.iter().all(|it| it != unwanted),
        "{labels:?}"
    );
}

#[track_caller]
fn says(dialect: Dialect, fixture: &str, wanted: &str) {
    let (analysis, file, offset) = at(dialect, fixture);
    let page = analysis.hover(file, offset).unwrap().1;
    assert!(page.contains(wanted), "{page}");
}

fn renamed(dialect: Dialect, fixture: &str, new: &str) -> Result<String, String> {
    let (analysis, file, offset) = at(dialect, fixture);
    let edits = analysis.rename(file, offset, new, &Vec::new)?.edits;
    Ok(edits
        .iter()
        .map(|(file, edits)| Edit::apply_all(&analysis.source(*file).text, edits))
        .collect())
}

#[test]
fn completion_knows_its_place() {
    offers(Fido, ":top\nma┃", "MATCH", "top");
    offers(Fido, ":top\nif \"OK\" ┃", "top", "MATCH");
    offers(Fido, "message \"a &┃\"", "&A", "MATCH");
    offers(Fido, "copy \"\\┃", "\\r", "&A");
    offers(Fido, "copy \"AT┃\"", "ATDT", "&A");
    offers(Fido, "call ┃\n//- LOGIN.SCR\n", "LOGIN", "MATCH");
    offers(Wais, ":hang up\nALERT1 x/JUMPTO ha┃", "hang up", "TYPE");
    offers(Wais, "LENGTH n%, s$\nADD ┃", "n%", "s$");
    offers(Wais, "LENGTH n%, s$\nBYTEADD 1, ┃", "s$", "n%");
    offers(Wais, "IF YES ┃", "END", "n%");
    offers(Wais, "COMM 24┃", "2400-N-8-1-FULL", "END");
    offers(Grads, "a = 1\nfunction f(b)\nsay ┃", "b", "a");
    offers(Grads, "'set gxout ┃'", "shaded", "set");
    offers(Grads, "'set g┃", "gxout", "shaded");
    offers(
        Grads,
        "'open m'\n'd ┃'\n//- m.ctl\nvars 1\nT2=>temp 0 99 air\nendvars\n",
        "temp",
        "gxout",
    );
    offers(Wart, "call ┃\nfunction f", "f", "SET");
    offers(Wart, "mapmark p $Dot16 ┃", "$red", "$Dot16");
    offers(Alephino, "PROC p\n:245$┃", "b", "245");
    offers(Alephino, "PROC p\n:1 = DATE(\"┃\")", "YYDDD", "HH.MM");
    offers(Alephino, "PROC p\nINT n STRING s\nn = ADD(1, ┃)", "n", "s");
    offers(Alephino, "PROC p\nDO (┃", "p", "ADD");
}

#[test]
fn completion_follows_modem_commands_and_settings() {
    offers(Fido, "copy \"ATE0┃\"", "ATE0V", "ATV");
    offers(Fido, "copy \"AT&┃\"", "AT\\&C", "&C");
    offers(Fido, "copy \"ATDT&┃\"", "&1", "ATDT");
    offers(Wais, "TYPE at&F0┃", "at&F0&C", "END");
    offers(Wais, "COMM 2400-O-┃", "7", "FULL");
    offers(Wais, "LET EQ┃", "LET EQUAL", "END");
    offers(Wais, "ALERT1 x/if ┃", "IF NO", "END");
}

#[test]
fn completion_follows_grads_commands() {
    let descriptor = "\n//- m.ctl\nvars 1\nt2m 0 99 air\nendvars\n";
    offers(Grads, &format!("f = 'm.ctl'\n'open 'f\n'x=ave(┃'{descriptor}"), "t2m", "set");
    offers(Grads, &format!("'open ┃'{descriptor}"), "m.ctl", "t2m");
    offers(Grads, "'sum = 1'\n'd 'v'*┃'", "sum", "v");
    offers(Grads, "'modify 'name' ┃'", "seasonal", "set");
    offers(Grads, "r = gsfallow('on')\nsay ┃\n//- area.gsf\n", "area", "main");
    offers(Grads, "say ┃\n//- area.gsf\n", "subwrd", "area");
}

#[test]
fn completion_follows_keywords_and_the_record_format() {
    offers(Wart, "call f\nfunction ┃", "f", "SET");
    offers(Wart, "set sum 1\neval \"2*┃\"", "sum", "$red");
    offers(Alephino, "PROC p\nEND ┃", "PROC", "ADD");
    offers(Alephino, "//- mabscript.txt\nPROC p\n:┃", "331", "245");
    offers(Alephino, "//- MARCFIELD.TXT\nPROC p\n:tit┃", "245", "331");
}

#[test]
fn a_long_list_of_choices_moves_from_the_signature_to_its_text() {
    let (analysis, file, offset) = at(Grads, "'set gxout ┃'");
    let signature = analysis.signature(file, offset).unwrap();
    assert_eq!(&signature.label[signature.parameters[0].clone()], "contour|shaded|…");
    assert!(signature.doc.contains("`barb`, "), "{}", signature.doc);
}

#[test]
fn signatures_follow_nested_calls_and_grads_commands() {
    for (dialect, script, label, active) in [
        (Grads, "say substr(a, strlen(b)┃", "substr(text, start, length)", 1),
        (Grads, "'draw line 1 'y' ┃'", "line x1 y1 x2 y2", 2),
        (Grads, "'d ave(mag(u,v),t=1,┃'", "ave(x, from, to, [step], [-b])", 2),
        (Wais, "ALERT1 x/ADD a%, ┃", "ADD n%, number", 1),
        (Alephino, "PROC p\n:1 = LPAD(UPPER(\"a\"), ┃", "LPAD(text, length, filler)", 1),
    ] {
        let (analysis, file, offset) = at(dialect, script);
        let signature = analysis.signature(file, offset).unwrap();
        assert_eq!((signature.label.as_str(), signature.active), (label, active));
    }
    let (analysis, file, offset) = at(Grads, "say strlen(b)┃");
    assert_eq!(analysis.signature(file, offset), None);
}

#[test]
fn a_global_is_renamed_in_every_script_that_shares_a_library() {
    let user = "r = gsfallow('on')\n_n = f()\n";
    let fixture = Fixture::new(
        Grads,
        &format!("{user}//- b.gs\n{user}//- c.gs\n_n = 1\n//- f.gsf\nfunction f()\nreturn _n\n"),
    );
    let others = ["b.gs", "c.gs"].map(|name| Path::new("/project").join(name));
    let documents = others.clone().map(|path| fixture.read(&path, Grads));
    let (analysis, file) = fixture.open();
    let others = others.iter().zip(documents).filter_map(|(path, it)| analysis.file(path, || it));
    let workspace: Vec<_> = others.collect();
    let edits = analysis.rename(file, 19.into(), "_m", &|| workspace.clone()).unwrap().edits;
    let names: Vec<_> = edits.iter().map(|it| analysis.path(it.0).file_name().unwrap()).collect();
    assert_eq!(names, ["main.gs", "f.gsf", "b.gs"]);
}

#[test]
fn hover_explains() {
    says(Fido, "copy \"AT%C1\\&K3D┃T5\"", "\n- `&K` Picks the flow");
    says(Wais, "TYPE AT+CGD┃CONT=1^M", "`+CGDCONT=cid,\"type\",\"apn\",\"address\",…` Defines");
    says(Wais, "TYPE ATS7┃=60^M", "`S7` Waits this many seconds");
    says(Fido, "call lo┃gin\n//- LOGIN.SCR\n; Logs in\n", "LOGIN.SCR\n```\nLogs in");
    says(Wais, "COMM 2400-E┃-7-1-FULL", "even parity, 7 data");
    says(Wais, "comment Dials\n:a┃", "Dials");
    says(Grads, "# Sums\n#----\n\nfunction f┃()", "```\nSums");
    says(Grads, "function f┃()\n* Sums\nreturn", "Sums");
    says(Grads, "'open m'\n'd 2*t┃'\n//- m.ctl\nvars 1\nt 0 99 Air\nendvars\n", "Air");
    says(Alephino, "PROC p\n:1 = \"┃é\"", "2 bytes: `C3 A9`");
    says(Alephino, "PROC p\n:10┃0 = \"\"", "Main entry: person.\n\nIn MAB2, `100` First person.");
    says(Fido, "ma┃tch x", "sets `&E` and goes on");
    says(Fido, "copy \"ATE0┃\\r\"", "41 54 45 30 0D`\n- `E` Echoes");
    says(Fido, "jmp a┃\n; Hangs *up*\n:a", "Hangs \\*up\\*");
    says(Grads, "'set cl┃evs 1 2'", "contour levels");
    says(Wart, "substr x \"BB.A┃\" a b", "`b` takes columns 1 to 2");
    says(Alephino, "PROC p\n:24┃5$c = \"\"", "Title, `$c` responsibility");
}

#[test]
fn a_grads_string_that_is_no_known_command_has_no_hover() {
    for script in ["say 'a''┃b'", "title = 'Ra┃in'", "'d unkn┃own'", "'no┃nsense 1'"] {
        let (analysis, file, offset) = at(Grads, script);
        assert_eq!(analysis.hover(file, offset), None, "{script}");
    }
}

#[test]
fn a_rule_that_a_comment_turns_off_is_explained() {
    says(Fido, "; kruffy: ignore unused-label, unknown-┃label\njz gone\n", "## unknown-label");
    says(Wais, "(kruffy: ignore ┃unknown-label)\nJUMPTO gone\n", "## unknown-label");
    let (analysis, file, offset) = at(Fido, "; an unknown-┃label\n");
    assert_eq!(analysis.hover(file, offset), None);
}

#[test]
fn a_wais_command_is_shown_with_its_own_separator() {
    for (script, label, active) in [
        ("ALERT1 ┃", "ALERT1 text/command", 0),
        ("ALERT2 BUSY, or┃", "ALERT2 text/command", 0),
        ("ALERT3 BUSY/┃", "ALERT3 text/command", 1),
        ("TEST n% > ┃", "TEST n% operator number", 2),
    ] {
        let (analysis, file, offset) = at(Wais, script);
        let signature = analysis.signature(file, offset).unwrap();
        assert_eq!((signature.label.as_str(), signature.active), (label, active));
    }
    says(Wais, "ALE┃RT1 BUSY/END", "ALERT1 text/command\n");
}

fn outline(dialect: Dialect, script: &str) -> Vec<String> {
    let (analysis, file) = Fixture::new(dialect, script).open();
    analysis.outline(file).into_iter().map(|item| item.name).collect()
}

#[test]
fn the_outline_has_functions_labels_and_globals_but_no_locals() {
    let grads = "\
step = 1
_row.1 = 2
_row.2 = 3
function area(width)
  size = width * _row.1
  _total = size
";
    assert_eq!(outline(Grads, grads), ["_row", "area", "_total"]);
    assert_eq!(outline(Wais, ":dial\nADD n%, 1\nADD n%, 1\n"), ["dial", "n%"]);
    assert_eq!(outline(Fido, ":dial\n&A= 1\n"), ["dial"]);
    assert_eq!(outline(Alephino, "PROC CHECK\nINT n\nEND PROC\n"), ["CHECK"]);
}

/// The script with its hints in `«»`.
fn hinted(dialect: Dialect, script: &str) -> String {
    let (analysis, file) = Fixture::new(dialect, script).open();
    let hints = analysis.inlay_hints(file, TextRange::up_to(TextSize::of(script)));
    let edits: Vec<_> = hints.iter().map(|(at, it)| Edit::insert(*at, format!("«{it}»"))).collect();
    Edit::apply_all(script, &edits)
}

#[test]
fn inlay_hints_name_only_what_a_reader_could_not_guess() {
    for (dialect, expected) in [
        (Alephino, "PROC p\nINT n\nn = ADD(n, 1)"),
        (Alephino, "PROC p\n:1 = REPLACE(\"abc\", «old:»\"a\", «new:»\"b\")"),
        (Fido, "match \"OK\" «seconds:»5"),
        (Fido, "if \"OK\" done"),
        (Grads, "say subwrd(result, 4)"),
        (Grads, "rc = write('log.txt', 'done')"),
        (Grads, "say substr('abc', «start:»1, «length:»2)"),
        (Grads, "say f(«width:»1, 2, 'log')\nfunction f(width, arg2, log)"),
        (Wais, "TEST n% > 3"),
        (Wart, "set a 1\nrange a «low:»1 «high:»9"),
    ] {
        let script: String = expected.split(['«', '»']).step_by(2).collect();
        assert_eq!(hinted(dialect, &script), expected);
    }
}

#[test]
fn no_inlay_hint_stands_in_the_unquoted_text_of_any_wais_command() {
    use kruffy_syntax::commands::OperandKind::{Command, Number, Variable};
    for command in Wais.table().commands {
        let operands = command.operands.iter().map(|operand| match operand.kind {
            Number { .. } => "n%",
            Variable(..) => operand.name,
            Command => "TYPE some words",
            _ => "some words",
        });
        let separator = if command.name == "ALERT1" { "/" } else { ", " };
        let script = format!("{} {}", command.name, Vec::from_iter(operands).join(separator));
        assert_eq!(hinted(Wais, &script), script);
    }
}

#[test]
fn rename_follows_the_dialects_rules() {
    assert_eq!(
        renamed(Wais, ":a b┃\nONPANIC JUMPTO A B\nTYPE a b", "c d").unwrap(),
        ":c d\nONPANIC JUMPTO c d\nTYPE a b"
    );
    assert_eq!(
        renamed(Grads, "i┃ = 1\nsay x.i 'i'\nfunction f(i)\n", "k").unwrap(),
        "k = 1\nsay x.k 'i'\nfunction f(i)\n"
    );
    let library = "r = gsfallow('on')\nsay f┃(1)\n//- f.gsf\nfunction f(a)\n";
    assert_eq!(
        renamed(Grads, library, "g").unwrap(),
        "r = gsfallow('on')\nsay g(1)\nfunction g(a)\n"
    );
    assert!(renamed(Fido, ":a┃\n:b\n", "B").unwrap_err().contains("already in use"));
    assert!(renamed(Fido, ":a┃\njmp &1\n", "c").unwrap_err().contains("computed jump"));
    for (dialect, script, new) in [
        (Grads, "a┃ = 1\nsay a", "_a"),
        (Grads, "say a┃", "seventeen_letters"),
        (Wais, "TYPE a┃%", "a$"),
        (Wart, "show a┃", "set"),
        (Fido, ":a┃", "b c"),
    ] {
        assert!(renamed(dialect, script, new).unwrap_err().contains("no valid name"), "{new}");
    }
}

#[test]
fn calls_and_signatures_reach_into_libraries() {
    let (analysis, file, offset) =
        at(Grads, "r = gsfallow('on')\nsay area(1, ┃2)\n//- area.gsf\nfunction area(w, h)\n");
    let signature = analysis.signature(file, offset).unwrap();
    assert_eq!((signature.label.as_str(), signature.active), ("area(w, h)", 1));
    let definition = analysis.callable(file, 24.into()).unwrap();
    assert!(analysis.path(definition.file).ends_with("area.gsf"));
    assert_eq!(
        analysis.incoming_calls(definition, &|| vec![file])[0].range,
        TextRange::new(23.into(), 27.into())
    );
    assert_eq!(analysis.inlay_hints(file, TextRange::up_to(offset))[1], (offset, "h:".into()));
}

#[test]
fn folds_swatches_and_missing_names() {
    let (analysis, file, offset) =
        at(Grads, "* a\n* b\nif (g┃(1))\n'set rgb 16 1 2 3'\nelse\nsay 1\nendif\n");
    assert_eq!(analysis.folds(file), [(0, 1, true), (2, 3, false), (4, 5, false)]);
    assert_eq!(analysis.swatches(file)[0].colour, [1, 2, 3]);
    assert_eq!(
        analysis.create_missing(file, offset).unwrap().edits[0].text,
        "\nfunction g(p1)\n  return\n"
    );
    for (dialect, script, colours) in [
        (Wart, "set c $red\nmapline p 1 0x010203┃", &[[255, 0, 0], [3, 2, 1]][..]),
        (Grads, "'set rgb 'n' 4 5 6'\n'set rgb 'n' 1 'g' 3 4'┃", &[[4, 5, 6]]),
    ] {
        let (analysis, file, _) = at(dialect, script);
        assert_eq!(Vec::from_iter(analysis.swatches(file).iter().map(|it| it.colour)), colours);
    }
}

#[test]
fn no_query_at_any_offset_of_a_broken_script_panics_or_points_outside_it() {
    let mut random = fastrand::Rng::with_seed(5);
    for (dialect, example) in examples() {
        let text = (0..4).fold(example, |text, _| mutated(&text, &mut random));
        let (analysis, file) = Fixture::new(dialect, &text).open();
        let mut ranges: Vec<_> = analysis.highlights(file).iter().map(|it| it.0).collect();
        ranges.extend(
            analysis
                .outline(file)
                .iter()
                .map(|it| it.range)
                .chain(analysis.diagnostics(file).iter().map(|it| it.range)),
        );
        for offset in
            text.char_indices().map(|it| TextSize::new(it.0 as u32)).chain([TextSize::of(&text)])
        {
            ranges.push(analysis.completions(file, offset).range);
            ranges.extend(
                analysis
                    .hover(file, offset)
                    .map(|it| it.0)
                    .into_iter()
                    .chain(analysis.selections(file, offset)),
            );
            ranges.extend(
                analysis.references(file, offset, &|| vec![file]).iter().map(|it| it.range),
            );
            let _ = (
                analysis.signature(file, offset),
                analysis.rename(file, offset, "zz", &Vec::new),
                analysis.create_missing(file, offset),
            );
        }
        assert!(
            ranges.iter().all(|&range| text.get(std::ops::Range::<usize>::from(range)).is_some())
        );
    }
}
