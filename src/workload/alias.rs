//! Walker's alias method: a weighted choice in O(1).

use rand::Rng;

use crate::base::random::Random;

#[derive(Debug, Clone)]
pub struct Alias {
    /// For each cell, the chance of itself out of 2^32, and the cell chosen otherwise.
    cells: Vec<(u32, u32)>,
}

impl Alias {
    /// At least one weight must be positive.
    pub fn new(weights: &[f64]) -> Self {
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        let mut mass: Vec<f64> = weights.iter().map(|weight| weight / mean).collect();
        let mut cells: Vec<(u32, u32)> = (0..weights.len() as u32).map(|cell| (u32::MAX, cell)).collect();
        let (mut light, mut heavy): (Vec<usize>, Vec<usize>) = (0..mass.len()).partition(|&cell| mass[cell] < 1.0);
        while let (Some(cell), Some(&donor)) = (light.pop(), heavy.last()) {
            cells[cell] = ((mass[cell] * 2f64.powi(32)) as u32, donor as u32);
            mass[donor] -= 1.0 - mass[cell];
            if mass[donor] < 1.0 {
                light.extend(heavy.pop());
            }
        }
        Self { cells }
    }

    #[inline]
    pub fn sample(&self, random: &mut Random) -> usize {
        let bits = random.next_u64();
        let cell = (((bits >> 32) * self.cells.len() as u64) >> 32) as u32;
        let (own, other) = self.cells[cell as usize];
        std::hint::select_unpredictable((bits as u32) < own, cell, other) as usize
    }
}
