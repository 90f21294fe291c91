use rustc_hash::FxHashSet;

use crate::rules::{Context, rule};

rule! {
    /// Finds a loop that nothing can end.
    ///
    /// The script hangs there, and keeps any call that it has made open.
    ///
    /// If the script is meant to run until it is interrupted, suppress the finding.
    ///
    /// ```wart bad
    /// set turn 0
    /// [ add turn 2; show turn ]
    /// ```
    ///
    /// ```wart good
    /// set turn 0
    /// [ add turn 2; range turn 0 8; show turn ]
    /// ```
    ENDLESS_LOOP = "endless-loop", Warning, (with ControlFlow), check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    let flow = cx.flow;
    for routine in cx.sound_routines() {
        let trapped =
            model[routine].steps().filter(|&step| flow.is_on_cycle(step) && !flow.can_leave(step));
        // A loop that leads on into an endless one is not itself at fault.
        let leads_on = |step| {
            model.successors(step).iter().any(|&next| flow.component(next) != flow.component(step))
        };
        let mut settled: FxHashSet<_> =
            trapped.clone().filter(|&step| leads_on(step)).map(|it| flow.component(it)).collect();
        for step in trapped
            .filter(|&step| !model[step].range.is_empty() && settled.insert(flow.component(step)))
        {
            cx.report(&ENDLESS_LOOP, model[step].range, "nothing can end this loop");
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Wart};

    use super::ENDLESS_LOOP;
    use crate::testing::check_rule;

    #[test]
    fn only_the_loop_with_no_way_out_is_reported() {
        check_rule(
            &ENDLESS_LOOP,
            Fido,
            ":first\ndjnz first\n:second\ndtr\njz second\njmp second\n",
            expect![[r#"
            3: warning «:second» nothing can end this loop
        "#]],
        );
    }

    #[test]
    fn a_trap_is_a_way_out() {
        check_rule(&ENDLESS_LOOP, Fido, "&T= 5\ntrap late\n:spin\njmp spin\n:late\n", expect![""]);
    }

    #[test]
    fn a_wart_loop_needs_a_command_that_can_fail() {
        let script = "\
set row 0
[ add row 1; range row 0 9 ]
[ add row 10; show row ]
";
        let expected = expect![[r#"
            3: warning «[» nothing can end this loop
        "#]];
        check_rule(&ENDLESS_LOOP, Wart, script, expected);
    }
}
