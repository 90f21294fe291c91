//! Inside command strings, as far as their text is known.

use kruffy_syntax::grads::ast::Expression;
use kruffy_syntax::grads::program::{self, Availability, Fault, FaultKind, PartKind, Requirement};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{TextRange, did_you_mean};

use crate::dialects::grads::commands::effects::Effect;
use crate::dialects::grads::commands::{Reader, script_at, verdicts};
use crate::model::SymbolKind;
use crate::rules::{Context, Rule, rule};
use crate::{Edit, Safety, Severity};

rule! {
    /// Finds an option of `set`, `draw` or `query` that GrADS does not have.
    ///
    /// GrADS refuses the command and the script goes on, so the plot lacks what it was meant to do.
    ///
    /// A first word that is nearly a command is a hint, since it may be a script on GASCRP. It is a
    /// warning if an option of that command follows.
    ///
    /// Fix: It puts in the nearest option, which is unsafe. For a command's first word it is
    /// manual.
    ///
    /// ```grads bad
    /// 'set ccolour 2'
    /// ```
    ///
    /// ```grads good
    /// 'set ccolor 2'
    /// ```
    UNKNOWN_OPTION = "unknown-option", Error, [Grads], super::check_statements
}

rule! {
    /// Finds a command with an argument that is missing, out of range or of the wrong kind, or with
    /// a script variable left inside the quotes, where it is only a word.
    ///
    /// GrADS refuses the command and the script goes on, so the plot is wrong though the job ends
    /// well.
    ///
    /// It also finds text that GrADS drops in silence, such as the `+1` of `set t 4+1`.
    ///
    /// Fix: It puts in the nearest choice. It is unsafe, and manual if the word is also a variable.
    ///
    /// ```grads bad
    /// pull shade
    /// 'set line shade'
    /// ```
    ///
    /// ```grads good
    /// pull shade
    /// 'set line 'shade
    /// ```
    OPTION_ARGUMENT = "option-argument", Warning, [Grads]
}

rule! {
    /// Finds a name that `define` refuses. It must start with a letter, and have at most 16
    /// letters and digits.
    ///
    /// The field is then not defined, and each later use of it fails.
    ///
    /// ```grads bad
    /// 'define wind_speed = mag(u,v)'
    /// ```
    ///
    /// ```grads good
    /// 'define windspeed = mag(u,v)'
    /// ```
    DEFINE_NAME = "define-name", Error, [Grads]
}

rule! {
    /// Finds a command without its quotes. Its words are read as variables and joined with no spaces.
    ///
    /// GrADS gets one long word, which it refuses.
    ///
    /// Fix: It adds the quotes. It is unsafe, and manual if one of the words is a variable.
    ///
    /// ```grads bad
    /// set gxout shaded
    /// ```
    ///
    /// ```grads good
    /// 'set gxout shaded'
    /// ```
    UNQUOTED_COMMAND = "unquoted-command", Error, [Grads]
}

rule! {
    /// Finds a fault in the expression of a `display` or a `define`: in its brackets, its operators,
    /// the arguments of a function, or the dimensions after a field.
    ///
    /// GrADS then draws or defines nothing, and the script goes on.
    ///
    /// Text that GrADS drops in silence is a warning, and a closing bracket too many is a hint.
    ///
    /// Fix: Where a word is misspelt, it puts in the nearest one. It is unsafe, and manual if the
    /// word is also a variable.
    ///
    /// ```grads bad
    /// 'd ave(temp,t=1)'
    /// ```
    ///
    /// ```grads good
    /// 'd ave(temp,t=1,t=12)'
    /// ```
    GRID_EXPRESSION = "grid-expression", Error, [Grads]
}

rule! {
    /// Finds a function in an expression that GrADS does not have. Name those of your own plug-ins
    /// in `known-globals`.
    ///
    /// The expression fails, so nothing is drawn or defined.
    ///
    /// Fix: It puts in the nearest function's name, which is unsafe.
    ///
    /// ```grads bad
    /// 'd sqr(temp)'
    /// ```
    ///
    /// ```grads good
    /// 'd sqrt(temp)'
    /// ```
    UNKNOWN_GRID_FUNCTION = "unknown-grid-function", Warning, [Grads]
}

