//! Dates and time steps as GrADS writes them, on its two calendars.

use std::fmt;

use super::numbers::digits;

pub const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

const MINUTES_IN_DAY: i64 = 24 * 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Calendar {
    #[default]
    Gregorian,
    /// `options 365_day_calendar`
    NoLeapYears,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub year: i64,
    /// From 1.
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeStep {
    Minutes(i64),
    Months(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeError {
    Form,
    TooLarge { part: &'static str, most: i64 },
}

impl Calendar {
    fn days_in_month(self, year: i64, month: i64) -> i64 {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        match month {
            2 => 28 + i64::from(is_leap && self == Self::Gregorian),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// From the start of the year 0.
    fn days_before_year(self, year: i64) -> i64 {
        let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
        365 * year + if self == Self::Gregorian { leap_days } else { 0 }
    }
}

/// The digits at the start of `text`, if they fit GrADS's integers, and what follows them.
fn number(text: &str) -> Option<(i64, &str)> {
    let (number, rest) = text.split_at(digits(text));
    Some((number.parse::<i32>().ok()?.into(), rest))
}

impl Time {
    /// Reads `[[hh[:mm]z]dd]mmmyyyy`. A year of two digits is one of 1950 to 2049.
    pub fn parse(text: &str) -> Result<Self, TimeError> {
        let time = Self::parts(&text.to_ascii_lowercase()).ok_or(TimeError::Form)?;
        let days = Calendar::Gregorian.days_in_month(time.year, time.month);
        let limits =
            [("hour", time.hour, 23), ("minute", time.minute, 59), ("day", time.day, days)];
        match limits.into_iter().find(|&(_, value, most)| value > most) {
            Some((part, _, most)) => Err(TimeError::TooLarge { part, most }),
            None => Ok(time),
        }
    }

    fn parts(text: &str) -> Option<Self> {
        let (clock, date) = text.split_once('z').unwrap_or(("0", text));
        let (hour, minute) = clock.split_once(':').unwrap_or((clock, "0"));
        let whole = |text| number(text).filter(|it| it.1.is_empty()).map(|it| it.0);
        let (day, rest) = number(date).or((date == text).then_some((1, date)))?;
        let (month, year) = rest.split_at_checked(3)?;
        let century = match whole(year)? {
            _ if year.len() != 2 => 0,
            ..50 => 2000,
            _ => 1900,
        };
        Some(Self {
            year: century + whole(year)?,
            month: (1..).zip(MONTHS).find(|it| it.1 == month)?.0,
            day,
            hour: whole(hour)?,
            minute: whole(minute)?,
        })
    }

    /// From 1.
    pub fn day_of_year(self, calendar: Calendar) -> i64 {
        self.day
            + (1..self.month).map(|month| calendar.days_in_month(self.year, month)).sum::<i64>()
    }

    /// Since the start of the year 0.
    pub fn minutes(self, calendar: Calendar) -> i64 {
        let days = calendar.days_before_year(self.year) + self.day_of_year(calendar) - 1;
        days * MINUTES_IN_DAY + self.hour * 60 + self.minute
    }

    /// The time so many steps later. It stops growing far beyond any real year.
    pub fn after(self, steps: usize, step: TimeStep, calendar: Calendar) -> Self {
        let times = |length: i64, most: i64| length.saturating_mul(steps as i64).clamp(0, most);
        match step {
            TimeStep::Months(months) => {
                let months = self.month - 1 + times(months, 1 << 32);
                Self { year: self.year + months / 12, month: months % 12 + 1, ..self }
            }
            TimeStep::Minutes(minutes) => {
                Self::from_minutes(self.minutes(calendar) + times(minutes, 1 << 48), calendar)
            }
        }
    }

    fn from_minutes(minutes: i64, calendar: Calendar) -> Self {
        let minutes = minutes.max(0);
        let days = minutes / MINUTES_IN_DAY;
        let mut year = days * 400 / calendar.days_before_year(400) + 1;
        while calendar.days_before_year(year) > days {
            year -= 1;
        }
        let mut day = days - calendar.days_before_year(year) + 1;
        let mut month = 1;
        while day > calendar.days_in_month(year, month) {
            day -= calendar.days_in_month(year, month);
            month += 1;
        }
        Self { year, month, day, hour: minutes / 60 % 24, minute: minutes % 60 }
    }

    pub fn month_name(self) -> &'static str {
        MONTHS[(self.month - 1).rem_euclid(12) as usize]
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}", self.hour)?;
        if self.minute != 0 {
            write!(f, ":{:02}", self.minute)?;
        }
        write!(f, "z{:02}{}{:04}", self.day, self.month_name(), self.year)
    }
}

impl TimeStep {
    /// The months and the minutes of a step such as `6hr` or `1hr30mn`.
    pub(super) fn parts(text: &str) -> Option<(i64, i64)> {
        let mut rest = text;
        let mut months = 0i64;
        let mut minutes = 0i64;
        loop {
            let (amount, after) = number(rest)?;
            let (unit, after) = after.split_at_checked(2)?;
            match unit.to_ascii_lowercase().as_str() {
                "yr" => months = months.saturating_add(12 * amount),
                "mo" => months = months.saturating_add(amount),
                "dy" => minutes = minutes.saturating_add(MINUTES_IN_DAY * amount),
                "hr" => minutes = minutes.saturating_add(60 * amount),
                "mn" => minutes = minutes.saturating_add(amount),
                _ => return None,
            }
            rest = after;
            if digits(rest) == 0 {
                return Some((months, minutes));
            }
        }
    }
}

impl fmt::Display for TimeStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Months(months) if months % 12 == 0 => write!(f, "{}yr", months / 12),
            Self::Months(months) => write!(f, "{months}mo"),
            Self::Minutes(it) if it % MINUTES_IN_DAY == 0 => write!(f, "{}dy", it / MINUTES_IN_DAY),
            Self::Minutes(minutes) if minutes % 60 == 0 => write!(f, "{}hr", minutes / 60),
            Self::Minutes(minutes) => write!(f, "{minutes}mn"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time(text: &str) -> Time {
        Time::parse(text).unwrap()
    }

    #[test]
    fn what_is_left_out_of_a_date_is_its_earliest_value() {
        assert_eq!(time("JAN49").to_string(), "00z01jan2049");
        assert_eq!(time("6:30Z2feb50").to_string(), "06:30z02feb1950");
        assert_eq!(time("1jan1").to_string(), "00z01jan0001");
    }

    #[test]
    fn a_date_that_grads_refuses_is_refused() {
        for text in ["2020-01-01", "00zjan2020", "1jan", "1january2020", "0:0:0z1jan2020"] {
            assert_eq!(Time::parse(text), Err(TimeError::Form), "{text}");
        }
        assert_eq!(Time::parse("29feb1900"), Err(TimeError::TooLarge { part: "day", most: 28 }));
    }

    #[test]
    fn steps_follow_the_calendar() {
        let day = TimeStep::Minutes(MINUTES_IN_DAY);
        assert_eq!(time("28feb2000").after(1, day, Calendar::Gregorian), time("29feb2000"));
        assert_eq!(time("28feb2000").after(1, day, Calendar::NoLeapYears), time("1mar2000"));
        assert_eq!(time("1jan1900").after(36524, day, Calendar::Gregorian), time("1jan2000"));
        let months = TimeStep::Months(5);
        assert_eq!(time("dec1999").after(3, months, Calendar::Gregorian), time("mar2001"));
    }
}
