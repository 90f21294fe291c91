//! `EVAL` and `MINMAX`.

use kruffy_syntax::MAX_DEPTH;
use kruffy_syntax::wart::number;

/// A number as every statement reads it: a fraction is dropped.
pub(super) fn whole_number(text: &[u8]) -> Option<i32> {
    let text = text.trim_ascii();
    let Some(point) = memchr::memchr(b'.', text) else { return number(text) };
    let whole = &text[..point];
    let fraction = &text[point + 1..];
    match whole {
        _ if !fraction.iter().all(u8::is_ascii_digit) => None,
        b"" | b"-" | b"+" => (!fraction.is_empty()).then_some(0),
        _ => number(whole),
    }
}

pub(super) fn summary(numbers: &[f64]) -> String {
    let numbers = numbers.iter().map(|&it| it as i64 as i32);
    let count = numbers.len() as i32;
    let sum = numbers.clone().fold(0, i32::wrapping_add);
    let least = numbers.clone().min().unwrap_or(0);
    let most = numbers.max().unwrap_or(0);
    let centre = least.midpoint(most);
    let mean = sum / count.max(1);
    let span = most.wrapping_sub(least);
    format!("I={count} Min={least} Sum={sum} Ctr={centre} Avg={mean} Span={span} Max={most}")
}

pub(super) fn evaluate(text: &[u8], variable: &dyn Fn(&str) -> i32) -> Result<i32, &'static str> {
    let mut reader = Reader { rest: text, variable };
    let value = reader.chain(b"+-", 0)?;
    if reader.rest.trim_ascii().is_empty() { Ok(value) } else { Err(MALFORMED) }
}

const MALFORMED: &str = "the expression is malformed";

struct Reader<'a> {
    rest: &'a [u8],
    variable: &'a dyn Fn(&str) -> i32,
}

impl Reader<'_> {
    fn take(&mut self, signs: &[u8]) -> Option<u8> {
        let (&sign, rest) =
            self.rest.trim_ascii_start().split_first().filter(|it| signs.contains(it.0))?;
        self.rest = rest;
        Some(sign)
    }

    fn chain(&mut self, operators: &[u8], depth: usize) -> Result<i32, &'static str> {
        let operand = |it: &mut Self| {
            if operators == b"+-" { it.chain(b"*/%", depth) } else { it.factor(depth) }
        };
        let mut value = operand(self)?;
        while let Some(operator) = self.take(operators) {
            value = match (operator, operand(self)?) {
                (b'+', right) => value.wrapping_add(right),
                (b'-', right) => value.wrapping_sub(right),
                (b'*', right) => value.wrapping_mul(right),
                (_, 0) => return Err("division by zero"),
                (b'/', right) => value.wrapping_div(right),
                (_, right) => value.wrapping_rem(right),
            };
        }
        Ok(value)
    }

    fn factor(&mut self, depth: usize) -> Result<i32, &'static str> {
        match self.take(b"(+-") {
            _ if depth > MAX_DEPTH => Err("the expression is nested too deeply"),
            Some(b'(') => self
                .chain(b"+-", depth + 1)
                .and_then(|value| self.take(b")").map(|_| value).ok_or(MALFORMED)),
            Some(sign) => self
                .factor(depth + 1)
                .map(|value| if sign == b'-' { value.wrapping_neg() } else { value }),
            None => {
                let rest = self.rest.trim_ascii_start();
                let word;
                (word, self.rest) = rest.split_at(
                    rest.iter()
                        .take_while(|it| it.is_ascii_alphanumeric() || b"_$,.".contains(it))
                        .count(),
                );
                let is_name = word.first().is_some_and(|first| !first.is_ascii_digit())
                    && !word.contains(&b'.');
                whole_number(word)
                    .or_else(|| is_name.then(|| (self.variable)(&String::from_utf8_lossy(word))))
                    .ok_or(MALFORMED)
            }
        }
    }
}
