//! `┃` marks the cursor, in the first file.

use std::fmt::Write;

use expect_test::{Expect, expect};
use kruffy_syntax::{Dialect, TextSize};

use crate::editor::{Highlight, Location};
use crate::testing::Fixture;
use crate::{Analysis, Disk, Edit, File};

const DESCRIPTORS: &str = "\
//- air.ctl
dset ^air.dat
vars 2
temp 3 99 Temperature
rain 0 99 Rainfall
endvars
//- model.ctl
dset ^model.nc
dtype netcdf
vars 1
TEMP 0 t,y,x Modelled
endvars
";

struct Editor {
    analysis: Analysis,
    /// The one with the cursor comes first.
    files: Vec<File>,
    offset: TextSize,
}

fn open(fixture: &str) -> Editor {
    let header = fixture.strip_prefix("//- ").map_or(0, |_| fixture.find('\n').unwrap() + 1);
    let offset = TextSize::new(fixture.find('┃').map_or(0, |at| at - header) as u32);
    let fixture = Fixture::new(Dialect::Grads, &(fixture.replace('┃', "") + DESCRIPTORS));
    let read = |(path, _): &(std::path::PathBuf, String)| {
        (path.clone(), fixture.read(path, Dialect::Grads))
    };
    let documents: Vec<_> = fixture.files.iter().map(read).collect();
    let (analysis, _) = fixture.open();
    let files =
        documents.into_iter().filter_map(|(path, it)| analysis.file(&path, || it)).collect();
    Editor { analysis, files, offset }
}

impl Editor {
    fn name(&self, file: File) -> String {
        self.analysis.path(file).file_name().unwrap().display().to_string()
    }

    fn place(&self, place: Location) -> String {
        let line = self.analysis.lines(place.file).line_of(place.range.start()) + 1;
        format!("{}:{line}", self.name(place.file))
    }

    fn definition(&self) -> String {
        self.place(self.analysis.definition(self.files[0], self.offset).unwrap())
    }

    fn references(&self) -> Vec<String> {
        let places = self.analysis.references(self.files[0], self.offset, &|| self.files.clone());
        places.into_iter().map(|it| self.place(it)).collect()
    }

    fn check_rename(&self, new: &str, expected: Expect) {
        let mut listing = String::new();
        match self.analysis.rename(self.files[0], self.offset, new, &|| self.files.clone()) {
            Err(reason) => listing = reason,
            Ok(renaming) => {
                for (file, edits) in renaming.edits {
                    let text = Edit::apply_all(&self.analysis.source(file).text, &edits);
                    for line in text.lines().filter(|line| line.contains(new)) {
                        writeln!(listing, "{}: {line}", self.name(file)).unwrap();
                    }
                }
            }
        }
        expected.assert_eq(&listing);
    }
}

#[test]
fn a_variable_leads_to_the_descriptor_of_its_file() {
    let opens = "'open air'\n'open model'\n";
    assert_eq!(open(&format!("{opens}'d te┃mp'\n")).definition(), "air.ctl:3");
    assert_eq!(open(&format!("{opens}'d te┃mp.2'\n")).definition(), "model.ctl:4");
    assert_eq!(open(&format!("{opens}'set dfile 2'\n'd te┃mp'\n")).definition(), "model.ctl:4");
}

#[test]
fn a_defined_field_leads_to_its_latest_definition() {
    assert_eq!(
        open("'warm = 1'\n'define warm = 2'\n'd ┃warm'\n'warm = 3'\n").definition(),
        "main.gs:2"
    );
}

#[test]
fn a_field_leads_into_the_script_that_defines_it() {
    assert_eq!(
        open("'run derive'\n'd ┃warm'\n//- derive.gs\n'warm = 1'\n").definition(),
        "derive.gs:1"
    );
}

#[test]
fn references_reach_every_script_that_opens_the_descriptor() {
    let fixture = "\
'open air'
'd ra┃in'
'draw title rain'
//- other.gs
'open air.ctl'
'd RAIN * 2'
//- stranger.gs
'd rain'
";
    assert_eq!(open(fixture).references(), ["air.ctl:4", "main.gs:2", "other.gs:2"]);
}

#[test]
fn hover_shows_the_line_of_the_descriptor() {
    let editor = open("'open air'\n'd te┃mp'\n");
    let (_, page) = editor.analysis.hover(editor.files[0], editor.offset).unwrap();
    expect![[r#"
        ```grads-ctl
        temp 3 99 Temperature
        ```
        A variable of air\.ctl, on 3 levels."#]]
    .assert_eq(&page);
}

#[test]
fn a_defined_field_is_renamed_in_every_command() {
    let script = "\
'define wa┃rm = temp'
'd ave(warm,t=1,t=2)'
'q defval warm 1 1'
'undefine warm'
'draw title warm'
";
    open(script).check_rename(
        "hot",
        expect![[r#"
        main.gs: 'define hot = temp'
        main.gs: 'd ave(hot,t=1,t=2)'
        main.gs: 'q defval hot 1 1'
        main.gs: 'undefine hot'
    "#]],
    );
}

#[test]
fn a_netcdf_variable_keeps_its_name_in_the_data_file() {
    open("'open model'\n'd te┃mp'\n").check_rename(
        "t2m",
        expect![[r#"
        model.ctl: TEMP=>t2m 0 t,y,x Modelled
        main.gs: 'd t2m'
    "#]],
    );
}

#[test]
fn a_variable_is_renamed_from_its_descriptor() {
    let fixture = "\
//- sea.ctl
vars 1
sa┃lt 0 99 Salinity
endvars
//- plot.gs
'open sea'
'd salt'
";
    open(fixture).check_rename(
        "psu",
        expect![[r#"
        sea.ctl: psu 0 99 Salinity
        plot.gs: 'd psu'
    "#]],
    );
}

#[test]
fn a_name_in_use_is_refused() {
    open("'open air'\n'wa┃rm = temp'\n")
        .check_rename("rain", expect!["`rain` is already in use in air.ctl"]);
}

#[test]
fn a_name_that_a_variable_holds_is_not_renamed() {
    open("'wa┃rm = 1'\nname = 'warm'\n'd 'name\n").check_rename(
        "hot",
        expect![
            "`warm` cannot be renamed safely: a script computes its name, or hands it to another"
        ],
    );
}

#[test]
fn a_command_is_coloured_inside_its_strings() {
    let editor = open("'d ave(temp,t='first')'\n'set gxout bar'\nsay 'set t 1'\n");
    let text = &editor.analysis.source(editor.files[0]).text;
    let colours = editor.analysis.highlights(editor.files[0]).into_iter();
    let own = colours.filter(|it| it.1 != Highlight::String);
    let listing: String =
        own.map(|(range, colour)| format!("{colour:?} {}\n", &text[range])).collect();
    expect![[r#"
        Keyword d
        Function ave
        Field temp
        Parameter t
        Operator =
        Variable first
        Keyword set
        Keyword gxout
        Parameter bar
        Keyword say
    "#]]
    .assert_eq(&listing);
}
