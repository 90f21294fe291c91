use kruffy_syntax::Dialect;

use super::{Advice, Declaration, LoopReason, Statement, counter_set_anew};

pub(super) const EXPLORING: Declaration = Declaration {
    dialect: Dialect::Wais,
    goes_on_after_timeout: false,
    gives_up: |_| false,
    sets_result: |it| {
        matches!(it.word(0), "LET" | "COPYINTO" | "ERASE" | "TEST" | "CONTAINS" | "EMPTY")
    },
    explain_loop: |round| counter_reset(round).or_else(|| earlier_panic(round)),
    advice: Advice {
        endless_wait: "Put `PANICAFTER` and `ONPANIC END` before this `PROMPT`, or set a `SCRIPT_TIMEOUT`.",
        endless_retry: "Count the tries with `SUBTRACT` and `TEST`, and give up with `IF NO END`.",
        ignored_timeout: "Let `ONPANIC` end the script, or jump to lines that run only after a failure.",
        failure_taken_for_reply: "Prompt for a text that no failure code holds, and let each alert end the script or jump to a label that handles the failure.",
        taken_for_connected: "Let each alert and the panic lead to `END`, or back to this `PROMPT`, and not on to the lines for a good call.",
        unchecked_subroutine: "After this `GOSUB`, test what the subroutine has set, and leave with `IF NO END` or a jump.",
        early_wait: "`PROMPT` for the result code of each command before you type the next.",
        misplaced_secret: "`PROMPT` for it first, with a panic and alerts that lead away from this line.",
        dialling_during_call: "Before you dial again, hang up with `+++` and `ATH`, and `PROMPT` for the `OK` of that.",
        error: "Mend the commands that handle this failure, which a good run never tries.",
    },
};

fn counter_reset(round: &[Statement]) -> Option<LoopReason> {
    let counts = || round.iter().filter(|it| matches!(it.word(0), "ADD" | "SUBTRACT"));
    let mut tested = round.iter().filter(|it| it.word(0) == "TEST").map(|it| it.word(1));
    tested.find_map(|counter| {
        let sets_it = |it: &&Statement| it.word(0) == "LET" && it.word(2) == counter;
        let sets: Vec<&Statement> = round.iter().filter(sets_it).collect();
        if let Some(set) = sets.iter().find(|it| it.is_in_subroutine) {
            let counts_tries = counts().any(|it| it.word(1) == counter && !it.is_in_subroutine);
            return counts_tries.then(|| LoopReason {
                clause: format!("a subroutine sets the same counter at {}", set.line),
                advice: "Give the subroutine a counter of its own.",
            });
        }
        counter_set_anew(&sets, counts().filter(|it| it.word(1) == counter).count())
    })
}

/// A `PROMPT` goes back, though nothing since the one before it has told it to.
fn earlier_panic(round: &[Statement]) -> Option<LoopReason> {
    let (last, before) = round.split_last()?;
    let mut own = before.iter().rev().take_while(|it| it.word(0) != "PROMPT");
    let has_handler = own.any(|it| it.word(0) == "ONPANIC" || it.word(0).starts_with("ALERT"));
    (last.word(0) == "PROMPT" && !has_handler).then(|| LoopReason {
        clause: "an earlier `ONPANIC` is still set".into(),
        advice: "An `ONPANIC` stays set until a text comes. Give this `PROMPT` one of its own that ends the script, or count the tries with `SUBTRACT` and `TEST`.",
    })
}
