//! The weights with which known relations add up to a claim. The equations are eliminated, and what
//! is left is a linear program in the weights of the inequalities, which is solved exactly.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use num_traits::Signed;

use crate::progress::checkpoint;
use crate::symbolic::prove::kernel::{
    Amount, Bound, Citation, Eliminator, Gauge, Linear, Relation, Unit, Variable,
};

/// The most terms that the simplex method may touch.
const MOST_WORK: usize = 1_000_000;

/// A strict bound is met with a margin of one in this many.
const MARGIN: u32 = 1024;

/// The variable of a linear program whose value is always 1.
const ONE: Variable = Variable::MAX;

type Tally = Vec<(Citation, BigRational)>;

pub(super) fn weights(bounds: &[Bound], known: &[(Citation, Relation)]) -> Option<Vec<Tally>> {
    let mut balance = Balance::of(bounds, known)?;
    bounds.iter().map(|bound| balance.tally(bound)).collect()
}

/// Relation i has the variable i, which stands for its amount. The units have later ones.
struct Balance {
    citations: Vec<Citation>,
    units: HashMap<Unit, Variable>,
    equations: Eliminator,
    /// What is known not to be negative, each with its relation's variable if it has one.
    inequalities: Vec<Linear>,
}

impl Balance {
    fn of(bounds: &[Bound], known: &[(Citation, Relation)]) -> Option<Balance> {
        let amounts = bounds.iter().map(|b| &b.amount).chain(known.iter().map(|(_, r)| &r.amount));
        let bases: BTreeSet<_> =
            amounts.flat_map(Amount::terms).map(|(unit, _)| unit.base.clone()).collect();
        let mut cited = Vec::new();
        for (citation, Relation { amount, is_inequality, .. }) in known {
            let is_volume = citation.gauge == Gauge::Volume;
            for base in if is_volume { vec![&None] } else { bases.iter().collect() } {
                let amount = base.as_ref().map_or(Some(amount.clone()), |b| amount.in_base(b))?;
                cited.push((
                    Citation { base: base.clone(), ..citation.clone() },
                    amount,
                    is_inequality,
                ));
            }
        }
        let mut balance = Balance {
            citations: cited.iter().map(|(citation, ..)| citation.clone()).collect(),
            units: HashMap::default(),
            equations: Eliminator::default(),
            inequalities: Vec::new(),
        };
        bounds.iter().for_each(|bound| drop(balance.form(&bound.amount)));
        for (own, (_, amount, is_inequality)) in cited.iter().enumerate() {
            let form = balance.form(amount).minus(&Linear::of(own));
            if **is_inequality {
                balance.inequalities.push(form);
                continue;
            }
            // An equation that follows from earlier ones is left out, so the simplest are used.
            let form = balance.equations.reduce(&form)?;
            let last = form.variables().next_back();
            if let Some(unit) = last.filter(|&last| last >= cited.len()) {
                balance.equations.solve_for(unit, form);
            }
        }
        Some(balance)
    }

    fn form(&mut self, amount: &Amount) -> Linear {
        let term = |(unit, factor): (&Unit, &BigRational)| {
            let next = self.citations.len() + self.units.len();
            (*self.units.entry(unit.clone()).or_insert(next), factor.clone())
        };
        amount.terms().map(term).collect()
    }

    /// The part of a form that is in units, and the part in relations.
    fn parts(&self, form: &Linear) -> (Linear, Linear) {
        let part = |of_units: bool| {
            let own = form.terms().filter(|(v, _)| (*v >= self.citations.len()) == of_units);
            own.map(|(variable, factor)| (variable, factor.clone())).collect()
        };
        (part(true), part(false))
    }

    fn tally(&mut self, bound: &Bound) -> Option<Tally> {
        let margin = BigRational::new(u32::from(bound.is_strict).into(), MARGIN.into());
        let goal = self.form(&bound.amount.clone().minus(&Amount::constant(&margin)));
        let mut rest = self.equations.reduce(&goal)?;
        let (wanted, _) = self.parts(&rest);
        if !wanted.is_zero() {
            let (columns, forms) = self.columns()?;
            for (column, weight) in cone(&columns, &wanted)? {
                rest.add(&-weight, &forms[column]);
            }
        }
        let (_, weights) = self.parts(&rest);
        Some(
            weights
                .terms()
                .map(|(i, weight)| (self.citations[i].clone(), weight.clone()))
                .collect(),
        )
    }

