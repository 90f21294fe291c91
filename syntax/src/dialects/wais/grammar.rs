//! ```text
//! Script  = (Label | Command)*, one a line
//! Label   = ':' Name
//! Command = Keyword (Operand ','?)* ('/'? Command)?
//! Operand = Variable | Number | Name | Operator | (Text | Escape)+
//! ```

use crate::TextRange;

use crate::dialects::modem_script::{LINE_END, lines};
use crate::kind::KindSet;
use crate::parser::Parser;
use crate::{Repair, SyntaxError, SyntaxKind};

const TEXT: KindSet = KindSet::of(&[SyntaxKind::Text, SyntaxKind::Escape]);

pub(super) fn script(p: &mut Parser<'_>) {
    // (a comment with no end
    lines(p, command, |p| {
        let range = TextRange::empty(p.range().end());
        let error = SyntaxError::new(p.range(), "a comment must end with `)` on its own line");
        // (closed too early) TYPE ^M
        if p.text().matches(')').count() >= p.text().matches('(').count() {
            return error;
        }
        // It may be meant to end before a command on this line, or on a later line.
        error.repaired(Repair {
            title: "Close the comment",
            range,
            text: ")".into(),
            certain: false,
        })
    });
}

// ALERT1 BUSY/JUMPTO hang up
// ADD n%,, 1
fn command(p: &mut Parser<'_>) {
    p.bump();
    let mut after_operand = false;
    while !p.at_any(LINE_END) {
        let is_separator = p.at(SyntaxKind::Comma) || p.at(SyntaxKind::Slash);
        if is_separator && !after_operand {
            p.report(SyntaxError::new(
                p.range(),
                format!("expected an argument before `{}`", p.text()),
            ));
        }
        match p.current() {
            _ if is_separator => p.bump(),
            SyntaxKind::Keyword => p.node(SyntaxKind::Command, command),
            _ => p.node(SyntaxKind::Operand, operand),
        }
        after_operand = !is_separator;
    }
}

fn operand(p: &mut Parser<'_>) {
    let is_text = p.at_any(TEXT);
    p.bump();
    while is_text && p.at_any(TEXT) && p.is_glued() {
        p.bump();
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Wais;
    use crate::testing::{check_errors, check_round_trips, check_tree, parse};

    #[test]
    fn arguments_end_where_their_command_says() {
        check_tree(
            Wais,
            "(note)\r: hang up \rconcat A1$ , x, y^M \rALERT2 yes/no /if  no JUMPTO hang up\rTEST n%>=-3\rCOMMENT a, b\r",
            expect![[r#"
                Label(: Name:hang up)
                Command(Keyword:concat Operand(Variable:A1$) , Operand(Text:x, y Escape:^M))
                Command(Keyword:ALERT2 Operand(Text:yes/no) / Command(Keyword:if  no Command(Keyword:JUMPTO Operand(Name:hang up))))
                Command(Keyword:TEST Operand(Variable:n%) Operand(>=) Operand(-3))
                Command(Keyword:COMMENT)
            "#]],
        );
    }

    #[test]
    fn only_the_script_string_of_a_source_file_is_read() {
        check_tree(
            Wais,
            "(:source :note \"no :script \" :script \"TYPE \\\"hi\\\"\nEND\" :cost 0)\n",
            expect![[r#"
                Command(Keyword:TYPE Operand(Escape:\" Text:hi Escape:\"))
                Command(Keyword:END)
            "#]],
        );
    }

    #[test]
    fn each_mistake_gives_one_error() {
        check_errors(
            Wais,
            "(open\n:\nADD n%,,, 1\nEND\n",
            expect![[r#"
            1: «(open» a comment must end with `)` on its own line
            2: «:» expected the label's name after `:`
            3: «,» expected an argument before `,`
        "#]],
        );
    }

    #[test]
    fn endless_nesting_is_one_error() {
        assert_eq!(parse(Wais, &("IF YES ".repeat(100_000) + "END\n")).errors().len(), 1);
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Wais);
    }
}
