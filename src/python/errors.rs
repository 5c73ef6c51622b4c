//! Diagnostics as Python's exceptions and warnings.

use pyo3::prelude::*;

use super::objects::publish;
use crate::session::{Code, Diagnostic, Severity, Value};

/// The `linkages.Error`, or the warning, for a diagnostic with this witness.
pub(super) fn exception<'py>(
    py: Python<'py>,
    diagnostic: &Diagnostic,
    witness: Option<Value>,
) -> PyResult<Bound<'py, PyAny>> {
    let severity = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Advice => "advice",
    };
    let place = diagnostic.labels().first().map(|label| (label.place.line, label.place.column));
    let fields = (
        diagnostic.render(false),
        diagnostic.code(),
        severity,
        diagnostic.message(),
        diagnostic.help(),
        place,
        witness.map(|vector| publish(py, vector)).transpose()?,
    );
    py.import("linkages._errors")?.call_method1("of", fields)
}

impl From<Diagnostic> for PyErr {
    fn from(diagnostic: Diagnostic) -> PyErr {
        let witness = diagnostic.witness().cloned().map(Value::Rows);
        Python::attach(|py| {
            exception(py, &diagnostic, witness).map_or_else(|e| e, PyErr::from_value)
        })
    }
}

pub(super) fn refusal(code: Code, message: impl Into<String>, help: &str) -> PyErr {
    Diagnostic::error(code, message, help).into()
}

pub(super) fn wrong_type(expected: &str, found: &Bound<'_, PyAny>, help: &str) -> PyErr {
    match found.get_type().name() {
        Ok(name) => refusal(Code::TypeMismatch, format!("expected {expected}, found {name}"), help),
        Err(error) => error,
    }
}

/// The error with this code, for the package's own Python to raise.
#[pyfunction]
pub(super) fn error(py: Python<'_>, code: &str, message: &str, help: &str) -> Py<PyAny> {
    let code = Code::ALL.iter().find(|known| known.name() == code).unwrap_or(&Code::TypeMismatch);
    refusal(*code, message, help).into_value(py).into_any()
}

/// Two sets of one name in one operation are nearly always a notebook's cell that ran twice. They
/// would not be linked, and nothing in the result would show it.
pub(super) fn require_own_names<'a>(
    sets: impl IntoIterator<Item = &'a crate::linkage::IndexSet>,
) -> Result<(), Diagnostic> {
    let mut sets: Vec<_> = sets.into_iter().map(|set| (set.name(), set)).collect();
    sets.sort_unstable();
    match sets.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
        None => Ok(()),
        Some(pair) => Err(Diagnostic::error(
            Code::SetMismatch,
            format!("two different sets are called {}", pair[0].0),
            "each call of IndexSet makes a new set: build all the operands on the same one",
        )),
    }
}
