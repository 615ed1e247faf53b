//! Equations 4 to 6: popularity classes and the probability matrix.

pub struct Matrix {
    pub p: f64,
    pub p2: f64,
    pub q: f64,
    pub k: u8,
    pub gammas: [f64; 2],
}

/// ⌈share × count⌉, where 0.3 × 10 is 3 and not 4 by a rounding error.
fn ceiling(share: f64, count: usize) -> usize {
    (share * count as f64 - 1e-9).ceil() as usize
}

impl Matrix {
    /// The class, from 1 to K, of a popularity between the `highest` and the `lowest`.
    pub fn class(&self, popularity: u32, highest: u32, lowest: u32) -> u8 {
        let log = |count: u32| f64::from(count).ln();
        let interval = (log(highest) - log(lowest)) / f64::from(self.k); // Equation 4.
        if popularity >= highest {
            return 1;
        }
        // A popularity on the edge of two classes is in the higher one.
        (((log(highest) - log(popularity)) / interval - 1e-9).ceil() as u8).clamp(1, self.k)
    }

    /// The numbers of more and of less important nodes in a cluster of `n`.
    pub fn important(&self, n: usize) -> (usize, usize) {
        (ceiling(self.p, n), ceiling(self.p2, n))
    }

    pub fn is_more_popular(&self, j: u8) -> bool {
        usize::from(j) <= ceiling(self.q, self.k.into())
    }

    /// Row `i` of equation 5 for a cluster of `n`: a(i, j) of equation 6, for j from 1.
    pub fn row(&self, i: usize, n: usize) -> Vec<f64> {
        let is_more_important = i <= self.important(n).0;
        let a = |j: u8| self.gammas[0] / i as f64 + self.gammas[1] / f64::from(j);
        (1..=self.k).map(|j| if is_more_important == self.is_more_popular(j) { a(j) } else { 0.0 }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MATRIX: Matrix = Matrix { p: 0.3, p2: 0.1, q: 0.5, k: 4, gammas: [0.5, 0.5] };

    #[test]
    fn equation_4_makes_classes_of_equal_ratio() {
        let class = |popularity| MATRIX.class(popularity, 10_000, 1);
        assert_eq!([10_000, 1000, 999, 100, 99, 10, 9, 1].map(class), [1, 1, 2, 2, 3, 3, 4, 4]);
        assert_eq!(MATRIX.class(5, 5, 5), 1);
    }

    #[test]
    fn equations_5_and_6() {
        assert_eq!(MATRIX.important(10), (3, 1));
        assert_eq!(MATRIX.important(14), (5, 2));
        assert_eq!(MATRIX.row(1, 10), [1.0, 0.75, 0.0, 0.0]);
        assert_eq!(MATRIX.row(2, 10), [0.75, 0.5, 0.0, 0.0]);
        assert_eq!(MATRIX.row(4, 10), [0.0, 0.0, 0.125 + 0.5 / 3.0, 0.25]);
    }
}
