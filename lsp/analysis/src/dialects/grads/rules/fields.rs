//! A script's commands against the data sets that it opens.

use kruffy_syntax::TextRange;
use kruffy_syntax::grads::program::{self, Axis, Part, PartKind};
use kruffy_syntax::grads_ctl::{Descriptor, Variable};

use crate::Severity;
use crate::db::File;
use crate::dialects::grads::commands::state::{State, States};
use crate::dialects::grads::commands::{COORDINATES, Reader, extent};
use crate::dialects::grads_ctl;
use crate::rules::{Context, rule};

rule! {
    /// Finds a field that is neither in the open data set nor defined.
    ///
    /// GrADS then draws or defines nothing, and the script goes on.
    ///
    /// It speaks after a `reinit`, or in a script that opens its own data sets, and only if their
    /// descriptors and all that has run before are in sight. Name a field that comes from elsewhere
    /// in `known-globals`. In the example, `//-` starts a second file.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```grads bad
    /// 'open air.ctl'
    /// 'd tmep'
    /// //- air.ctl
    /// dset ^air.dat
    /// undef -999
    /// xdef 72 linear 0 5
    /// ydef 37 linear -90 5
    /// zdef 1 levels 1000
    /// tdef 12 linear jan2020 1mo
    /// vars 1
    /// temp 0 99 Temperature
    /// endvars
    /// ```
    ///
    /// ```grads good
    /// 'open air.ctl'
    /// 'd temp'
    /// ```
    UNKNOWN_FIELD = "unknown-field", Error, [Grads]
}

rule! {
    /// Finds a `display`, a `define` or the setting of a dimension after a `reinit`, before any data
    /// set is open.
    ///
    /// GrADS refuses the command, so it has no effect on the data set that is opened later.
    ///
    /// ```grads bad
    /// 'reinit'
    /// 'set t 1'
    /// 'open air.ctl'
    /// ```
    ///
    /// ```grads good
    /// 'reinit'
    /// 'open air.ctl'
    /// 'set t 1'
    /// ```
    NOTHING_OPEN = "nothing-open", Error, [Grads]
}

rule! {
    /// Finds a field that is asked for at a time or a level that its descriptor does not give it.
    /// GrADS then plots nothing, and sets no return code.
    ///
    /// A `set lev` near a level is a warning, since GrADS takes that level instead. In the
    /// example, `//-` starts a second file.
    ///
    /// ```grads bad
    /// 'open air.ctl'
    /// 'd temp(t=13)'
    /// //- air.ctl
    /// dset ^air.dat
    /// undef -999
    /// xdef 72 linear 0 5
    /// ydef 37 linear -90 5
    /// zdef 1 levels 1000
    /// tdef 12 linear jan2020 1mo
    /// vars 1
    /// temp 0 99 Temperature
    /// endvars
    /// ```
    ///
    /// ```grads good
    /// 'open air.ctl'
    /// 'd temp(t=12)'
    /// ```
    OUTSIDE_DATA = "outside-data", Error, [Grads]
}

/// GrADS cuts longer names, each kind at its own length.
const LONGEST_NAME: usize = 15;

/// `follows_open` says that the script opens a descriptor that is in sight.
pub(super) fn check<'a>(cx: &mut Context<'a>, reader: &mut Reader<'a>, follows_open: bool) {
    let states = States::new(cx.db, cx.file, follows_open);
    let is_self_contained = follows_open && is_self_contained(cx, &states, reader);
    for (command, state) in states.commands() {
        let can_judge = match state {
            // Nothing that is out of sight has run yet, or the state would not be known.
            Some(state) => state.is_certain || is_self_contained,
            None => is_self_contained && !states.summary().is_opaque,
        };
        if !can_judge {
            continue;
        }
        reader.read(command);
        if state.is_some_and(|it| it.files.is_empty()) {
            nothing_open(cx, reader);
            continue;
        }
        let scope = Scope { states: &states, state, reader };
        for (index, part) in reader.tree.parts().iter().enumerate() {
            if part.kind == PartKind::Variable {
                scope.check_variable(cx, reader.tree.within(index));
            }
        }
    }
}

