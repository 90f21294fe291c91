//! In these commands `§` is a hole for anything, and `№` one for a number.

use std::fmt::Write;

use expect_test::{Expect, expect};
use proptest::prelude::*;

use crate::grads::program::{CommandTree, PartKind};

fn parsed(command: &str) -> (String, CommandTree) {
    let text = command.replace('§', "\u{1}").replace('№', "\u{2}");
    let mut tree = CommandTree::default();
    tree.read(&text);
    (text, tree)
}

fn shown(text: &str) -> String {
    text.replace('\u{1}', "§").replace('\u{2}', "№")
}

fn check_tree(command: &str, expected: Expect) {
    let (text, tree) = parsed(command);
    let mut listing = String::new();
    let mut ends = Vec::new();
    for (index, part) in tree.parts().iter().enumerate() {
        ends.retain(|&end| end >= index);
        let kind = format!("{:?}", part.kind);
        let kind = kind.split('(').next().unwrap();
        writeln!(listing, "{}{kind} {}", "  ".repeat(ends.len()), shown(&text[part.span])).unwrap();
        ends.push(index + part.descendants);
    }
    expected.assert_eq(&listing);
}

/// Each line of `commands` must have a fault.
fn check_faults(commands: &str, expected: Expect) {
    let mut listing = String::new();
    for command in commands.lines().map(str::trim) {
        let (text, tree) = parsed(command);
        let fault = tree.faults().first().unwrap_or_else(|| panic!("no fault in {command}"));
        let hint = crate::did_you_mean(fault.suggestion.as_deref());
        writeln!(listing, "«{}» {}{hint}", shown(&text[fault.span]), fault.message).unwrap();
    }
    expected.assert_eq(&listing);
}

fn check_sound(commands: &str) {
    for command in commands.lines().map(str::trim) {
        assert_eq!(parsed(command).1.faults(), [], "{command}");
    }
}

