use kruffy_syntax::Dialect;

use super::{Advice, Declaration};

pub(super) const EXPLORING: Declaration = Declaration {
    dialect: Dialect::Wais,
    goes_on_after_timeout: false,
    gives_up: |_| false,
    advice: Advice {
        endless_wait: "Put `PANICAFTER` and `ONPANIC END` before this `PROMPT`, or set a `SCRIPT_TIMEOUT`.",
        endless_retry: "Count the tries with `SUBTRACT` and `TEST`, and give up with `IF NO END`.",
        ignored_timeout: "Let `ONPANIC` end the script, or jump to a label that handles the failure.",
        failure_taken_for_reply: "Prompt for a text that no failure code holds, and let each alert end the script or jump to a label that handles the failure.",
        misplaced_secret: "`PROMPT` for it first, with a panic and alerts that lead away from this line.",
        error: "Mend the commands that handle this failure, which a good run never tries.",
    },
};
