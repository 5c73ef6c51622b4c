//! Sparse linear forms over ℚ, and their reduction by equations.

use foldhash::HashMap;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::matrix::ratio;
use crate::progress::checkpoint;

pub(crate) type Variable = usize;

/// A linear combination of variables, in rising order, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Linear(Vec<(Variable, BigRational)>);

impl Linear {
    pub fn of(variable: Variable) -> Linear {
        Linear(vec![(variable, BigRational::one())])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Variable, &BigRational)> {
        self.0.iter().map(|(variable, coefficient)| (*variable, coefficient))
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Variable> {
        self.0.iter().map(|(variable, _)| *variable)
    }

    fn place(&self, variable: Variable) -> Result<usize, usize> {
        self.0.binary_search_by_key(&variable, |(own, _)| *own)
    }

    pub fn coefficient(&self, variable: Variable) -> BigRational {
        self.place(variable).map(|place| self.0[place].1.clone()).unwrap_or_default()
    }

    pub fn add_term(&mut self, variable: Variable, coefficient: BigRational) {
        match self.place(variable) {
            Ok(place) => match sum(&self.0[place].1, &coefficient) {
                total if total.is_zero() => drop(self.0.remove(place)),
                total => self.0[place].1 = total,
            },
            Err(_) if coefficient.is_zero() => {}
            Err(place) => self.0.insert(place, (variable, coefficient)),
        }
    }

    /// `self += factor * other`.
    pub fn add(&mut self, factor: &BigRational, other: &Linear) {
        for (variable, coefficient) in other.terms() {
            self.add_term(variable, product(factor, coefficient));
        }
    }

    pub fn times(&self, factor: &BigRational) -> Linear {
        let mut multiple = Linear::default();
        multiple.add(factor, self);
        multiple
    }

    pub fn minus(mut self, other: &Linear) -> Linear {
        other.terms().for_each(|(variable, coefficient)| self.add_term(variable, -coefficient));
        self
    }

    /// The form with each variable replaced by its `value`.
    pub fn at<'a>(&self, value: impl Fn(Variable) -> &'a Linear) -> Linear {
        let mut result = Linear::default();
        self.terms().for_each(|(variable, factor)| result.add(factor, value(variable)));
        result
    }
}

impl FromIterator<(Variable, BigRational)> for Linear {
    fn from_iter<T: IntoIterator<Item = (Variable, BigRational)>>(terms: T) -> Linear {
        let mut form = Linear::default();
        terms.into_iter().for_each(|(variable, coefficient)| form.add_term(variable, coefficient));
        form
    }
}

/// Nearly all coefficients are ±1, for which num-rational would still take its slow gcds.
pub(crate) fn product(a: &BigRational, b: &BigRational) -> BigRational {
    match (a.is_one(), b.is_one()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => fraction(a.numer() * b.numer(), a.denom() * b.denom()),
    }
}

fn sum(a: &BigRational, b: &BigRational) -> BigRational {
    if a.denom() == b.denom() {
        return fraction(a.numer() + b.numer(), a.denom().clone());
    }
    fraction(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
}

fn fraction(top: BigInt, bottom: BigInt) -> BigRational {
    if bottom.is_one() { top.into() } else { ratio(&top.into(), &bottom.into()) }
}

fn words(number: &BigRational) -> usize {
    1 + (number.numer().bits() + number.denom().bits()) as usize / 128
}

const MOST_WORK: usize = 3_000_000;

/// Equations solved one at a time, each for one variable. A method returns `None` when the work
/// allowed is used up.
#[derive(Default)]
pub(crate) struct Eliminator {
    solved: HashMap<Variable, Linear>,
    work: usize,
}

impl Eliminator {
    /// Solves `equation` = 0, which is reduced, for one of its variables.
    pub fn solve_for(&mut self, variable: Variable, mut equation: Linear) {
        if let Ok(place) = equation.place(variable) {
            let (_, coefficient) = equation.0.remove(place);
            self.solved.insert(variable, equation.times(&-coefficient.recip()));
        }
    }

    /// Adds `equation` = 0, solved for its last variable.
    pub fn impose(&mut self, equation: &Linear) -> Option<()> {
        let equation = self.reduce(equation)?;
        let last = equation.variables().next_back();
        last.into_iter().for_each(|variable| self.solve_for(variable, equation.clone()));
        Some(())
    }

    pub fn is_solved(&self, variable: Variable) -> bool {
        self.solved.contains_key(&variable)
    }

    /// The work that has been done, in words of arithmetic.
    pub fn work(&self) -> usize {
        self.work
    }

    /// `form` in the variables that have not been solved for.
    pub fn reduce(&mut self, form: &Linear) -> Option<Linear> {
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
    fn stale(&self, form: &Linear) -> impl Iterator<Item = Variable> {
        let is_stale =
            |solution: &Linear| solution.variables().any(|variable| self.is_solved(variable));
        form.variables().filter(move |variable| self.solved.get(variable).is_some_and(is_stale))
    }

    fn substitute(&mut self, form: &Linear) -> Option<Linear> {
        let mut result = Linear::default();
        for (variable, coefficient) in form.terms() {
            let solution = self.solved.get(&variable);
            let cost = |solution: &Linear| {
                solution.terms().map(|(_, own)| words(own).max(words(coefficient))).sum()
            };
            let work = self.work + solution.map_or(1, cost);
            self.work = (work <= MOST_WORK).then_some(work)?;
            match solution {
                Some(solution) => result.add(coefficient, solution),
                None => result.add_term(variable, coefficient.clone()),
            }
        }
        Some(result)
    }
}