#[test]
fn a_definition_is_a_tree_with_holes() {
    check_tree(
        "warm = ave(temp.2(lev=500), t=1, t=§) * (№ - 1)",
        expect![[r#"
        NewField warm
        Operator =
        Expression ave(temp.2(lev=500), t=1, t=§) * (№ - 1)
          Call ave(temp.2(lev=500), t=1, t=§)
            Function ave
            Expression temp.2(lev=500)
              Variable temp.2(lev=500)
                Field temp
                FileNumber 2
                Limit lev=500
                  Dimension lev
                  Operator =
                  Number 500
            Limit t=1
              Dimension t
              Operator =
              Number 1
            Limit t=§
              Dimension t
              Operator =
              Hole §
          Operator *
          Group (№ - 1)
            Expression № - 1
              Hole №
              Operator -
              Number 1
    "#]],
    );
}

#[test]
fn an_option_holds_its_arguments() {
    check_tree(
        "set string 1 tl §",
        expect![[r#"
        Command set
        Option string
        Number 1
        Keyword tl
        Hole §
    "#]],
    );
}

#[test]
fn arguments_must_fit_a_form() {
    let commands = "set parea 1 10 1
        set parea of
        set parea 5 1 1 7
        set parea 1 10 1 10
        set rgb 20 0 0 256
        set cint 0
        set gxout shadde
        set grads
        set time 2020-01-01
        set clevs 1,2,3
        set clevs -2 -10 1
        set fgvals 1 2 3
        draw line 1 1 2 2 3
        set fwrite -le
        set lat-10 10
        set lev l§
        printim plot";
    check_faults(
        commands,
        expect![[r#"
        «parea» `parea` lacks its `top`
        «of» `parea` needs a number or `off` here, not `of`
        «1» `right` of `parea` must be above its `left`
        «1 10 1 10» this area fits neither a page of 11 by 8.5 inches nor one of 8.5 by 11
        «256» `blue` of `rgb` must be from 0 to 255, not 256
        «0» `interval` of `cint` must be above 0, not 0
        «shadde» `gxout` needs a word such as `contour` or `shaded` here, not `shadde`; did you mean `shaded`?
        «grads» `grads` needs `on` or `off`
        «2020-01-01» `time` needs a date such as `06Z01JAN2000` here, not `2020-01-01`
        «1,2,3» GrADS reads only `1` here, and drops `,2,3`
        «-2 -10» contour levels must rise, or the plot may be wrong
        «fgvals» `fgvals` lacks its `colour`
        «line» `line` lacks its `y2`
        «fwrite» `fwrite` lacks its `file`
        «lat-10» `set` has no option `lat-10`; a blank is missing after `lat`
        «l§» `lev` needs a number here, not `l…`
        «plot» neither the file's extension nor an option names a format, such as `png`
    "#]],
    );
}

#[test]
fn any_form_will_do() {
    check_sound(
        "set parea off
        SET PAREA 1 8 1 10.5
        set rgb 20 tile 1
        set t 1 last
        set mpt * off
        set rbcols auto
        set clevs -1e-3 .5 +2
        set time 06:30Z1jan2000
        set fwrite -le -st out.dat
        collect 1 free
        printim plot png -t 0 white",
    );
}

#[test]
fn expressions_must_be_whole() {
    let commands = "d
        d (a+b
        d a+
        d a**2
        d a^2
        d 2a
        d u,v
        define w = u;v
        define w u
        d a.0
        d [a]";
    check_faults(
        commands,
        expect![[r#"
        «d» an expression is missing after `d`
        «(» this bracket is never closed
        «+» an expression is missing after `+`
        «*» there is no operator `**`; use `pow(x,y)`
        «^» there is no operator `^`; use `pow(x,y)`
        «a» an operator is missing before `a`
        «,» this `,` is not between the arguments of a function
        «;» `;` can stand only between the components of a `display`
        «w» `=` is missing after `w`
        «a.0» the dot after a field needs the number of a file, from 1
        «[» `[` cannot stand here in an expression
    "#]],
    );
}

#[test]
fn functions_must_get_their_arguments() {
    let commands = "d aave(a,x=1,x=2)
        d aave(a,y=1,y=2,x=1,x=2)
        d ave(a,t=1,z=2)
        d ave(a,1,2)
        d ave(a,z=1,z=2,1)
        d ave(a,t=1,t=№+1)
        d const(a,b)
        d cdiff(a,lon)
        d mag(u,)
        d abs(§,1)";
    check_faults(
        commands,
        expect![[r#"
        «aave» `aave` has 3 arguments, but is written `aave(x,west,east,south,north)` or `aave(x,global|g)`
        «y=1» `west` of `aave` must be in `x` or `lon`
        «z=2» `to` of `ave` must be in `t` or `time`
        «1» a dimension such as `t=1` belongs here, not `1`
        «1» `ave` takes a step only along time, so it needs `-b` here, not `1`
        «t=№+1» GrADS reads only `t=…` here, and drops `+1`
        «b» `const` takes a plain number as its `value` here, not `b`
        «lon» `cdiff` takes `x` or `y` or `z` or `t` or `e` here, not `lon`
        «,» an expression is missing after `,`
        «abs» `abs` has 2 arguments, but is written `abs(x)`
    "#]],
    );
}

#[test]
fn dimensions_must_be_plain() {
    let commands = "d a(t=1,time=1jan)
        d a(t=last)
        d a(t=№+1)
        d a(time+1)
        d a(levv=500)
        d a(lev=500mb)";
    check_faults(
        commands,
        expect![[r#"
        «time=1jan» this dimension is given twice
        «t=last» `t=` needs a number
        «t=№+1» a dimension takes a plain value; work it out in the script
        «time+1» `time+` needs a length of time such as `6hr`
        «levv» there is no dimension `levv`; did you mean `lev`?
        «mb» a dimension such as `t=1` belongs here, not `mb`
    "#]],
    );
}

#[test]
fn sound_expressions_have_no_fault() {
    check_sound(
        "d -a * -2.e-3 / --b
        d skip(u,2,2);v;mag( u , v )
        d a.2 (t+1, lev = 500)-1
        d a(time=00z 1jan2000,ens=c01)
        d ave(a,time-1dy12hr,time+1dy,6hr,-b)
        d aave(a,global)
        d max(t=1)
        d maskout(t-273,lat-10)
        d if(a>=1 && b!=2,a,0)
        d = 1",
    );
}

#[test]
fn a_hole_may_be_anything() {
    check_sound(
        "d §
        d a§b
        d a § b
        d 2§(a)
        d §(a,b)
        d ave(§)
        d ave(a,§,-b)
        d aave(§,g)
        d a(§)
        d a(§=1,t=§+1)
        d a.§(t=№)
        d a№.2*1e-№
        d a*1e-§
        define §
        set §
        set vrange№ 1 2
        set line § x
        draw line №§",
    );
}

#[test]
fn deep_brackets_are_not_judged() {
    check_sound(&format!("d {}a{}", "abs((".repeat(2000), "))".repeat(2000)));
}

fn command() -> impl Strategy<Value = String> {
    let head =
        "(d |define a=|a=|set (t|rgb|parea|time|gxout|fwrite|) |draw line |printim |collect 1 |)";
    let piece = "(a|t|time|ens|ave|aave|const|mag|re|1|2e|1jan|00z|png|[-+*/=(),;. \"_é§№]|[(),])";
    (head, prop::collection::vec(piece, 0..14)).prop_map(|(head, pieces)| head + &pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn parts_nest_in_order_within_the_text(command in command()) {
        let (text, tree) = parsed(&command);
        let is_within = |span: crate::TextRange| text.get(std::ops::Range::from(span)).is_some();
        prop_assert!(tree.faults().iter().all(|it| is_within(it.span)));
        prop_assert!(tree.parts().is_sorted_by_key(|it| it.span.start()));
        for (index, part) in tree.parts().iter().enumerate() {
            prop_assert!(is_within(part.span));
            prop_assert!(tree.within(index).iter().all(|it| part.span.contains_range(it.span)));
        }
    }

    /// Whatever sound command a script builds, no choice of holes may make it look faulty.
    #[test]
    fn hiding_a_word_of_a_sound_command_adds_no_fault(command in command(), choice: prop::sample::Index) {
        let (text, tree) = parsed(&command);
        let leaves: Vec<_> = tree.parts().iter().filter(|it| it.descendants == 0).collect();
        if tree.faults().is_empty() && !leaves.is_empty() {
            let leaf = choice.get(&leaves);
            let mut hidden = text.clone();
            hidden.replace_range(std::ops::Range::<usize>::from(leaf.span), "§");
            let is_sound = parsed(&hidden).1.faults().is_empty();
            prop_assert!(is_sound || leaf.kind == PartKind::Script, "{}", shown(&hidden));
        }
    }
}
