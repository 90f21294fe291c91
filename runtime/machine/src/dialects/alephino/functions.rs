//! The built-in functions.

use kruffy_records::letters;
use strum::EnumString;

use super::checks;
use super::search::{enclosed, first_of, partner, real, replaced, trimmed};
use super::search::{strip_prefix, strip_suffix};
use super::value::Value;
use crate::limits::{MAX_TEXT_SIZE, check_size};

#[derive(Clone, Copy, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub(super) enum Function {
    BegStr,
    EndStr,
    InStr,
    Left,
    Right,
    SubStr,
    Concat,
    DelStr,
    Replace,
    Upper,
    Lower,
    InitCap,
    LPad,
    RPad,
    LTrim,
    RTrim,
    Nl,
    ChkFld,
    Date,
    Time,
    Add,
    Sub,
    Mul,
    Div,
}

/// There are as many as the table asks for, and each is taken as what it is needed as.
struct Arguments(std::vec::IntoIter<Value>);

impl Arguments {
    fn text(&mut self) -> Result<String, String> {
        self.0.next().map_or(Ok(String::new()), Value::into_text)
    }

    fn integer(&mut self) -> Result<i64, String> {
        self.0.next().map_or(Ok(i64::MAX), Value::into_integer)
    }

    /// One that is left out is no limit.
    fn amount(&mut self) -> Result<usize, String> {
        self.integer().map(|it| it.max(0) as usize)
    }

    fn set(&mut self) -> Option<Vec<String>> {
        self.0.next().map(Value::into_set)
    }

    /// A text, and what to look for in it, which is a space unless it is given.
    fn search(&mut self) -> Result<(String, Vec<String>), String> {
        Ok((self.text()?, self.set().unwrap_or_else(|| vec![" ".into()])))
    }

    fn calculate(&mut self, operation: fn(i64, i64) -> Option<i64>) -> Result<Value, String> {
        let (left, right) = (self.integer()?, self.integer()?);
        let complaint =
            if right == 0 { "division by zero" } else { "the result does not fit into 64 bits" };
        Ok(Value::Integer(operation(left, right).ok_or(complaint)?))
    }

    /// Gives a part of the text, or else nothing.
    fn pick(
        &mut self,
        part: impl for<'a> Fn(&'a str, &'a [String]) -> Option<&'a str>,
    ) -> Result<String, String> {
        let (text, candidates) = self.search()?;
        Ok(part(&text, &candidates).unwrap_or_default().into())
    }
}

impl Function {
    pub(super) fn apply(
        self,
        mut arguments: Vec<Value>,
        time: Option<&jiff::ZonedDateTime>,
    ) -> Result<Value, String> {
        let marks = self.marks_looked_for(&arguments);
        let Some(Value::Text(text)) = arguments.first_mut().filter(|_| !marks.is_empty()) else {
            return self.compute(arguments, time);
        };
        let parted = letters::with_marks_apart(text, &marks);
        let original = std::mem::replace(text, parted);
        let result = self.compute(arguments, time)?.into_text()?;
        Ok(Value::Text(letters::composed_like(result, &original)))
    }

    /// The combining marks that candidates start with.
    fn marks_looked_for(self, arguments: &[Value]) -> Vec<char> {
        let count = match self {
            Self::InStr | Self::DelStr => 2,
            Self::BegStr | Self::EndStr | Self::Left | Self::Right => 1,
            Self::LTrim | Self::RTrim | Self::Replace => 1,
            _ => return Vec::new(),
        };
        let candidates = arguments.iter().skip(1).take(count).flat_map(|it| match it {
            Value::Text(text) => std::slice::from_ref(text),
            Value::Set(members) => members,
            Value::Integer(_) => &[],
        });
        let starts = candidates.filter_map(|it| it.chars().next());
        starts.filter(|&it| letters::continues_letter(it)).collect()
    }