/// Whether the script's data sets are in sight, with no sign that it counts on a caller's files.
fn is_self_contained<'a>(cx: &Context<'a>, states: &States<'a>, reader: &mut Reader<'a>) -> bool {
    let summary = states.summary();
    let is_in_sight = !summary.opens_unseen_file && !cx.model.is_library;
    let mut uses_other_file = |(command, state): (_, Option<&State>)| {
        let Some(state) = state.filter(|it| !it.is_certain) else { return false };
        reader.read(command);
        let open = state.files.len();
        let mut numbers = reader.tree.parts().iter().filter(|it| it.kind == PartKind::FileNumber);
        (open == 0 && needs_file(reader).is_some())
            || state.default.is_some_and(|default| default >= open.max(1))
            || numbers.any(|it| reader.text(it.span).parse().is_ok_and(|it: usize| it > open))
    };
    is_in_sight && !summary.descriptors.is_empty() && !states.commands().any(&mut uses_other_file)
}

/// The start of a command that GrADS refuses with nothing open.
fn needs_file(reader: &Reader<'_>) -> Option<TextRange> {
    let parts = reader.tree.parts();
    let first = parts.first()?;
    match (first.kind, parts.get(1).map(|it| it.kind)) {
        (PartKind::NewField, _) if !program::has_hole(reader.text(first.span)) => Some(first.span),
        (PartKind::Command(it), _) if matches!(it.name, "d" | "display" | "define") => {
            Some(first.span)
        }
        (PartKind::Command(command), Some(PartKind::Option(option))) if command.name == "set" => {
            let is_of_data = option.name == "dfile" || Axis::of(option.name).is_some();
            is_of_data.then(|| first.span.cover(parts[1].span))
        }
        _ => None,
    }
}

fn nothing_open(cx: &mut Context<'_>, reader: &Reader<'_>) {
    if let Some(span) = needs_file(reader) {
        let message = "this needs a data set, and none has been open since `reinit` or `close`";
        cx.report(&NOTHING_OPEN, reader.template.source(span), message);
    }
}

/// What one command can see.
struct Scope<'s, 'a> {
    states: &'s States<'a>,
    state: Option<&'s State>,
    reader: &'s Reader<'a>,
}

