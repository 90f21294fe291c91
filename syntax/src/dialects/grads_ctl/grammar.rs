//! ```text
//! Script      = (Command | Section | Error)*, one a line
//! Command     = Keyword word*
//! Section     = Command Operand+                     a list that goes on in further lines
//!             | Command (Declaration | Command)* Footer    VARS, or the long form of EDEF
//! Declaration = (Name '=>')? Name word*              a variable, or a member of an ensemble
//! Error       = a line that is no entry, or that GrADS passes over
//! ```
//!
//! The grammar goes by what each line looks like. Counts and operands are left to the reader, so
//! that a wrong count gives one finding and the tree that was meant.

use super::numbers::integer;
use super::table::TABLE;
use crate::SyntaxKind::{self, End, Keyword, Name, Newline, Number};
use crate::kind::KindSet;
use crate::parser::Parser;
use crate::{Repair, SyntaxError, did_you_mean};

const LINE_END: KindSet = KindSet::of(&[Newline, End]);

pub(super) fn descriptor(p: &mut Parser<'_>) {
    let lacks_vars = !has_line(p, "vars") && has_line(p, "endvars");
    while !p.at(End) {
        p.begin_statement();
        if p.eat(Newline) {
            continue;
        }
        if is_passed_over(p) || p.text().starts_with('/') {
            pass_over(p);
        } else if is_at(p, "vars") {
            section(p, "endvars");
        } else if is_entry(p.text()) && !is_at(p, "endvars") && !is_at(p, "endedef") {
            entry(p);
        } else if lacks_vars && words(p).nth(1).is_some_and(|it| integer(it).is_some()) {
            let message = "expected `vars` and the number of variables before this line";
            p.report(SyntaxError::structure(p.range(), message));
            p.node(SyntaxKind::Section, |p| declarations(p, "endvars"));
        } else {
            unknown_entry(p);
        }
    }
}

fn is_at(p: &Parser<'_>, word: &str) -> bool {
    p.text().eq_ignore_ascii_case(word)
}

fn is_entry(word: &str) -> bool {
    word.starts_with('@') || TABLE.command(word).is_some()
}

/// Those of the current line, from the current one on.
fn words<'a>(p: &Parser<'a>) -> impl Iterator<Item = &'a str> {
    p.ahead().take_while(|&(kind, _)| kind != Newline).map(|(_, text)| text)
}

fn has_line(p: &Parser<'_>, first_word: &str) -> bool {
    let mut previous = Newline;
    p.ahead().any(|(kind, text)| {
        std::mem::replace(&mut previous, kind) == Newline && text.eq_ignore_ascii_case(first_word)
    })
}

/// GrADS takes a line for a comment if a tab or a sign comes before its first letter.
fn is_passed_over(p: &Parser<'_>) -> bool {
    p.before().trim_end_matches(' ').ends_with('\t') || p.text().starts_with(['+', '-', '.'])
}

fn pass_over(p: &mut Parser<'_>) {
    p.node(SyntaxKind::Error, |p| rest_as(p, SyntaxKind::Ignored));
}

fn rest_as(p: &mut Parser<'_>, kind: SyntaxKind) {
    while !p.at_any(LINE_END) {
        p.bump_as(kind);
    }
}

fn rest(p: &mut Parser<'_>) {
    while !p.at_any(LINE_END) {
        p.bump();
    }
}

// option yrev
fn unknown_entry(p: &mut Parser<'_>) {
    let word = p.text();
    let near = TABLE.nearest_command(word).filter(|_| !is_entry(word));
    let near = near.map(|near| match word.contains(char::is_uppercase) {
        true => near.to_uppercase(),
        false => near.to_owned(),
    });
    let message = match is_entry(word) {
        true => format!("there is no list for `{word}` to end"),
        false => format!("unknown entry `{word}`{}", did_you_mean(near.as_deref())),
    };
    let range = p.range();
    let repair =
        near.map(|text| Repair { title: "Correct the entry", range, text, certain: false });
    p.report(SyntaxError { repair, ..SyntaxError::new(range, message) });
    p.skip_until(LINE_END);
}

// zdef 3 levels 1000 850
//   500
fn entry(p: &mut Parser<'_>) {
    let line: Vec<_> = words(p).collect();
    let position = |word: &str| line.iter().take(4).position(|it| it.eq_ignore_ascii_case(word));
    let is_axis = ["xdef", "ydef", "zdef"].iter().any(|axis| is_at(p, axis));
    let is_ensemble = is_at(p, "edef");
    if is_ensemble && matches!(line[..], [_, count] if integer(count).is_some()) {
        return section(p, "endedef");
    }
    let start = p.checkpoint();
    p.node(SyntaxKind::Command, command);
    if is_axis && position("levels").is_some() && next_line(p).is_some_and(|it| it.0 == Number) {
        p.node_from(start, SyntaxKind::Section, |p| {
            while next_line(p).is_some_and(|it| it.0 == Number) {
                continuation(p);
            }
        });
    } else if let Some(names) = position("names").filter(|_| is_ensemble) {
        let count = integer(line[names - 1]).and_then(|it| usize::try_from(it.0).ok());
        let mut lacking = count.unwrap_or(0).saturating_sub(line.len() - names - 1);
        let has_names = |p: &Parser<'_>| next_line(p).is_some_and(|it| !is_entry(it.1));
        if lacking > 0 && has_names(p) {
            p.node_from(start, SyntaxKind::Section, |p| {
                while lacking > 0 && has_names(p) {
                    lacking = lacking.saturating_sub(continuation(p));
                }
            });
        }
    }
}

