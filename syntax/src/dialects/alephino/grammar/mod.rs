//! ```text
//! Script      = Function*
//! Function    = Header('PROC' Name) Block Footer
//! If          = Header('IF' condition 'THEN') Block Else? Footer
//! While       = Header('WHILE' condition) Block Footer
//! Loop        = Header('LOOP') Block Footer('UNTIL' condition)
//! Choose      = Header('CHOOSE' value) Case* Footer
//! Case        = Header('CASE' operator value) Block
//! Declaration = ('STRING' | 'STRSET' | 'INT') Name ('=' value)?
//! Assignment  = (Field | Name) '=' value
//! Command     = 'MESSAGE' Field? value ('+' value)* | 'DO' '(' Name Arguments? ')'
//! ```

mod values;

use values::{arguments, comparison_operator, condition, field, value};

use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::{SyntaxError, TextRange};

/// The blocks that are open, outermost first.
type Open = Vec<&'static str>;

pub(super) fn script(p: &mut Parser<'_>) {
    while !p.at(End) {
        p.begin_statement();
        if p.at_keyword("PROC") {
            block_statement(p, &mut Open::new(), Function, "PROC", |p| {
                name(p, "the procedure's name")
            });
        } else {
            p.report(SyntaxError::structure(
                p.range(),
                "expected `PROC`: every statement belongs in a procedure",
            ));
            p.node(Error, |p| {
                while !p.at(End) && !p.at_keyword("PROC") {
                    let is_end = p.at_keyword("END");
                    p.bump();
                    if is_end && p.at_keyword("PROC") {
                        p.bump();
                    }
                }
            });
        }
    }
}

