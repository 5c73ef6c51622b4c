//! The class `IndexSet`, and lists of sets as arguments.

use num_rational::BigRational;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyList, PySet, PyString, PyTuple};

use super::errors::{refusal, require_own_names, wrong_type};
use super::matrices::read_or;
use super::numbers::rational;
use super::objects::{IndexSet, publish_number};
use super::work::{allow, perform};
use crate::session::Code;

#[pymethods]
impl IndexSet {
    #[new]
    #[pyo3(signature = (name, size, *, gram = None))]
    fn new(name: &str, size: &Bound<'_, PyAny>, gram: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let set = match size.extract::<i64>() {
            Ok(size) => crate::linkage::IndexSet::new(name, size.try_into().unwrap_or(0)),
            Err(_) => crate::linkage::IndexSet::with_columns(name, column_names(size)?),
        };
        if set.size() == 0 {
            let message = format!("the size of {set} is not positive");
            return Err(refusal(Code::BadNumber, message, "give it one column or more"));
        }
        allow(set.size())?;
        Ok(IndexSet(gram.map_or(Ok(set.clone()), |gram| with_gram(set, gram))?))
    }

    /// The set's name.
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    /// The number of columns.
    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    /// The columns' full names, such as "S.1" or "Q.x".
    #[getter]
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.column_names().collect::<Vec<_>>())
    }

    /// The rows of the Gram matrix, or None for the usual dot product.
    #[getter]
    fn gram<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Bound<'py, PyList>>>> {
        let (set, cells) = (self.0.clone(), self.0.size().saturating_mul(self.0.size()));
        allow(self.0.form().map_or(0, |_| cells))?;
        let rows = perform(py, cells, move || Ok(set.gram()))?;
        rows.map(|rows| rows.iter().map(|row| list_of(py, row)).collect()).transpose()
    }

    fn __len__(&self) -> usize {
        self.0.size()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let name = PyString::new(py, self.0.name()).repr()?;
        let gram = if self.0.form().is_some() { ", gram=..." } else { "" };
        Ok(format!("IndexSet({name}, {}{gram})", self.extent(py)?.repr()?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let gram = match self.0.form().and_then(|form| form.as_diagonal()) {
            Some(diagonal) => list_of(py, &diagonal)?.into_any(),
            None => self.gram(py)?.into_pyobject(py)?,
        };
        let fields = (self.0.serial(), self.0.name(), self.extent(py)?, gram);
        py.import("linkages._pickles")?.call_method1("reduce_set", fields)
    }

    /// The first of `count` places in the order that no new set will take.
    #[staticmethod]
    fn _reserve(count: usize) -> usize {
        crate::linkage::IndexSet::reserve(count)
    }

    /// This set in another place in the order.
    fn _at(&self, serial: usize) -> IndexSet {
        IndexSet(self.0.clone().at(serial))
    }
}

impl IndexSet {
    /// The size, or else the names that the columns were given.
    fn extent<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.labels() {
            [] => Ok(self.0.size().into_pyobject(py)?.into_any()),
            labels => labels.into_pyobject(py),
        }
    }
}

fn list_of<'py>(py: Python<'py>, row: &[BigRational]) -> PyResult<Bound<'py, PyList>> {
    PyList::new(py, row.iter().map(|x| publish_number(py, x)).collect::<PyResult<Vec<_>>>()?)
}

fn column_names(names: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    let help = "write `IndexSet(\"S\", 3)` or `IndexSet(\"Q\", [\"x\", \"y\"])`";
    let names: Vec<String> =
        names.extract().map_err(|_| wrong_type("a size or a list of names", names, help))?;
    let mut seen = std::collections::HashSet::new();
    if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
        let message = format!("two columns are called {name:?}");
        return Err(refusal(Code::Redefined, message, "give each its own name"));
    }
    Ok(names)
}

fn with_gram(
    set: crate::linkage::IndexSet,
    gram: &Bound<'_, PyAny>,
) -> PyResult<crate::linkage::IndexSet> {
    let (py, size) = (gram.py(), set.size());
    if py.import("linkages._numbers")?.call_method1("is_number", (gram,))?.is_truthy()? {
        let weight = rational(gram)?;
        return perform(py, size, move || {
            Ok(set.clone().with_diagonal_gram(vec![weight.clone(); size])?)
        });
    }
    let rows = read_or(Code::BadForm, std::slice::from_ref(&set), gram)?;
    perform(py, size.saturating_mul(size), move || {
        let is_diagonal = (0..size).all(|i| rows.nonzeros(i).all(|(j, _)| j == i));
        let set = set.clone();
        Ok(match rows.len() {
            1 => set.with_diagonal_gram((0..size).filter_map(|j| rows.entry(0, j)))?,
            height if height == size && is_diagonal => {
                set.with_diagonal_gram((0..size).filter_map(|j| rows.entry(j, j)))?
            }
            height => {
                crate::progress::require_cells(height.saturating_mul(size));
                set.with_gram(rows.to_vecs())?
            }
        })
    })
}

/// One set, or several in order, as an argument.
#[derive(Default)]
pub(super) struct Sets(pub Vec<crate::linkage::IndexSet>);

impl<'py> FromPyObject<'_, 'py> for Sets {
    type Error = PyErr;

    fn extract(sets: Borrowed<'_, 'py, PyAny>) -> PyResult<Sets> {
        let help = "write a list such as `[S, P]`, where `S = IndexSet(\"S\", 3)`";
        let one = |set: &Bound<'_, PyAny>| match set.cast::<IndexSet>() {
            Ok(set) => Ok(set.get().0.clone()),
            Err(_) => Err(wrong_type("an IndexSet", set, help)),
        };
        if sets.is_instance_of::<PySet>() || sets.is_instance_of::<PyFrozenSet>() {
            return Err(wrong_type("index sets in order", &sets, help));
        }
        let sets = if sets.is_instance_of::<IndexSet>() {
            vec![one(&sets)?]
        } else {
            let each = sets.try_iter().map_err(|_| wrong_type("index sets", &sets, help))?;
            each.map(|set| one(&set?)).collect::<PyResult<_>>()?
        };
        require_own_names(&sets)?;
        Ok(Sets(sets))
    }
}
