//! Names that nothing has set. Each stands for itself, which is sometimes what the writer wants.

use std::cell::LazyCell;

use kruffy_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::word_uses::{Use, uses_in_statement};
use crate::Severity;
use crate::model::{Model, Occurrence};
use crate::rules::{Context, report_unset, rule, unset_reads};

rule! {
    /// Finds a field that the script has defined in GrADS, used as if it were a script variable.
    ///
    /// The script cannot see a field's values, and the name stands for itself. Display the field,
    /// and take the value from `result`. Passing on the name of a field is fine.
    ///
    /// Fix: If a variable has nearly that name, it puts that in. It is unsafe, and manual for a
    /// short name.
    ///
    /// ```grads bad
    /// 'define peak = amax(ts, global)'
    /// if (peak > 310); say 'hot'; endif
    /// ```
    ///
    /// ```grads good
    /// 'display amax(ts, global)'
    /// peak = subwrd(result, 4)
    /// if (peak > 310); say 'hot'; endif
    /// ```
    FIELD_AS_VARIABLE = "field-as-variable", Warning, [Grads], check
}

/// It also reports `read-before-set`, once for each name, at the use that suits a word least.
fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    let text = cx.text;
    let fields = LazyCell::new(|| defined_fields(model, text));
    let mut reads = with_uses(cx, unset_reads(cx));
    reads.sort_by_key(|&(read, usage)| (read.symbol, std::cmp::Reverse(usage)));
    reads.dedup_by_key(|(read, _)| read.symbol);
    for (read, usage) in reads {
        let name = &cx.model[read.symbol].name;
        let field = (usage > Use::Text).then(|| fields.get(&name.to_ascii_lowercase())).flatten();
        match field {
            Some(&definition) if usage >= Use::Shown => {
                let message = format!(
                    "`{name}` is a field and no script variable, so here it is the text '{name}'"
                );
                cx.report(&FIELD_AS_VARIABLE, read.range, message)
                    .related(definition, "the field is defined here");
            }
            Some(_) if usage == Use::InCommand => {}
            _ => judge(cx, read, usage),
        }
    }
}

fn with_uses<'a>(cx: &Context<'a>, mut reads: Vec<&'a Occurrence>) -> Vec<(&'a Occurrence, Use)> {
    reads.sort_by_key(|read| read.range.start());
    let mut found = Vec::with_capacity(reads.len());
    for in_step in reads.chunk_by(|one, other| one.step == other.step) {
        let uses = uses_in_statement(cx.parse.root(), cx.model[in_step[0].step].range.start());
        let has = |name: &str| in_step.iter().any(|it| &cx.text[it.range] == name);
        // As in `c >= a & c <= z`.
        let spans_letters = LazyCell::new(|| (has("a") && has("z")) || (has("A") && has("Z")));
        for &read in in_step {
            let index = uses.binary_search_by_key(&read.range.start(), |it| it.0);
            let usage = index.map_or(Use::Text, |index| uses[index].1);
            let is_letter = usage == Use::Ordered && *spans_letters;
            let is_text = is_letter || tests_for_own_name(cx, read, usage);
            found.push((read, if is_text { Use::Text } else { usage }));
        }
    }
    found
}

/// `if (size = 'size')` is how a script asks whether `size` is set.
fn tests_for_own_name(cx: &Context<'_>, read: &Occurrence, usage: Use) -> bool {
    let after = &cx.text[read.range.end().into()..];
    let quoted = after.trim_start_matches([' ', '!', '=']).strip_prefix(['\'', '"']);
    usage == Use::TestedAgainstText && quoted.is_some_and(|it| it.starts_with(&cx.text[read.range]))
}

fn judge(cx: &mut Context<'_>, read: &Occurrence, usage: Use) {
    let symbol = &cx.model[read.symbol];
    let is_set_later = cx.model.definition(read.symbol).is_some();
    // Words in capitals are keys, as in `level = getarg(args, LEVELS)`.
    let may_be_slip =
        symbol.name.len() >= SHORTEST_SLIP && symbol.name.bytes().any(|it| it.is_ascii_lowercase());
    let seeks_near = !is_set_later && (may_be_slip || usage > Use::Text);
    let near = seeks_near.then(|| cx.nearest_symbol(symbol)).flatten();
    let consequence = match usage {
        Use::Number => ", where a number is needed",
        Use::Ordered => ", and is compared as text",
        Use::Condition => ", which is always true",
        Use::Split => ", with nothing to split",
        _ => "",
    };
    if near.is_some_and(|near| is_slip(&symbol.name, near)) {
        report_unset(cx, read, consequence, near);
    } else if usage >= Use::Split {
        // `ywid` is as likely a missing variable as a slip for `ymid`.
        report_unset(cx, read, consequence, near).manual_if(symbol.name.len() <= SHORTEST_SLIP);
    } else if usage > Use::Text || near.is_some_and(|near| is_one_letter_off(&symbol.name, near)) {
        report_unset(cx, read, consequence, near).manual_if(true).severity = Severity::Hint;
    }
}

/// Shorter names resemble each other by chance.
const SHORTEST_SLIP: usize = 4;

/// Whether two names differ as a slip of the fingers does, and not as `lat1` and `lat2` or
/// `xmin` and `ymin` do: letters have changed places, or one is missing inside a long name.
fn is_slip(name: &str, other: &str) -> bool {
    let sorted = |name: &str| {
        let mut letters = name.as_bytes().to_vec();
        letters.sort_unstable();
        letters
    };
    let ends = |name: &str| (name.bytes().next(), name.bytes().last());
    let is_one_off = is_one_letter_off(name, other) && ends(name) == ends(other);
    name.len() >= SHORTEST_SLIP
        && name.bytes().all(|it| it.is_ascii_lowercase())
        && (sorted(name) == sorted(other) || is_one_off)
}

