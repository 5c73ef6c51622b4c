//! Each method alone, against the definition and against the others.

use fastrand::Rng;

use super::*;
use crate::codes::samples::{Sample, banded, matrix, random_places, random_rows};
use crate::matrix::{Int, SparseMatrix, Subgroup, System};

/// The least weight, by method number `chosen` of each part. It starts with no vector, so the
/// method must find the lightest as well as prove it. `None` if the method does not apply.
fn by_method(groups: [&Generators; 2], places: &Partition, chosen: usize) -> Option<usize> {
    let (layout, mut best) = (Layout::new(None, places), vec![0; places.len() + 1]);
    let mut least = best.len();
    let checks = places.len().is_multiple_of(2).then(|| groups[0].dual());
    for pair in &Pair::summands(groups, checks, places) {
        let finite = pair.primary_parts();
        let parts: Vec<_> = match &finite {
            Some(all) => all.iter().map(|one| Part::new(pair, Some(one), &layout)).collect(),
            None => vec![Part::new(pair, None, &layout)],
        };
        for mut part in parts {
            let method = part.methods.get_mut(chosen)?;
            let mut bounds = Bounds { places: &pair.places, lower: 1, best: &mut best };
            while bounds.lower < bounds.upper() && method.cost(&bounds).is_finite() {
                method.advance(&mut bounds);
            }
            // A count proves the distance, and has no vector to show.
            if bounds.lower < bounds.upper() && method.name() != "counting along a trellis" {
                return None;
            }
            least = least.min(bounds.lower).min(bounds.upper());
        }
    }
    Some(least)
}

fn chosen(groups: [&Generators; 2], places: &Partition, search: Search) -> Option<usize> {
    Some(lightest(groups, places, &Layout::new(None, places), search)?.support.len())
}

#[test]
fn each_method_agrees_with_listing_every_word() {
    let mut runs = [0; 5];
    for seed in 0..600 {
        let sample = Sample::new(seed);
        let groups = [&sample.group(sample.rows.len()), &sample.group(sample.inner)];
        let expected = sample.distance();
        assert_eq!(chosen(groups, &sample.places, Search::Exact), expected, "{seed}");
        assert_eq!(chosen(groups, &sample.places, Search::Approximate), expected, "{seed}");
        for method in (0..5).filter(|_| expected.is_some()) {
            let Some(found) = by_method(groups, &sample.places, method) else { continue };
            assert_eq!(Some(found), expected, "{seed}, method {method}");
            runs[method] += 1;
        }
    }
    assert!(runs.iter().all(|&count| count > 400), "{runs:?}");
}

#[test]
fn the_methods_agree_on_codes_too_large_to_list() {
    for seed in 0..12 {
        let mut sample = banded(seed, 80, 36);
        sample.inner = if seed < 6 { 0 } else { 30 };
        let groups = [&sample.group(36), &sample.group(sample.inner)];
        let expected = chosen(groups, &sample.places, Search::Exact);
        (1..4).for_each(|method| assert_eq!(by_method(groups, &sample.places, method), expected));
    }
}

/// Its distance is the length less the dimension, plus 1.
#[test]
fn a_reed_solomon_code_meets_singletons_bound() {
    for (prime, length, dimension) in [(257, 60, 57), (101, 30, 26), (19, 16, 8)] {
        let powers = |point| std::iter::successors(Some(1), move |x| Some(x * point % prime));
        let row = |i| Vec::from_iter((1..=length).filter_map(|point| powers(point).nth(i)));
        let (width, rows) = (length as usize, Vec::from_iter((0..dimension).map(row)));
        let moduli = SparseMatrix::identity(width).scaled(&prime.into(), &Int::ONE);
        let [k, m] = [matrix(width, &rows).stack(&moduli), moduli].map(Generators::of_lattice);
        let found = chosen([&k, &m], &Partition::new(0..width), Search::Exact);
        assert_eq!(found, Some(width - dimension + 1));
    }
}

