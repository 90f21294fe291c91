//! Inside command strings, as far as their text is known.

use kruffy_syntax::grads::ast::Expression;
use kruffy_syntax::grads::program::{self, CommandText, Entry, Word};
use kruffy_syntax::tree::Node;

use crate::model::{Link, SymbolKind};
use crate::rules::{Context, rule};
use crate::{Edit, Safety, Severity, links};

rule! {
    /// Finds an option of `set`, `draw` or `query` that GrADS does not have.
    ///
    /// A first word that is nearly a command is a hint, since it may be a script on GASCRP.
    ///
    /// ```grads bad
    /// 'set ccolour 2'
    /// ```
    ///
    /// ```grads good
    /// 'set ccolor 2'
    /// ```
    UNKNOWN_OPTION = "unknown-option", Error, [Grads], super::check_statements
}

rule! {
    /// Finds an option with an argument that is missing or of the wrong kind, or with a script
    /// variable left inside the quotes, where it is only a word.
    ///
    /// ```grads bad
    /// pull shade
    /// 'set line shade'
    /// ```
    ///
    /// ```grads good
    /// pull shade
    /// 'set line 'shade
    /// ```
    OPTION_ARGUMENT = "option-argument", Warning, [Grads]
}

rule! {
    /// Finds a name that `define` refuses. It must start with a letter, and have at most 16
    /// letters and digits.
    ///
    /// ```grads bad
    /// 'define wind_speed = mag(u,v)'
    /// ```
    ///
    /// ```grads good
    /// 'define windspeed = mag(u,v)'
    /// ```
    DEFINE_NAME = "define-name", Error, [Grads]
}

rule! {
    /// Finds a command without its quotes. Its words are read as variables and joined with no spaces.
    ///
    /// ```grads bad
    /// set gxout shaded
    /// ```
    ///
    /// ```grads good
    /// 'set gxout shaded'
    /// ```
    UNQUOTED_COMMAND = "unquoted-command", Error, [Grads]
}

/// `text` is only there to be used again.
pub(super) fn check<'a>(
    cx: &mut Context<'a>,
    node: Node<'a>,
    expression: Expression<'a>,
    text: &mut CommandText<'a>,
) {
    let has_free_text =
        |command: &Entry| program::options(command).is_none() && command.name != "define";
    if program::first_word(expression).and_then(program::command).is_some_and(has_free_text)
        || cx.parse.error_in(node.range()).is_some()
    {
        return;
    }
    text.read(expression);
    match text.known().first().map(|word| (word, program::command(word.text))) {
        Some((_, Some(command))) => known_command(cx, command, text),
        Some((word, None)) => near_command(cx, word),
        None if matches!(expression, Expression::Chain(_)) => unquoted_command(cx, node),
        None => {}
    }
}

fn unquoted_command(cx: &mut Context<'_>, node: Node<'_>) {
    let written = &cx.text[node.range()];
    let is_command =
        |word: &str| word.len() > 1 && program::command(word).is_some() && !is_variable(cx, word);
    if !written.contains(['\'', '"']) && written.split(' ').next().is_some_and(is_command) {
        let edit = Edit::replace(node.range(), format!("'{written}'"));
        // In the quotes, a variable would be only a word.
        let mut words = written.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        let has_variable = words.any(|word| is_variable(cx, word));
        let diagnostic =
            cx.report(&UNQUOTED_COMMAND, node.range(), "a command for GrADS needs quotes");
        diagnostic.fix(Safety::Unsafe, "Add the quotes", [edit]).manual_if(has_variable);
    }
}

fn is_variable(cx: &Context<'_>, name: &str) -> bool {
    cx.has_symbol(|id, it| {
        it.kind == SymbolKind::Variable && it.name == name && cx.model.definition(id).is_some()
    })
}

fn near_command(cx: &mut Context<'_>, word: &Word<'_>) {
    let commands = program::COMMANDS.iter().map(|it| it.name);
    let Some(near) = (word.text.len() > 3).then(|| cx.nearest(word.text, commands)).flatten()
    else {
        return;
    };
    // The links to whole scripts come first, in source order.
    let key = |link: &Link| (link.function.is_some(), link.range.start());
    let link = cx.model.links.binary_search_by_key(&(false, word.range.start()), key);
    if link.is_ok_and(|link| links::targets(cx.db, cx.file)[link].is_none()) {
        let message = format!("`{}` is no command, and no script in sight", word.text);
        let diagnostic = cx.report(&UNKNOWN_OPTION, word.range, message);
        // It may be a script on GASCRP.
        diagnostic.suggest(word.text, Some(near)).manual_if(true);
        diagnostic.severity = Severity::Hint;
    }
}