    fn compute(
        self,
        arguments: Vec<Value>,
        time: Option<&jiff::ZonedDateTime>,
    ) -> Result<Value, String> {
        let mut given = Arguments(arguments.into_iter());
        let time = || time.ok_or("the time is not known here");
        Ok(Value::Text(match self {
            Self::Add => return given.calculate(i64::checked_add),
            Self::Sub => return given.calculate(i64::checked_sub),
            Self::Mul => return given.calculate(i64::checked_mul),
            Self::Div => return given.calculate(i64::checked_div),

            Self::BegStr => {
                given.pick(|text, all| real(all).find(|it| strip_prefix(text, it).is_some()))?
            }
            Self::EndStr => {
                given.pick(|text, all| real(all).find(|it| strip_suffix(text, it).is_some()))?
            }
            Self::Left => given.pick(|text, all| Some(&text[..first_of(text, all)?.1.start]))?,
            Self::Right => given.pick(|text, all| Some(&text[first_of(text, all)?.1.end..]))?,
            Self::LTrim => given.pick(|text, all| Some(trimmed(text, all, strip_prefix)))?,
            Self::RTrim => given.pick(|text, all| Some(trimmed(text, all, strip_suffix)))?,
            Self::InStr => {
                let (text, wanted) = given.search()?;
                let range = match given.set() {
                    Some(closings) => {
                        enclosed(&text, &wanted, &closings)?.map(|[_, inside]| inside)
                    }
                    None => first_of(&text, &wanted).map(|it| it.1),
                };
                text[range.unwrap_or_default()].into()
            }
            Self::DelStr => {
                let ((text, unwanted), closings) = (given.search()?, given.set());
                replaced(&text, |rest| match &closings {
                    Some(closings) => {
                        Ok(enclosed(rest, &unwanted, closings)?.map(|[whole, _]| (whole, "")))
                    }
                    None => Ok(first_of(rest, &unwanted).map(|it| (it.1, ""))),
                })?
            }
            Self::Replace => {
                let ((text, old), new) = (given.search()?, given.set().unwrap_or_default());
                replaced(&text, |rest| {
                    first_of(rest, &old)
                        .map(|(index, range)| Ok((range, partner(&new, index)?)))
                        .transpose()
                })?
            }

            Self::SubStr => letters::split(&given.text()?)
                .skip(given.amount()?.saturating_sub(1))
                .take(given.amount()?)
                .collect(),
            Self::Concat => given.text()? + &given.text()?,
            Self::Upper => with_case(given.text()?, str::make_ascii_uppercase),
            Self::Lower => with_case(given.text()?, str::make_ascii_lowercase),
            Self::InitCap => {
                let mut first = with_case(given.text()?, str::make_ascii_lowercase);
                let rest = first.split_off(letters::split(&first).next().map_or(0, str::len));
                with_case(first, str::make_ascii_uppercase) + &rest
            }
            Self::LPad | Self::RPad => {
                let text = given.text()?;
                let missing = given.amount()?.saturating_sub(letters::split(&text).count());
                check_size(missing, MAX_TEXT_SIZE)?;
                let filling: String =
                    letters::split(&given.text()?).cycle().take(missing).collect();
                if self == Self::LPad { filling + &text } else { text + &filling }
            }
            Self::Nl => "\n".into(),
            Self::ChkFld => checks::check(&given.text()?, &given.text()?)?.into(),
            Self::Date => checks::format_time("DATE", &given.text()?, time()?)?,
            Self::Time => checks::format_time("TIME", &given.text()?, time()?)?,
        }))
    }
}

/// Only a to z have a case. With a mark they are other letters, also when they are decomposed.
fn with_case(mut text: String, change: fn(&mut str)) -> String {
    if text.is_ascii() {
        change(&mut text);
        return text;
    }
    let mut at = 0;
    while let Some(length) = letters::split(&text[at..]).next().map(str::len) {
        if length == 1 {
            change(&mut text[at..=at]);
        }
        at += length;
    }
    text
}

#[test]
fn each_entry_of_the_table_is_known() {
    crate::dialects::assert_all_known::<Function>(
        kruffy_syntax::Dialect::Alephino.table().functions,
    );
}