/// The block that the current token would divide or close.
fn owner(p: &Parser<'_>) -> Option<&'static str> {
    if p.at_keyword("END") {
        let (_, word) = p.ahead().nth(1)?;
        return ["PROC", "IF", "WHILE", "CHOOSE"]
            .into_iter()
            .find(|it| it.eq_ignore_ascii_case(word));
    }
    [("ELSE", "IF"), ("UNTIL", "LOOP"), ("CASE", "CHOOSE")]
        .into_iter()
        .find(|it| p.at_keyword(it.0))
        .map(|it| it.1)
}

fn block(p: &mut Parser<'_>, open: &mut Open) {
    p.node(Block, |p| {
        loop {
            let closes = owner(p).map_or(p.at_keyword("END"), |owner| open.contains(&owner));
            // An `END` of the wrong kind that stands where this block's own should is taken for it.
            let is_mistaken = p.at_keyword("END") && p.starts_line() && open.len() > 1;
            if p.at(End) || p.at_keyword("PROC") || closes || is_mistaken {
                return;
            }
            statement(p, open);
        }
    });
}

fn statement(p: &mut Parser<'_>, open: &mut Open) {
    p.begin_statement();
    let keyword =
        if p.at(Keyword) { p.text().to_ascii_uppercase() } else { std::string::String::new() };
    match keyword.as_str() {
        "IF" => block_statement(p, open, If, "IF", if_condition),
        "WHILE" => block_statement(p, open, While, "WHILE", condition),
        "LOOP" => block_statement(p, open, Loop, "LOOP", |_| {}),
        "CHOOSE" => block_statement(p, open, Choose, "CHOOSE", value),
        "STRING" | "STRSET" | "INT" => p.node(Declaration, declaration),
        "MESSAGE" => p.node(Command, message),
        "DO" => p.node(Command, call),
        _ if p.at(Colon) || (p.at(Name) && p.ahead().nth(1).is_some_and(|it| it.0 == Equals)) => {
            p.node(Assignment, assignment);
        }
        // MESAGE "1"
        _ if p.at(Name) && p.starts_line() => p.node(Command, |p| {
            p.bump_as(Keyword);
            skip_line(p);
        }),
        _ => p.node(Error, |p| {
            let message = match owner(p) {
                Some(owner) => format!("this belongs to no `{owner}`"),
                None => format!("expected a statement, not `{}`", p.text()),
            };
            p.report(SyntaxError::new(p.range(), message));
            let is_end = p.at_keyword("END");
            p.bump();
            if is_end {
                p.bump();
            }
            skip_line(p);
        }),
    }
}

/// Skips to the next line, or to a word that shapes a block.
fn skip_line(p: &mut Parser<'_>) {
    while !p.at(End) && !p.starts_line() && owner(p).is_none() && !p.at_keyword("THEN") {
        p.bump();
    }
}

fn recover(p: &mut Parser<'_>) {
    if p.statement_has_error() && !p.starts_line() {
        p.node(Error, skip_line);
    }
}

fn block_statement(
    p: &mut Parser<'_>,
    open: &mut Open,
    kind: crate::SyntaxKind,
    keyword: &'static str,
    header: fn(&mut Parser<'_>),
) {
    p.node(kind, |p| {
        let opening = p.range();
        p.node(Header, |p| {
            p.bump();
            header(p);
            recover(p);
        });
        open.push(keyword);
        if kind == Choose {
            cases(p, open);
        } else {
            block(p, open);
        }
        for count in 0.. {
            if kind != If || !p.at_keyword("ELSE") {
                break;
            } else if count == 1 {
                p.report(SyntaxError::structure(p.range(), "this `IF` has an `ELSE` already"));
            }
            p.node(Else, |p| {
                p.bump();
                block(p, open);
            });
        }
        open.pop();
        footer(p, open, keyword, opening);
    });
}

fn footer(p: &mut Parser<'_>, open: &Open, keyword: &'static str, opening: TextRange) {
    p.begin_statement();
    let wanted = if keyword == "LOOP" { "UNTIL".to_owned() } else { format!("END {keyword}") };
    let found = owner(p);
    if found == Some(keyword) || (p.at_keyword("END") && found.is_none_or(|it| !open.contains(&it)))
    {
        p.node(Footer, |p| {
            if found != Some(keyword) {
                p.report(SyntaxError::new(p.range(), format!("expected `{wanted}`")));
            }
            let is_until = p.at_keyword("UNTIL");
            p.bump();
            match found {
                _ if is_until => condition(p),
                Some(_) => p.bump(),
                None => {}
            }
            recover(p);
        });
    } else {
        p.report(SyntaxError::structure(opening, format!("this `{keyword}` has no `{wanted}`")));
    }
}

fn if_condition(p: &mut Parser<'_>) {
    condition(p);
    recover(p);
    if p.at_keyword("THEN") {
        p.bump();
    } else {
        p.expected("`THEN`");
    }
}

fn cases(p: &mut Parser<'_>, open: &mut Open) {
    if !p.at_keyword("CASE") {
        p.expected("`CASE`");
        block(p, open);
    }
    while p.at_keyword("CASE") {
        p.begin_statement();
        p.node(Case, |p| {
            p.node(Header, |p| {
                p.bump();
                comparison_operator(p);
                value(p);
                recover(p);
            });
            block(p, open);
        });
    }
}

fn name(p: &mut Parser<'_>, what: &str) {
    if !p.eat(Name) {
        p.expected(what);
    }
}

fn declaration(p: &mut Parser<'_>) {
    p.bump();
    name(p, "the variable's name");
    if p.eat(Equals) {
        value(p);
    }
    recover(p);
}

fn assignment(p: &mut Parser<'_>) {
    if !p.eat(Name) {
        field(p);
    }
    if p.eat(Equals) {
        value(p);
    } else {
        p.expected("`=`");
    }
    if p.text() == "+" {
        p.report(SyntaxError::new(p.range(), "`+` is only for `MESSAGE`; use `CONCAT` or `ADD`"));
    }
    recover(p);
}

fn message(p: &mut Parser<'_>) {
    p.bump();
    if p.at(Colon) {
        field(p);
    }
    p.node(Arguments, |p| {
        value(p);
        while p.at(Operator) && p.text() == "+" {
            p.bump();
            value(p);
        }
    });
    recover(p);
}

// DO (tidy (:245$a, 2))
// DO tidy
fn call(p: &mut Parser<'_>) {
    p.bump();
    if !p.eat(LeftParen) {
        p.expected("`(`, as in `DO (name)`");
    }
    name(p, "the procedure's name");
    if p.at(LeftParen) {
        arguments(p);
    }
    if !p.eat(RightParen) {
        p.expected("`)`");
    }
    recover(p);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Alephino;
    use crate::testing::{check_errors, check_round_trips, check_tree, parse};

    #[test]
    fn the_parts_of_an_address_are_nodes_and_and_binds_tighter_than_or() {
        check_tree(
            Alephino,
            "proc p :700/\"1\".i$a.2 = {\"x\"} IF 1 = 2 OR n # &P1 AND NL < F(1) THEN DO (q) END IF end proc",
            expect![[r#"
                Function(Header(Keyword:proc Name:p) Block(Assignment(Field(: Text:700 Indicators(/ "1") Index(. Name:i) Subfield($ Text:a Index(. 2))) = Set({ "x" })) If(Header(Keyword:IF Chain(Chain(1 = 2) Keyword:OR Chain(Chain(Name:n # Variable:&P1) Keyword:AND Chain(Call(Name:NL) < Call(Name:F Arguments(( 1 )))))) Keyword:THEN) Block(Command(Keyword:DO ( Name:q ))) Footer(Keyword:END Keyword:IF))) Footer(Keyword:end Keyword:proc))
            "#]],
        );
    }

    #[test]
    fn each_mistake_gives_one_error() {
        let script = "PROC a\nIF :1 = 2\n:2 = \"open\nEND IF\nWHILE 1 == 1\nx = F(1 2)\nEND IF\nDO b\n\
                      IF 1 = 1 THEN\nEND PROC\n:1 = 2\nPROC b\nUNTIL 1 = 1\nEND PROC\n";
        check_errors(
            Alephino,
            script,
            expect![[r#"
            2: «» expected `THEN`
            3: «"» this string is not closed
            5: «==» write `=` for `==`
            6: «» expected `,` or `)`
            7: «END» expected `END WHILE`
            8: «» expected `(`, as in `DO (name)`
            9: «IF» this `IF` has no `END IF`
            11: «:» expected `PROC`: every statement belongs in a procedure
            13: «UNTIL» this belongs to no `LOOP`
        "#]],
        );
    }

    #[test]
    fn endless_nesting_is_one_error() {
        for nest in ["LOOP ".repeat(200_000), format!("x = {}", "F(".repeat(200_000))] {
            assert_eq!(parse(Alephino, &format!("PROC p {nest}")).errors().len(), 1);
        }
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Alephino);
    }
}
