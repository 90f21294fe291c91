//! `┃` marks the cursor.

use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};
use kruffy_syntax::{TextRange, TextSize};

use crate::testing::{Fixture, examples, mutated};
use crate::{Analysis, Edit, File};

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
    let edits = analysis.rename(file, offset, new, &[])?.edits;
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
fn hover_explains() {
    says(Fido, "ma┃tch x", "sets `&E` and goes on");
    says(Fido, "copy \"ATE0┃\\r\"", "41 54 45 30 0D `\n- `E` Echoes");
    says(Fido, "jmp a┃\n; Hangs *up*\n:a", "Hangs \\*up\\*");
    says(Grads, "'set cl┃evs 1 2'", "contour levels");
    says(Wart, "substr x \"BB.A┃\" a b", "`b` takes columns 1 to 2");
    says(Alephino, "PROC p\n:24┃5$c = \"\"", "Title, `$c` responsibility");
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
        analysis.incoming_calls(definition, &[file])[0].range,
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
    let (analysis, file, _) = at(Wart, "mapline p 1 0x010203┃");
    assert_eq!(analysis.swatches(file)[0].colour, [3, 2, 1]);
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
            ranges.extend(analysis.references(file, offset, &[file]).iter().map(|it| it.range));
            let _ = (
                analysis.signature(file, offset),
                analysis.rename(file, offset, "zz", &[]),
                analysis.create_missing(file, offset),
            );
        }
        assert!(
            ranges.iter().all(|&range| text.get(std::ops::Range::<usize>::from(range)).is_some())
        );
    }
}
