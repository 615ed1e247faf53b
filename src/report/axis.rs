//! The range and the ticks of a chart's axis.

pub struct Axis {
    low: f64,
    high: f64,
    /// Places with their text.
    pub ticks: Vec<(f64, String)>,
}

/// A round number without its rounding error.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match rounded.abs() {
        ..1e-12 => "0".to_owned(),
        1e-4..1e6 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// The least and the greatest value. If there is none, the first is above the second.
pub fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

impl Axis {
    /// Spans the values, with a margin of this `share` at each end, and has about five round ticks.
    pub fn over(values: impl Iterator<Item = f64>, share: f64) -> Self {
        let (low, high) = extremes(values);
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let margin = if high - low > 1e-4 * high.abs() { share * (high - low) } else { (0.1 * high.abs()).max(0.5) };
        let (low, high) = (low - margin, high + margin);
        let power = 10f64.powf(((high - low) / 7.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|step| (high - low) / step <= 7.0);
        let step = step.unwrap_or(10.0 * power);
        let places = (0..8).map(|index| ((low / step).ceil() + f64::from(index)) * step);
        Self {
            low,
            high,
            ticks: places.take_while(|&place| place <= high).map(|place| (place, short(place))).collect(),
        }
    }

    /// The share of the way from the low end to the high one.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ticks_are_round() {
        let ticks = |values: [f64; 2]| {
            super::Axis::over(values.into_iter(), 0.05)
                .ticks
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(ticks([0.29, 0.71]), "0.3 0.4 0.5 0.6 0.7");
        assert_eq!(ticks([0.0, 6e6]), "0 1e6 2e6 3e6 4e6 5e6 6e6");
        assert_eq!(ticks([3.0, 3.0]), "2.6 2.8 3 3.2 3.4");
    }
}
