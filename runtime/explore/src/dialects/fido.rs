use kruffy_syntax::Dialect;

use super::{Advice, Declaration, LoopReason, Statement, counter_set_anew};

pub(super) const EXPLORING: Declaration = Declaration {
    dialect: Dialect::Fido,
    goes_on_after_timeout: true,
    gives_up: |_| false,
    sets_result: |it| {
        ["RETURN", "&A=", "&E=", "&R="].iter().any(|name| it.word(0).starts_with(name))
    },
    explain_loop,
    advice: Advice {
        endless_wait: "Limit the loop with `&T=`, `&C= 0` and a `TRAP` before it.",
        endless_retry: "Count the tries in `&A`, and go back with `DJNZ`.",
        ignored_timeout: "Put a `JERROR` after the `MATCH`, and let it jump to lines that run only after a failure.",
        failure_taken_for_reply: "Look for a text that no failure code holds, and send failure codes to a label of their own.",
        taken_for_connected: "End the lines that handle the failure with `RETURN`, or with a jump back to the dialling, so that they do not run on into those for a good call.",
        unchecked_subroutine: "Put a `JERROR` after this `CALL`.",
        early_wait: "`MATCH` the result code of each command before you send the next, and put a `JERROR` after it.",
        misplaced_secret: "`MATCH` the prompt first, and leave with `JERROR` if it does not come.",
        dialling_during_call: "Before you dial again, hang up with `DTR`, and read what is left with `QUIET`.",
        error: "Mend the instructions that handle this failure, which a good run never tries.",
    },
};

fn explain_loop(round: &[Statement]) -> Option<LoopReason> {
    // A value from a register may be the count of the round before.
    let sets_number = |it: &&Statement| {
        let text = it.words.concat();
        text.strip_prefix("&A=").is_some_and(|value| !value.contains('&'))
    };
    let sets: Vec<&Statement> = round.iter().filter(sets_number).collect();
    let counts_tries = round.iter().any(|it| it.word(0) == "DJNZ" && !it.is_in_subroutine);
    let saves_counter = round.iter().any(|it| it.word(0) == "POP" && it.word(1) == "&A");
    if let Some(set) = sets.iter().find(|it| it.is_in_subroutine) {
        return (counts_tries && !saves_counter).then(|| LoopReason {
            clause: format!("a subroutine sets `&A` at {}", set.line),
            advice: "All scripts share `&A`. Save it with `PUSH &A` before the `CALL`, and bring it back with `POP &A`.",
        });
    }
    let counts = round.iter().filter(|it| matches!(it.word(0), "DJNZ" | "SUB" | "ADD"));
    counter_set_anew(&sets, counts.count())
}
