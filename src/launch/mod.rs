//! Running in the user's ndnSIM: finding it, building the glue for it, and starting scenarios.

pub mod advice;
mod compiler;
mod driver;
mod engine;
mod glue;
mod installation;
mod patches;
mod program;

use driver::Driver;
pub use engine::{Engine, Engines};
pub use glue::Glue;
pub use installation::Installation;
pub use program::Program;
