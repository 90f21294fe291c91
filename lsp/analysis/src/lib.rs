//! Names, control flow, rules, the formatter and editor queries.
