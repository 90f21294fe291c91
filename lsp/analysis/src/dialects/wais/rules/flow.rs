//! The flag, subroutines, and handlers that cannot fire.

use rustc_hash::FxHashSet;

use crate::model::StepId;
use crate::rules::{Context, is_named, literal, rule};

rule! {
    /// Finds `IF YES` or `IF NO` where nothing can have set the flag.
    ///
    /// Neither of them runs its command then, so the decision is never made.
    ///
    /// ```wais bad
    /// PROMPT ready
    /// IF NO END
    /// ```
    ///
    /// ```wais good
    /// QUERY a$, Go on?
    /// CONTAINS a$, y
    /// IF NO END
    /// ```
    UNSET_FLAG = "unset-flag", Warning, [Wais], flag
}

rule! {
    /// Finds a `RETURN` that is reached with no `GOSUB`, mostly because an `END` is missing above
    /// the subroutine.
    ///
    /// The subroutine runs once too often, and then the script stops with an error.
    ///
    /// ```wais bad
    /// GOSUB wake
    /// :wake
    /// SHORT BREAK
    /// RETURN
    /// ```
    ///
    /// ```wais good
    /// GOSUB wake
    /// END
    /// :wake
    /// SHORT BREAK
    /// RETURN
    /// ```
    RETURN_WITHOUT_GOSUB = "return-without-gosub", Error, [Wais], returns
}

rule! {
    /// Finds an alert or a panic that cannot fire: no `PROMPT` follows, `PANICAFTER` or `ONPANIC`
    /// lacks the other, or `SCRIPT_TIMEOUT` comes first.
    ///
    /// The script then has no answer to the very failure that it was written to handle.
    ///
    /// ```wais bad
    /// ONPANIC END
    /// PROMPT ready
    /// ```
    ///
    /// ```wais good
    /// PANICAFTER 20
    /// ONPANIC END
    /// PROMPT ready
    /// ```
    DEAD_HANDLER = "dead-handler", Warning, [Wais], handlers
}

/// All that `edges` leads to from `starts`, and those.
fn spread<I: IntoIterator<Item = StepId>>(
    starts: impl Iterator<Item = StepId>,
    edges: impl Fn(StepId) -> I,
) -> FxHashSet<StepId> {
    let mut pending = starts.collect::<Vec<_>>();
    let mut seen = FxHashSet::default();
    while let Some(step) = pending.pop() {
        pending.extend(seen.insert(step).then(|| edges(step)).into_iter().flatten());
    }
    seen
}

fn steps<'a>(cx: &Context<'a>, names: &'static [&str]) -> impl Iterator<Item = StepId> + use<'a> {
    cx.model.invocations.iter().filter(move |it| is_named(it, names)).map(|it| it.step)
}

fn flag(cx: &mut Context<'_>) {
    let set = spread(steps(cx, &["TEST", "CONTAINS", "EMPTY"]), |step| {
        cx.model.successors(step).iter().copied()
    });
    let early = steps(cx, &["IF YES", "IF NO"])
        .find(|step| !set.contains(step) && cx.flow.is_reached(*step));
    if let Some(step) = early.filter(|_| !cx.sound_routines().is_empty()) {
        cx.report(
            &UNSET_FLAG,
            cx.model[step].range,
            "no `TEST`, `CONTAINS` or `EMPTY` has set the flag",
        );
    }
}

