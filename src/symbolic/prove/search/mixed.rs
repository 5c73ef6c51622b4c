//! Sparse linear equations in which some unknowns are confined to ℤ.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Signed;

use crate::symbolic::prove::kernel::{Eliminator, Linear, Variable, product};

/// The unknown whose value is always 1.
pub(super) const UNIT: Variable = Variable::MAX;

/// A sum of unknown multiples of forms. It vanishes for all values of the parameters exactly when
/// each parameter's coefficient does.
#[derive(Default)]
pub(super) struct Vanishing(BTreeMap<Variable, Linear>);

impl Vanishing {
    /// Adds `unknown` · `factor` · `form`.
    pub fn add(&mut self, unknown: Variable, factor: &BigRational, form: &Linear) {
        for (parameter, coefficient) in form.terms() {
            self.0.entry(parameter).or_default().add_term(unknown, product(factor, coefficient));
        }
    }

    pub fn impose(&self, system: &mut MixedSystem) -> Option<()> {
        self.0.values().try_for_each(|equation| system.impose(equation))
    }
}

/// Equations in unknowns of which each is an integer or a rational. They are solved over ℚ first,
/// which leaves few congruences for Euclid's algorithm. A method returns `None` if no solution is
/// left, or no work.
#[derive(Default)]
pub(super) struct MixedSystem {
    eliminator: Eliminator,
    rational: Vec<bool>,
    /// Integer unknowns whose solutions may not be integers yet.
    unchecked: Vec<Variable>,
}

impl MixedSystem {
    pub fn unknown(&mut self, rational: bool) -> Variable {
        self.rational.push(rational);
        self.rational.len() - 1
    }

    pub fn work(&self) -> usize {
        self.rational.len() + self.eliminator.work()
    }

    /// Imposes `equation` = 0.
    pub fn impose(&mut self, equation: &Linear) -> Option<()> {
        let equation = self.eliminator.reduce(equation)?;
        let rational =
            equation.variables().rfind(|&unknown| unknown != UNIT && self.rational[unknown]);
        let Some(pivot) = rational.or_else(|| least(&equation)) else {
            return equation.is_zero().then_some(());
        };
        self.unchecked.extend(Some(pivot).filter(|_| rational.is_none()));
        self.eliminator.solve_for(pivot, equation);
        Some(())
    }

    /// Confines the free unknowns so that each integer unknown is one. It follows the last equation.
    pub fn settle(&mut self) -> Option<()> {
        while let Some(unknown) = self.unchecked.pop() {
            let solution = self.solution(unknown)?;
            let fractions = solution.terms().filter(|(_, c)| !c.is_integer());
            let excess: Linear = fractions.map(|(variable, c)| (variable, c - c.floor())).collect();
            if !excess.is_zero() {
                let whole = Linear::of(self.unknown(false));
                self.euclid(excess.minus(&whole))?;
            }
        }
        Some(())
    }

    /// Imposes an equation in free integer unknowns, by unimodular changes of them.
    fn euclid(&mut self, mut equation: Linear) -> Option<()> {
        loop {
            let pivot = least(&equation)?;
            let quotients = equation.times(&equation.coefficient(pivot).recip());
            let unknowns = || quotients.terms().filter(|(variable, _)| *variable != UNIT);
            if unknowns().all(|(_, quotient)| quotient.is_integer()) {
                let solvable = quotients.coefficient(UNIT).is_integer();
                return solvable.then(|| self.eliminator.solve_for(pivot, quotients));
            }
            let floors: Linear =
                unknowns().map(|(variable, quotient)| (variable, quotient.floor())).collect();
            let change = floors.minus(&Linear::of(self.unknown(false)));
            self.eliminator.solve_for(pivot, change);
            equation = self.eliminator.reduce(&equation)?;
        }
    }

    /// The general solution for one unknown, in [`UNIT`] and the unknowns that remain free.
    pub fn solution(&mut self, unknown: Variable) -> Option<Linear> {
        self.eliminator.reduce(&Linear::of(unknown))
    }
}

/// The last of the unknowns with the smallest coefficient.
fn least(equation: &Linear) -> Option<Variable> {
    let unknowns = equation.terms().rev().filter(|(variable, _)| *variable != UNIT);
    unknowns.min_by_key(|(_, coefficient)| coefficient.abs()).map(|(variable, _)| variable)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::{One, Zero};
    use proptest::prelude::*;

    use super::*;
    use crate::matrix::{Echelon, Generators, Int, IntMatrix};
    use crate::testing::{int_matrix, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        /// The system asks whether a target lies in a lattice plus a space.
        #[test]
        fn solvability_agrees_with_membership(
            space in int_matrix(1, 3), lattice in int_matrix(4, 3), target in [-6i64..=6, -6..=6, -6..=6],
        ) {
            let rows: Vec<_> = space.rows().iter().chain(lattice.rows()).collect();
            let mut system = MixedSystem::default();
            let unknowns: Vec<_> = (0..rows.len()).map(|i| system.unknown(i < space.height())).collect();
            let rational = |entry: &Int| BigRational::from(BigInt::from(entry.clone()));
            let equations = (0..3).map(|j| {
                let mut equation = Linear::of(UNIT).times(&-rational(&target[j].into()));
                rows.iter().zip(&unknowns).for_each(|(row, &unknown)| equation.add_term(unknown, rational(&row[j])));
                equation
            });
            let equations: Vec<_> = equations.collect();
            let solved = equations.iter().all(|equation| system.impose(equation).is_some()) && system.settle().is_some();
            let target = IntMatrix::new(3, vec![target.map(Int::from).to_vec()]).into();
            let sum = Generators { space: space.clone().into(), lattice: lattice.clone().into() };
            prop_assert_eq!(solved, Echelon::new(&sum).lacks(&Generators::of_lattice(target)).is_none());
            for &unknown in unknowns[space.height()..].iter().filter(|_| solved) {
                prop_assert!(system.solution(unknown).unwrap().terms().all(|(_, c)| c.is_integer()));
            }
            for equation in equations.iter().filter(|_| solved) {
                let mut value = |variable| if variable == UNIT { BigRational::one() } else { system.solution(variable).unwrap().coefficient(UNIT) };
                prop_assert!(equation.terms().map(|(variable, c)| c * value(variable)).sum::<BigRational>().is_zero());
            }
        }
    }
}
