//! The class `Linkage`. The language's functions become its methods in `linkages._functions`.

use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::constructors::{composed, operands};
use super::errors::require_own_names;
use super::matrices::read;
use super::objects::{Linkage, Object, publish};
use super::sets::Sets;
use super::values::{cells, compute};
use super::work::perform;
use crate::linkage::Rows;
use crate::session::Value;

impl Linkage {
    fn cells(&self) -> usize {
        cells(&self.0.clone().into())
    }

    fn apply<'py, T: Into<Value> + 'static>(
        &self,
        py: Python<'py>,
        operation: fn(&crate::linkage::Linkage) -> T,
    ) -> Object<'py> {
        let k = self.0.clone();
        compute(py, self.cells(), move || Ok(operation(&k)))
    }

    fn with<T: Send + 'static>(
        &self,
        other: &Bound<'_, Linkage>,
        operation: impl Fn(
            &crate::linkage::Linkage,
            &crate::linkage::Linkage,
        ) -> crate::linkage::Result<T>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let (k, l) = (self.0.clone(), other.get().0.clone());
        require_own_names(k.sets().iter().chain(l.sets()))?;
        perform(other.py(), self.cells().max(other.get().cells()), move || Ok(operation(&k, &l)?))
    }

    fn and(&self, others: &Bound<'_, PyTuple>) -> PyResult<Vec<crate::linkage::Linkage>> {
        Ok([vec![self.0.clone()], operands(others)?].concat())
    }
}

#[pymethods]
impl Linkage {
    /// K^d: the vectors whose dot product with all of K is an integer.
    fn dual<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.apply(py, crate::linkage::Linkage::dual)
    }

    /// K^⊥: the vectors that are orthogonal to all of K.
    fn complement<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.apply(py, crate::linkage::Linkage::complement)
    }

    /// The first half of the canonical form: the vector part in reduced row echelon form.
    fn space_basis<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.apply(py, crate::linkage::Linkage::space_basis)
    }

    /// The second half of the canonical form: a Hermite form that is zero in the first's pivots.
    fn lattice_basis<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.apply(py, crate::linkage::Linkage::lattice_basis)
    }

    /// Generators of the automorphism group, as the integer matrices U that take `basis()` to
    /// U·`basis()`. Each has been checked by multiplying out.
    fn automorphism_generators(
        &self,
        py: Python<'_>,
    ) -> PyResult<Vec<Vec<Vec<num_bigint::BigInt>>>> {
        let k = self.0.clone();
        perform(py, self.cells(), move || Ok(k.automorphism_generators()?))
    }

    /// K × S: the parts on `sets` of the vectors that are zero elsewhere.
    fn contract<'py>(&self, py: Python<'py>, sets: Sets) -> Object<'py> {
        let k = self.0.clone();
        require_own_names(k.sets().iter().chain(&sets.0))?;
        compute(py, self.cells(), move || k.contract(&sets.0))
    }

    /// K ↔ L ↔ …, as the function `matched` gives it.
    #[pyo3(signature = (*others))]
    fn matched<'py>(&self, others: &Bound<'py, PyTuple>) -> Object<'py> {
        composed(others.py(), self.and(others)?, crate::linkage::Linkage::matched_all)
    }

    /// K ⇌ L ⇌ …, as the function `skewed` gives it.
    #[pyo3(signature = (*others))]
    fn skewed<'py>(&self, others: &Bound<'py, PyTuple>) -> Object<'py> {
        composed(others.py(), self.and(others)?, crate::linkage::Linkage::skewed_all)
    }

    /// K -> L, on the sets `on`, or else on all that they share. Then K ↔ (K ↔ L) == L.
    #[pyo3(signature = (other, on = None))]
    fn is_directed_to(&self, other: &Bound<'_, Linkage>, on: Option<Sets>) -> PyResult<bool> {
        self.with(other, move |k, l| match &on {
            Some(sets) => k.is_directed_on(l, &sets.0),
            None => Ok(k.is_directed_to(l)),
        })
    }

    /// A vector of `other` that K does not have, or None if `other <= K`.
    fn lacks<'py>(&self, other: &Bound<'py, Linkage>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let witness = self.with(other, crate::linkage::Linkage::lacks)?;
        witness.map(|vector| publish(other.py(), vector.into())).transpose()
    }

    /// The generators of the two halves as they stand, for a pickle. The canonical form may be far
    /// larger, and a reduction that starts from it gives another basis.
    fn _generators<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (sets, given) = (self.0.sets(), self.0.generators());
        let halves = [&given.space, &given.lattice].into_iter();
        halves
            .map(|half| publish(py, Rows::from_sparse(sets.to_vec(), half.clone()).into()))
            .collect()
    }

    fn __add__<'py>(&self, other: &Bound<'py, Linkage>) -> Object<'py> {
        publish(other.py(), self.with(other, |k, l| Ok(k.sum(l)))?.into())
    }

    fn __and__<'py>(&self, other: &Bound<'py, Linkage>) -> Object<'py> {
        publish(other.py(), self.with(other, |k, l| Ok(k.intersection(l)))?.into())
    }

    fn __contains__(&self, vectors: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (k, rows) = (self.0.clone(), read(self.0.sets(), vectors)?);
        perform(vectors.py(), self.cells(), move || {
            Ok(k.contains(&crate::linkage::Linkage::lattice(&rows))?)
        })
    }

    fn __richcmp__<'py>(&self, other: &Bound<'py, Linkage>, relation: CompareOp) -> Object<'py> {
        let is_equality = matches!(relation, CompareOp::Eq | CompareOp::Ne);
        if is_equality && self.0.sets() != other.get().0.sets() {
            return matches!(relation, CompareOp::Ne).into_bound_py_any(other.py());
        }
        let holds = self.with(other, move |k, l| {
            Ok(match relation {
                CompareOp::Eq => k == l,
                CompareOp::Ne => k != l,
                CompareOp::Le => l.contains(k)?,
                CompareOp::Ge => k.contains(l)?,
                CompareOp::Lt => l.contains(k)? && k != l,
                CompareOp::Gt => k.contains(l)? && k != l,
            })
        })?;
        holds.into_bound_py_any(other.py())
    }

    // A class with comparisons of its own inherits no hash.
    fn __hash__(this: &Bound<'_, Linkage>) -> PyResult<u64> {
        this.as_super().get().__hash__(this.py())
    }
}
