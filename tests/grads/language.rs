//! The script language, one subject to a test. Where GrADS is installed, it must print the same.

use kruffy_test_support::{Folder, program};

use crate::in_grads;

/// Runs the first file, with the arguments `north 40`.
fn check_files(files: &[(&str, &str)], wanted: &str) {
    let folder = Folder::with(files);
    let output = folder.kruffy(&["run", files[0].0, "north", "40"]);
    assert_eq!((output.status, output.stdout.as_str()), (0, wanted), "{}", output.stderr);
    if program("grads").is_some() {
        let printed = in_grads(&Folder::with(files), &format!("run {} north 40", files[0].0));
        assert!(printed.starts_with(wanted), "GrADS prints\n{printed}");
    }
}

fn check(script: &str, wanted: &str) {
    check_files(&[("a.gs", script)], wanted);
}

/// Checks what a script prints before it stops, and the line that the error names.
fn check_error(script: &str, printed: &str, line: u32) {
    let output = Folder::with(&[("a.gs", script)]).kruffy(&["run", "a.gs"]);
    assert_eq!((output.status, output.stdout.as_str()), (1, printed));
    assert!(output.stderr.contains(&format!("a.gs:{line}:")), "{}", output.stderr);
}

#[test]
fn products_come_before_sums() {
    check("say 20 - 3 * 4 / 2\n", "14\n");
}

#[test]
fn neighbours_are_joined() {
    check("hour = 6\nsay 'f' hour 'z'\n", "f6z\n");
}

#[test]
fn a_number_has_fifteen_digits() {
    check("say 200 / 3\n", "66.6666666666667\n");
}

#[test]
fn zero_is_false_only_when_it_is_one_digit() {
    let script = "\
if ('00')
  say 'two digits'
endif
if (0)
  say 'one digit'
endif
";
    check(script, "two digits\n");
}

#[test]
fn two_numbers_compare_as_numbers_and_all_else_as_text() {
    check("say 850 < 1000\nsay '850mb' < '1000mb'\n", "1\n0\n");
}

#[test]
fn a_name_with_no_value_stands_for_itself() {
    check("say shaded\n", "shaded\n");
}

#[test]
fn a_compound_name_takes_the_values_of_its_parts() {
    let script = "\
month = 2
days.month = 28
say days.2
";
    check(script, "28\n");
}

#[test]
fn only_a_name_with_an_underscore_is_shared() {
    let script = "\
_unit = 'K'
scale = 10
say label()
function label()
return _unit' 'scale
";
    check(script, "K scale\n");
}

#[test]
fn the_arguments_of_a_script_are_one_string() {
    check("function main(words)\nsay subwrd(words, 2)' in 'words\n", "40 in north 40\n");
}

#[test]
fn continue_skips_a_turn_and_break_ends_the_loop() {
    let script = "\
day = 0
while (day < 9)
  day = day + 1
  if (day = 2); continue; endif
  if (day = 4); break; endif
  say day
endwhile
";
    check(script, "1\n3\n");
}

#[test]
fn strings_are_cut_and_measured() {
    let script = "\
date = '06Z14FEB1998'
say substr(date, 6, 3)
say strlen(date)
say valnum('1.5')
";
    check(script, "FEB\n12\n2\n");
}

#[test]
fn the_functions_of_arithmetic() {
    check("say math_pow(3, 4)\nsay math_mod(17, 5)\nsay math_nint(7.6)\n", "81\n2\n8\n");
}

#[test]
fn a_file_is_read_back_after_close() {
    let script = "\
rc = write('stations', 'Oslo')
rc = close('stations')
say sublin(read('stations'), 2)
say sublin(read('stations'), 1)
";
    check(script, "Oslo\n2\n");
}

#[test]
fn a_function_is_found_in_a_file_of_its_name() {
    let script = "rc = gsfallow('on')\nsay kelvin(27)\n";
    let library = "function kelvin(celsius)\nreturn celsius + 273\n";
    check_files(&[("a.gs", script), ("kelvin.gsf", library)], "300\n");
}

#[test]
fn run_leaves_the_return_value_in_result() {
    check_files(&[("a.gs", "'run b.gs'\nsay result\n"), ("b.gs", "return 'done'\n")], "done\n");
}

#[test]
fn a_broken_line_harms_only_when_it_runs() {
    let script = "\
if (0)
  say 1 +
endif
say 'passed'
";
    check(script, "passed\n");
}

#[test]
fn pull_reads_a_line() {
    let folder = Folder::with(&[("a.gs", "pull place\nsay place'!'\n")]);
    assert_eq!(folder.kruffy_with_input(&["run", "a.gs"], "Cape Horn\n").stdout, "Cape Horn!\n");
}

#[test]
fn a_sum_of_text_is_an_error() {
    check_error("say 'before'\nsay 'ten' + 1\n", "before\n", 2);
}

#[test]
fn a_false_left_side_does_not_spare_the_right() {
    check_error("if (0 & 'ten' + 1)\nendif\n", "", 1);
}

#[test]
fn a_loop_with_no_end_keeps_the_script_from_starting() {
    check_error("say 'before'\nwhile (0)\n", "", 2);
}
