//! The functions for what the language writes as literals and operators.

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::errors::{refusal, require_own_names, wrong_type};
use super::matrices::read;
use super::objects::{Object, OnSets, publish};
use super::sets::Sets;
use super::values::{cells, compute};
use super::work::perform;
use crate::geometry::Complex;
use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, width};
use crate::session::{Code, Value};

/// The rows of a matrix, or one vector. The columns follow `sets` as listed.
///
/// A matrix is a list of lists, or comes from numpy, scipy.sparse, sympy, python-flint or Sage.
#[pyfunction]
pub(super) fn rows<'py>(sets: Sets, matrix: &Bound<'py, PyAny>) -> Object<'py> {
    publish(matrix.py(), read(&sets.0, matrix)?.into())
}

/// The rows of the square matrix with these entries on its diagonal.
#[pyfunction]
pub(super) fn diagonal<'py>(sets: Sets, entries: &Bound<'py, PyAny>) -> Object<'py> {
    // On one set, the entries stay in the order in which they are listed.
    let size = width(&sets.0);
    let vector = read(&[IndexSet::new("the diagonal", size)], entries)?;
    if vector.len() != 1 {
        let help = "give one list, with an entry for each column";
        return Err(refusal(Code::RowWidth, "a diagonal is one vector", help));
    }
    compute(entries.py(), size, move || {
        Rows::from_entries(&sets.0, size, vector.nonzeros(0).map(|(j, x)| (j, j, x)))
    })
}

fn generated<'py>(
    first: &Bound<'py, PyAny>,
    matrix: Option<&Bound<'py, PyAny>>,
    generate: fn(&Rows) -> Linkage,
) -> Object<'py> {
    let rows = match (matrix, first.cast::<OnSets>().map(|known| &known.get().0)) {
        (Some(matrix), _) => read(&first.extract::<Sets>()?.0, matrix)?,
        (None, Ok(Value::Rows(rows))) => rows.clone(),
        (None, _) => {
            let help = "give the sets and then the matrix, as in `lattice([S], [[1, 2]])`";
            return Err(wrong_type("Rows", first, help));
        }
    };
    let cells = rows.len().saturating_mul(width(rows.sets()));
    compute(first.py(), cells, move || Ok(generate(&rows)))
}

/// The integer combinations of the rows: `lattice([S, P], matrix)`, or `lattice(B)` for `Rows`.
#[pyfunction]
#[pyo3(signature = (sets, matrix = None))]
pub(super) fn lattice<'py>(
    sets: &Bound<'py, PyAny>,
    matrix: Option<&Bound<'py, PyAny>>,
) -> Object<'py> {
    generated(sets, matrix, Linkage::lattice)
}

/// The rational combinations of the rows: `space([S, P], matrix)`, or `space(B)` for `Rows`.
#[pyfunction]
#[pyo3(signature = (sets, matrix = None))]
pub(super) fn space<'py>(
    sets: &Bound<'py, PyAny>,
    matrix: Option<&Bound<'py, PyAny>>,
) -> Object<'py> {
    generated(sets, matrix, Linkage::space)
}

fn constant(py: Python<'_>, sets: Sets, make: fn(&[IndexSet]) -> Result<Linkage>) -> Object<'_> {
    compute(py, width(&sets.0), move || make(&sets.0))
}

/// The zero vector alone.
#[pyfunction]
pub(super) fn zero(py: Python<'_>, sets: Sets) -> Object<'_> {
    constant(py, sets, Linkage::zero)
}

/// All rational vectors.
#[pyfunction]
pub(super) fn full(py: Python<'_>, sets: Sets) -> Object<'_> {
    constant(py, sets, Linkage::full)
}

/// All integer vectors.
#[pyfunction]
pub(super) fn integers(py: Python<'_>, sets: Sets) -> Object<'_> {
    constant(py, sets, Linkage::integers)
}

/// The space of all (x, x·A). The matrix A has a row for each column of `source`.
#[pyfunction]
pub(super) fn map<'py>(source: Sets, target: Sets, matrix: &Bound<'py, PyAny>) -> Object<'py> {
    require_own_names(source.0.iter().chain(&target.0))?;
    let images = read(&target.0, matrix)?;
    let cells = images.len().saturating_mul(width(&target.0));
    compute(matrix.py(), cells, move || Linkage::map(&source.0, &target.0, &images))
}

/// The space of all (x, x). It moves a linkage between sets, whatever their Gram matrices.
#[pyfunction]
pub(super) fn identity(py: Python<'_>, source: Sets, target: Sets) -> Object<'_> {
    require_own_names(source.0.iter().chain(&target.0))?;
    compute(py, width(&source.0), move || Linkage::identity(&source.0, &target.0))
}

/// The row space of a graph's incidence matrix: each edge is a column, +1 at its tail and -1 at its head.
///
/// `graph` lists pairs (tail, head), or is a graph of networkx or Sage. The columns follow its edges.
#[pyfunction]
pub(super) fn coboundary<'py>(sets: Sets, graph: &Bound<'py, PyAny>) -> Object<'py> {
    let edges = graph.py().import("linkages._matrices")?.call_method1("edges", (graph,))?;
    let edges: Vec<(usize, usize)> = edges.extract()?;
    compute(graph.py(), edges.len(), move || Linkage::coboundary(&sets.0, &edges))
}

/// The map from a simplicial complex's faces of this degree to those of one less.
///
/// `facets` lists lists of whole numbers. The sets have a column for each of the `faces`, in their order.
#[pyfunction]
pub(super) fn boundary(
    py: Python<'_>,
    source: Sets,
    target: Sets,
    facets: Vec<Vec<i64>>,
    degree: usize,
) -> Object<'_> {
    require_own_names(source.0.iter().chain(&target.0))?;
    // A few facets can have very many faces.
    compute(py, usize::MAX, move || {
        Complex::new(facets.clone())?.boundary(&source.0, &target.0, degree)
    })
}

