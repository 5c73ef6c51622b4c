//! Random expressions, with every operator pending, against the operators one by one.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::laws::LAWS;
use super::{Inclusion, Operator, Route, Term};
use crate::input::Span;
use crate::linkage::{IndexSet, Linkage, Rows, difference, shared, union, width};
use crate::matrix::{DENSE_BELOW, Generators, Int, SparseMatrix};
use crate::testing::seeded;

const HERE: Span = Span::new(0, 0);

/// A term, and its value by the library's operations.
type Both = (Term, Linkage);

/// What a leaf is made from, whatever its sets: a kind, a denominator, and entries.
type Leaf = (usize, i64, Vec<i64>);

/// An operator, and the other operands that it may need.
type Step = (usize, Leaf, Leaf);

fn leaves() -> impl Strategy<Value = Leaf> {
    let entry = prop_oneof![6 => Just(0i64), 5 => select(vec![1, -1]), 2 => -6i64..=6];
    (0usize..24, select(vec![1i64, 1, 1, 2, 3]), vec(entry, 90))
}

fn leaf((kind, denominator, entries): &Leaf, sets: &[IndexSet]) -> Both {
    let n = width(sets);
    let rows = |skip: usize, height: usize| {
        let rows = entries.chunks_exact(n).skip(skip).take(height);
        SparseMatrix::from_integers(
            n,
            rows.map(|row| row.iter().map(|&x| Int::from(x)).enumerate()),
        )
    };
    let moduli = |m: i64| SparseMatrix::from_integers(n, (0..n).map(|j| [(j, m.into())]));
    let height = 1 + kind / 6;
    let (space, lattice) = match kind % 6 {
        0 => (rows(0, height), rows(0, 0)),
        1 => (rows(0, 0), rows(0, height)),
        2 => (rows(0, 0), rows(0, n + 1)),
        3 => (rows(0, 0), moduli(height as i64)),
        4 => (rows(0, 0), rows(0, height).stack(&moduli(6))),
        _ => (rows(0, 1), rows(1, height)),
    };
    let lattice = lattice.over(|_, _| (*denominator).into());
    let value = Linkage::new(sets.to_vec(), Generators { space, lattice });
    (value.clone().into(), value)
}

fn apply(operator: Operator, operands: &[&Both], sets: &[IndexSet]) -> Both {
    let value = operator.apply(operands.iter().map(|both| both.1.clone()).collect(), sets);
    let terms = operands.iter().map(|both| both.0.clone()).collect();
    (Term::pending(operator, terms, sets.to_vec(), HERE), value)
}

/// An expression on the first two of three sets, with one operator for each of `steps`.
fn expression(sets: &[IndexSet; 3], first: &Leaf, steps: &[Step]) -> Both {
    let (own, [_, p, q]) = (&sets[..2], sets.clone());
    let mut k = leaf(first, own);
    for (choice, a, b) in steps {
        let compose = |x: &Both, y: &Both, skewed: &[IndexSet]| {
            let (ours, theirs) = (x.1.sets(), y.1.sets());
            let kept = difference(&union(ours, theirs), &shared(ours, theirs));
            apply(Operator::Compose(skewed.iter().cloned().collect()), &[x, y], &kept)
        };
        let link = [p.clone(), q.clone()];
        k = match choice {
            0 => apply(Operator::Sum, &[&k, &leaf(a, own)], own),
            1 => apply(Operator::Intersection, &[&k, &leaf(a, own)], own),
            2 => apply(Operator::Intersection, &[&leaf(a, own), &k, &leaf(b, &own[1..])], own),
            3 => compose(&compose(&k, &leaf(a, &link), &[]), &leaf(b, &link), &link[1..]),
            4 => apply(
                Operator::Contract,
                &[&apply(Operator::Sum, &[&k, &leaf(a, &link)], sets)],
                own,
            ),
            5 => apply(
                Operator::Image(
                    leaf(&(2, 2, a.2.clone()), own).1.generators().lattice.select(0..width(own)),
                ),
                &[&k],
                own,
            ),
            6 | 7 => apply(Operator::Dual, &[&k], own),
            8 => apply(Operator::Complement, &[&k], own),
            9 => apply(Operator::Span, &[&k], own),
            10 => apply(Operator::VectorPart, &[&k], own),
            11 => apply(Operator::LatticePart, &[&k], own),
            _ => apply(Operator::Saturate, &[&k], own),
        };
    }
    k
}

/// Two expressions on the same sets, of which one may have a form.
fn pairs() -> impl Strategy<Value = (bool, [(Leaf, Vec<Step>); 2])> {
    let recipe = || (leaves(), vec((0usize..13, leaves(), leaves()), 0..4));
    (prop::bool::weighted(0.2), [recipe(), recipe()])
}

fn sets(has_form: bool) -> [IndexSet; 3] {
    let s = match has_form {
        true => IndexSet::new("S", 2)
            .with_gram(
                [[2, 1], [1, 3]].map(|row| row.map(|x| crate::BigRational::from_integer(x.into()))),
            )
            .unwrap(),
        false => IndexSet::new("S", 2),
    };
    [s, IndexSet::new("P", 3), IndexSet::new("Q", 2)]
}

