//! Which way the stubs of a node point.

use std::collections::BinaryHeap;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

use super::layout::Site;

/// The angle between two directions, up to a half turn.
pub(super) fn between(a: f64, b: f64) -> f64 {
    ((a - b + PI).rem_euclid(TAU) - PI).abs()
}

/// What the members of a family of sets have in common.
fn stem(name: &str) -> &str {
    name.split(|c: char| c == '_' || c.is_numeric()).next().unwrap_or(name)
}

/// An angle for each of the `stubs`, given the angle and the set of each of the node's edges.
///
/// In a row, a stub carries on the line of an edge of its own family, and a last one points the
/// same way as at the other nodes. The rest share out the widest gaps.
pub(super) fn angles(site: Site, edges: &[(f64, &str)], stubs: &[&str]) -> Vec<f64> {
    let mut taken: Vec<_> = edges.iter().map(|&(angle, _)| angle).collect();
    let mut angles = vec![None; stubs.len()];
    let mut claim = |angle: f64| {
        let is_free = taken.iter().all(|&other| between(angle, other) > 0.95 * FRAC_PI_4);
        is_free.then(|| taken.push(angle)).map(|()| angle)
    };
    if site.in_row && edges.len() + stubs.len() <= 8 {
        let is_ruled = |angle: f64| (2.0 * angle).sin().abs() < 1e-6;
        for (angle, stub) in angles.iter_mut().zip(stubs) {
            let mut kin =
                edges.iter().filter(|(angle, set)| is_ruled(*angle) && stem(set) == stem(stub));
            *angle = kin.find_map(|(angle, _)| claim(angle + PI));
        }
        let mut open: Vec<_> = angles.iter_mut().filter(|angle| angle.is_none()).collect();
        if let [last] = &mut open[..] {
            **last = claim(site.away.angle());
        }
    }
    let open = angles.iter().filter(|angle| angle.is_none()).count();
    let mut rest = in_gaps(taken, open, site.away.angle()).into_iter();
    angles.into_iter().filter_map(|angle| angle.or_else(|| rest.next())).collect()
}

/// `count` angles, spread over the widest gaps between the `taken` ones. Gaps that face `away`
/// count for a little more.
fn in_gaps(taken: Vec<f64>, count: usize, away: f64) -> Vec<f64> {
    if taken.is_empty() {
        return (0..count).map(|i| PI + TAU * i as f64 / count as f64).collect();
    }
    let mut starts: Vec<_> = taken.into_iter().map(|angle| angle.rem_euclid(TAU)).collect();
    starts.sort_by(f64::total_cmp);
    let ends = starts[1..].iter().copied().chain([starts[0] + TAU]);
    let gaps: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| (start, end - start)).collect();
    let offer = |gap: usize, stubs: u32| {
        let (start, width) = gaps[gap];
        let favour = 1.0 + 0.1 * (start + width / 2.0 - away).cos();
        ((1e9 * favour * width / f64::from(stubs + 2)).round() as u64, gap)
    };
    let mut offers: BinaryHeap<_> = (0..gaps.len()).map(|gap| offer(gap, 0)).collect();
    let mut shares = vec![0; gaps.len()];
    for _ in 0..count {
        let Some((_, gap)) = offers.pop() else { break };
        shares[gap] += 1;
        offers.push(offer(gap, shares[gap]));
    }
    let spread = |(&(start, width), stubs): (&(f64, f64), u32)| {
        (1..=stubs).map(move |i| start + width * f64::from(i) / f64::from(stubs + 1))
    };
    gaps.iter().zip(shares).flat_map(spread).collect()
}
