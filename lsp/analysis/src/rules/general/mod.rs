//! Rules that are written once, against the model.

mod division_by_zero;
mod duplicate_name;
mod endless_loop;
mod missing_script;
mod misspelt_at_command;
mod modem_dialogue;
mod operand_count;
mod operand_value;
mod overwritten_value;
mod read_before_set;
mod syntax_error;
mod unknown_command;
mod unknown_name;
mod unreachable_code;
mod unused_name;

pub(crate) use misspelt_at_command::{MISSPELT_AT_COMMAND, report_misspellings};
pub(crate) use modem_dialogue::{PASSWORD_IN_SCRIPT, UNFINISHED_MODEM_COMMAND};
pub(crate) use read_before_set::{report_unset, unset_reads};

use super::Rule;

/// In the order in which they run. `unused-variable` holds back where an earlier rule has spoken.
pub(super) static RULES: &[&Rule] = &[
    &syntax_error::SYNTAX_ERROR,
    &unknown_command::UNKNOWN_COMMAND,
    &operand_count::OPERAND_COUNT,
    &operand_value::OPERAND_KIND,
    &operand_value::OPERAND_RANGE,
    &division_by_zero::DIVISION_BY_ZERO,
    &unknown_name::UNKNOWN_LABEL,
    &unknown_name::UNKNOWN_FUNCTION,
    &duplicate_name::DUPLICATE_LABEL,
    &duplicate_name::DUPLICATE_FUNCTION,
    &missing_script::MISSING_SCRIPT,
    &modem_dialogue::UNFINISHED_MODEM_COMMAND,
    &misspelt_at_command::MISSPELT_AT_COMMAND,
    &modem_dialogue::PASSWORD_IN_SCRIPT,
    &modem_dialogue::WAIT_WITHOUT_TIMEOUT,
    &read_before_set::READ_BEFORE_SET,
    &overwritten_value::OVERWRITTEN_VALUE,
    &unreachable_code::UNREACHABLE_CODE,
    &endless_loop::ENDLESS_LOOP,
    &unused_name::UNUSED_VARIABLE,
    &unused_name::UNUSED_LABEL,
    &unused_name::UNUSED_FUNCTION,
    &super::suppression::UNUSED_SUPPRESSION,
];