rule! {
    /// Finds a command, option or function that your GrADS lacks, because it was removed, came
    /// later, or belongs to OpenGrADS. The setting `grads-version` names your GrADS.
    ///
    /// The script works on its author's machine, and fails on yours.
    ///
    /// An extension of OpenGrADS is a warning, since a script or a plug-in may have its name.
    ///
    /// ```grads bad
    /// 'enable print plot.gmf'
    /// ```
    ///
    /// ```grads good
    /// 'gxprint plot.pdf'
    /// ```
    GRADS_VERSION = "grads-version", Error, [Grads]
}

/// Says whether the command opens a descriptor that is in sight.
pub(super) fn check<'a>(
    cx: &mut Context<'a>,
    node: Node<'a>,
    command: Expression<'a>,
    reader: &mut Reader<'a>,
) -> bool {
    // What follows `run` is the other script's business.
    if program::first_word(command) == Some("run") || cx.parse.error_in(node.range()).is_some() {
        return false;
    }
    reader.fill(command);
    if verdicts::is_sound(reader.template.text()) {
        return false;
    }
    reader.parse();
    let Some(first) = reader.tree.parts().first() else { return false };
    let opens =
        matches!(first.kind, PartKind::Command(it) if matches!(it.name, "open" | "xdfopen"));
    match first.kind {
        PartKind::Script => script(cx, reader, first.span),
        PartKind::Hole if matches!(command, Expression::Chain(_)) => {
            joined_command(cx, reader, first.span);
            unquoted_command(cx, node);
        }
        PartKind::Hole => {}
        _ if reader.tree.faults().is_empty() && reader.tree.requirements().is_empty() => {
            if !opens {
                verdicts::remember_sound(reader.template.text());
            }
        }
        _ => {
            for fault in reader.tree.faults() {
                report_fault(cx, reader, command, fault);
            }
            for requirement in reader.tree.requirements() {
                check_requirement(cx, reader, requirement);
            }
        }
    }
    opens && matches!(reader.effect(cx.db, cx.file), Effect::Open(Some(_)))
}

fn report_fault<'a>(
    cx: &mut Context<'a>,
    reader: &Reader<'a>,
    command: Expression<'a>,
    fault: &Fault,
) {
    let written = reader.text(fault.span);
    let is_in_expression = reader.tree.parts().iter().any(|it| it.kind == PartKind::Expression);
    let is_of_form = matches!(
        fault.kind,
        FaultKind::Expression | FaultKind::UnclosedBracket | FaultKind::SurplusBracket
    );
    let is_excused = match fault.kind {
        FaultKind::UnknownFunction => cx.is_known_global(written),
        _ => is_of_form && is_computed(reader) && reader.holes.may_hold_lone_bracket(command),
    };
    if is_excused {
        return;
    }
    let rule: &Rule = match fault.kind {
        FaultKind::Option => &UNKNOWN_OPTION,
        FaultKind::Name => &DEFINE_NAME,
        FaultKind::UnknownFunction => &UNKNOWN_GRID_FUNCTION,
        _ if is_of_form || is_in_expression => &GRID_EXPRESSION,
        _ => &OPTION_ARGUMENT,
    };
    let is_literal = reader.template.literal_source(fault.span).is_some();
    let names_variable =
        fault.kind == FaultKind::StrayWord && is_literal && is_variable(cx, written);
    let message = match names_variable {
        true => format!(
            "inside the quotes `{written}` is only a word; close them before it to use the variable"
        ),
        false => fault.message.clone(),
    };
    let diagnostic = cx.report(rule, reader.template.source(fault.span), message);
    let near = fault.suggestion.as_deref();
    if is_literal {
        diagnostic.suggest(written, near).manual_if(names_variable);
    } else {
        diagnostic.message += &did_you_mean(near);
    }
    match fault.kind {
        FaultKind::SurplusBracket => diagnostic.severity = Severity::Hint,
        FaultKind::IgnoredText => diagnostic.severity = Severity::Warning,
        _ => {}
    }
}

fn is_computed(reader: &Reader<'_>) -> bool {
    program::has_hole(reader.template.text())
}

