//! What planning and transport gain. To print the tables:
//!
//! ```text
//! RAYON_NUM_THREADS=1 cargo test --release --lib plan::gains -- --ignored --nocapture --test-threads 1
//! ```

use std::time::{Duration, Instant};

use super::execute::apply;
use super::samples::{Dice, chain, matched, mesh, sets_of};
use super::{Method, Plan, evaluate};
use crate::Linkage;

/// The value in canonical form, and the least time of three runs.
fn timed(work: impl Fn() -> Linkage) -> (Linkage, Duration) {
    let run = |_| {
        let start = Instant::now();
        let value = work();
        value.canonical();
        (value, start.elapsed())
    };
    (0..3).map(run).min_by_key(|(_, time)| *time).unwrap()
}

fn maps(length: usize, size: usize) -> Vec<Linkage> {
    let mut dice = Dice(1);
    sets_of(&chain(length), size).into_iter().map(|sets| dice.map(sets)).collect()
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
    let onto_lattice = |size| {
        let mut nodes = maps(2, size);
        nodes[1] = Dice(3).linkage(nodes[1].sets().to_vec(), 0, size);
        nodes
    };
    println!("\n{:24} {:>10} {:>10} {:>10}", "diagram", "transports", "transport", "eliminate");
    for (name, nodes) in [
        ("chain of 400 maps", maps(400, 6)),
        ("chain of 16 large maps", maps(16, 40)),
        ("map onto a lattice", onto_lattice(60)),
        ("12 × 12 spaces", random_mesh(12, 4, 0)),
    ] {
        let steps = Plan::of(&matched(nodes.clone())).steps;
        let run = |method: fn(Method) -> Method| {
            let mut values = nodes.clone();
            for step in &steps {
                let [first, second] = step.operands.map(|operand| &values[operand]);
                values.push(apply(method(step.method), first, second, |_| true));
            }
            values.pop().unwrap()
        };
        let (lifted, eliminated) =
            (timed(|| run(|planned| planned)), timed(|| run(|_| Method::Eliminate)));
        assert_eq!(lifted.0, eliminated.0);
        let count = steps.iter().filter(|step| step.method == Method::Transport).count();
        println!("{name:24} {count:>10} {:>10.1?} {:>10.1?}", lifted.1, eliminated.1);
    }
}
