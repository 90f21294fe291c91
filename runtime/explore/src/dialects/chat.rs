use kruffy_machine::Request;
use kruffy_machine::chat::{Message, status};
use kruffy_syntax::Dialect;

use super::{Advice, Declaration};

pub(super) const EXPLORING: Declaration = Declaration {
    dialect: Dialect::Chat,
    // It does where the last text to wait for is empty, as in `OK-\c-''`.
    goes_on_after_timeout: true,
    gives_up: |request| matches!(request, Request::Chat(Message::Status(status::TIMEOUT..))),
    sets_result: |_| false,
    explain_loop: |_| None,
    advice: Advice {
        endless_wait: "Give `TIMEOUT` a number of seconds above 0 before this wait.",
        endless_retry: "Wait for fewer texts, as no modem answers so many.",
        ignored_timeout: "End the alternatives with a text to wait for, as in `OK-AT-OK`.",
        failure_taken_for_reply: "Add an `ABORT` for this code, and wait for a text that it does not hold.",
        taken_for_connected: "End the alternatives with a text to wait for, as in `CONNECT-\\c-CONNECT`.",
        unchecked_subroutine: "Wait for a text that shows success before you send more.",
        early_wait: "Wait for the result code of each command before you send the next. The reply `\\c` sends nothing between two waits.",
        misplaced_secret: "Wait for the prompt first, and end any alternatives with the prompt too.",
        dialling_during_call: "Hang up with `+++` and `ATH` before you dial again.",
        error: "Mend what is sent after the timeout, which a good run never tries.",
    },
};
