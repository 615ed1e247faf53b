//! A topology's text, and the places of its faults.

use crate::base::error::{Error, Result, error};

pub struct Source<'a> {
    pub text: &'a str,
    pub file: &'a str,
}

impl Source<'_> {
    /// Puts the file and line in front of a fault.
    pub fn at<T>(&self, line: usize, result: Result<T>) -> Result<T> {
        result.map_err(|cause| error!("{}:{line}: {cause}", self.file))
    }

    pub fn fault(&self, cause: &str) -> Error {
        error!("{}: {cause}", self.file)
    }
}
