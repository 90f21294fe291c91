//! What a command string holds before the cursor, and so what belongs there.

use kruffy_syntax::grads::ast::{self, Expression};
use kruffy_syntax::grads::program::{self, Entries, Entry};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use crate::editor::Site;

/// Stands for a computed part, which is taken to be within one word.
const COMPUTED: &str = "?";

pub(super) struct Typed(String);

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
                return Some(Self(text + &site.text[typed]));
            }
            text += &part.constant()?;
        }
        None
    }

    pub(super) fn place(&self) -> Place {
        let finished = self.0.trim_end_matches(|it| it != ' ');
        let words: Vec<_> = finished.split_whitespace().collect();
        let Some(command) = words.first().and_then(|first| program::command(first)) else {
            return match self.0.split_once('=') {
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

    /// The innermost function whose bracket is open, and which argument is being written.
    pub(super) fn open_call(&self) -> Option<(&'static Entry, usize)> {
        let mut open = Vec::new();
        for (at, sign) in self.0.match_indices(['(', ')', ',']) {
            match (sign, open.last_mut()) {
                ("(", _) => {
                    let name =
                        self.0[..at].rsplit(|it: char| !it.is_ascii_alphanumeric()).next()?;
                    open.push((program::FUNCTIONS.find(name), 0));
                }
                (",", Some((_, commas))) => *commas += 1,
                _ => _ = open.pop(),
            }
        }
        open.into_iter().rev().find_map(|(function, commas)| Some((function?, commas)))
    }
}

/// The texts that a command is joined from.
pub(super) fn parts(command: Expression<'_>) -> Vec<Expression<'_>> {
    match command {
        Expression::Chain(chain) if ast::is_join(chain) => ast::expressions(chain).collect(),
        _ => vec![command],
    }
}
