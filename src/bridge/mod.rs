//! The router core, as the C++ in `cpp/` sees it.

mod applications;
mod driver;
mod events;
pub(crate) mod ffi;
mod incidents;
pub(crate) mod job;
mod mixed;
mod names;
mod orders;
mod ranks;
mod requests;
mod simulation;
mod stores;
mod summary;
mod survey;
mod update;
