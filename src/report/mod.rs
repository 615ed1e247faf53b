//! Showing results: tables, figures and pages.

pub mod network;
pub mod table;
