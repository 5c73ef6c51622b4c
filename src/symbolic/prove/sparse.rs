//! Sparse linear equations, over ℚ and with some unknowns confined to ℤ.

use std::collections::{BTreeMap, HashMap};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::progress::checkpoint;

pub(super) type Variable = usize;

/// The variable whose value is always 1.
pub(super) const UNIT: Variable = Variable::MAX;

/// A linear combination of variables, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Form(BTreeMap<Variable, BigRational>);

impl Form {
    pub fn of(variable: Variable) -> Form {
        Form([(variable, BigRational::one())].into())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Variable, &BigRational)> {
        self.0.iter().map(|(variable, coefficient)| (*variable, coefficient))
    }

    pub fn coefficient(&self, variable: Variable) -> BigRational {
        self.0.get(&variable).cloned().unwrap_or_default()
    }

    pub fn add_term(&mut self, variable: Variable, coefficient: BigRational) {
        let sum = match self.0.remove(&variable) {
            Some(old) => old + coefficient,
            None => coefficient,
        };
        self.0.extend((!sum.is_zero()).then_some((variable, sum)));
    }

    /// `self += factor * other`.
    pub fn add(&mut self, factor: &BigRational, other: &Form) {
        other.terms().for_each(|(variable, coefficient)| {
            self.add_term(variable, product(factor, coefficient))
        });
    }

    pub fn times(&self, factor: &BigRational) -> Form {
        let mut multiple = Form::default();
        multiple.add(factor, self);
        multiple
    }

    pub fn minus(mut self, other: &Form) -> Form {
        self.add(&-BigRational::one(), other);
        self
    }
}

/// Nearly all coefficients are ±1, for which num-rational would still take two gcds.
pub(super) fn product(a: &BigRational, b: &BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() { (a.numer() * b.numer()).into() } else { a * b }
}

/// Equations solved one at a time, each for one variable. A method returns `None` when the work
/// allowed is used up.
pub(super) struct Eliminator {
    solved: HashMap<Variable, Form>,
    work_left: usize,
}

impl Eliminator {
    pub fn new() -> Eliminator {
        Eliminator { solved: HashMap::new(), work_left: 3_000_000 }
    }

    /// Solves `equation` = 0, which is reduced, for one of its variables.
    pub fn solve_for(&mut self, variable: Variable, mut equation: Form) {
        if let Some(coefficient) = equation.0.remove(&variable) {
            self.solved.insert(variable, equation.times(&-coefficient.recip()));
        }
    }

    /// `form` in the variables that have not been solved for.
    pub fn reduce(&mut self, form: &Form) -> Option<Form> {
        checkpoint();
        // The solutions that are used are brought up to date first, deepest first.
        let mut pending: Vec<_> = self.stale(form).collect();
        while let Some(&variable) = pending.last() {
            let before = pending.len();
            pending.extend(self.stale(&self.solved[&variable]));
            if pending.len() == before {
                let fresh = self.substitute(&self.solved[&variable].clone())?;
                self.solved.insert(variable, fresh);
                pending.pop();
            }
        }
        self.substitute(form)
    }

    /// The solved variables of `form` whose solutions mention solved variables.
    fn stale(&self, form: &Form) -> impl Iterator<Item = Variable> {
        let is_stale =
            |solution: &Form| solution.0.keys().any(|variable| self.solved.contains_key(variable));
        form.0
            .keys()
            .copied()
            .filter(move |variable| self.solved.get(variable).is_some_and(is_stale))
    }

    fn substitute(&mut self, form: &Form) -> Option<Form> {
        let mut result = Form::default();
        for (variable, coefficient) in form.terms() {
            let solution = self.solved.get(&variable);
            let length =
                1 + (coefficient.numer().bits() + coefficient.denom().bits()) as usize / 64;
            self.work_left = self.work_left.checked_sub(length * solution.map_or(1, Form::len))?;
            match solution {
                Some(solution) => result.add(coefficient, solution),
                None => result.add_term(variable, coefficient.clone()),
            }
        }
        Some(result)
    }
}

