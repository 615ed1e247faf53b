//! What is requested, by whom and when. Both engines draw the same requests from here.

mod alias;
mod arrival;
mod arrivals;
mod catalog;
mod changes;
mod clients;
pub mod trace;
mod zipf;

pub use arrival::Arrival;
pub use arrivals::{Arrivals, Poisson, Source, Span};
pub use catalog::{Catalog, Sizes, Spread};
pub use changes::{Changes, FlashCrowd, Reshuffle};
pub use clients::{Ask, Clients, Patience};
pub use zipf::Zipf;