/// The size of the least set of places on which K has a vector outside M.
fn by_subsets([k, m]: [&Generators; 2], places: &Partition) -> Option<usize> {
    let m = Subgroup::new(m.clone().into());
    let has_vector = |set: &u32| {
        let others = (0..places.len()).filter(|place| set >> place & 1 == 0);
        m.lacks(&places.shortened(k, others)).is_some()
    };
    (0..1 << places.len()).filter(has_vector).map(|set| set.count_ones() as usize).min()
}

#[test]
fn without_moduli_the_methods_agree_with_trying_every_support() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (width, heights) = (rng.usize(2..=6), [rng.usize(0..3), rng.usize(0..3)]);
        let [space, lattice] =
            heights.map(|height| matrix(width, &random_rows(rng, height, width, 3)));
        let k = Generators { space, lattice };
        let mixing = matrix(k.height(), &random_rows(rng, 2, k.height(), 2));
        let mut m = Generators::of_lattice(mixing.mul(&k.spanning_rows()));
        m.space = k.space.select(0..rng.usize(..=heights[0]) / 2);
        let places = random_places(rng, width);
        let expected = by_subsets([&k, &m], &places);
        assert_eq!(chosen([&k, &m], &places, Search::Exact), expected, "{seed}");
        for method in (0..2).filter(|_| expected.is_some()) {
            assert_eq!(by_method([&k, &m], &places, method), expected, "{seed}, method {method}");
        }
    }
}

#[test]
fn the_methods_for_graphs_agree_with_shortening() {
    let mut runs = [0; 2];
    for seed in 0..700 {
        let rng = &mut Rng::with_seed(seed);
        let (vertices, width) = (rng.usize(2..=6), rng.usize(4..=10));
        let mut rows = vec![vec![0; width]; vertices];
        (0..width).for_each(|j| {
            let tail = rng.usize(..vertices);
            (rows[tail][j], rows[(tail + rng.usize(1..vertices)) % vertices][j]) = (1, -1);
        });
        rows[0].iter_mut().for_each(|x| *x = -*x);
        rows.truncate(vertices - rng.usize(..2));
        let (incidence, units, q) =
            (matrix(width, &rows), SparseMatrix::identity(width), rng.i64(0..=4));
        let moduli = units.scaled(&Int::from(if q > 1 { q } else { 0 }), &Int::ONE);
        let places = Partition::new(0..width);
        let cuts = match q {
            0 => Generators::of_space(&incidence),
            _ => Generators::of_lattice(incidence.stack(&moduli)),
        };
        let checks = match q {
            0 => cuts.clone(),
            1 => Generators { space: incidence, lattice: units },
            _ => cuts.map(|rows| rows.scaled(&Int::ONE, &q.into())),
        };
        let (flows, height) = (checks.dual(), rng.usize(..4));
        let mixing = matrix(flows.height(), &random_rows(rng, height, flows.height(), 2));
        let boundaries = Generators::of_lattice(mixing.mul(&flows.spanning_rows()).stack(&moduli));
        let system = System::new(checks, 0).dual();
        let questions = [
            ([&cuts, &Generators::of_lattice(moduli)], None),
            ([&flows, &boundaries], Some(&system)),
        ];
        for (i, (groups, system)) in questions.into_iter().enumerate() {
            let layout = Layout::new(system, &places);
            let Some(found) = lightest(groups, &places, &layout, Search::Exact) else { continue };
            assert_eq!(Some(found.support.len()), by_method(groups, &places, 0), "{seed}");
            let within =
                places.shortened(groups[0], (0..width).filter(|j| !found.support.contains(j)));
            assert!(Subgroup::new(groups[1].clone().into()).lacks(&within).is_some(), "{seed}");
            runs[i] +=
                usize::from(found.methods.iter().any(|name| name.contains(["cut", "cycle"][i])));
        }
    }
    assert!(runs.iter().all(|&count| count > 150), "{runs:?}");
}