/// Equations in unknowns of which each is an integer or a rational.
pub(super) struct MixedSystem {
    eliminator: Eliminator,
    rational: Vec<bool>,
}

impl MixedSystem {
    pub fn new() -> MixedSystem {
        MixedSystem { eliminator: Eliminator::new(), rational: Vec::new() }
    }

    pub fn unknown(&mut self, rational: bool) -> Variable {
        self.rational.push(rational);
        self.rational.len() - 1
    }

    pub fn is_rational(&self, unknown: Variable) -> bool {
        self.rational[unknown]
    }

    /// Imposes `equation` = 0; `None` if no solution is left, or no work.
    pub fn impose(&mut self, equation: &Form) -> Option<()> {
        loop {
            let equation = self.eliminator.reduce(equation)?;
            let unknowns = || equation.terms().rev().filter(|(variable, _)| *variable != UNIT);
            let rational =
                unknowns().map(|(variable, _)| variable).find(|&variable| self.rational[variable]);
            if let Some(variable) = rational {
                self.eliminator.solve_for(variable, equation);
                return Some(());
            }
            let Some((pivot, least)) = unknowns().min_by_key(|(_, coefficient)| coefficient.abs())
            else {
                return equation.is_zero().then_some(());
            };
            let quotients = equation.times(&least.recip());
            if quotients
                .terms()
                .all(|(variable, quotient)| variable == UNIT || quotient.is_integer())
            {
                let solvable = quotients.coefficient(UNIT).is_integer();
                return solvable.then(|| self.eliminator.solve_for(pivot, quotients));
            }
            // A step of Euclid's algorithm: a unimodular change that shrinks the other coefficients.
            let floor =
                |quotient: &BigRational| -> BigInt { quotient.numer().div_floor(quotient.denom()) };
            let mut change = Form::default().minus(&Form::of(self.unknown(false)));
            for (variable, quotient) in quotients.terms().filter(|(variable, _)| *variable != UNIT)
            {
                change.add_term(variable, floor(quotient).into());
            }
            self.eliminator.solve_for(pivot, change);
        }
    }

    /// The general solution for one unknown, in [`UNIT`] and the unknowns that remain free.
    pub fn solution(&mut self, unknown: Variable) -> Option<Form> {
        self.eliminator.reduce(&Form::of(unknown))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::matrix::{Generators, Int, IntMatrix};
    use crate::testing::{int_matrix, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        /// The system asks whether a target lies in a lattice plus a space.
        #[test]
        fn solvability_agrees_with_membership(
            space in int_matrix(1, 3), lattice in int_matrix(4, 3), target in [-6i64..=6, -6..=6, -6..=6],
        ) {
            let rows: Vec<_> = space.rows().iter().chain(lattice.rows()).collect();
            let mut system = MixedSystem::new();
            let unknowns: Vec<_> = (0..rows.len()).map(|i| system.unknown(i < space.height())).collect();
            let rational = |entry: &Int| BigRational::from(BigInt::from(entry.clone()));
            let equations = (0..3).map(|j| {
                let mut equation = Form::of(UNIT).times(&-rational(&target[j].into()));
                rows.iter().zip(&unknowns).for_each(|(row, &unknown)| equation.add_term(unknown, rational(&row[j])));
                equation
            });
            let equations: Vec<_> = equations.collect();
            let solved = equations.iter().all(|equation| system.impose(equation).is_some());
            let target = IntMatrix::new(3, vec![target.map(Int::from).to_vec()]).into();
            let sum = Generators { space: space.clone(), lattice: lattice.clone().into() };
            prop_assert_eq!(solved, sum.canonical().first_outside(&target).is_none());
            for equation in equations.iter().filter(|_| solved) {
                let mut value = |variable| if variable == UNIT { BigRational::one() } else { system.solution(variable).unwrap().coefficient(UNIT) };
                prop_assert!(equation.terms().map(|(variable, c)| c * value(variable)).sum::<BigRational>().is_zero());
            }
        }
    }
}
