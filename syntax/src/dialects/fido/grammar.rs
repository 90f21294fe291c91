//! ```text
//! Script  = (Label | Command)*, one a line
//! Label   = ':' Name
//! Command = Keyword Operand*
//! Operand = Quote? (Text | Variable | Escape)* Quote?
//! ```

use crate::TextRange;

use super::table::TABLE;
use super::values::escape_value;
use crate::dialects::modem_script::{LINE_END, lines};
use crate::kind::KindSet;
use crate::parser::Parser;
use crate::unclosed_string::Sequels;
use crate::{Repair, SyntaxError, SyntaxKind};

const PART: KindSet = KindSet::of(&[SyntaxKind::Text, SyntaxKind::Variable, SyntaxKind::Escape]);

const AFTER_LAST_OPERAND: Sequels =
    Sequels { comments: &[" ;", "\t;"], code: &["; "], doubles_quotes: false };
/// Any blank may be the one before the next operand.
const AFTER_OPERAND: Sequels = Sequels { code: &[" ", "\t"], ..AFTER_LAST_OPERAND };

pub(super) fn script(p: &mut Parser<'_>) {
    // "ATZ\r"
    lines(p, command, |p| SyntaxError::new(p.range(), "expected an instruction, such as `OUTPUT`"));
}

// match "WORD:" 30
// &A=5
fn command(p: &mut Parser<'_>) {
    let keyword = p.text();
    let range = p.range();
    p.bump();
    if keyword.starts_with('&') && keyword.ends_with('=') {
        register_spacing(p, keyword, range);
    }
    let mut count = 0;
    while !p.at_any(LINE_END) {
        count += 1;
        p.node(SyntaxKind::Operand, |p| operand(p, keyword, count));
        if p.is_glued() && !p.at_any(LINE_END) {
            let message = "expected a space between operands; a quote inside a string is `\\\"`";
            p.report(SyntaxError::new(p.range(), message));
        }
    }
}

fn register_spacing(p: &mut Parser<'_>, keyword: &str, range: TextRange) {
    let lacks_space = p.is_glued() && !p.at_any(LINE_END);
    let right: String = keyword.split_whitespace().collect();
    if lacks_space || right != keyword {
        let message = format!("write `{right} value`: the space goes after the `=`, not before");
        let text = if lacks_space { right + " " } else { right };
        let repair = Repair { title: "Put the space after `=`", range, text, certain: true };
        // `&1==x` may be meant as a comparison.
        let repair = (!lacks_space || !p.text().starts_with('=')).then_some(repair);
        p.report(SyntaxError { repair, ..SyntaxError::new(range, message) });
    }
}

// "Dialling &1\r"
// "no end
fn operand(p: &mut Parser<'_>, keyword: &str, number: usize) {
    let first = p.range();
    let is_quoted = p.eat(SyntaxKind::Quote);
    while p.at_any(PART) && (p.is_glued() || p.range() == first) {
        if p.at(SyntaxKind::Escape) && escape_value(p.text()).is_some_and(|code| code > 255) {
            p.report(SyntaxError::new(p.range(), "a character code goes up to 255"));
        }
        p.bump();
    }
    if is_quoted && !p.eat(SyntaxKind::Quote) {
        let takes_more = TABLE.command(keyword).is_some_and(|it| it.operand(number).is_some());
        p.unclosed_string(first, if takes_more { &AFTER_OPERAND } else { &AFTER_LAST_OPERAND });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Fido;
    use crate::testing::{check_errors, check_round_trips, check_tree};

    #[test]
    fn registers_and_escapes_are_tokens_of_their_operand() {
        check_tree(
            Fido,
            ":top then a remark\n&R= &1\\;x ; note\n\tif \"AT&F &a\\r^M\\127;\" top\n$$ \"\"\x1ajunk",
            expect![[r#"
                Label(: Name:top)
                Command(Keyword:&R= Operand(Variable:&1 Escape:\; Text:x))
                Command(Keyword:if Operand(" Text:AT&F  Variable:&a Escape:\r Escape:^M Escape:\127 Text:; ") Operand(Text:top))
                Command(Keyword:$$ Operand(" "))
            "#]],
        );
    }

    #[test]
    fn each_mistake_gives_one_error_and_stays_on_its_line() {
        check_errors(
            Fido,
            "&A=5\n&1 = x\n:\ncopy \"a\nmessage \"a \"b\" c\"\n\"ATZ\" \"\ncopy \"\\300\"\ndtr\n",
            expect![[r#"
                1: «&A=» write `&A= value`: the space goes after the `=`, not before
                2: «&1 =» write `&1= value`: the space goes after the `=`, not before
                3: «:» expected the label's name after `:`
                4: «"» this string is not closed
                5: «b» expected a space between operands; a quote inside a string is `\"`
                6: «"» expected an instruction, such as `OUTPUT`
                7: «\300» a character code goes up to 255
            "#]],
        );
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Fido);
    }
}
