//! A session and its outcomes, under `linkages.Session`.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::errors::exception;
use super::numbers::rational;
use super::objects::{IndexSet, OnSets, publish};
use super::values::choice;
use super::work::{Done, cell_limit, elsewhere};
use crate::progress::checkpoint;
use crate::session::{
    self, Alphabet, Control, Diagnostic, Drawing, Files, Options, Program, Session, Text, Value,
};

/// The session that a `linkages.Session` drives. Each method that takes a text gives its result, if
/// there is one, and the diagnostics.
#[pyclass(module = "linkages._native", frozen)]
pub(super) struct Engine {
    session: Arc<Mutex<Session>>,
    control: Control,
}

/// A text itself, or the path of a file that has it.
#[derive(FromPyObject)]
enum Source {
    #[pyo3(annotation = "str")]
    Text(String),
    #[pyo3(annotation = "os.PathLike")]
    File(PathBuf),
}

type Reported<'py, T> = PyResult<(Option<T>, Vec<Bound<'py, PyAny>>)>;

impl Engine {
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Session) -> Done<T> + Send + 'static,
    ) -> PyResult<T> {
        let session = Arc::clone(&self.session);
        let locked = move || {
            // A text defines all its names at once, so a stop leaves the session whole.
            let mut session = session.lock().unwrap_or_else(PoisonError::into_inner);
            checkpoint();
            work(&mut session)
        };
        elsewhere(py, || self.control.stop(), locked)
    }

    fn on_text<'py, T: Send + 'static>(
        &self,
        py: Python<'py>,
        source: Source,
        work: impl FnOnce(&mut Session, Text) -> (Option<T>, Vec<Diagnostic>) + Send + 'static,
    ) -> Reported<'py, T> {
        let (result, diagnostics) = self.with(py, move |session| {
            let text = match source {
                Source::Text(text) => Text::from(text),
                Source::File(path) => session.text_of_file(&path)?,
            };
            let (result, diagnostics) = work(session, text);
            let witnessed = |each: Diagnostic| (each.witness().map(|x| session.outside(x)), each);
            Ok((result, diagnostics.into_iter().map(witnessed).collect::<Vec<_>>()))
        })?;
        let raised = diagnostics.into_iter().map(|(witness, each)| exception(py, &each, witness));
        Ok((result, raised.collect::<PyResult<_>>()?))
    }

    /// `work` may add warnings to the list that it is given.
    fn on_program<'py>(
        &self,
        py: Python<'py>,
        source: Source,
        work: impl FnOnce(&mut Program, &mut Vec<Diagnostic>) -> Done<String> + Send + 'static,
    ) -> Reported<'py, String> {
        self.on_text(py, source, |session, text| match session.load(text.interactive()) {
            Ok(mut program) => {
                let mut diagnostics = program.warnings().to_vec();
                let result = work(&mut program, &mut diagnostics);
                (result.map_err(|error| diagnostics.push(error)).ok(), diagnostics)
            }
            Err(diagnostics) => (None, diagnostics),
        })
    }
}

fn options(given: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    options.limits.cells = cell_limit();
    for (key, value) in given.iter().filter(|(_, value)| !value.is_none()) {
        match key.extract()? {
            "files" => {
                options.files = match value.extract() {
                    Ok(true) => Files::any(),
                    Ok(false) => Files::none(),
                    Err(_) => Files::under(value.extract::<PathBuf>()?),
                }
            }
            "define" => {
                for (name, number) in value.cast::<PyDict>()? {
                    options.replacements.push((name.extract()?, rational(&number)?));
                }
            }
            "redefine" => options.redefine = value.is_truthy()?,
            "strict" => options.strict = value.is_truthy()?,
            "allow_null" => options.allow_null = value.is_truthy()?,
            "verify" => options.verify = value.is_truthy()?,
            "explain" => options.explain = value.is_truthy()?,
            "seed" => options.seed = value.extract()?,
            "trials" => options.trials = value.extract()?,
            "threads" => options.threads = value.extract()?,
            "max_depth" => options.limits.depth = value.extract()?,
            "max_file_size" => options.limits.file_size = value.extract()?,
            "max_tokens" => options.limits.tokens = value.extract()?,
            "max_set_size" => options.limits.set_size = value.extract()?,
            "max_cells" => options.limits.cells = value.extract()?,
            "max_exponent" => options.limits.exponent = value.extract()?,
            other => {
                return Err(PyTypeError::new_err(format!("a Session has no option {other:?}")));
            }
        }
    }
    Ok(options)
}

