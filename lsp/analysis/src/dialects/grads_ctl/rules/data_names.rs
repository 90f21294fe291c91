//! Whether the names of the data files lead anywhere.

use std::path::Path;

use kruffy_syntax::grads_ctl::{DataType, Descriptor, Dimension, Setting};
use kruffy_syntax::{TextRange, TextSize};

use crate::dialects::grads_ctl::data::{self, Search, template};
use crate::dialects::grads_ctl::descriptor;
use crate::rules::{Context, rule};
use crate::{Edit, Safety, Severity, db};

rule! {
    /// Finds a template for the names of data files that cannot work.
    ///
    /// GrADS opens such a descriptor, and then shows only missing values. The rule knows codes without
    /// `options template`, a code that does not exist, `%ch` without `chsub` and `%e` without `edef`.
    /// It also reports a template that matches no file, if the folder has files that nearly match.
    ///
    /// Fix: It adds a missing `options template`, which is unsafe.
    ///
    /// ```grads-ctl bad
    /// dset ^rain%y4.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain%y4.dat
    /// options template
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    TEMPLATE_MISMATCH = "template-mismatch", Warning, [GradsCtl], templates
}

rule! {
    /// Finds a relative name of a data file with no `^` before it.
    ///
    /// GrADS looks for it in the folder where it was started, and not beside the descriptor. For a
    /// template that is a warning, since each file that is not found just gives missing values. For a
    /// single file it is a hint, since `open` then fails.
    ///
    /// Fix: It adds the `^`, which is unsafe.
    ///
    /// ```grads-ctl bad
    /// dset rain%y4.dat
    /// options template
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain%y4.dat
    /// options template
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    RELATIVE_DATA_PATH = "relative-data-path", Warning, [GradsCtl], relative_paths
}

rule! {
    /// Finds a data file, GRIB index or station map that is not there.
    ///
    /// It is only a hint, since repositories seldom hold their data. A network address is never tried.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
    /// dset $DATA/rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    MISSING_DATA = "missing-data", Hint, [GradsCtl], missing
}

fn templates(cx: &mut Context<'_>) {
    let descriptor = descriptor(cx.db, cx.file);
    let Some(file) = descriptor.data_file.as_ref().filter(|it| !it.value.contains("://")) else {
        return;
    };
    let has_code = file.value.split('%').skip(1).any(|piece| template::code_at(piece).is_some());
    let search = data::search(cx.db, cx.file);
    match descriptor.option("template") {
        None if has_code && !matches!(search, Search::Found(_)) => {
            let edit = super::entry_after(cx, file.range, "options template");
            cx.report(
                &TEMPLATE_MISMATCH,
                file.range,
                "without `options template` these codes are plain text",
            )
            .fix(Safety::Unsafe, "Add `options template`", [edit]);
        }
        None => {}
        Some(option) if !file.value.contains('%') => {
            let message = "`dset` has no code such as `%y4`, so there is only one file";
            cx.report(&TEMPLATE_MISMATCH, option, message).severity = Severity::Hint;
        }
        Some(_) => {
            codes(cx, descriptor, file);
            if let Search::Absent(first) = search
                && let Some(near) = near_match(cx, file, first)
            {
                let message = format!(
                    "no file matches: the first would be `{first}`, and the folder has `{near}`"
                );
                cx.report(&TEMPLATE_MISMATCH, file.range, message);
            }
        }
    }
}

fn codes(cx: &mut Context<'_>, descriptor: &Descriptor, file: &Setting<String>) {
    let uncovered = first_uncovered_step(descriptor);
    for (at, _) in file.value.match_indices('%') {
        let rest = &file.value[at + 1..];
        let code = template::code_at(rest);
        let letters = rest.bytes().take(2).take_while(u8::is_ascii_alphanumeric).count();
        let written = &file.value[at..=at + code.map_or(letters, str::len)];
        let range =
            TextRange::at(file.range.start() + TextSize::new(at as u32), TextSize::of(written));
        let message = match (code, uncovered) {
            (None, _) => format!("`{written}` is no code of a template"),
            (Some("e"), _) if descriptor.axis(Dimension::E).is_none() => "`%e` needs `edef`".into(),
            (Some("ch"), Some(step)) => {
                format!("no `chsub` gives `%ch` a text for time step {step}")
            }
            _ => continue,
        };
        cx.report(&TEMPLATE_MISMATCH, range, message);
    }
}

/// Counted from 1.
fn first_uncovered_step(descriptor: &Descriptor) -> Option<usize> {
    let mut spans: Vec<_> = descriptor.substitutions.iter().map(|it| &it.steps).collect();
    spans.sort_by_key(|span| span.start());
    let mut next = 1;
    for span in spans {
        if span.contains(&next) {
            next = span.end().saturating_add(1);
        }
    }
    (next <= descriptor.count(Dimension::T).unwrap_or(1)).then_some(next)
}

