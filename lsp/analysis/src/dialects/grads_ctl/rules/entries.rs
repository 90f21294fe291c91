//! What is wrong within the descriptor. Its reader finds all of this, as it reads like GrADS.

use kruffy_syntax::grads_ctl::FaultKind;

use super::report_faults;
use crate::rules::{Context, rule};

rule! {
    /// Finds an entry of a descriptor with an operand that is missing or of the wrong form.
    ///
    /// It is an error where GrADS refuses the file. It is a warning where GrADS opens the file and
    /// reads something else, such as 2 for `2,5`.
    ///
    /// Fix: Where a word is misspelt or a date has another form, it corrects that, which is unsafe.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 2020-01-01 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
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
    INVALID_ENTRY = "invalid-entry", Error, [GradsCtl], operands
}

rule! {
    /// Finds a descriptor that lacks an entry which its kind of data needs.
    ///
    /// GrADS refuses to open it.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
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
    MISSING_ENTRY = "missing-entry", Error, [GradsCtl], missing
}

rule! {
    /// Finds a count that disagrees with its list of variables, levels or members.
    ///
    /// It is a warning where GrADS opens the file and drops the rest of the list, and for a variable
    /// with more levels than `zdef` has.
    ///
    /// Fix: It changes the count to fit the list. It is manual, since the list may be what is
    /// wrong.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 2
    /// rain 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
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
    COUNT_MISMATCH = "count-mismatch", Error, [GradsCtl], counts
}

rule! {
    /// Finds entries of a descriptor that do not go together, or of which one replaces the other.
    ///
    /// It is an error where GrADS refuses the file.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// undef 1e20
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
    CONFLICTING_ENTRIES = "conflicting-entries", Warning, [GradsCtl], conflicts
}

rule! {
    /// Finds a variable of a descriptor that no expression can reach by the name that is written.
    ///
    /// The name may be taken already, hold a sign, or have more than 15 characters. One that does not
    /// start with a letter is an error. `lat`, `lon` and `lev`, which always mean the coordinates, get
    /// a hint.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain-rate 0 99 Rainfall
    /// endvars
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain_rate 0 99 Rainfall
    /// endvars
    /// ```
    VARIABLE_NAME = "variable-name", Warning, [GradsCtl], names
}

fn operands(cx: &mut Context<'_>) {
    report_faults(cx, &INVALID_ENTRY, FaultKind::Operand);
}

fn missing(cx: &mut Context<'_>) {
    report_faults(cx, &MISSING_ENTRY, FaultKind::MissingEntry);
}

fn counts(cx: &mut Context<'_>) {
    report_faults(cx, &COUNT_MISMATCH, FaultKind::Count);
}

fn conflicts(cx: &mut Context<'_>) {
    report_faults(cx, &CONFLICTING_ENTRIES, FaultKind::Conflict);
}

