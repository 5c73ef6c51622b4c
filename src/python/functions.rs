//! The language's table of functions, from which `linkages._functions` makes Python's.

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::errors::{refusal, require_own_names, wrong_type};
use super::matrices::read;
use super::numbers::rational;
use super::objects::{Object, OnSets};
use super::sets::Sets;
use super::values::{cells, compute};
use crate::session::embedding::{self, BUILTINS, Call, Extra, Parameter, SetRule, Words};
use crate::session::{Code, Value};

/// A function of the language.
#[pyclass(module = "linkages._native", frozen)]
pub(super) struct Builtin(&'static embedding::Builtin);

#[pymethods]
impl Builtin {
    #[staticmethod]
    fn all() -> Vec<Builtin> {
        BUILTINS
            .iter()
            .filter(|builtin| !builtin.signature.parameters.is_empty())
            .map(Builtin)
            .collect()
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.0.signature.name
    }

    #[getter]
    fn usage(&self) -> &'static str {
        self.0.signature.usage
    }

    #[getter]
    fn summary(&self) -> &'static str {
        self.0.summary
    }

    /// The names of the arguments that may follow those in `usage`.
    #[getter]
    fn extras(&self) -> &'static [&'static str] {
        match self.0.signature.extra {
            Extra::None => &[],
            Extra::Delta => &["delta"],
            Extra::Centre => &["x"],
            Extra::Approx => &["approx"],
            Extra::ApproxBySet => &["approx", "by_set"],
            Extra::WeightBySet => &["w", "by_set"],
            Extra::Priority => &["priority"],
            Extra::Target => &["sets"],
        }
    }

    /// Whether the first argument may be a `Linkage`, and whether it may be `Rows`.
    #[getter]
    fn receivers(&self) -> (bool, bool) {
        let first = self.0.signature.parameters[0];
        (first != Parameter::Rows, first != Parameter::Linkage)
    }

    fn call<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        extras: &Bound<'py, PyTuple>,
    ) -> Object<'py> {
        let (signature, mut values) = (&self.0.signature, Vec::new());
        if arguments.len() != signature.parameters.len() {
            let message = format!("`{}` has the wrong number of arguments", signature.name);
            return Err(refusal(Code::TypeMismatch, message, signature.usage));
        }
        for (argument, parameter) in arguments.iter().zip(signature.parameters) {
            values.push(self.argument(&argument, *parameter, values.first())?);
        }
        let (mut sets, mut words) = (Sets::default(), Words::default());
        for (&name, extra) in self.extras().iter().zip(extras).filter(|(_, x)| !x.is_none()) {
            match name {
                "approx" => words.approx = extra.is_truthy()?,
                "by_set" => words.by_set = extra.is_truthy()?,
                "x" => values.push(self.argument(&extra, Parameter::Rows, values.first())?),
                "priority" | "sets" => sets = extra.extract()?,
                _ => values.push(rational(&extra)?.into()),
            }
        }
        if signature.sets != SetRule::Any {
            require_own_names(values.iter().flat_map(Value::sets).chain(&sets.0))?;
        }
        let cells = values.iter().map(cells).max().unwrap_or_default();
        let run = self.0.run;
        compute(arguments.py(), cells, move || {
            run(&Call::new(values.clone(), sets.0.clone(), words))
        })
    }
}

impl Builtin {
    /// A bare vector or matrix stands for rows, where they must be on the `first` argument's sets.
    fn argument(
        &self,
        argument: &Bound<'_, PyAny>,
        parameter: Parameter,
        first: Option<&Value>,
    ) -> PyResult<Value> {
        let value = argument.cast::<OnSets>().ok().map(|known| &known.get().0);
        let (expected, remedy) = match (parameter, value, first) {
            (Parameter::Number, ..) => return Ok(rational(argument)?.into()),
            (Parameter::Linkage | Parameter::Lattice, Some(value @ Value::Linkage(_)), _)
            | (Parameter::Rows | Parameter::Lattice, Some(value @ Value::Rows(_)), _) => {
                return Ok(value.clone());
            }
            (Parameter::Rows, None, Some(first)) if self.0.signature.sets == SetRule::Same => {
                return Ok(read(first.sets(), argument)?.into());
            }
            (Parameter::Rows, None, _) => ("Rows", "`rows([S], matrix)` puts a matrix on sets"),
            (Parameter::Rows, ..) => ("Rows", "`L.basis()` and `L.lll()` give a lattice's rows"),
            (_, None, _) => ("a Linkage", "`lattice([S], matrix)` makes one"),
            _ => ("a Linkage", "`lattice(B)` and `space(B)` turn rows B into one"),
        };
        Err(wrong_type(&format!("{expected} in `{}`", self.usage()), argument, remedy))
    }
}
