//! Experiments: grids of runs, stored as they finish, and what is computed from them.

pub mod claim;
pub mod experiment;
pub mod folder;
pub mod grid;
pub mod judge;
pub mod papers;
pub mod plan;
pub mod point;
pub mod programs;
pub mod reference;
pub mod results;
pub mod slurm;
pub mod sweep;
