//! What the parser finds, and needs more than a line to explain.

use crate::rules::rule;

rule! {
    /// Finds a call with several arguments inside another call. GrADS splits the outer call's
    /// arguments at every comma, also at those of the inner one.
    ///
    /// ```grads bad
    /// say strlen(subwrd('a bc', 2))
    /// ```
    ///
    /// ```grads good
    /// word = subwrd('a bc', 2)
    /// say strlen(word)
    /// ```
    NESTED_CALL_COMMA = "nested-call-comma", Error, [Grads]
}

rule! {
    /// Finds a name of more than 16 characters. GrADS stops where one is read.
    ///
    /// ```grads bad
    /// say surfacetemperature
    /// ```
    ///
    /// ```grads good
    /// surfacetemp = 288
    /// say surfacetemp
    /// ```
    LONG_NAME = "long-name", Error, [Grads]
}
