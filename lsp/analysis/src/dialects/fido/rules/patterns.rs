//! Patterns that can never match.

use kruffy_syntax::fido::{REGISTER_SIZE, matches_end};

use crate::model::{Invocation, StepId};
use crate::rules::{Context, is_named, literal, rule};

rule! {
    /// Finds a pattern that is longer than the 20 characters of the shift register.
    ///
    /// Such a pattern cannot match, so the script waits in vain.
    ///
    /// ```fido bad
    /// match "Press any key to continue"
    /// ```
    ///
    /// ```fido good
    /// match "to continue"
    /// ```
    LONG_PATTERN = "long-pattern", Error, [Fido], lengths
}

rule! {
    /// Finds an `IF` that an earlier one of its loop always beats, because that pattern is part of this one.
    ///
    /// The later branch is never taken, so its reply is handled as the wrong one.
    ///
    /// ```fido bad
    /// :listen
    /// sample
    /// if "RING" done
    /// if "RINGING" listen
    /// jmp listen
    /// :done
    /// ```
    ///
    /// ```fido good
    /// :listen
    /// sample
    /// if "RING\r" done
    /// if "RINGING" listen
    /// jmp listen
    /// :done
    /// ```
    SHADOWED_PATTERN = "shadowed-pattern", Warning, [Fido], shadows
}

rule! {
    /// Finds a loop of `IF`s with no `SAMPLE`, which sees nothing new, or with two in a row,
    /// which misses patterns.
    ///
    /// ```fido bad
    /// :listen
    /// if "READY" done
    /// jmp listen
    /// :done
    /// ```
    ///
    /// ```fido good
    /// :listen
    /// sample
    /// if "READY" done
    /// jmp listen
    /// :done
    /// ```
    SAMPLE_MISUSE = "sample-misuse", Warning, [Fido], samples
}

fn lengths(cx: &mut Context<'_>) {
    for invocation in cx.model.invocations.iter().filter(|it| is_named(it, &["MATCH", "IF"])) {
        let Some((pattern, range)) =
            literal(cx, invocation).filter(|it| it.0.chars().count() > REGISTER_SIZE)
        else {
            continue;
        };
        let message = format!(
            "these {} characters never fit into the shift register of {REGISTER_SIZE}",
            pattern.chars().count()
        );
        cx.report(&LONG_PATTERN, range, message);
    }
}

fn is_next(one: &Invocation, other: &Invocation) -> bool {
    StepId(one.step.0 + 1) == other.step
}

fn shadows(cx: &mut Context<'_>) {
    let model = cx.model;
    let flow = cx.flow;
    for run in
        model.invocations.chunk_by(|one, other| is_next(one, other) && is_named(other, &["IF"]))
    {
        let tests = run
            .iter()
            .filter(|it| is_named(it, &["IF"]))
            .filter_map(|it| Some((literal(cx, it)?, it.step)))
            .take(100);
        let tests: Vec<_> =
            tests.filter(|it| (1..=REGISTER_SIZE).contains(&it.0.0.len())).collect();
        for (index, &((pattern, range), _)) in tests.iter().enumerate() {
            let beats = |&(other, &((rival, _), step)): &(usize, &((&str, _), StepId))| {
                // A shorter pattern matches sooner wherever it stands, and wins if it leaves the loop.
                let leaves = is_named(&run[0], &["SAMPLE"])
                    && model
                        .successors(step)
                        .iter()
                        .any(|&it| flow.component(it) != flow.component(step));
                let sooner = (1..pattern.len())
                    .any(|end| matches_end(&pattern.as_bytes()[..end], rival.as_bytes()));
                (sooner && leaves && flow.is_on_cycle(step))
                    || (other < index && matches_end(pattern.as_bytes(), rival.as_bytes()))
            };
            if let Some((_, &((_, rival), _))) = tests.iter().enumerate().find(beats) {
                let message = format!("{} always matches first", &cx.text[rival]);
                cx.report(&SHADOWED_PATTERN, range, message).related(rival, "this one");
            }
        }
    }
}

fn samples(cx: &mut Context<'_>) {
    let invocations = &cx.model.invocations;
    let flow = cx.flow;
    let readers = invocations.iter().filter(|it| {
        it.command().is_none() || is_named(it, &["SAMPLE", "MATCH", "QUIET", "&S=", "CALL", "POP"])
    });
    let mut settled: rustc_hash::FxHashSet<_> = readers.map(|it| flow.component(it.step)).collect();
    for test in invocations.iter().filter(|it| is_named(it, &["IF"]) && flow.is_on_cycle(it.step)) {
        if literal(cx, test).is_some() && settled.insert(flow.component(test.step)) {
            cx.report(
                &SAMPLE_MISUSE,
                test.range,
                "this loop has no `SAMPLE`, so the shift register never changes",
            );
        }
    }
    for [first, second] in invocations.array_windows() {
        if is_named(first, &["SAMPLE"])
            && is_named(second, &["SAMPLE"])
            && is_next(first, second)
            && flow.is_on_cycle(first.step)
        {
            cx.report(
                &SAMPLE_MISUSE,
                second.range,
                "with two `SAMPLE`s in a row, every other character goes untested",
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Fido;

    use crate::testing::check_rule;

    #[test]
    fn twenty_characters_fit() {
        let script = r#"match "Select a file area: "
match "Select a message area"
"#;
        let expected = expect![[r#"
            2: error «"Select a message area"» these 21 characters never fit into the shift register of 20
        "#]];
        check_rule(&super::LONG_PATTERN, Fido, script, expected);
    }

    #[test]
    fn the_start_of_a_pattern_matches_before_all_of_it() {
        let script = r#":listen
sample
if "NO" failed
if "NO DIALTONE" failed
if "BUSY" failed
jmp listen
:failed
"#;
        let expected = expect![[r#"
            4: warning «"NO DIALTONE"» "NO" always matches first
        "#]];
        check_rule(&super::SHADOWED_PATTERN, Fido, script, expected);
    }

    #[test]
    fn a_loop_of_tests_needs_one_sample() {
        let script = r#":deaf
if "RING" hasty
jmp deaf
:hasty
sample
sample
if "CONNECT" online
jmp hasty
:online
"#;
        let expected = expect![[r#"
            2: warning «if "RING" hasty» this loop has no `SAMPLE`, so the shift register never changes
            6: warning «sample» with two `SAMPLE`s in a row, every other character goes untested
        "#]];
        check_rule(&super::SAMPLE_MISUSE, Fido, script, expected);
    }
}
