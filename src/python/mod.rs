//! The extension module `linkages._native`, on which the package in `python/` is built.
//!
//! It reaches the language through [`crate::session`] alone. The doc comments of the classes and
//! functions here are their docstrings.

mod constructors;
mod errors;
mod functions;
mod linkage;
mod matrices;
mod numbers;
mod objects;
mod rows;
mod session;
mod sets;
mod values;
mod work;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// Runs the `lk` command, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| crate::cli::run(arguments));
    // Only a Rust program does this on its way out. The command has reported any failure to write.
    let _ = std::io::stdout().flush();
    status
}

/// What `lk explain` says of an error code, a function or "functions".
#[pyfunction]
#[pyo3(signature = (topic = None))]
fn explain(topic: Option<&str>) -> PyResult<String> {
    Ok(crate::session::explanation(topic)?.0)
}

// The quick attempts in `work` take turns by the GIL.
#[pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use super::constructors::{
        boundary, coboundary, compose, diagonal, direct_sum, faces, full, identity, integers,
        lattice, map, matched, rows, skewed, space, zero,
    };
    #[pymodule_export]
    use super::errors::error;
    #[pymodule_export]
    use super::functions::Builtin;
    #[pymodule_export]
    use super::objects::{IndexSet, Linkage, OnSets, Rows};
    #[pymodule_export]
    use super::session::Engine;
    #[pymodule_export]
    use super::work::{after_fork, max_cells};
    #[pymodule_export]
    use super::{command, explain};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