impl<'a> Scope<'_, 'a> {
    /// `parts` are the field, any file number, and the limits.
    fn check_variable(&self, cx: &mut Context<'a>, parts: &[Part]) {
        let field = parts[0].span;
        let name = self.reader.text(field);
        let is_builtin = COORDINATES.iter().any(|it| it.eq_ignore_ascii_case(name));
        if is_builtin
            || name.len() > LONGEST_NAME
            || cx.is_known_global(name)
            || self.states.summary().writes_descriptor
            || self.states.may_be_defined(self.state, name)
        {
            return;
        }
        let number = parts.get(1).filter(|it| it.kind == PartKind::FileNumber);
        let index = match number {
            Some(number) => self.reader.text(number.span).parse().ok().map(|it: usize| it - 1),
            None => self.state.and_then(|it| it.default),
        };
        let files = match (self.state, index) {
            (Some(state), Some(index)) if index >= state.files.len() => {
                if let Some(number) = number {
                    let message = format!(
                        "there is no file {}; the last is {}",
                        index + 1,
                        state.files.len()
                    );
                    cx.report(
                        &UNKNOWN_FIELD,
                        self.reader.template.source(field.cover(number.span)),
                        message,
                    );
                }
                return;
            }
            (Some(state), Some(index)) => vec![state.files[index]],
            (Some(state), None) => state.files.to_vec(),
            (None, _) => self.states.summary().descriptors.iter().copied().map(Some).collect(),
        };
        let complete = |file: Option<File>| {
            Some((file?, grads_ctl::descriptor(cx.db, file?))).filter(|it| it.1.is_complete)
        };
        let Some(candidates) = files.into_iter().map(complete).collect::<Option<Vec<_>>>() else {
            return;
        };
        match (&candidates[..], candidates.iter().find_map(|it| it.1.variable(name))) {
            (&[(file, descriptor)], Some(variable)) => {
                self.check_overrides(cx, parts, descriptor, variable);
                self.check_positions(cx, field, file, variable);
            }
            (_, Some(_)) => {}
            // `maskout(t-1,lat-1)` reads like a field with its dimensions.
            (_, None) if parts.len() > 1 && program::FUNCTIONS.find(name).is_some() => {}
            (_, None) => self.unknown_field(cx, field, &candidates, number.is_some()),
        }
    }

    fn unknown_field(
        &self,
        cx: &mut Context<'a>,
        field: TextRange,
        candidates: &[(File, &Descriptor)],
        is_numbered: bool,
    ) {
        let name = self.reader.text(field);
        let range = self.reader.template.source(field);
        let defined = &self.states.summary().defined;
        if defined.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            cx.report(&UNKNOWN_FIELD, range, format!("`{name}` is not defined at this point"));
            return;
        }
        let place = match candidates {
            [(file, _)] => file.path(cx.db).file_name().unwrap_or_default().display().to_string(),
            _ => "any open data set".to_owned(),
        };
        let has_it = |file: &Option<File>| {
            file.is_some_and(|it| grads_ctl::descriptor(cx.db, it).variable(name).is_some())
        };
        let mut message = format!("`{name}` is not in {place}");
        if let Some(other) = self.state.and_then(|it| it.files.iter().position(has_it)) {
            message += &format!(", but in file {0}; write `{name}.{0}`", other + 1);
            cx.report(&UNKNOWN_FIELD, range, message);
            return;
        }
        if !is_numbered {
            message += ", and is not defined";
        }
        let described = candidates.iter().flat_map(|it| &it.1.variables).map(|it| it.name.as_str());
        let defined = defined.iter().map(|it| it.as_str()).filter(|it| !program::has_hole(it));
        let near = cx.nearest(name, described.chain(defined).chain(COORDINATES));
        let diagnostic = cx.report(&UNKNOWN_FIELD, range, message);
        match self.reader.template.literal_source(field) {
            Some(_) => _ = diagnostic.suggest_own(name, near),
            None => diagnostic.message += &kruffy_syntax::did_you_mean(near),
        }
    }

    fn check_overrides(
        &self,
        cx: &mut Context<'a>,
        parts: &[Part],
        descriptor: &Descriptor,
        variable: &Variable,
    ) {
        let text = |part: &Part| self.reader.text(part.span);
        for limit in
            parts.windows(4).filter(|it| it[0].kind == PartKind::Limit && text(&it[2]) == "=")
        {
            if let Some(lack) = extent::lack(descriptor, variable, text(&limit[1]), text(&limit[3]))
            {
                let message = format!("`{}` {}", variable.name, lack.message);
                cx.report(&OUTSIDE_DATA, self.reader.template.source(limit[0].span), message);
            }
        }
    }

    /// Against the level and the time that `set` has fixed.
    fn check_positions(
        &self,
        cx: &mut Context<'a>,
        field: TextRange,
        file: File,
        variable: &Variable,
    ) {
        let Some(state) = self.state else { return };
        for (axis, position) in [(Axis::Z, &state.level), (Axis::T, &state.time)] {
            let Some(position) = position.as_ref().filter(|it| it.descriptor == file) else {
                continue;
            };
            let descriptor = grads_ctl::descriptor(cx.db, file);
            let lack = extent::lack(descriptor, variable, &position.dimension, &position.value);
            let Some(lack) = lack.filter(|_| !self.may_override(axis)) else { continue };
            let message = format!("`{}` {}", variable.name, lack.message);
            let diagnostic = cx.report(&OUTSIDE_DATA, self.reader.template.source(field), message);
            diagnostic.related(position.range, "it is set here");
            if lack.is_near_a_level {
                diagnostic.severity = Severity::Warning;
            }
        }
    }

    /// Whether some of the command may be evaluated elsewhere along an axis.
    fn may_override(&self, axis: Axis) -> bool {
        program::has_hole(self.reader.template.text())
            || self.reader.tree.parts().iter().any(|part| match part.kind {
                PartKind::Dimension(own) => own == Some(axis),
                PartKind::Function(function) => function.is_none_or(|it| it.name == "vint"),
                _ => false,
            })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    const DESCRIPTORS: &str = "\
//- air.ctl
dset ^air.dat
undef -999
xdef 4 linear 0 10
ydef 3 linear 0 10
zdef 3 levels 1000 850 500
tdef 12 linear jan2020 1mo
vars 3
temp 3 99 Temperature
damp 2 99 Humidity
rain 0 99 Rainfall
endvars
//- sea.ctl
dset ^sea.dat
undef -999
xdef 4 linear 0 10
ydef 3 linear 0 10
zdef 1 levels 0
tdef 2 linear jan2020 1dy
vars 1
salt 0 99 Salinity
endvars
";

    fn with_data(script: &str) -> String {
        format!("{script}{DESCRIPTORS}")
    }

    fn check_silent(script: &str) {
        for rule in [&super::UNKNOWN_FIELD, &super::NOTHING_OPEN, &super::OUTSIDE_DATA] {
            check_rule(rule, Grads, &with_data(script), expect![""]);
        }
    }

    #[test]
    fn a_misspelt_field_gets_a_suggestion() {
        let script = "\
'open air'
'celsius = tmep - 273'
'd celsuis * cos(lat)'
'd TEMP + celsius'
";
        check_rule(
            &super::UNKNOWN_FIELD,
            Grads,
            &with_data(script),
            expect![[r#"
            2: error «tmep» `tmep` is not in air.ctl, and is not defined; did you mean `temp`?
               Unsafe fix: ["'celsius = temp - 273'"]
            3: error «celsuis» `celsuis` is not in air.ctl, and is not defined; did you mean `celsius`?
               Unsafe fix: ["'d celsius * cos(lat)'"]
        "#]],
        );
    }

    #[test]
    fn a_field_is_looked_for_in_its_own_file() {
        let script = "\
'reinit'
'open air.ctl'
'open sea.ctl'
'd salt'
'd salt.2 + temp'
'd salt.3'
'set dfile 2'
'd salt'
'close 2'
'd temp'
";
        check_rule(
            &super::UNKNOWN_FIELD,
            Grads,
            &with_data(script),
            expect![[r#"
            4: error «salt» `salt` is not in air.ctl, but in file 2; write `salt.2`
            6: error «salt.3» there is no file 3; the last is 2
        "#]],
        );
    }

    #[test]
    fn definitions_are_followed_after_reinit() {
        let script = "\
'reinit'
'open air.ctl'
'total = total + rain'
'undefine total'
'd total'
";
        check_rule(
            &super::UNKNOWN_FIELD,
            Grads,
            &with_data(script),
            expect![[r#"
            3: error «total» `total` is not defined at this point
            5: error «total» `total` is not defined at this point
        "#]],
        );
    }

    #[test]
    fn a_script_in_sight_lends_its_fields() {
        let script = "\
'open air.ctl'
'run derive'
'd celsius + kelvin'
//- derive.gs
'celsius = temp - 273'
";
        check_rule(
            &super::UNKNOWN_FIELD,
            Grads,
            &with_data(script),
            expect![[r#"
            3: error «kelvin» `kelvin` is not in air.ctl, and is not defined
        "#]],
        );
    }

    #[test]
    fn a_script_out_of_sight_may_define_anything() {
        check_silent("'open air.ctl'\n'run elsewhere'\n'd tmep'\n");
    }

    #[test]
    fn a_script_that_runs_later_explains_nothing() {
        let script = "\
'open air.ctl'
'd wind'
'cbarn'
'd wind'
";
        let expected = expect![[r#"
            2: error «wind» `wind` is not in air.ctl, and is not defined
        "#]];
        check_rule(&super::UNKNOWN_FIELD, Grads, &with_data(script), expected);
    }

    #[test]
    fn a_script_of_the_round_before_may_define_anything() {
        let script = "\
'open air.ctl'
round = 1
while (round < 3)
  if (round = 2); 'd wind'; endif
  'run elsewhere'
  round = round + 1
endwhile
";
        check_silent(script);
    }

    #[test]
    fn set_lev_reaches_half_a_step_beyond_the_ends_and_rounds_up() {
        let script = "\
'open air.ctl'
'set lev 1070'; 'd temp'
'set lev 1080'; 'd temp'
'set lev 925'; 'd temp'
'set lev 330'; 'd temp'
'set lev 320'; 'd temp'
";
        let expected = expect![[r#"
            2: warning «temp» `temp` has no level 1070; the nearest is 1000
            3: error «temp» `temp` has no level 1080, only 1000 to 500
            4: warning «temp» `temp` has no level 925; the nearest is 850
            5: warning «temp» `temp` has no level 330; the nearest is 500
            6: error «temp» `temp` has no level 320, only 1000 to 500
        "#]];
        check_rule(&super::OUTSIDE_DATA, Grads, &with_data(script), expected);
    }

    #[test]
    fn a_computed_name_may_be_the_field() {
        check_silent("'open air.ctl'\npull n\n'define mean'n' = temp'\n'd mean12'\n");
    }

    #[test]
    fn a_file_out_of_sight_may_have_the_field() {
        check_silent("pull name\n'sdfopen 'name\n'open air.ctl'\n'd tmep'\n");
    }

    #[test]
    fn a_script_may_count_on_its_callers_files() {
        check_silent("'open sea.ctl'\n'd temp - salt.2'\n");
    }

    #[test]
    fn a_descriptor_that_the_script_writes_tells_nothing() {
        check_silent("'!make air.ctl'\n'open air.ctl'\n'd wind'\n");
    }

    #[test]
    fn an_earlier_round_of_a_loop_may_have_defined_a_field() {
        let script = "\
'reinit'
'open air.ctl'
month = 1
while (month < 13)
  if (month > 1); 'd total'; endif
  'total = rain'
  month = month + 1
endwhile
";
        check_silent(script);
    }

    #[test]
    fn nothing_is_open_after_reinit() {
        let script = "\
'd temp'
'reinit'
'set gxout shaded'
'set t 1'
'd temp'
'open air.ctl'
'd temp'
'close 1'
'warm = temp'
";
        check_rule(
            &super::NOTHING_OPEN,
            Grads,
            &with_data(script),
            expect![[r#"
            4: error «set t» this needs a data set, and none has been open since `reinit` or `close`
            5: error «d» this needs a data set, and none has been open since `reinit` or `close`
            9: error «warm» this needs a data set, and none has been open since `reinit` or `close`
        "#]],
        );
    }

    #[test]
    fn a_command_that_grads_refuses_changes_nothing() {
        let script = "\
'reinit'
'open air.ctl'
'set dfile 2'
'open sea.ctl'
'close 1'
'd temp + salt.2 + wind'
";
        let expected = expect![[r#"
            6: error «wind» `wind` is not in air.ctl, and is not defined
        "#]];
        check_rule(&super::UNKNOWN_FIELD, Grads, &with_data(script), expected);
    }

    #[test]
    fn a_function_may_open_a_file() {
        check_silent("'reinit'\nrc = load()\n'd temp'\nfunction load()\n'open air.ctl'\n");
    }

    #[test]
    fn an_override_must_lie_within_the_data() {
        let script = "\
'open air.ctl'
'd temp(t=13) + temp(time=1jan2019) + temp(t=12)'
'd temp(lev=700) + damp(lev=500) + damp(z=3) + rain(z=3)'
";
        check_rule(
            &super::OUTSIDE_DATA,
            Grads,
            &with_data(script),
            expect![[r#"
            2: error «t=13» `temp` has no `t` 13, only 1 to 12
            2: error «time=1jan2019» `temp` has no time 1jan2019, only 00z01jan2020 to 00z01dec2020
            3: error «lev=700» `temp` has no level 700; the nearest is 850
            3: error «lev=500» `damp` has no level 500, only 1000 to 850
            3: error «z=3» `damp` has no `z` 3, only 1 to 2
        "#]],
        );
    }

    #[test]
    fn a_fixed_dimension_must_lie_within_the_data() {
        let script = "\
'open air.ctl'
'set t 24'
'd rain'
'd ave(rain,t=1,t=12)'
'set t 1'
'set lev 700'
'd temp + rain'
";
        check_rule(
            &super::OUTSIDE_DATA,
            Grads,
            &with_data(script),
            expect![[r#"
            3: error «rain» `rain` has no `t` 24, only 1 to 12
            7: warning «temp» `temp` has no level 700; the nearest is 850
        "#]],
        );
    }
}
