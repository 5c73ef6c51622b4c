//! The classes, and values on their way to Python. Each class has its methods in a file of its own.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyList};

use crate::session::{Item, Value};

/// A named set of columns: `IndexSet("S", 3)`, or `IndexSet("Q", ["x", "y"])`.
///
/// `gram` gives it the dot product x·G·yᵀ. It is a matrix, a list for a diagonal one, or a number
/// for that multiple of the usual dot product.
///
/// Each call makes a new set. A value keeps its columns in the order in which its sets were made.
#[pyclass(module = "linkages", frozen, eq, ord, hash)]
#[derive(PartialEq, PartialOrd, Hash)]
pub(super) struct IndexSet(pub crate::linkage::IndexSet);

/// The base of `Linkage` and `Rows`: an immutable value whose columns are split into index sets.
#[pyclass(module = "linkages._native", frozen, subclass)]
pub(super) struct OnSets(pub Value);

/// A lattice plus a vector space, over the rationals, on some index sets.
///
/// `lattice`, `space`, `map` and the like make one. `K + L` is the sum, `K & L` the intersection and
/// `K <= L` containment. `x in K` says that every row of x is in K.
#[pyclass(module = "linkages", frozen, extends = OnSets)]
pub(super) struct Linkage(pub crate::linkage::Linkage);

/// An ordered list of rational vectors on some index sets: a basis, or one vector.
///
/// `B[i]` is a tuple of numbers, `B[i, j]` a number and `B[i:j]` rows. These count from 0, while the
/// language's `row` and `entry` count from 1. `+` and `-` go vector by vector.
#[pyclass(module = "linkages", frozen, sequence, extends = OnSets)]
pub(super) struct Rows;

pub(super) type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub(super) fn publish(py: Python<'_>, value: Value) -> Object<'_> {
    let base = |value| PyClassInitializer::from(OnSets(value));
    match value {
        Value::Linkage(ref linkage) => {
            let own = Linkage(linkage.clone());
            Ok(Bound::new(py, base(value).add_subclass(own))?.into_any())
        }
        Value::Rows(_) => Ok(Bound::new(py, base(value).add_subclass(Rows))?.into_any()),
        Value::Number(number) => publish_number(py, &number),
        Value::Truth(truth) => truth.holds().into_bound_py_any(py),
        Value::List(items) => list(py, &items),
    }
}

fn list<'py>(py: Python<'py>, items: &[Item]) -> Object<'py> {
    py.check_signals()?;
    let item = |item: &Item| match item {
        Item::Number(number) => publish_number(py, number),
        Item::Text(text) | Item::Column(text) => text.into_bound_py_any(py),
        Item::List(items) => list(py, items),
    };
    Ok(PyList::new(py, items.iter().map(item).collect::<PyResult<Vec<_>>>()?)?.into_any())
}

/// An `int` if the number is whole, and else a `Fraction`.
pub(super) fn publish_number<'py>(
    py: Python<'py>,
    number: &BigRational,
) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let whole = |n: &BigInt| match n.to_i64() {
        Some(small) => Ok(PyInt::new(py, small)),
        None => n.into_pyobject(py),
    };
    let numerator = whole(number.numer())?;
    if number.denom().is_one() {
        return Ok(numerator.into_any());
    }
    FRACTION.import(py, "linkages._numbers", "fraction")?.call1((numerator, whole(number.denom())?))
}