/// Runs `check` with no dense kernel.
fn sparsely<T>(check: impl FnOnce(&mut Route) -> T) -> T {
    DENSE_BELOW.set(Some(0));
    let result = check(&mut Route::recorded());
    DENSE_BELOW.set(None);
    result
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_system_has_the_value_and_the_measures_of_its_expression((has_form, [(first, steps), _]) in pairs()) {
        let (term, value) = expression(&sets(has_form), &first, &steps);
        let (dim, lines, det2, solved, computed) = sparsely(|route| {
            let solved = value.with_generators(term.system(route).solve());
            (term.dim(HERE, route), term.lines(HERE, route), term.det2(HERE, route), solved, term.value(route))
        });
        prop_assert_eq!((dim, dim - lines), (value.dim(), value.lattice_rank()));
        prop_assert!(det2.is_some() || !value.is_lattice() && !value.is_full());
        prop_assert!(det2.is_none_or(|det2| det2 == value.det2()));
        prop_assert_eq!(&solved, &value);
        prop_assert_eq!(&computed, &value);
    }

    #[test]
    fn images_are_those_of_the_generators((has_form, [(first, steps), (other, _)]) in pairs(), way in 0usize..4) {
        let sets = sets(has_form);
        let given = expression(&sets, &first, &steps);
        let (term, value) = if way < 2 { given } else { apply(Operator::Span, &[&given], &sets[..2]) };
        let own = &sets[1..2];
        let source = match way % 2 {
            0 => leaf(&other, own).1,
            _ => value.restrict(own)?.intersection(&value.contract(own)?.complement()),
        };
        let rows = source.generators().spanning_rows();
        let x = Rows::from_sparse(own.to_vec(), rows.select(0..rows.height().min(2)));
        let (images, carried) = sparsely(|route| (term.images(&x, HERE, route), term.transfer(&x, HERE, route)));
        let is_asked = !x.is_empty();
        prop_assert_eq!(images, value.apply(&x).ok().filter(|_| is_asked));
        if carried.is_some() || way == 3 && is_asked {
            prop_assert_eq!(carried, value.transfer(&x).ok());
        }
    }

    #[test]
    fn a_discriminant_group_is_that_of_the_generators((has_form, [(first, steps), _]) in pairs(), way in 0usize..3) {
        let sets = sets(has_form);
        let under = |operator, k: &Both| apply(operator, &[k], &sets[..2]);
        let given = expression(&sets, &first, &steps);
        let lattice = if way == 0 { given } else { under(Operator::Saturate, &given) };
        let (dual, span) = (under(Operator::Dual, &lattice), under(Operator::Span, &lattice));
        let (term, value) = match way {
            1 => apply(Operator::Intersection, &[&span, &dual], &sets[..2]),
            _ => under(Operator::LatticePart, &dual),
        };
        let found = sparsely(|route| term.invariants(&lattice.0, true, HERE, route));
        prop_assert_eq!(found.transpose()?, value.invariants(&lattice.1).ok());
    }

    #[test]
    fn inclusions_and_quotients_are_those_of_the_generators((has_form, recipes) in pairs(), way in 0usize..4) {
        let sets = sets(has_form);
        let [a, b] = recipes.map(|(first, steps)| expression(&sets, &first, &steps));
        let both = |operator| apply(operator, &[&a, &b], &sets[..2]);
        // The last hides an inclusion from the laws that read it off the operands.
        let twice_dual = |k: &Both| apply(Operator::Dual, &[&apply(Operator::Dual, &[k], &sets[..2])], &sets[..2]);
        let ((k, outer), (m, inner)) = match way {
            0 => (a.clone(), b.clone()),
            1 => (both(Operator::Sum), b.clone()),
            2 => (a.clone(), both(Operator::Intersection)),
            _ => (twice_dual(&a), twice_dual(&both(Operator::Intersection))),
        };
        let (inclusion, decided, index, invariants, torsion) = sparsely(|route| (
            k.includes(&m, HERE, route),
            (m.system(route).equations() > 0).then(|| k.decide(&m, HERE, route)).flatten(),
            k.index(&m, HERE, route),
            k.invariants(&m, true, HERE, route),
            k.invariants(&m, false, HERE, route),
        ));
        let holds = outer.contains(&inner)?;
        prop_assert_eq!(inclusion.holds(), holds);
        prop_assert!(decided.is_none_or(|decided| decided == holds));
        if let Inclusion::Fails(witness) = inclusion {
            let witness: Rows = witness.unwrap();
            let vector = Linkage::lattice(&witness);
            prop_assert!(inner.contains(&vector)? && !outer.contains(&vector)?);
        }
        if k.known().is_none() || m.known().is_none() {
            prop_assert_eq!(index.transpose()?, outer.index(&inner).ok());
            prop_assert_eq!(invariants.transpose()?, outer.invariants(&inner).ok());
            prop_assert_eq!(torsion.transpose()?, outer.torsion(&inner).ok());
        }
    }
}

#[test]
fn the_prover_proves_each_law_that_it_can_state() {
    let mut proved = 0;
    for claim in LAWS.iter().flat_map(|law| law.claims) {
        let text = format!(
            "set H, S, P; linkage G[H, S]; linkage L[S, P]; linkage K[S]; linkage M[S]; linkage N[S]\n{claim}"
        );
        let run = crate::Session::new(crate::Options::default()).run(&text);
        let verdicts: Vec<_> = run.outcomes.iter().filter_map(crate::Outcome::verdict).collect();
        assert_eq!(verdicts, [crate::Verdict::Proved], "{claim}: {:?}", run.diagnostics);
        proved += 1;
    }
    assert!(proved > 10);
}

#[test]
fn the_manual_has_every_law() {
    let manual = include_str!("../../../docs/planner.md");
    for law in LAWS {
        assert!(manual.contains(&format!("| {} | {} |", law.name, law.statement)), "{}", law.name);
    }
}
