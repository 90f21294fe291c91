//! What the parser finds, and needs more than a line to explain.

use crate::rules::rule;

rule! {
    /// Finds a call with several arguments inside another call. GrADS splits the outer call's
    /// arguments at every comma, also at those of the inner one.
    ///
    /// The script stops there. Put the inner call's value into a variable first.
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

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn only_the_inner_call_can_have_no_comma() {
        let script = "\
say math_abs(math_pow(2, 3))
say math_pow(math_abs(2), 3)
";
        let expected = expect![[r#"
            1: error «,» GrADS cannot read a comma inside a nested call; give the inner call a variable of its own
        "#]];
        check_rule(&super::NESTED_CALL_COMMA, Grads, script, expected);
    }

    #[test]
    fn sixteen_characters_are_allowed() {
        let script = "\
say sealevelpressure
say sealevelpressure2
";
        let expected = expect![[r#"
            2: error «sealevelpressure2» a name has at most 16 characters
        "#]];
        check_rule(&super::LONG_NAME, Grads, script, expected);
    }
}
