//! Means with confidence intervals.

/// Student's t at 97.5%, for 1 to 30 degrees of freedom.
const T: [f64; 30] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131, 2.120,
    2.110, 2.101, 2.093, 2.086, 2.080, 2.074, 2.069, 2.064, 2.060, 2.056, 2.052, 2.048, 2.045, 2.042,
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    /// Half the width of the 95% confidence interval; `None` from one sample.
    pub ci95: Option<f64>,
}

impl Estimate {
    /// `None` without samples.
    pub fn of(samples: &[f64]) -> Option<Self> {
        let (n, freedom) = (samples.len() as f64, samples.len().checked_sub(1)?);
        if samples.iter().all(|&sample| sample == samples[0]) {
            return Some(Self { mean: samples[0], ci95: (freedom > 0).then_some(0.0) });
        }
        let mean = samples.iter().sum::<f64>() / n;
        let variance = samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / (n - 1.0);
        let t = T.get(freedom - 1).copied().unwrap_or(1.96 + 2.45 / (n - 1.0));
        Some(Self { mean, ci95: Some(t * (variance / n).sqrt()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_students() {
        let estimate = Estimate::of(&[1.0, 2.0, 3.0]).unwrap();
        assert_eq!(estimate.mean, 2.0);
        assert!((estimate.ci95.unwrap() - 4.303 / 3f64.sqrt()).abs() < 1e-12);
        assert_eq!(Estimate::of(&[5.0]), Some(Estimate { mean: 5.0, ci95: None }));
        assert_eq!(Estimate::of(&[]), None);
    }
}
