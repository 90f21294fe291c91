use kruffy_syntax::Dialect;

use super::{Advice, Declaration};

pub(super) const EXPLORING: Declaration = Declaration {
    dialect: Dialect::Fido,
    goes_on_after_timeout: true,
    gives_up: |_| false,
    advice: Advice {
        endless_wait: "Limit the loop with `&T=`, `&C= 0` and a `TRAP` before it.",
        endless_retry: "Count the tries in `&A`, and go back with `DJNZ`.",
        ignored_timeout: "Put a `JERROR` after the `MATCH`, or let the `TRAP` lead to a label that handles the failure.",
        failure_taken_for_reply: "Look for a text that no failure code holds, and send failure codes to a label of their own.",
        misplaced_secret: "`MATCH` the prompt first, and leave with `JERROR` if it does not come.",
        error: "Mend the instructions that handle this failure, which a good run never tries.",
    },
};