/// The first token of the next line that has one.
fn next_line<'a>(p: &Parser<'a>) -> Option<(SyntaxKind, &'a str)> {
    p.ahead().find(|&(kind, _)| kind != Newline)
}

/// Takes the next line that has words, and says how many it has.
fn continuation(p: &mut Parser<'_>) -> usize {
    while p.eat(Newline) {}
    let count = words(p).count();
    p.node(SyntaxKind::Operand, rest);
    count
}

fn command(p: &mut Parser<'_>) {
    // The first operand of an axis may be the name of a dimension, whose case matters.
    let mut may_be_name = ["xdef", "ydef", "zdef", "tdef", "edef"].iter().any(|it| is_at(p, it));
    let mut has_keywords =
        may_be_name || ["dtype", "options", "format", "pdef"].iter().any(|it| is_at(p, it));
    let is_attribute = p.text().starts_with('@');
    let is_title = is_at(p, "title");
    // The name of an attribute's variable may touch the `@`, and is no keyword then.
    p.bump_as(if TABLE.command(p.text()).is_some() { Keyword } else { Name });
    if is_attribute {
        take_words(p, 3);
    }
    if is_title || is_attribute {
        rest_as(p, SyntaxKind::Text);
    }
    while !p.at_any(LINE_END) {
        let is_keyword =
            has_keywords && !may_be_name && TABLE.keywords.iter().any(|it| is_at(p, it.name));
        may_be_name = false;
        // The case of a member's name matters too.
        has_keywords &= !is_at(p, "names");
        p.bump_as(if is_keyword { Keyword } else { p.current() });
    }
}

// vars 1
// T=>temp 0 t,y,x Air temperature
// endvars
fn section(p: &mut Parser<'_>, footer: &str) {
    let header = p.range();
    p.node(SyntaxKind::Section, |p| {
        p.node(SyntaxKind::Command, command);
        if !declarations(p, footer) {
            p.report(SyntaxError::structure(header, format!("this list has no `{footer}`")));
        }
    });
}

/// Says whether the list ends, as it must, in `footer` or in a slip for it.
fn declarations(p: &mut Parser<'_>, footer: &str) -> bool {
    let is_ensemble = footer == "endedef";
    // A variable may be named like an entry, as `index` is. A member is not expected to.
    let ends_list = |word: &str| is_ensemble && word.eq_ignore_ascii_case("vars");
    while next_line(p).is_some_and(|(_, word)| !ends_list(word)) {
        while p.eat(Newline) {}
        p.begin_statement();
        let is_slip = words(p).count() == 1 && crate::nearest(p.text(), [footer]).is_some();
        if is_at(p, footer) {
            p.node(SyntaxKind::Footer, command);
            return true;
        } else if is_passed_over(p) {
            pass_over(p);
        } else if is_slip {
            unknown_entry(p);
            return true;
        } else if p.text().starts_with('@') {
            p.node(SyntaxKind::Command, command);
        } else {
            p.node(SyntaxKind::Declaration, if is_ensemble { rest } else { variable });
        }
    }
    false
}

fn variable(p: &mut Parser<'_>) {
    p.bump_as(Name);
    if p.eat(SyntaxKind::Operator) && p.is_glued() && !p.at_any(LINE_END) {
        p.bump_as(Name);
    }
    p.eat(Number);
    let has_extra_codes = p.text().strip_prefix('a').and_then(integer).is_some();
    take_words(p, 1 + usize::from(has_extra_codes));
    rest_as(p, SyntaxKind::Text);
}

fn take_words(p: &mut Parser<'_>, most: usize) {
    for _ in 0..most {
        if !p.at_any(LINE_END) {
            p.bump();
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::GradsCtl;
    use crate::testing::{check_errors, check_round_trips, check_tree};

    #[test]
    fn a_list_holds_the_lines_that_go_on_with_it() {
        let descriptor = "\
zdef 3 LEVELS 1000
  850 -5
edef 2 names a
b
vars 1
! a remark
T=>index 0 t,y,x Air at 2 m
endvars
";
        let expected = expect![[r#"
            Section(Command(Keyword:zdef 3 Keyword:LEVELS 1000) Operand(850 -5))
            Section(Command(Keyword:edef 2 Keyword:names Name:a) Operand(Name:b))
            Section(Command(Keyword:vars 1) Comment:! a remark Declaration(Name:T => Name:index 0 Name:t,y,x Text:Air Text:at Text:2 Text:m) Footer(Keyword:endvars))
        "#]];
        check_tree(GradsCtl, descriptor, expected);
    }

    #[test]
    fn a_slip_in_a_keyword_gives_one_error() {
        let descriptor = "\
OPTION yrev
endedef
edef 1
a 3 1jan2000
vars 1
t 0 99 Air
endvar
";
        let expected = expect![[r#"
            1: «OPTION» unknown entry `OPTION`; did you mean `OPTIONS`?
            2: «endedef» there is no list for `endedef` to end
            3: «edef» this list has no `endedef`
            7: «endvar» unknown entry `endvar`; did you mean `endvars`?
        "#]];
        check_errors(GradsCtl, descriptor, expected);
    }

    #[test]
    fn variables_with_no_vars_give_one_error() {
        let expected = expect![[r#"
            1: «u» expected `vars` and the number of variables before this line
        "#]];
        check_errors(GradsCtl, "u 0 99 East\nv 0 99 North\nendvars\n", expected);
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(GradsCtl);
    }
}