/// A file that differs from `first` only in its digits or its case, or only in what codes stand for.
fn near_match<'a>(cx: &Context<'a>, file: &Setting<String>, first: &str) -> Option<&'a str> {
    let path = data::locate(cx.file.path(cx.db), first)?;
    let outline = |name: &str| name.replace(|it: char| it.is_ascii_digit(), "").to_lowercase();
    let wanted = outline(path.file_name()?.to_str()?);
    let pattern = file.value.rsplit(['/', '^']).next()?;
    let ends = pattern
        .split_once('%')
        .zip(pattern.rsplit_once('%'))
        .and_then(|((start, _), (_, last))| Some((start, &last[template::code_at(last)?.len()..])));
    let has_same_ends = |name: &str| {
        let is_telling = |&(start, end): &(&str, &str)| !start.is_empty() && !end.is_empty();
        ends.filter(is_telling)
            .is_some_and(|(start, end)| name.starts_with(start) && name.ends_with(end))
    };
    let names = db::folder_at(cx.db, path.parent()?).names(cx.db);
    // With several members, only the first one's files were looked for.
    let near = names.iter().find(|name| outline(name) == wanted || has_same_ends(name));
    near.filter(|_| !file.value.contains("%e")).map(String::as_str)
}

fn relative_paths(cx: &mut Context<'_>) {
    let descriptor = descriptor(cx.db, cx.file);
    for file in descriptor.data_file.iter().chain(&descriptor.index_file) {
        let name = &file.value;
        // `%ch` may bring a whole path, and a colon marks a drive or a network address.
        if name.starts_with(['^', '$', '/', '\\']) || name.starts_with("%ch") || name.contains(':')
        {
            continue;
        }
        let message =
            "without `^`, GrADS looks in its working folder and not beside the descriptor";
        let diagnostic = cx.report(&RELATIVE_DATA_PATH, file.range, message);
        diagnostic.fix(Safety::Unsafe, "Add `^`", [Edit::insert(file.range.start(), "^")]);
        if descriptor.option("template").is_none() || !name.contains('%') {
            diagnostic.severity = Severity::Hint;
        }
    }
}

fn missing(cx: &mut Context<'_>) {
    let descriptor = descriptor(cx.db, cx.file);
    let is_explained =
        cx.found().iter().any(|it| it.rule == &TEMPLATE_MISMATCH && it.severity > Severity::Hint);
    if let (Some(file), Search::Absent(name)) =
        (&descriptor.data_file, data::search(cx.db, cx.file))
        && !is_explained
    {
        let message = match file.value.ends_with(name) {
            true => format!("there is no file `{name}`"),
            false => format!("no file matches this template; the first would be `{name}`"),
        };
        cx.report(&MISSING_DATA, file.range, message);
    }
    let needs_index =
        matches!(descriptor.data_type, DataType::Grib | DataType::Grib2 | DataType::Station);
    let is_absent = |path: &Path| !data::exists(cx.db, path);
    if let Some(index) = descriptor.index_file.as_ref().filter(|_| needs_index)
        && data::locate(cx.file.path(cx.db), &index.value).is_some_and(|path| is_absent(&path))
    {
        let maker = if descriptor.data_type == DataType::Station { "stnmap" } else { "gribmap" };
        let name = index.value.trim_start_matches('^');
        cx.report(
            &MISSING_DATA,
            index.range,
            format!("there is no file `{name}`; `{maker}` makes it"),
        );
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::GradsCtl;

    use super::*;
    use crate::dialects::grads_ctl::testing::changed;
    use crate::testing::check_rule;

    #[test]
    fn codes_need_the_option() {
        let descriptor = changed(&[("rain.dat", "rain%y4.dat")]);
        let expected = expect![[r#"
            1: warning «^rain%y4.dat» without `options template` these codes are plain text
               Unsafe fix: ["options template"]
        "#]];
        check_rule(&TEMPLATE_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn each_code_needs_what_it_stands_for() {
        let descriptor = changed(&[("rain.dat", "%Y4%e%ch\noptions template\nchsub 1 2 early")]);
        let expected = expect![[r#"
            1: warning «%Y4» `%Y4` is no code of a template
            1: warning «%e» `%e` needs `edef`
            1: warning «%ch» no `chsub` gives `%ch` a text for time step 3
        "#]];
        check_rule(&TEMPLATE_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn files_of_other_years_show_that_the_template_is_wrong() {
        let descriptor =
            changed(&[("^rain.dat", "^rain%y4.dat\noptions template")]) + "//- rain20.dat\n";
        let expected = expect![[r#"
            1: warning «^rain%y4.dat» no file matches: the first would be `rain2020.dat`, and the folder has `rain20.dat`
        "#]];
        check_rule(&TEMPLATE_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn one_file_of_a_later_time_is_enough() {
        let descriptor =
            changed(&[("rain.dat", "rain%d2.dat\noptions template")]) + "//- rain03.dat\n";
        let expected = expect![""];
        check_rule(&TEMPLATE_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_template_without_a_caret_is_a_warning() {
        let descriptor = changed(&[("^rain.dat", "rain%y4.dat\noptions template")]);
        let expected = expect![[r#"
            1: warning «rain%y4.dat» without `^`, GrADS looks in its working folder and not beside the descriptor
               Unsafe fix: ["dset ^rain%y4.dat"]
        "#]];
        check_rule(&RELATIVE_DATA_PATH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn absent_files_are_hints() {
        let descriptor = changed(&[
            ("^rain.dat", "^rain%y4.dat\noptions template"),
            ("undef", "dtype grib\nindex ^rain.idx\nundef"),
        ]);
        let expected = expect![[r#"
            1: hint «^rain%y4.dat» no file matches this template; the first would be `rain2020.dat`
            4: hint «^rain.idx» there is no file `rain.idx`; `gribmap` makes it
        "#]];
        check_rule(&MISSING_DATA, GradsCtl, &descriptor, expected);
    }
}
