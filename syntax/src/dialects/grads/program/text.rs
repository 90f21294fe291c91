//! The words of a command statement, as far as they are known without running it.

use crate::grads::ast::{self, Expression};
use crate::{TextRange, TextSize};

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// Its start, up to anything that is computed.
    pub text: &'a str,
    pub range: TextRange,
    /// Nothing is joined on to `text`.
    pub is_whole: bool,
    /// Nothing computed comes before it, so it is known which word of the command it is.
    pub is_placed: bool,
}

#[derive(Default)]
pub struct CommandText<'a> {
    /// Only those that start in a string.
    pub words: Vec<Word<'a>>,
    /// No part is computed.
    pub is_constant: bool,
}

impl<'a> CommandText<'a> {
    pub fn new(expression: Expression<'a>) -> Self {
        let mut command = Self::default();
        command.read(expression);
        command
    }

    /// Takes another command in place of this one, without allocating anew.
    pub fn read(&mut self, expression: Expression<'a>) {
        self.words.clear();
        self.is_constant = true;
        let mut is_in_word = false;
        match expression {
            Expression::Chain(chain) if ast::is_join(chain) => {
                ast::expressions(chain).for_each(|part| self.add(part, &mut is_in_word));
            }
            _ => self.add(expression, &mut is_in_word),
        }
    }

    /// The words from the first on whose text and place are certain.
    pub fn known(&self) -> &[Word<'a>] {
        &self.words[..self.words.iter().take_while(|word| word.is_whole && word.is_placed).count()]
    }

    fn add(&mut self, part: Expression<'a>, is_in_word: &mut bool) {
        let Expression::String(literal) = part else {
            if let (true, Some(last)) = (*is_in_word, self.words.last_mut()) {
                last.is_whole = false;
            }
            (self.is_constant, *is_in_word) = (false, true);
            return;
        };
        let inside = ast::inside_quotes(literal.text());
        let mut start = literal.range().start() + TextSize::new(1);
        for (index, text) in split_at_spaces(inside).enumerate() {
            *is_in_word &= index == 0;
            match self.words.last_mut() {
                _ if text.is_empty() => {}
                Some(last) if *is_in_word => last.is_whole &= !self.is_constant,
                _ if *is_in_word => {}
                _ => {
                    let range = TextRange::at(start, TextSize::of(text));
                    self.words.push(Word {
                        text,
                        range,
                        is_whole: true,
                        is_placed: self.is_constant,
                    });
                }
            }
            *is_in_word |= !text.is_empty();
            start += TextSize::of(text) + TextSize::new(1);
        }
    }
}

/// A quick look that finds the first word of most commands.
pub fn first_word(command: Expression<'_>) -> Option<&str> {
    let first = match command {
        Expression::Chain(chain) => ast::expressions(chain).next()?,
        _ => command,
    };
    let Expression::String(literal) = first else { return None };
    let inside = ast::inside_quotes(literal.text());
    split_at_spaces(inside).next().filter(|word| word.len() < inside.len())
}

/// Like `text.split(' ')`, which is slow on pieces as short as words.
pub fn split_at_spaces(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(end) = text.bytes().position(|byte| byte == b' ') else { return Some(text) };
        rest = Some(&text[end + 1..]);
        Some(&text[..end])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn a_word_is_known_until_something_is_joined_on() {
        let parse = Dialect::Grads.parse("'set  x'n'a b ' 'c'");
        let (ast::Statement::Command(expression), _) =
            ast::statements(parse.root()).next().unwrap()
        else {
            panic!()
        };
        let text = CommandText::new(expression);
        let words: Vec<_> =
            text.words.iter().map(|it| (it.text, it.is_whole, it.is_placed)).collect();
        assert_eq!(
            words,
            [("set", true, true), ("x", false, true), ("b", true, false), ("c", true, false)]
        );
        assert_eq!(text.known().len(), 1);
    }
}
