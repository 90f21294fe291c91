//! What a command string holds before the cursor, and so what belongs there.

use kruffy_syntax::grads::ast::{self, Expression};
use kruffy_syntax::grads::program::{self, Entries, Entry};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use crate::editor::Site;

/// Stands for a computed part, which is taken to be within one word.
const COMPUTED: &str = "?";

pub(super) struct Typed {
    text: String,
    /// How much of the text is in the string that has the cursor.
    own_length: usize,
}

pub(super) enum Place {
    Command,
    Option(&'static Entries),
    /// Of a command or an option, counted from 0.
    Argument(&'static Entry, usize),
    Expression,
    Unknown,
}

impl Typed {
    /// `None` unless the cursor is in a string that is part of a command.
    pub(super) fn before(site: &Site<'_>) -> Option<Self> {
        let token = site.token_before().filter(|_| site.is_in_string())?;
        let mut text = String::new();
        for part in parts(super::command(site.around(token, SyntaxKind::Command)?)?) {
            let Expression::String(literal) = part else {
                text += COMPUTED;
                continue;
            };
            if literal.range() == token.range() {
                let typed = TextRange::new(token.range().start() + TextSize::new(1), site.offset);
                let own_length = typed.len().into();
                return Some(Self { text: text + &site.text[typed], own_length });
            }
            text += &part.constant()?;
        }
        None
    }

    pub(super) fn place(&self) -> Place {
        let finished = self.text.trim_end_matches(|it| it != ' ');
        let words: Vec<_> = finished.split_whitespace().collect();
        let Some(command) = words.first().and_then(|first| program::command(first)) else {
            return match self.text.split_once('=') {
                // `define` can be left out.
                Some((name, _)) if name.split_whitespace().count() == 1 => Place::Expression,
                _ if words.is_empty() => Place::Command,
                _ => Place::Unknown,
            };
        };
        match (program::options(command), &words[1..]) {
            _ if matches!(command.name, "d" | "display" | "define") => Place::Expression,
            (None, arguments) => Place::Argument(command, arguments.len()),
            (Some(options), []) => Place::Option(options),
            (Some(options), [option, arguments @ ..]) => options
                .find(option)
                .map_or(Place::Unknown, |entry| Place::Argument(entry, arguments.len())),
        }
    }

    /// All that follows the last space.
    pub(super) fn last_word(&self) -> &str {
        self.text.rsplit(' ').next().unwrap_or_default()
    }

    pub(super) fn is_at_plain_word(&self) -> bool {
        self.last_word().chars().all(is_in_name)
    }

    /// Whether the word at the cursor starts before this string does.
    pub(super) fn is_at_computed_word(&self) -> bool {
        self.last_word().len() > self.own_length
    }

    /// False in a number, after a whole operand, and in the new name of a `define`.
    pub(super) fn is_at_name_in_expression(&self) -> bool {
        let before = self.text.trim_end_matches(is_in_name);
        let is_number = self.text[before.len()..].starts_with(|it: char| it.is_ascii_digit());
        let follows_operand = before.ends_with([')', '.']) || before.ends_with(COMPUTED);
        let command = self.text.split_whitespace().next().unwrap_or_default();
        let is_new_name = command.eq_ignore_ascii_case("define") && !self.text.contains('=');
        !(is_number || follows_operand || is_new_name)
    }

    /// The innermost function whose bracket is open, and which argument is being written.
    pub(super) fn open_call(&self) -> Option<(&'static Entry, usize)> {
        let mut open = Vec::new();
        for (at, sign) in self.text.match_indices(['(', ')', ',']) {
            match (sign, open.last_mut()) {
                ("(", _) => {
                    let name =
                        self.text[..at].rsplit(|it: char| !it.is_ascii_alphanumeric()).next()?;
                    open.push((program::FUNCTIONS.find(name), 0));
                }
                (",", Some((_, commas))) => *commas += 1,
                _ => _ = open.pop(),
            }
        }
        open.into_iter().rev().find_map(|(function, commas)| Some((function?, commas)))
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The texts that a command is joined from.
pub(super) fn parts(command: Expression<'_>) -> Vec<Expression<'_>> {
    match command {
        Expression::Chain(chain) if ast::is_join(chain) => ast::expressions(chain).collect(),
        _ => vec![command],
    }
}
