//! The equations that hold among the components of the vectors that an argument has named.
//!
//! The checker keeps each vector in its own parameters. To be rid of those, each component gets a
//! variable, its *tag*, and the parameters are eliminated in the order of naming. A component that
//! is left with tags alone depends on earlier ones, and those dependencies are a basis of all.

use super::names::signed_sum;
use crate::symbolic::prove::kernel::{Eliminator, Linear, Replay, Variable};

/// No parameter of the checker is as large.
const FIRST_TAG: Variable = usize::MAX / 2;

/// Each update eliminates afresh, and no reader checks this many by hand.
const MOST_COMPONENTS: usize = 500;

struct Component {
    name: String,
    form: Linear,
    is_dependent: bool,
}

#[derive(Default)]
pub(super) struct Ledger {
    components: Vec<Component>,
    /// The free parameters in tags, as far as that goes, at the last update.
    basis: Eliminator,
    /// Those that no component depends on, and that were written out, as t1, t2, ….
    arbitrary: Vec<Variable>,
    /// How many of them have been introduced.
    introduced: usize,
}

impl Ledger {
    pub fn enter(&mut self, name: &str, ports: &[String], vector: &[Linear]) {
        self.components.extend(ports.iter().zip(vector).map(|(port, form)| Component {
            name: if ports.len() == 1 { name.to_owned() } else { format!("{name}_{port}") },
            form: form.clone(),
            is_dependent: false,
        }));
    }

    /// The equations that are new since the last update; `None` if there are too many to write.
    pub fn update(&mut self, replay: &mut Replay) -> Option<Vec<String>> {
        (self.components.len() <= MOST_COMPONENTS).then_some(())?;
        let mut equations = Vec::new();
        self.basis = Eliminator::default();
        for i in 0..self.components.len() {
            let form = self.components[i].form.clone();
            let form = self.in_tags(replay, form)?;
            let parameter = form.variables().next().filter(|&first| first < FIRST_TAG);
            if let Some(parameter) = parameter {
                self.basis.solve_for(parameter, form.minus(&Linear::of(FIRST_TAG + i)));
            } else if !std::mem::replace(&mut self.components[i].is_dependent, true) {
                let value = self.text(&form);
                equations.push(format!("{} = {value}", self.components[i].name));
            }
        }
        Some(equations)
    }

    /// A form in the components. No equation may have been imposed since the last update.
    pub fn express(&mut self, replay: &mut Replay, form: &Linear) -> String {
        let is_kept = self.components.len() <= MOST_COMPONENTS;
        let form = is_kept.then(|| self.in_tags(replay, form.clone())).flatten();
        form.map_or("…".to_owned(), |form| self.text(&form))
    }

    /// The arbitrary vectors that have been written since the last call.
    pub fn newly_arbitrary(&mut self) -> Vec<String> {
        let first = std::mem::replace(&mut self.introduced, self.arbitrary.len());
        (first..self.introduced).map(|i| format!("t{}", i + 1)).collect()
    }

    fn in_tags(&mut self, replay: &mut Replay, form: Linear) -> Option<Linear> {
        self.basis.reduce(&replay.reduce(&[form])?.pop()?)
    }

    fn text(&mut self, form: &Linear) -> String {
        let mut name = |variable: Variable| match variable.checked_sub(FIRST_TAG) {
            Some(i) => self.components[i].name.clone(),
            None => {
                let known = self.arbitrary.iter().position(|&other| other == variable);
                self.arbitrary.extend(known.is_none().then_some(variable));
                format!("t{}", known.map_or(self.arbitrary.len(), |i| i + 1))
            }
        };
        signed_sum(form.terms().map(|(variable, factor)| (name(variable), factor.clone())))
    }
}
