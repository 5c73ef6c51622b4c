//! The class `Rows`. The language's functions become its methods in `linkages._functions`.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PySlice};

use super::errors::require_own_names;
use super::objects::{Object, Rows, publish_number};
use super::values::{cells, compute};
use super::work::allow;
use crate::linkage::width;

fn rows<'a>(object: &'a Bound<'_, Rows>) -> &'a crate::linkage::Rows {
    object.as_super().get().0.rows()
}

fn vector<'py>(
    py: Python<'py>,
    rows: &crate::linkage::Rows,
    i: usize,
) -> PyResult<Bound<'py, PyList>> {
    py.check_signals()?;
    let vector = PyList::new(py, [0])?.mul(width(rows.sets()))?.cast_into::<PyList>()?;
    rows.nonzeros(i).try_for_each(|(j, x)| vector.set_item(j, publish_number(py, &x)?))?;
    Ok(vector)
}

/// A negative index counts from the end.
fn place(index: isize, length: usize) -> PyResult<usize> {
    let place = usize::try_from(index).ok().or_else(|| length.checked_add_signed(index));
    let error = || PyIndexError::new_err(format!("the index {index} is out of range for {length}"));
    place.filter(|&place| place < length).ok_or_else(error)
}

fn combined<'py>(left: &Bound<'py, Rows>, right: &Bound<'py, Rows>, adds: bool) -> Object<'py> {
    let (a, b) = (rows(left).clone(), rows(right).clone());
    require_own_names(a.sets().iter().chain(b.sets()))?;
    compute(
        left.py(),
        cells(&left.as_super().get().0),
        move || {
            if adds { a.plus(&b) } else { a.minus(&b) }
        },
    )
}

#[pymethods]
impl Rows {
    /// The numbers of vectors and of columns.
    #[getter]
    fn shape(this: &Bound<'_, Rows>) -> (usize, usize) {
        (rows(this).len(), width(rows(this).sets()))
    }

    /// A list for each vector, of `int`s and `Fraction`s. The columns follow `sets`.
    fn tolist<'py>(this: &Bound<'py, Rows>) -> PyResult<Vec<Bound<'py, PyList>>> {
        allow(cells(&this.as_super().get().0))?;
        (0..rows(this).len()).map(|i| vector(this.py(), rows(this), i)).collect()
    }

    /// (row, column, value) for each entry that is not zero, in order and counting from 0.
    fn nonzeros<'py>(this: &Bound<'py, Rows>) -> PyResult<Bound<'py, PyList>> {
        let (py, rows) = (this.py(), rows(this));
        let entries = PyList::empty(py);
        for i in 0..rows.len() {
            py.check_signals()?;
            rows.nonzeros(i)
                .try_for_each(|(j, x)| entries.append((i, j, publish_number(py, &x)?)))?;
        }
        Ok(entries)
    }

    fn __len__(this: &Bound<'_, Rows>) -> usize {
        rows(this).len()
    }

    fn __getitem__<'py>(this: &Bound<'py, Rows>, index: &Bound<'py, PyAny>) -> Object<'py> {
        let (py, all, (height, width)) = (this.py(), rows(this), Rows::shape(this));
        if let Ok(slice) = index.cast::<PySlice>() {
            let (range, all) = (slice.indices(height as isize)?, all.clone());
            return compute(py, range.slicelength.saturating_mul(width), move || {
                let entries = (0..range.slicelength).flat_map(|k| {
                    let i = range.start + k as isize * range.step;
                    all.nonzeros(i as usize).map(move |(j, x)| (k, j, x))
                });
                crate::linkage::Rows::from_entries(all.sets(), range.slicelength, entries)
            });
        }
        if let Ok((i, j)) = index.extract() {
            let entry = all.entry(place(i, height)?, place(j, width)?);
            return publish_number(py, &entry.expect("the place is inside the matrix"));
        }
        Ok(vector(py, all, place(index.extract()?, height)?)?.to_tuple().into_any())
    }

    fn __iter__<'py>(this: &Bound<'py, Rows>) -> Object<'py> {
        let builtins = this.py().import("builtins")?;
        let places = builtins.call_method1("range", (rows(this).len(),))?;
        builtins.call_method1("map", (this.getattr("__getitem__")?, places))
    }

    fn __add__<'py>(this: &Bound<'py, Rows>, other: &Bound<'py, Rows>) -> Object<'py> {
        combined(this, other, true)
    }

    fn __sub__<'py>(this: &Bound<'py, Rows>, other: &Bound<'py, Rows>) -> Object<'py> {
        combined(this, other, false)
    }
}
