//! The times of a trace: numbers in some unit, or dates.

use chrono::{DateTime, NaiveDate, NaiveDateTime};

use crate::base::error::{Result, bail, ensure, error};
use crate::base::{Nanos, units};

/// Unix time in seconds from 1989 to 2100. A thousand times as much is milliseconds, and so on.
const UNIX_TIMES: std::ops::Range<f64> = 6e8..4.1e9;

/// Without an offset, a date is taken as UTC. None of these can be read in two ways.
const ZONED: [&str; 4] =
    ["%d/%b/%Y:%H:%M:%S%.f %z", "%Y-%m-%dT%H:%M:%S%.f%#z", "%Y-%m-%d %H:%M:%S%.f%#z", "%Y%m%dT%H%M%S%.f%#z"];
const PLAIN: [&str; 8] = [
    "%Y-%m-%dT%H:%M:%S%.f",
    "%Y-%m-%d %H:%M:%S%.f",
    "%Y/%m/%d %H:%M:%S%.f",
    "%d/%b/%Y:%H:%M:%S%.f",
    "%Y%m%dT%H%M%S%.f",
    "%a %b %e %H:%M:%S %Y",
    "%Y-%m-%dT%H:%M",
    "%Y-%m-%d %H:%M",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Clock {
    /// Each counts so many nanoseconds.
    Numbers(Nanos),
    Dates,
}

impl Clock {
    /// The clock of a column with this `unit`, if one is stated, and these first values.
    pub fn of<'a>(unit: &str, values: impl Iterator<Item = &'a str> + Clone) -> Result<Self> {
        if values.clone().next().is_some_and(|first| date(first).is_some()) {
            return Ok(Self::Dates);
        }
        if !unit.is_empty() {
            return units::time(&format!("1{unit}"), 1.0).map(Self::Numbers);
        }
        let largest = values.filter_map(|value| units::number(value).ok()).fold(0.0, f64::max);
        let fits = |&step: &Nanos| UNIX_TIMES.contains(&(largest * step as f64 / 1e9));
        match [1_000_000, 1000, 1].into_iter().find(fits) {
            Some(step) => Ok(Self::Numbers(step)),
            None if largest < UNIX_TIMES.end => Ok(Self::Numbers(1_000_000_000)),
            None => bail!(
                "the time {largest} is no Unix time in s, ms, µs or ns; give its unit, as in --trace-columns time:us=1"
            ),
        }
    }

    #[inline]
    pub fn read(self, text: &str) -> Result<Nanos> {
        let Self::Numbers(step) = self else {
            return date(text)
                .ok_or_else(|| error!("`{text}` is not a date from 1970 on, such as 2020-01-31T12:00:00Z"));
        };
        // Digit by digit, since a float cannot hold a Unix time to the nanosecond.
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        if let (Ok(whole), Ok(digits), 1..=18) = (whole.parse::<u64>(), fraction.parse::<u64>(), fraction.len()) {
            let scale = 10u64.pow(fraction.len() as u32) as f64;
            let part = if digits == 0 { 0 } else { (digits as f64 / scale * step as f64).round() as Nanos };
            return whole
                .checked_mul(step)
                .and_then(|time| time.checked_add(part))
                .ok_or_else(|| error!("`{text}` is too late"));
        }
        match units::number(text) {
            Ok(number) => {
                ensure!(number * (step as f64) < Nanos::MAX as f64, "`{text}` is too late");
                Ok((number * step as f64).round() as Nanos)
            }
            Err(_) if text.contains(['/', ':']) => bail!("`{text}` is ambiguous; write a date as 2020-01-31 12:00:00"),
            Err(cause) => units::time(text, 1.0).or(Err(cause)),
        }
    }

    pub fn description(self) -> String {
        let units = [(1, "ns"), (1000, "µs"), (1_000_000, "ms"), (1_000_000_000, "s")];
        match self {
            Self::Dates => "dates".to_owned(),
            Self::Numbers(step) => units
                .iter()
                .find(|unit| unit.0 == step)
                .map_or_else(|| format!("{} s", step as f64 / 1e9), |unit| unit.1.to_owned()),
        }
    }
}

/// Whether a value can only be a date or a Unix time.
pub fn is_absolute(text: &str) -> bool {
    let is_unix = |number: f64| [1.0, 1e3, 1e6, 1e9].iter().any(|scale| UNIX_TIMES.contains(&(number / scale)));
    text.parse().map_or_else(|_| date(text).is_some(), is_unix)
}

fn date(text: &str) -> Option<Nanos> {
    let text = text.trim_matches(['[', ']']).trim_end_matches(" UTC");
    let zoned = || ZONED.iter().find_map(|form| DateTime::parse_from_str(text, form).ok());
    let plain = || PLAIN.iter().find_map(|form| NaiveDateTime::parse_from_str(text, form).ok());
    let day = || NaiveDate::parse_from_str(text, "%Y-%m-%d").ok()?.and_hms_opt(0, 0, 0);
    let zoned =
        DateTime::parse_from_rfc3339(text).ok().or_else(zoned).or_else(|| DateTime::parse_from_rfc2822(text).ok());
    let time = zoned.map(|time| time.naive_utc()).or_else(plain).or_else(day)?;
    time.and_utc().timestamp_nanos_opt()?.try_into().ok()
}
