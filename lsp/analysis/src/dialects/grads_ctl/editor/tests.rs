use kruffy_syntax::Dialect::GradsCtl;
use kruffy_syntax::TextSize;

use crate::dialects::grads_ctl::testing::changed;
use crate::testing::Fixture;
use crate::{Analysis, Edit, File};

fn at(fixture: &str) -> (Analysis, File, TextSize) {
    let offset = TextSize::new(fixture.find('┃').unwrap_or(0) as u32);
    let (analysis, file) = Fixture::new(GradsCtl, &fixture.replace('┃', "")).open();
    (analysis, file, offset)
}

fn offers(fixture: &str) -> Vec<String> {
    let (analysis, file, offset) = at(fixture);
    analysis.completions(file, offset).items.into_iter().map(|it| it.label).collect()
}

fn hover(fixture: &str) -> String {
    let (analysis, file, offset) = at(fixture);
    analysis.hover(file, offset).unwrap().1
}

fn formatted(text: &str) -> String {
    let (analysis, file, _) = at(text);
    Edit::apply_all(text, &analysis.format(file, None))
}

#[test]
fn a_line_starts_with_an_entry() {
    assert!(offers("dset ^a.dat\nun┃").contains(&"undef".to_owned()));
}

#[test]
fn each_operand_has_its_own_words() {
    assert_eq!(offers("xdef 4 li┃"), ["linear", "levels"]);
    assert_eq!(offers("tdef time 4 ┃"), ["linear"]);
    assert_eq!(offers("tdef 4 linear jan2000 6h┃"), ["6dy", "6hr", "6mn", "6mo", "6yr"]);
    assert_eq!(offers("pdef 9 9 bilin ┃"), ["stream", "sequential"]);
    assert_eq!(offers("title Rain at ┃"), [""; 0]);
    assert!(!offers("options yrev ┃").contains(&"yrev".to_owned()));
}

#[test]
fn a_data_file_is_completed_from_its_folder_and_the_codes() {
    assert_eq!(offers("dset ┃\n//- rain.dat\n"), ["^rain.dat"]);
    assert_eq!(offers("dset ^data/r┃\n//- data/rain.dat\n"), ["rain.dat"]);
    assert_eq!(offers("dset ^rain%y┃\n"), ["%y4", "%y2"]);
}

#[test]
fn among_the_variables_only_a_missing_end_is_offered() {
    assert_eq!(offers("vars 2\nu 0 99 East\n┃"), ["endvars"]);
    assert_eq!(offers("vars 2\nu 0 99 East\nt┃\nendvars\n"), [""; 0]);
}

#[test]
fn an_axis_shows_where_it_ends() {
    assert_eq!(hover(&changed(&[("0 10", "0 ┃0.1")])), "4 longitudes, from 0 to 0.3.");
    assert_eq!(hover(&changed(&[("1dy", "┃1mo")])), "3 times, from 00z01jan2020 to 00z01mar2020.");
}

#[test]
fn a_variable_shows_its_facts() {
    let page = hover(&changed(&[("rain 0", "PR=>ra┃in 2")]));
    assert_eq!(
        page,
        "```text\nrain\n```\nRainfall\n\nIt has 2 levels.\n\nIn the data file it is PR."
    );
}

#[test]
fn the_data_file_shows_both_sizes() {
    let page = hover(&(changed(&[("^rain", "^ra┃in")]) + "//- rain.dat\nAAAA"));
    assert_eq!(page, "```text\nrain.dat\n```\nIt has 4 bytes. The descriptor gives it 144.");
}

#[test]
fn the_signature_follows_the_projection() {
    let (analysis, file, offset) = at("pdef 9 9 nps 1 ┃");
    let signature = analysis.signature(file, offset).unwrap();
    assert_eq!(signature.label, "pdef columns rows nps ipole jpole lonref gridinc");
    assert_eq!(signature.active, 4);
}

#[test]
fn the_outline_has_the_data_the_axes_and_the_variables() {
    let (analysis, file, _) = at(&changed(&[]));
    let names: Vec<_> = analysis.outline(file).into_iter().map(|it| it.name).collect();
    let expected = [
        "dset ^rain.dat",
        "xdef 4 linear 0 10",
        "ydef 3 linear 0 10",
        "zdef 2 levels 1000 500",
        "tdef 3 linear 00z01jan2020 1dy",
        "rain",
    ];
    assert_eq!(names, expected);
    assert_eq!(analysis.folds(file), [(6, 7, false)]);
}

#[test]
fn formatting_keeps_columns_and_text() {
    let untidy =
        "  xdef   2 levels  1\n   2 \ntitle   a  b\nvars 1\n u    0  99  a  b \n endvars\n";
    let tidy = "xdef 2 levels 1\n2\ntitle a  b\nvars 1\nu    0  99  a  b\nendvars\n";
    assert_eq!(formatted(untidy), tidy);
}

#[test]
fn formatting_keeps_the_tabs_that_grads_heeds() {
    let descriptor = "\toptions  yrev\nxdef 4\tlinear 0 1\nvars 1\nu 0 99 \t\nendvars\n";
    assert_eq!(formatted(descriptor), descriptor);
}