fn known_command(cx: &mut Context<'_>, command: &'static Entry, text: &CommandText<'_>) {
    let Some(word) = text.words.get(1).filter(|it| it.is_placed) else {
        return;
    };
    if command.name == "define" {
        let name = word.text.split('=').next().unwrap_or_default();
        if name.len() > 16
            || name.starts_with(|it: char| it.is_ascii_digit())
            || !name.bytes().all(|it| it.is_ascii_alphanumeric())
        {
            cx.report(
                &DEFINE_NAME,
                word.range,
                format!("`{name}` is not a letter followed by at most 15 letters and digits"),
            );
        }
    } else if let Some(options) = program::options(command).filter(|_| word.is_whole) {
        match options.find(word.text) {
            Some(option) => arguments(cx, option, text),
            None => {
                let near = cx.nearest(word.text, options.iter().map(|it| it.name));
                cx.report(
                    &UNKNOWN_OPTION,
                    word.range,
                    format!("`{}` has no option `{}`", command.name, word.text),
                )
                .suggest(word.text, near);
            }
        }
    }
}

fn arguments(cx: &mut Context<'_>, option: &Entry, text: &CommandText<'_>) {
    let [_, name, given @ ..] = text.known() else { return };
    for (word, parameter) in given.iter().zip(&option.parameters) {
        let is_word = word.text.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
        let is_number = parameter.is_number
            || matches!(option.name, "x" | "y" | "z" | "t" | "lon" | "lat" | "lev");
        let is_unlisted = !parameter.choices.is_empty()
            && !parameter.choices.iter().any(|it| it.eq_ignore_ascii_case(word.text));
        if is_unlisted
            || (is_number && is_word && !matches!(word.text, "last" | "off" | "auto" | "rainbow"))
        {
            let names_variable = is_variable(cx, word.text);
            let message = match names_variable {
                true => format!(
                    "inside the quotes `{}` is only a word; close them before it to use the variable",
                    word.text
                ),
                false if is_unlisted => format!("`{}` does not take `{}`", option.name, word.text),
                false => format!("`{}` needs a number here, not `{}`", option.name, word.text),
            };
            let near = cx.nearest(word.text, parameter.choices.iter().copied());
            cx.report(&OPTION_ARGUMENT, word.range, message)
                .suggest(word.text, near)
                .manual_if(names_variable);
            return;
        }
    }
    let lacks = option.parameters.get(given.len()).filter(|it| !it.is_optional && it.is_number);
    if let Some(missing) =
        lacks.filter(|_| text.is_constant && text.words.len() == text.known().len())
    {
        cx.report(
            &OPTION_ARGUMENT,
            name.range,
            format!("`{}` lacks its `{}`", option.name, missing.name),
        );
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn a_misspelt_option_gets_a_suggestion() {
        let script = "\
'set mpdest hires'
'set mpdset hires'
";
        let expected = expect![[r#"
            1: error «mpdest» `set` has no option `mpdest`; did you mean `mpdset`?
               Unsafe fix: ["'set mpdset hires'"]
        "#]];
        check_rule(&super::UNKNOWN_OPTION, Grads, script, expected);
    }

    #[test]
    fn a_variable_inside_the_quotes_is_only_a_word() {
        let script = "\
pull height
'set lev height'
'set lev 'height
";
        let expected = expect![[r#"
            2: warning «height» inside the quotes `height` is only a word; close them before it to use the variable
        "#]];
        check_rule(&super::OPTION_ARGUMENT, Grads, script, expected);
    }

    #[test]
    fn a_defined_name_has_only_letters_and_digits() {
        let script = "\
'define t_mean = ave(t, t=1, t=4)'
'define 2m = t'
'define t2m = t'
";
        let expected = expect![[r#"
            1: error «t_mean» `t_mean` is not a letter followed by at most 15 letters and digits
            2: error «2m» `2m` is not a letter followed by at most 15 letters and digits
        "#]];
        check_rule(&super::DEFINE_NAME, Grads, script, expected);
    }

    #[test]
    fn adding_quotes_is_a_guess_if_the_command_holds_a_variable() {
        let script = "\
pull day
set grid off
set t day
";
        let expected = expect![[r#"
            2: error «set grid off» a command for GrADS needs quotes
               Unsafe fix: ["'set grid off'"]
            3: error «set t day» a command for GrADS needs quotes
               Manual fix: ["'set t day'"]
        "#]];
        check_rule(&super::UNQUOTED_COMMAND, Grads, script, expected);
    }
}
