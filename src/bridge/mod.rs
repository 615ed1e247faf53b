//! The router core, as the C++ in `cpp/` sees it.

mod events;
pub(crate) mod ffi;
pub(crate) mod job;
mod mixed;
mod orders;
mod simulation;
mod survey;