#[pymethods]
impl Engine {
    #[new]
    fn new(options: &Bound<'_, PyDict>) -> PyResult<Engine> {
        let session = Session::new(self::options(options)?);
        Ok(Engine { control: session.control(), session: Arc::new(session.into()) })
    }

    fn run<'py>(&self, py: Python<'py>, source: Source) -> Reported<'py, Vec<Bound<'py, PyAny>>> {
        let is_entry = matches!(source, Source::Text(_));
        let (found, diagnostics) = self.on_text(py, source, move |session, text| {
            let run = session.run(if is_entry { text.interactive() } else { text });
            let complete = |outcome: session::Outcome| {
                // A matrix is written out only on demand.
                let is_matrix = matches!(outcome.value(), Some(Value::Linkage(_) | Value::Rows(_)));
                let text = (!is_matrix).then(|| outcome.to_string());
                (outcome.witness().map(|vector| session.outside(vector)), text, outcome)
            };
            (Some(run.outcomes.into_iter().map(complete).collect::<Vec<_>>()), run.diagnostics)
        })?;
        let class = py.import("linkages._outcome")?.getattr("Outcome")?;
        let outcome = |(witness, text, outcome): (Option<Value>, _, session::Outcome)| {
            class.call1((
                outcome.place().line,
                outcome.value().map(|value| publish(py, value.clone())).transpose()?,
                outcome.expression(),
                outcome.verdict_word(),
                witness.map(|vector| publish(py, vector)).transpose()?,
                outcome.counterexample(),
                outcome.proof(),
                text,
            ))
        };
        let outcomes = found.map(|all| all.into_iter().map(outcome).collect::<PyResult<_>>());
        Ok((outcomes.transpose()?, diagnostics))
    }

    fn check<'py>(&self, py: Python<'py>, source: Source) -> Reported<'py, ()> {
        self.on_text(py, source, |session, text| (None, session.check(text.interactive())))
    }

    fn dual<'py>(&self, py: Python<'py>, source: Source, ascii: bool) -> Reported<'py, String> {
        let alphabet = if ascii { Alphabet::Ascii } else { Alphabet::Unicode };
        self.on_program(py, source, move |program, _| program.dual(alphabet))
    }

    fn plan<'py>(
        &self,
        py: Python<'py>,
        source: Source,
        line: Option<usize>,
    ) -> Reported<'py, String> {
        self.on_program(py, source, move |program, _| {
            let mut texts = Vec::new();
            program.show_plans(line, |plan| {
                texts.push(plan.map(|(text, _)| text));
                texts.iter().all(Result::is_ok)
            });
            Ok(texts.into_iter().collect::<Result<Vec<_>, _>>()?.join("\n"))
        })
    }

    fn draw<'py>(
        &self,
        py: Python<'py>,
        source: Source,
        line: Option<usize>,
        dual: bool,
        reduce: Vec<Vec<String>>,
        format: &str,
    ) -> Reported<'py, String> {
        let mut drawing = Drawing::default();
        (drawing.line, drawing.dual, drawing.reduce) = (line, dual, reduce);
        drawing.medium = choice(format)?;
        self.on_program(py, source, move |program, warnings| {
            let picture = program.draw(&drawing)?;
            warnings.extend(picture.warning);
            Ok(picture.text)
        })
    }

    fn insert(&self, name: String, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let known = match value.cast::<OnSets>() {
            Ok(known) => known.get().0.clone(),
            Err(_) => rational(value)?.into(),
        };
        self.with(value.py(), move |session| session.insert(&name, known))
    }

    /// The value or the set of this name; None if there is none, or it is abstract.
    fn get<'py>(&self, py: Python<'py>, name: String) -> PyResult<Option<Bound<'py, PyAny>>> {
        match self.with(py, move |session| {
            Ok((session.compute(&name).transpose()?, session.index_set(&name)))
        })? {
            (Some(value), _) => publish(py, value).map(Some),
            (_, set) => set.map(|set| Ok(Bound::new(py, IndexSet(set))?.into_any())).transpose(),
        }
    }

    /// The names for which `get` has something.
    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |session| {
            let is_known =
                |name: &&str| session.index_set(name).is_some() || session.has_value(name);
            Ok(session.names().into_iter().filter(is_known).map(str::to_owned).collect())
        })
    }
}