fn names(cx: &mut Context<'_>) {
    report_faults(cx, &VARIABLE_NAME, FaultKind::VariableName);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::GradsCtl;

    use super::*;
    use crate::dialects::grads_ctl::testing::changed;
    use crate::testing::check_rule;

    #[test]
    fn an_iso_date_is_put_into_grads_form() {
        let descriptor = changed(&[("00z01jan2020", "2020-03-01T06:30")]);
        let expected = expect![[r#"
            6: error «2020-03-01T06:30» `2020-03-01T06:30` is no time; GrADS writes one as `06:30z01mar2020`
               Unsafe fix: ["tdef 3 linear 06:30z01mar2020 1dy"]
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_decimal_comma_is_misread() {
        let descriptor = changed(&[("0 10", "0 2,5")]);
        let expected = expect![[r#"
            3: warning «2,5» GrADS reads `2,5` as 2
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn latitudes_cannot_fall() {
        let descriptor = changed(&[("3 linear 0 10", "3 linear 20 -10")]);
        let expected = expect![[r#"
            4: error «-10» the step must be above 0; start in the south, and add `options yrev`
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_misspelt_option_gets_a_suggestion() {
        let descriptor = changed(&[("undef", "options big-endian\nundef")]);
        let expected = expect![[r#"
            2: error «big-endian» `big-endian` is no option; did you mean `big_endian`?
               Unsafe fix: ["options big_endian"]
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_variable_needs_its_description() {
        let descriptor = changed(&[(" Rainfall", "")]);
        let expected = expect![[r#"
            8: error «rain 0 99» GrADS needs a description after the units code
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn levels_out_of_order_are_a_warning() {
        let descriptor = changed(&[("2 levels 1000 500", "3 levels 1000 50 200")]);
        let expected = expect![[r#"
            5: warning «200» 200 after 50 is out of order, so GrADS may find the wrong point for a value
        "#]];
        check_rule(&INVALID_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn all_that_is_missing_is_one_finding() {
        let descriptor = changed(&[("undef -999", "dtype grib")]);
        let expected = expect![[r#"
            1: error «dset» the descriptor has no `index`, no `undef`
        "#]];
        check_rule(&MISSING_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_misspelt_entry_is_not_also_missing() {
        let descriptor = changed(&[("undef", "undfe")]);
        let expected = expect![""];
        check_rule(&MISSING_ENTRY, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn more_variables_promised_than_listed() {
        let descriptor = changed(&[("vars 1", "vars 2")]);
        let expected = expect![[r#"
            7: error «2» the count is 2, but 1 variable is listed
               Manual fix: ["vars 1"]
        "#]];
        check_rule(&COUNT_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn spare_levels_on_the_same_line_are_dropped() {
        let descriptor = changed(&[("500", "500 200")]);
        let expected = expect![[r#"
            5: warning «2» the count is 2, but 3 levels are listed; GrADS drops the rest
               Manual fix: ["zdef 3 levels 1000 500 200"]
        "#]];
        check_rule(&COUNT_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn spare_levels_on_the_next_line_are_refused() {
        let descriptor = changed(&[("500", "500\n200")]);
        let expected = expect![[r#"
            5: error «2» the count is 2, but 3 levels are listed
               Manual fix: ["zdef 3 levels 1000 500"]
        "#]];
        check_rule(&COUNT_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_variable_has_no_more_levels_than_the_axis() {
        let descriptor = changed(&[("rain 0", "rain 3")]);
        let expected = expect![[r#"
            8: warning «rain» `rain` has 3 levels, but `zdef` has only 2
        "#]];
        check_rule(&COUNT_MISMATCH, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_member_lies_within_the_times() {
        let descriptor = changed(&[("vars 1", "edef 1\nlate 3 2jan2020\nendedef\nvars 1")]);
        let expected = expect![[r#"
            8: error «late 3 2jan2020» this member ends at 00z04jan2020, but `tdef` at 00z03jan2020
        "#]];
        check_rule(&CONFLICTING_ENTRIES, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_second_entry_replaces_the_first() {
        let descriptor = changed(&[("xdef", "undef 0\nxdef")]);
        let expected = expect![[r#"
            2: warning «undef» a later `undef` replaces this one
        "#]];
        check_rule(&CONFLICTING_ENTRIES, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn names_are_compared_as_grads_cuts_them() {
        let descriptor = changed(&[
            ("vars 1", "vars 2"),
            ("rain 0 99 Rainfall", "soil_temperature1 0 99 Top\nsoil_temperature2 0 99 Deep"),
        ]);
        let expected = expect![[r#"
            8: warning «soil_temperature1» GrADS cuts this name to `soil_temperatur`, and knows it only as that
            9: warning «soil_temperature2» `soil_temperatur` is an earlier variable, so this one cannot be shown
        "#]];
        check_rule(&VARIABLE_NAME, GradsCtl, &descriptor, expected);
    }
}
