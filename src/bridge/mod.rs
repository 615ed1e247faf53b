//! The router core, as the C++ in `cpp/` sees it.

mod actions;
mod applications;
mod driver;
mod events;
pub(crate) mod ffi;
mod incidents;
pub(crate) mod job;
mod mixed;
mod names;
mod ranks;
mod requests;
mod setup;
mod simulation;
mod stores;
mod summary;
mod update;
