//! What is requested, by whom and when. Both engines draw the same requests from here.

mod alias;
mod arrivals;
mod catalog;
mod clients;
mod trace;
mod zipf;

pub use arrivals::{Arrival, Arrivals, Poisson, Source, Span};
pub use catalog::{Catalog, Sizes, Spread};
pub use clients::{Ask, Clients, Patience};
pub use trace::Trace;
pub use zipf::Zipf;