/// The faces with `degree` + 1 vertices of the complex with these facets, in lexicographic order.
#[pyfunction]
pub(super) fn faces(
    py: Python<'_>,
    facets: Vec<Vec<i64>>,
    degree: usize,
) -> PyResult<Vec<Vec<i64>>> {
    perform(py, usize::MAX, move || Ok(Complex::new(facets.clone())?.faces(degree)))
}

/// Linkages as arguments, each on its own or many in an iterable.
pub(super) fn operands(arguments: &Bound<'_, PyTuple>) -> PyResult<Vec<Linkage>> {
    let help = "`lattice(B)` and `space(B)` turn rows B into one";
    let one = |operand: &Bound<'_, PyAny>| match operand.cast::<super::objects::Linkage>() {
        Ok(linkage) => Ok(linkage.get().0.clone()),
        Err(_) => Err(wrong_type("a Linkage", operand, help)),
    };
    let mut all = Vec::new();
    for argument in arguments {
        match (!argument.is_instance_of::<OnSets>()).then(|| argument.try_iter()) {
            Some(Ok(mut many)) => many.try_for_each(|each| one(&each?).map(|k| all.push(k)))?,
            _ => all.push(one(&argument)?),
        }
    }
    Ok(all)
}

pub(super) fn composed(
    py: Python<'_>,
    operands: Vec<Linkage>,
    compose: impl Fn(&[Linkage]) -> Result<Linkage> + Send + 'static,
) -> Object<'_> {
    require_own_names(operands.iter().flat_map(Linkage::sets))?;
    let cells = operands.iter().map(|k| cells(&k.clone().into())).fold(0, usize::saturating_add);
    compute(py, cells, move || compose(&operands))
}

/// K ↔ L ↔ …: each set that two operands share is eliminated, with equal vectors on it.
///
/// The operands may come in any order, or in iterables. The order of the work is planned.
#[pyfunction]
#[pyo3(signature = (*linkages))]
pub(super) fn matched<'py>(linkages: &Bound<'py, PyTuple>) -> Object<'py> {
    composed(linkages.py(), operands(linkages)?, Linkage::matched_all)
}

/// K ⇌ L ⇌ …: as `matched`, but with opposite vectors on each shared set.
#[pyfunction]
#[pyo3(signature = (*linkages))]
pub(super) fn skewed<'py>(linkages: &Bound<'py, PyTuple>) -> Object<'py> {
    composed(linkages.py(), operands(linkages)?, Linkage::skewed_all)
}

/// The value of a diagram in which the sets `skewed` are skewed, and the other shared ones matched.
#[pyfunction]
#[pyo3(signature = (*linkages, skewed = None))]
pub(super) fn compose<'py>(linkages: &Bound<'py, PyTuple>, skewed: Option<Sets>) -> Object<'py> {
    let skewed = skewed.unwrap_or_default().0;
    composed(linkages.py(), operands(linkages)?, move |all| Linkage::compose(all, &skewed))
}

/// K ⊕ L ⊕ …: the sum of linkages that have no set in common.
#[pyfunction]
#[pyo3(signature = (*linkages))]
pub(super) fn direct_sum<'py>(linkages: &Bound<'py, PyTuple>) -> Object<'py> {
    composed(linkages.py(), operands(linkages)?, by_halves)
}

fn by_halves(operands: &[Linkage]) -> Result<Linkage> {
    match operands {
        [] => Err(Error::precondition("there is nothing to sum", "give an operand", None)),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = operands.split_at(operands.len() / 2);
            by_halves(left)?.direct_sum(&by_halves(right)?)
        }
    }
}