fn check_requirement(cx: &mut Context<'_>, reader: &Reader<'_>, requirement: &Requirement) {
    let Requirement { span, subject, availability } = *requirement;
    let subject = subject.unwrap_or(reader.text(span));
    if availability.includes(cx.settings.grads_version) || cx.is_known_global(subject) {
        return;
    }
    let subject =
        subject.split_whitespace().filter(|it| !program::has_hole(it)).collect::<Vec<_>>();
    let message = format!("`{}` {availability}", subject.join(" "));
    let diagnostic = cx.report(&GRADS_VERSION, reader.template.source(span), message);
    if availability == Availability::OpenGrads {
        diagnostic.message += "; if you use it, set `grads-version = \"opengrads\"`";
        diagnostic.severity = Severity::Warning;
    }
}

/// A first word that is no command.
fn script(cx: &mut Context<'_>, reader: &Reader<'_>, span: TextRange) {
    let Some(range) = reader.template.literal_source(span) else {
        return joined_command(cx, reader, span);
    };
    let name = reader.text(span);
    if let Some(other) = program::OTHER_COMMANDS.find(name) {
        if is_out_of_sight(cx, range) {
            let requirement = Requirement { span, subject: None, availability: other.availability };
            check_requirement(cx, reader, &requirement);
        }
        return;
    }
    near_command(cx, reader, name, range);
}

fn near_command(cx: &mut Context<'_>, reader: &Reader<'_>, name: &str, range: TextRange) {
    let second = reader.template.text().split_ascii_whitespace().nth(1).unwrap_or_default();
    let has_option = |command: &str| {
        let options = || program::command(command).and_then(program::options);
        second.len() > 2 && options().is_some_and(|it| it.find(second).is_some())
    };
    // Scripts are often named after a command, as `setx` and `myprint` are.
    let is_slip_for = |command: &&str| {
        let shared_start = if name.len() == command.len() { 1 } else { 2 };
        let is_alike = name.len() > 3 && name.get(..shared_start) == command.get(..shared_start);
        let has_like_length = name.len().abs_diff(command.len()) < 2;
        has_like_length && ((is_alike && !name.starts_with(command)) || has_option(command))
    };
    let near = cx.nearest(name, program::COMMANDS.iter().map(|it| it.name).filter(is_slip_for));
    if let Some(near) = near.filter(|_| is_out_of_sight(cx, range)) {
        let message = format!("`{name}` is no command, and no script in sight");
        let diagnostic = cx.report(&UNKNOWN_OPTION, range, message);
        // It may be a script on GASCRP.
        diagnostic.suggest(name, Some(near)).manual_if(true);
        diagnostic.severity = if has_option(near) { Severity::Warning } else { Severity::Hint };
    }
}

fn is_out_of_sight(cx: &Context<'_>, name: TextRange) -> bool {
    script_at(cx.db, cx.file, name) == Some(None)
}

/// A first word such as that of `'close'n`, where `n` is known not to start with a blank.
fn joined_command(cx: &mut Context<'_>, reader: &Reader<'_>, word: TextRange) {
    let start = reader.template.first_piece(word);
    let rest = reader.text(TextRange::new(start.end(), word.end()));
    // `c` and `q` start the names of many scripts.
    let command = program::command(reader.text(start)).filter(|it| !matches!(it.name, "c" | "q"));
    if let (Some(command), Some(range)) = (command, reader.template.literal_source(start))
        && !program::may_be_blank(rest)
    {
        cx.report(&UNKNOWN_OPTION, range, format!("a blank is missing after `{}`", command.name));
    }
}

fn unquoted_command(cx: &mut Context<'_>, node: Node<'_>) {
    let written = &cx.text[node.range()];
    let is_command =
        |word: &str| word.len() > 1 && program::command(word).is_some() && !is_variable(cx, word);
    if !written.contains(['\'', '"']) && written.split(' ').next().is_some_and(is_command) {
        let edit = Edit::replace(node.range(), format!("'{written}'"));
        // In the quotes, a variable would be only a word.
        let mut words = written.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        let has_variable = words.any(|word| is_variable(cx, word));
        let diagnostic =
            cx.report(&UNQUOTED_COMMAND, node.range(), "a command for GrADS needs quotes");
        diagnostic.fix(Safety::Unsafe, "Add the quotes", [edit]).manual_if(has_variable);
    }
}