/// `other` is known to be near.
fn is_one_letter_off(name: &str, other: &str) -> bool {
    name.len() > SHORTEST_SLIP && name.len().abs_diff(other.len()) == 1
}

/// The fields that the script's commands define, in lower case, each with its first definition.
fn defined_fields(model: &Model, text: &str) -> FxHashMap<String, TextRange> {
    let mut fields = FxHashMap::default();
    // A statement that opens with a quote is a command. Walking the tree for them is much slower.
    for step in &model.steps {
        if let Some(b'\'' | b'"') = text.as_bytes().get(usize::from(step.range.start()))
            && let Some(name) = defined_name(&text[step.range])
        {
            fields.entry(name.to_ascii_lowercase()).or_insert(step.range);
        }
    }
    fields
}

/// The name before the `=` of a `define`, whose keyword can be left out.
fn defined_name(command: &str) -> Option<&str> {
    let inside = command.get(1..)?;
    let end = memchr::memchr3(b'=', b'\'', b'"', inside.as_bytes())?;
    let target = inside[..=end].strip_suffix('=')?;
    let mut words = target.split_ascii_whitespace();
    match (words.next()?, words.next(), words.next()) {
        (name, None, _) => Some(name),
        (keyword, name, None) if keyword.eq_ignore_ascii_case("define") => name,
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};
    use kruffy_syntax::Dialect::Grads;

    use super::FIELD_AS_VARIABLE;
    use crate::testing::{check_rule, diagnostics};

    fn check_unset(script: &str, expected: Expect) {
        check_rule(crate::rules::named("read-before-set").unwrap(), Grads, script, expected);
    }

    #[test]
    fn a_word_that_is_meant_as_text_is_fine() {
        let script = "\
pull centre
if (centre = ecmwf | centre != ncep); title = Winter; endif
if (centre >= a & centre <= z); title = centre _lower; endif
if (size = 'size'); size = 1; endif
say title size caption(plain)
'set t 1 'size
clear
function caption(style)
  return style bold
";
        assert_eq!(diagnostics(Grads, script), []);
    }

    #[test]
    fn a_word_is_no_number() {
        let script = "\
pull line
say (width) * 2
say -depth
say subwrd(line, column)
say math_sqrt(area.1)
'set t 'step
'draw line 1 'line' 'right' 2'
exit status
";
        check_unset(
            script,
            expect![[r#"
            2: warning «width» `width` is never set, so it is the text 'width', where a number is needed
            3: warning «depth» `depth` is never set, so it is the text 'depth', where a number is needed
            4: warning «column» `column` is never set, so it is the text 'column', where a number is needed
            5: warning «area» `area` is never set, so it is the text 'area', where a number is needed
            6: warning «step» `step` is never set, so it is the text 'step', where a number is needed
            7: warning «right» `right` is never set, so it is the text 'right', where a number is needed
            8: warning «status» `status` is never set, so it is the text 'status', where a number is needed
        "#]],
        );
    }

    #[test]
    fn a_word_has_no_order_truth_or_parts() {
        let script = "\
pull n
while (n <= count); pull n; endwhile
if (verbose); say subwrd(args, 2); endif
";
        check_unset(
            script,
            expect![[r#"
            2: warning «count» `count` is never set, so it is the text 'count', and is compared as text
            3: warning «verbose» `verbose` is never set, so it is the text 'verbose', which is always true
            3: warning «args» `args` is never set, so it is the text 'args', with nothing to split
        "#]],
        );
    }

    #[test]
    fn a_word_that_is_shown_or_tested_against_a_literal_is_a_hint() {
        let script = "\
say 'season: 'summer
if (debug = 1); 'run dump.gs 'file; endif
";
        check_unset(
            script,
            expect![[r#"
            1: hint «summer» `summer` is never set, so it is the text 'summer'
            2: hint «debug» `debug` is never set, so it is the text 'debug'
            2: hint «file» `file` is never set, so it is the text 'file'
        "#]],
        );
    }

    #[test]
    fn a_short_name_with_another_letter_is_not_replaced() {
        let expected = expect![[r#"
            2: warning «xwid» `xwid` is never set, so it is the text 'xwid', where a number is needed; did you mean `xmid`?
               Manual fix: ["say xmid + xmid"]
        "#]];
        check_unset("pull xmid\nsay xmid + xwid\n", expected);
    }

    #[test]
    fn the_worst_use_of_a_name_is_reported() {
        let script = "\
name = total
say name total / 2
";
        check_unset(
            script,
            expect![[r#"
            2: warning «total» `total` is never set, so it is the text 'total', where a number is needed
        "#]],
        );
    }

    #[test]
    fn a_field_has_no_value_in_the_script() {
        let script = "\
'define wet = aave(rain, global)'
'DEFINE Dry=1-wet'
'gust = mag(u, v)'
if (wet = 0); say 'it is 'dry; endif
say gust * 3.6
";
        check_rule(
            &FIELD_AS_VARIABLE,
            Grads,
            script,
            expect![[r#"
            4: warning «wet» `wet` is a field and no script variable, so here it is the text 'wet'
            4: warning «dry» `dry` is a field and no script variable, so here it is the text 'dry'
            5: warning «gust» `gust` is a field and no script variable, so here it is the text 'gust'
        "#]],
        );
    }

    #[test]
    fn the_name_of_a_field_can_be_passed_on() {
        let script = "\
'define wet = rain * 24'
pull choice
if (choice = wet); 'display 'wet; endif
";
        assert_eq!(diagnostics(Grads, script), []);
    }
}
