//! Numbers in and out. A long one passes as bytes.

use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyInt;

use crate::matrix::Int;

/// The numerator and the positive denominator, in lowest terms. An error says that the number is
/// in this row and column, if they are given.
pub(super) fn ratio(
    number: &Bound<'_, PyAny>,
    place: Option<(usize, usize)>,
) -> PyResult<(Int, Int)> {
    static RATIO: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if number.is_instance_of::<PyInt>() {
        return Ok((integer(number)?, Int::ONE));
    }
    let pair = RATIO.import(number.py(), "linkages._numbers", "ratio")?.call1((number, place))?;
    Ok((integer(&pair.get_item(0)?)?, integer(&pair.get_item(1)?)?))
}

fn integer(number: &Bound<'_, PyAny>) -> PyResult<Int> {
    number.extract::<i64>().map(Int::from).or_else(|_| number.extract::<BigInt>().map(Int::from))
}

pub(super) fn rational(number: &Bound<'_, PyAny>) -> PyResult<BigRational> {
    let (numerator, denominator) = ratio(number, None)?;
    Ok(BigRational::new_raw(numerator.into(), denominator.into()))
}
