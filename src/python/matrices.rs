//! Python's matrices as rows. `linkages._matrices` turns those of other packages into lists.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyList, PyTuple};

use super::errors::{refusal, require_own_names};
use super::numbers::ratio;
use super::objects::OnSets;
use super::work::{allow, perform};
use crate::linkage::{IndexSet, Rows, list, require_same, width};
use crate::matrix::Int;
use crate::session::{Code, Diagnostic, Value};

/// The nonzero entries of a row: column, numerator and denominator.
type Row = Vec<(usize, Int, Int)>;

/// The rows of a matrix, or one vector, whose columns follow `sets` as listed. `Rows` must be on
/// these sets already.
pub(super) fn read(sets: &[IndexSet], matrix: &Bound<'_, PyAny>) -> PyResult<Rows> {
    read_or(Code::RowWidth, sets, matrix)
}

/// [`read`], with the code for a row of the wrong width.
pub(super) fn read_or(code: Code, sets: &[IndexSet], matrix: &Bound<'_, PyAny>) -> PyResult<Rows> {
    static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = matrix.py();
    if let Ok(Value::Rows(rows)) = matrix.cast::<OnSets>().map(|known| &known.get().0) {
        let mut sorted = sets.to_vec();
        sorted.sort();
        require_own_names(sets.iter().chain(rows.sets()))?;
        require_same(&sorted, rows.sets()).map_err(Diagnostic::from)?;
        return Ok(rows.clone());
    }
    let mut reader = Reader { sets, code, stored: 0 };
    let rows = if is_list(matrix) && matrix.try_iter()?.all(|row| row.is_ok_and(|r| is_list(&r))) {
        reader.dense(matrix)?
    } else if is_list(matrix) && matrix.get_item(0)?.is_instance_of::<PyInt>() {
        vec![reader.row(0, matrix)?]
    } else {
        if matrix.hasattr("to_numpy")? {
            let columns: Vec<_> = sets.iter().flat_map(IndexSet::column_names).collect();
            py.import("linkages._matrices")?.call_method1("check_labels", (matrix, columns))?;
        }
        let plain = PLAIN.import(py, "linkages._matrices", "plain")?.call1((matrix,))?;
        match plain.extract::<(usize, usize, Bound<'_, PyAny>)>() {
            Ok((height, width, entries)) => reader.sparse(height, width, &entries)?,
            Err(_) => reader.dense(&plain)?,
        }
    };
    let sets = sets.to_vec();
    perform(py, reader.stored + rows.len(), move || {
        Ok(Rows::from_fractions(&sets, rows.iter().map(|row| row.iter().cloned()))?)
    })
}

pub(super) fn is_list(object: &Bound<'_, PyAny>) -> bool {
    object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>()
}

struct Reader<'a> {
    sets: &'a [IndexSet],
    code: Code,
    /// The entries kept so far.
    stored: usize,
}

impl Reader<'_> {
    fn dense(&mut self, rows: &Bound<'_, PyAny>) -> PyResult<Vec<Row>> {
        allow(rows.len()?)?;
        rows.try_iter()?.enumerate().map(|(i, row)| self.row(i, &row?)).collect()
    }

    fn row(&mut self, i: usize, entries: &Bound<'_, PyAny>) -> PyResult<Row> {
        entries.py().check_signals()?;
        let (mut row, mut found) = (Row::new(), 0);
        for entry in entries.try_iter()? {
            self.keep(&mut row, (i, found), &entry?)?;
            found += 1;
        }
        self.require_width(found, || format!("the row at index {i}"))?;
        Ok(row)
    }

    fn sparse(
        &mut self,
        height: usize,
        width: usize,
        entries: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Row>> {
        self.require_width(width, || "the matrix".into())?;
        allow(height)?;
        let mut rows = vec![Row::new(); height];
        for entry in entries.try_iter()? {
            entries.py().check_signals()?;
            let (i, j, entry): (usize, usize, Bound<'_, PyAny>) = entry?.extract()?;
            let Some(row) = rows.get_mut(i).filter(|_| j < width) else {
                let message = format!("({i}, {j}) is outside a {height} × {width} matrix");
                return Err(refusal(self.code, message, "rows and columns count from 0"));
            };
            self.keep(row, (i, j), &entry)?;
        }
        Ok(rows)
    }

    fn keep(
        &mut self,
        row: &mut Row,
        at: (usize, usize),
        entry: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let (numerator, denominator) = ratio(entry, Some(at))?;
        if !numerator.is_zero() {
            self.stored += 1;
            allow(self.stored)?;
            row.push((at.1, numerator, denominator));
        }
        Ok(())
    }

    fn require_width(&self, found: usize, subject: impl Fn() -> String) -> PyResult<()> {
        let expected = width(self.sets);
        if found == expected {
            return Ok(());
        }
        let sets = list(self.sets);
        let message = format!("{} has width {found}, but {sets} has width {expected}", subject());
        Err(refusal(
            self.code,
            message,
            "vectors are rows, with an entry for each column of the sets",
        ))
    }
}
