//! The evidence for an inclusion, and a check of it that shares nothing with the solver.

use num_traits::Zero;

use super::elements::{Combination, Element, Known, takes_fractions};
use super::sparse::Form;
use super::wiring::{Leaf, Part, Wiring};

/// Made only by [`Certificate::check`].
pub(super) struct Certificate {
    elements: Vec<Element>,
    choices: Vec<(Leaf, Part, Combination)>,
}

impl Certificate {
    /// Puts the chosen combinations into the original equations of the larger side. `inner` gives
    /// each of its variables in terms of the ports and outputs.
    pub fn check(
        known: Known,
        choices: Vec<Combination>,
        larger: &Wiring,
        inner: &[Form],
    ) -> Option<Certificate> {
        let mut given = vec![Form::default(); larger.sets.len()];
        let mut chosen = Vec::new();
        for (occurrence, mut combination) in larger.occurrences.iter().zip(choices) {
            combination.retain(|(_, factor)| !factor.is_zero());
            for (element, factor) in &combination {
                (takes_fractions(occurrence, &known.elements[*element])? || factor.is_integer())
                    .then_some(())?;
            }
            for (port, &variable) in occurrence.ports.iter().enumerate() {
                given[variable] = known.port(&combination, port);
            }
            chosen.push((occurrence.leaf, occurrence.part, combination));
        }
        larger
            .outputs
            .iter()
            .zip(&known.outputs)
            .for_each(|(&variable, form)| given[variable] = form.clone());
        let values: Vec<_> = inner.iter().map(|form| substitute(form, &given)).collect();
        let ports = larger.occurrences.iter().flat_map(|occurrence| &occurrence.ports);
        let unchanged =
            ports.chain(&larger.outputs).all(|&variable| values[variable] == given[variable]);
        let satisfied =
            larger.equations.iter().all(|equation| substitute(equation, &values).is_zero());
        (unchanged && satisfied)
            .then_some(Certificate { elements: known.elements, choices: chosen })
    }

    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// For each occurrence on the larger side, what is put for it.
    pub fn choices(&self) -> &[(Leaf, Part, Combination)] {
        &self.choices
    }
}

fn substitute(form: &Form, values: &[Form]) -> Form {
    let mut result = Form::default();
    form.terms().for_each(|(variable, factor)| result.add(factor, &values[variable]));
    result
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::check::Scope;
    use crate::symbolic::prove::wiring::Occurrence;

    /// The wiring of `scale * K`, for K on one set.
    fn multiple(scale: i32) -> Wiring {
        let set = Scope::checked("set S").program.sets.ids().next().unwrap();
        let leaf = Leaf { atom: 0, dual: false };
        Wiring {
            occurrences: vec![Occurrence {
                leaf,
                part: Part::Whole,
                ports: vec![0],
                place: vec![set],
            }],
            equations: vec![
                Form::of(0).times(&BigRational::from_integer(scale.into())).minus(&Form::of(1)),
            ],
            outputs: vec![1],
            sets: vec![set; 2],
        }
    }

    #[test]
    fn a_wrong_or_fractional_coefficient_is_rejected() {
        let accepts = |smaller, larger, (top, bottom): (i32, i32)| {
            let choice = vec![(0, BigRational::new(top.into(), bottom.into()))];
            let known = Known::of(&multiple(smaller)).unwrap();
            Certificate::check(known, vec![choice], &multiple(larger), &[Form::of(0), Form::of(1)])
                .is_some()
        };
        assert!(accepts(2, 1, (2, 1)));
        assert!(!accepts(2, 1, (1, 1)));
        assert!(!accepts(1, 2, (1, 2)));
    }
}