fn returns(cx: &mut Context<'_>) {
    let model = cx.model;
    let calls = steps(cx, &["GOSUB"]).collect::<FxHashSet<_>>();
    let returns: FxHashSet<_> = steps(cx, &["RETURN"]).collect();
    // A subroutine that only ends the script never comes back.
    let comes_back =
        spread(returns.iter().copied(), |step| cx.model.predecessors(step).iter().copied());
    let outside = spread(model.routines.iter().map(|it| it.entry), |step| {
        let after = StepId(step.0 + 1);
        let all = model.successors(step).iter().copied();
        let skips =
            calls.contains(&step) && all.clone().any(|it| it != after && comes_back.contains(&it));
        all.filter(|&next| {
            if calls.contains(&step) { skips && next == after } else { !returns.contains(&step) }
        })
        .collect::<Vec<_>>()
    });
    for step in steps(cx, &["RETURN"]).filter(|step| outside.contains(step)) {
        cx.report(
            &RETURN_WITHOUT_GOSUB,
            model[step].range,
            "the script can come here with no `GOSUB`",
        );
    }
}

fn handlers(cx: &mut Context<'_>) {
    let invocations = &cx.model.invocations;
    let before_prompt =
        spread(steps(cx, &["PROMPT"]), |step| cx.model.predecessors(step).iter().copied());
    let [has_time, has_command] =
        [&["PANICAFTER"], &["ONPANIC"]].map(|name| steps(cx, name).next().is_some());
    let mut timeout = None;
    for invocation in invocations.iter().filter(|it| cx.flow.is_reached(it.step)) {
        let seconds = literal(cx, invocation).and_then(|it| it.0.parse::<u32>().ok());
        let message = match invocation.command().map_or("", |it| it.name) {
            "SCRIPT_TIMEOUT" => {
                timeout = seconds.filter(|&it| it > 0);
                continue;
            }
            "ALERT1" | "ONPANIC" | "PANICAFTER" if !before_prompt.contains(&invocation.step) => {
                "no `PROMPT` follows, and only there can this fire"
            }
            "ONPANIC" if !has_time => "there is no `PANICAFTER` to say when",
            "PANICAFTER" if !has_command => "there is no `ONPANIC` to say what to do",
            "PANICAFTER"
                if timeout.zip(seconds).is_some_and(|(timeout, panic)| timeout < panic) =>
            {
                "`SCRIPT_TIMEOUT` ends the script before this panic"
            }
            _ => continue,
        };
        cx.report(&DEAD_HANDLER, invocation.range, message);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Wais;

    use crate::testing::check_rule;

    #[test]
    fn a_question_does_not_set_the_flag() {
        let script = "\
QUERY a$, Which host?
IF NO TYPE help^M
CONTAINS a$, quake
IF YES END
";
        let expected = expect![[r#"
            2: warning «IF NO TYPE help^M» no `TEST`, `CONTAINS` or `EMPTY` has set the flag
        "#]];
        check_rule(&super::UNSET_FLAG, Wais, script, expected);
    }

    #[test]
    fn only_the_subroutine_that_the_script_runs_into_is_reported() {
        let script = "\
GOSUB reset
GOSUB dial
:reset
TYPE ATZ^M
RETURN
:dial
TYPE ATDT5550123^M
RETURN
";
        let expected = expect![[r#"
            5: error «RETURN» the script can come here with no `GOSUB`
        "#]];
        check_rule(&super::RETURN_WITHOUT_GOSUB, Wais, script, expected);
    }

    #[test]
    fn the_scripts_timeout_must_leave_time_for_the_panic() {
        let script = "\
SCRIPT_TIMEOUT 45
ONPANIC END
PANICAFTER 90
PROMPT CONNECT
PANICAFTER 15
PROMPT Username:
";
        let expected = expect![[r#"
            3: warning «PANICAFTER 90» `SCRIPT_TIMEOUT` ends the script before this panic
        "#]];
        check_rule(&super::DEAD_HANDLER, Wais, script, expected);
    }

    #[test]
    fn an_alert_needs_a_prompt_after_it() {
        let script = "\
ALERT1 BUSY/END
PROMPT CONNECT
ALERT1 NO CARRIER/END
";
        let expected = expect![[r#"
            3: warning «ALERT1 NO CARRIER/END» no `PROMPT` follows, and only there can this fire
        "#]];
        check_rule(&super::DEAD_HANDLER, Wais, script, expected);
    }
}