fn is_variable(cx: &Context<'_>, name: &str) -> bool {
    cx.has_symbol(|id, it| {
        it.kind == SymbolKind::Variable && it.name == name && cx.model.definition(id).is_some()
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn an_option_that_is_cut_short_is_completed_only_if_that_is_clear() {
        let script = "\
'set clev 250 255'
'set ccol 2'
";
        let expected = expect![[r#"
            1: error «clev» `set` has no option `clev`; did you mean `clevs`?
               Unsafe fix: ["'set clevs 250 255'"]
            2: error «ccol» `set` has no option `ccol`; did you mean `ccolor` or `ccols`?
        "#]];
        check_rule(&super::UNKNOWN_OPTION, Grads, script, expected);
    }

    #[test]
    fn a_misspelt_option_gets_a_suggestion() {
        let script = "\
'set mpdest hires'
'set mpdset hires'
";
        let expected = expect![[r#"
            1: error «mpdest» `set` has no option `mpdest`; did you mean `mpdset`?
               Unsafe fix: ["'set mpdset hires'"]
        "#]];
        check_rule(&super::UNKNOWN_OPTION, Grads, script, expected);
    }

    #[test]
    fn a_variable_inside_the_quotes_is_only_a_word() {
        let script = "\
pull height
'set lev height'
'set lev 'height
";
        let expected = expect![[r#"
            2: warning «height» inside the quotes `height` is only a word; close them before it to use the variable
        "#]];
        check_rule(&super::OPTION_ARGUMENT, Grads, script, expected);
    }

    #[test]
    fn a_defined_name_has_only_letters_and_digits() {
        let script = "\
'define t_mean = ave(t, t=1, t=4)'
'define 2m = t'
'define t2m = t'
";
        let expected = expect![[r#"
            1: error «t_mean» `t_mean` is not a letter followed by at most 15 letters and digits
            2: error «2m» `2m` is not a letter followed by at most 15 letters and digits
        "#]];
        check_rule(&super::DEFINE_NAME, Grads, script, expected);
    }

    #[test]
    fn adding_quotes_is_a_guess_if_the_command_holds_a_variable() {
        let script = "\
pull day
set grid off
set t day
";
        let expected = expect![[r#"
            2: error «set grid off» a command for GrADS needs quotes
               Unsafe fix: ["'set grid off'"]
            3: error «set t day» a command for GrADS needs quotes
               Manual fix: ["'set t day'"]
        "#]];
        check_rule(&super::UNQUOTED_COMMAND, Grads, script, expected);
    }

    #[test]
    fn a_misspelt_command_is_told_from_a_script() {
        let script = "\
'sett gxout shaded'
'dispaly temp'
'setx'
'myprint plot'
";
        check_rule(
            &super::UNKNOWN_OPTION,
            Grads,
            script,
            expect![[r#"
            1: warning «sett» `sett` is no command, and no script in sight; did you mean `set`?
               Manual fix: ["'set gxout shaded'"]
            2: hint «dispaly» `dispaly` is no command, and no script in sight; did you mean `display`?
               Manual fix: ["'display temp'"]
        "#]],
        );
    }

    #[test]
    fn a_constant_fills_its_hole() {
        let script = "\
south = 0
'set lat'south' 20'
'set lat 'south' 20'
kind = 'shadde'
'set gxout 'kind
'close'south
";
        check_rule(
            &super::UNKNOWN_OPTION,
            Grads,
            script,
            expect![[r#"
            2: error «lat'south» `set` has no option `lat0`; a blank is missing after `lat`
            6: error «close» a blank is missing after `close`
        "#]],
        );
        check_rule(
            &super::OPTION_ARGUMENT,
            Grads,
            script,
            expect![[r#"
            5: warning «kind» `gxout` needs a word such as `contour` or `shaded` here, not `shadde`; did you mean `shaded`?
        "#]],
        );
    }

    #[test]
    fn a_counter_is_one_number() {
        let script = "\
step = 1
while (step < 5)
  'set t'step
  'set t 'step'+1'
  'draw line 'step' 1 'step
  'set t 'step
  step = step + 1
endwhile
";
        check_rule(
            &super::UNKNOWN_OPTION,
            Grads,
            script,
            expect![[r#"
            3: error «t'step» `set` has no option `t…`; a blank is missing after `t`
        "#]],
        );
        check_rule(
            &super::OPTION_ARGUMENT,
            Grads,
            script,
            expect![[r#"
            4: warning «step'+1» GrADS reads only `…` here, and drops `+1`
            5: warning «line» `line` lacks its `y2`
        "#]],
        );
    }

    #[test]
    fn an_unknown_value_may_be_several_words() {
        let script = "\
pull area
'set parea 'area
'set lat'area
'set e member 'area
'printim out.png 'area' x800'
";
        check_rule(&super::UNKNOWN_OPTION, Grads, script, expect![[""]]);
        check_rule(
            &super::OPTION_ARGUMENT,
            Grads,
            script,
            expect![[r#"
            4: warning «member» `e` needs a number or `last` here, not `member`
        "#]],
        );
    }

    #[test]
    fn an_image_size_needs_its_axis() {
        let script = "\
width = 400
'printim out.png 'width' 300'
'printim out.png x'width' y300'
";
        check_rule(
            &super::OPTION_ARGUMENT,
            Grads,
            script,
            expect![[r#"
            2: warning «width» `printim` ignores `400`, since a size is written as in `x800 y600`; did you mean `x400`?
            2: warning «300» `printim` ignores `300`, since a size is written as in `x800 y600`; did you mean `y300`?
               Unsafe fix: ["'printim out.png 'width' y300'"]
        "#]],
        );
    }

    #[test]
    fn a_definition_without_its_keyword_has_the_same_names() {
        let script = "\
'deg_c = temp - 273'
'degc = temp - 273'
";
        check_rule(
            &super::DEFINE_NAME,
            Grads,
            script,
            expect![[r#"
            1: error «deg_c» `deg_c` is not a letter followed by at most 15 letters and digits
        "#]],
        );
    }

    #[test]
    fn faults_of_an_expression_are_marked_in_the_script() {
        let script = "\
pull last
'd ave(temp,t=1,t='last
'd ave(temp,t=1,t='last')'
'd mag(temp)'
'd temp*.5'
'd const(temp,1/3)'
'd temp+1)'
";
        check_rule(
            &super::GRID_EXPRESSION,
            Grads,
            script,
            expect![[r#"
            2: error «(» this bracket is never closed
            4: error «mag» `mag` has 1 argument, but is written `mag(u,v)`
            5: error «.5» a number in an expression must start with a digit; did you mean `0.5`?
            6: warning «1/3» GrADS reads only `1` here, and drops `/3`
            7: hint «)» this bracket closes nothing
        "#]],
        );
    }

    #[test]
    fn a_variable_may_close_a_bracket() {
        let script = "\
pull last
tail = 't='last')'
'd ave(temp,t=1,'tail
";
        check_rule(&super::GRID_EXPRESSION, Grads, script, expect![[""]]);
    }

    #[test]
    fn a_misspelt_function_gets_a_suggestion() {
        let script = "\
'd maskot(temp,temp-273)'
'd temp(t-1)'
";
        check_rule(
            &super::UNKNOWN_GRID_FUNCTION,
            Grads,
            script,
            expect![[r#"
            1: warning «maskot» there is no function `maskot`; did you mean `maskout`?
               Unsafe fix: ["'d maskout(temp,temp-273)'"]
        "#]],
        );
    }

    #[test]
    fn what_the_default_version_lacks_is_explained() {
        let script = "\
'enable print out.gmf'
'print'
'printim out.gif'
'd re(temp,2.5)'
'gxyat out.png'
'mfhilo slp'
//- mfhilo.gs
";
        check_rule(
            &super::GRADS_VERSION,
            Grads,
            script,
            expect![[r#"
            1: error «enable print» `enable print` was removed in GrADS 2.1; write the finished page with `gxprint FILE`
            2: error «print» `print` was removed in GrADS 2.1; write the finished page with `gxprint FILE`
            3: error «gif» `gif` was removed in GrADS 2.1; write PNG, EPS, PS, PDF or SVG
            4: warning «re» `re` is an extension of OpenGrADS; if you use it, set `grads-version = "opengrads"`
            5: warning «gxyat» `gxyat` is an extension of OpenGrADS; if you use it, set `grads-version = "opengrads"`
        "#]],
        );
    }
}