    /// What is not negative, once the equations are used: the distinct parts in units, and the forms.
    fn columns(&mut self) -> Option<(Vec<Linear>, Vec<Linear>)> {
        let units = self.units.iter().filter(|(unit, _)| !unit.can_be_negative());
        let units: BTreeSet<_> = units.map(|(_, &variable)| variable).collect();
        let (mut columns, mut forms, mut seen) = (Vec::new(), Vec::new(), HashSet::default());
        for form in units.into_iter().map(Linear::of).chain(self.inequalities.clone()) {
            let form = self.equations.reduce(&form)?;
            let (column, _) = self.parts(&form);
            if !column.is_zero() && seen.insert(column.clone()) {
                columns.push(column);
                forms.push(form);
            }
        }
        Some((columns, forms))
    }
}

/// Positive weights with which some `columns` add up to `wanted`, by the dual simplex method.
/// Bland's rule, of always taking the least variable, makes it end.
fn cone(columns: &[Linear], wanted: &Linear) -> Option<Vec<(usize, BigRational)>> {
    let mut rows = BTreeMap::<Variable, Linear>::new();
    for (weight, column) in columns.iter().enumerate() {
        column
            .terms()
            .for_each(|(i, entry)| rows.entry(i).or_default().add_term(weight, entry.clone()));
    }
    wanted.terms().for_each(|(i, entry)| rows.entry(i).or_default().add_term(ONE, -entry));
    let mut table = Table { basic: BTreeMap::new(), work_left: MOST_WORK };
    for row in rows.into_values() {
        let row = table.reduced(&row);
        match row.variables().next() {
            Some(ONE) => return None,
            Some(weight) => table.pivot(weight, &row)?,
            None => {}
        }
    }
    let is_negative = |value: &Linear| value.coefficient(ONE).is_negative();
    while let Some((&leaving, value)) = table.basic.iter().find(|(_, value)| is_negative(value)) {
        let (entering, _) = value.terms().find(|(_, factor)| factor.is_positive())?;
        let row = table.basic.remove(&leaving)?.minus(&Linear::of(leaving));
        table.pivot(entering, &row)?;
    }
    let weights = table.basic.iter().map(|(&column, value)| (column, value.coefficient(ONE)));
    Some(weights.filter(|(_, weight)| weight.is_positive()).collect())
}

/// Some weights in terms of the others, which are taken to be zero.
struct Table {
    basic: BTreeMap<Variable, Linear>,
    work_left: usize,
}

impl Table {
    fn reduced(&self, row: &Linear) -> Linear {
        let mut reduced = Linear::default();
        for (variable, factor) in row.terms() {
            match self.basic.get(&variable) {
                Some(value) => reduced.add(factor, value),
                None => reduced.add_term(variable, factor.clone()),
            }
        }
        reduced
    }

    /// Solves `row` = 0 for `entering`.
    fn pivot(&mut self, entering: Variable, row: &Linear) -> Option<()> {
        checkpoint();
        let row = row.times(&row.coefficient(entering).recip());
        for value in
            self.basic.values_mut().filter(|value| value.variables().any(|v| v == entering))
        {
            self.work_left = self.work_left.checked_sub(row.terms().count())?;
            value.add(&-value.coefficient(entering), &row);
        }
        self.basic.insert(entering, Linear::of(entering).minus(&row));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Zero;

    use super::*;

    fn form(entries: &[i32]) -> Linear {
        entries.iter().map(|&entry| BigRational::from_integer(entry.into())).enumerate().collect()
    }

    /// By Farkas's lemma, either there are weights, or a functional shows that there are none. With
    /// such small entries, a small one does.
    #[test]
    fn weights_are_found_unless_a_functional_separates() {
        let (mut rng, mut found) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let mut vector = || [0; 3].map(|_| rng.i32(-1..=1));
            let (columns, wanted) = ([0; 4].map(|_| vector()), vector());
            let dot = |a: &[i32; 3], b: &[i32; 3]| a.iter().zip(b).map(|(x, y)| x * y).sum::<i32>();
            let mut functionals = (0..125).map(|n| [n % 5 - 2, n / 5 % 5 - 2, n / 25 - 2]);
            let is_separated = functionals
                .any(|f| dot(&f, &wanted) < 0 && columns.iter().all(|column| dot(&f, column) >= 0));
            let columns = columns.map(|column| form(&column));
            let weights = cone(&columns, &form(&wanted));
            assert_eq!(weights.is_none(), is_separated, "{columns:?} {wanted:?}");
            if let Some(weights) = weights {
                let mut rest = form(&wanted);
                weights.iter().for_each(|(column, weight)| rest.add(&-weight, &columns[*column]));
                assert!(rest.is_zero() && weights.iter().all(|(_, w)| *w > BigRational::zero()));
                found += 1;
            }
        }
        assert!((50..250).contains(&found), "{found}");
    }
}
