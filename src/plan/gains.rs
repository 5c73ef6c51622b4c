//! What planning and transport gain. To print the tables:
//!
//! ```text
//! RAYON_NUM_THREADS=1 cargo test --profile profiling --lib plan::gains -- --ignored --nocapture --test-threads 1
//! ```

use std::time::{Duration, Instant};

use super::clusters::Merge;
use super::execute::run;
use super::network::{Network, Verdict};
use super::order::schedule;
use super::samples::{Dice, chain, matched, mesh, sets_of};
use super::{Method, evaluate};
use crate::Linkage;

/// The value in canonical form, and the least time of three runs.
fn timed(work: impl Fn() -> Linkage) -> (Linkage, Duration) {
    let once = |_| {
        let start = Instant::now();
        let value = work();
        value.normal();
        (value, start.elapsed())
    };
    (0..3).map(once).min_by_key(|(_, time)| *time).unwrap()
}

fn maps(length: usize, size: usize) -> Vec<Linkage> {
    let mut dice = Dice(1);
    sets_of(&chain(length), size).into_iter().map(|sets| dice.map(sets)).collect()
}

/// A random linkage with a map on each of its sets, which have three columns.
fn maps_around(count: usize, spaces: usize, lattices: usize) -> Vec<Linkage> {
    let star = (1..=count).flat_map(|leaf| [[0, leaf], [leaf, leaf]]).collect();
    let (mut dice, mut sets) = (Dice(1), sets_of(&star, 3).into_iter());
    let hub = dice.linkage(sets.next().unwrap(), spaces, lattices);
    [hub].into_iter().chain(sets.map(|sets| dice.map(sets))).collect()
}

fn random_mesh(side: usize, spaces: usize, lattices: usize) -> Vec<Linkage> {
    let mut dice = Dice(1);
    sets_of(&mesh(side), 2).into_iter().map(|sets| dice.linkage(sets, spaces, lattices)).collect()
}

#[test]
#[ignore = "a measurement"]
fn planned_against_written_order() {
    println!("\n{:24} {:>10} {:>12} {:>10}", "diagram", "planned", "along it", "shuffled");
    for (name, nodes) in [
        ("chain of 400 maps", maps(400, 6)),
        ("12 × 12 lattices", random_mesh(12, 0, 8)),
        ("12 × 12 spaces", random_mesh(12, 4, 0)),
        ("10 × 10 mixed", random_mesh(10, 3, 2)),
    ] {
        let shuffled = Dice(2).shuffled(nodes.clone());
        let written =
            |nodes: &[Linkage]| nodes.iter().cloned().reduce(|k, l| k.matched(&l)).unwrap();
        let planned = timed(|| evaluate(&matched(shuffled.clone())).unwrap());
        let (along, anyhow) = (timed(|| written(&nodes)), timed(|| written(&shuffled)));
        assert!(planned.0 == along.0 && planned.0 == anyhow.0);
        println!("{name:24} {:>10.1?} {:>12.1?} {:>10.1?}", planned.1, along.1, anyhow.1);
    }
}

#[test]
#[ignore = "a measurement"]
fn transport_against_eliminate_on_the_same_steps() {
    println!("\n{:24} {:>10} {:>10} {:>10}", "diagram", "transports", "transport", "eliminate");
    for (name, nodes) in [
        ("chain of 400 maps", maps(400, 6)),
        ("chain of 16 large maps", maps(16, 40)),
        ("12 × 12 spaces", random_mesh(12, 4, 0)),
        ("20 maps on a lattice", maps_around(20, 0, 60)),
        ("20 maps on a space", maps_around(20, 30, 0)),
    ] {
        let diagram = matched(nodes);
        let (merges, _) = schedule(&mut Network::new(&diagram));
        let undirected = |merge: &Merge| Merge { verdict: Verdict::Undirected, ..merge.clone() };
        let plain: Vec<_> = merges.iter().map(undirected).collect();
        let [lifted, eliminated] =
            [&merges, &plain].map(|steps| timed(|| run(&diagram, steps).unwrap()));
        assert_eq!(lifted.0, eliminated.0);
        let count = merges.iter().filter(|merge| merge.method() == Method::Transport).count();
        println!("{name:24} {count:>10} {:>10.1?} {:>10.1?}", lifted.1, eliminated.1);
    }
}
