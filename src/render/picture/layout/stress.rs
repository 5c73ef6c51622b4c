//! Places the nodes of a graph so that distances in the plane follow those in the graph.
//!
//! Classical scaling from a few pivots gives a start that unfolds cycles and meshes, and stress
//! majorization refines it. Nothing is random, so a diagram always gets the same picture.

use foldhash::HashSet;

use super::Graph;
use crate::progress::checkpoint;
use crate::render::picture::plane::Point;

const PIVOTS: usize = 24;
/// Each node is held at its distance from this many of its nearest nodes, if there is time.
const NEAREST: usize = 150;
const ROUNDS: usize = 200;

/// The `most` nodes nearest to `source`, with their distances, starting with itself.
fn distances(graph: &Graph, source: usize, most: usize) -> Vec<(usize, f64)> {
    let (mut found, mut next) = (vec![(source, 0.0)], 0);
    let mut seen = HashSet::from_iter([source]);
    while let Some(&(node, distance)) = found.get(next).filter(|_| found.len() < most) {
        let unseen = graph.neighbours[node].iter().filter(|&&other| seen.insert(other));
        found.extend(unseen.take(most - found.len()).map(|&other| (other, distance + 1.0)));
        next += 1;
    }
    found
}

/// A connected graph, in a diagram of `total` nodes. Edges come out about one unit long.
pub(super) fn layout(graph: &Graph, total: usize) -> Vec<Point> {
    let nearest = (2_000_000 / total).clamp(8, NEAREST);
    let mut points = scaling(graph);
    let targets: Vec<_> = (0..graph.len()).map(|node| distances(graph, node, nearest)).collect();
    for _ in 0..ROUNDS.min(1 + 200_000 / total) {
        checkpoint();
        for (node, targets) in targets.iter().enumerate().filter(|(_, targets)| targets.len() > 1) {
            let (mut sum, mut weights) = (Point::default(), 0.0);
            for &(other, distance) in &targets[1..] {
                let (apart, weight) = (points[node] - points[other], 1.0 / (distance * distance));
                sum =
                    sum + (points[other] + apart * (distance / apart.length().max(1e-9))) * weight;
                weights += weight;
            }
            points[node] = sum * (1.0 / weights);
        }
    }
    points
}

/// Pivot MDS: the two main axes of the doubly centred squared distances to far-apart pivots.
fn scaling(graph: &Graph) -> Vec<Point> {
    let n = graph.len();
    let (mut columns, mut nearest, mut pivot) = (Vec::new(), vec![f64::INFINITY; n], 0);
    for _ in 0..PIVOTS.min(n) {
        checkpoint();
        let mut column = vec![0.0; n];
        for (node, depth) in graph.search(pivot).depth.into_iter().enumerate() {
            let distance = depth as f64;
            (column[node], nearest[node]) = (distance * distance, distance.min(nearest[node]));
        }
        let mean = column.iter().sum::<f64>() / n as f64;
        columns.push(column.iter().map(|square| square - mean).collect::<Vec<_>>());
        pivot = (0..n).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
    }
    for node in 0..n {
        let mean = columns.iter().map(|column| column[node]).sum::<f64>() / columns.len() as f64;
        columns.iter_mut().for_each(|column| column[node] -= mean);
    }
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let gram: Vec<Vec<_>> =
        columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let mut axes: Vec<Vec<f64>> = Vec::new();
    for start in [1.0, 2.0] {
        let mut axis: Vec<_> = (0..gram.len()).map(|i| (start * (i as f64 + 1.0)).sin()).collect();
        for _ in 0..100 {
            axis = gram.iter().map(|row| dot(row, &axis)).collect();
            for earlier in &axes {
                let along = dot(earlier, &axis);
                axis.iter_mut().zip(earlier).for_each(|(x, e)| *x -= along * e);
            }
            let length = dot(&axis, &axis).sqrt();
            axis.iter_mut()
                .for_each(|x| *x = if length > 1e-6 * gram[0][0] { *x / length } else { 0.0 });
        }
        axes.push(axis);
    }
    let coordinate = |axis: &[f64], node: usize| {
        columns.iter().zip(axis).map(|(column, a)| column[node] * a).sum()
    };
    let points: Vec<_> = (0..n)
        .map(|node| Point::new(coordinate(&axes[0], node), coordinate(&axes[1], node)))
        .collect();
    let lengths: Vec<_> = graph.lengths(&points).collect();
    let unit = (lengths.iter().sum::<f64>() / lengths.len().max(1) as f64).max(1e-9);
    // The nudge parts the nodes that no distance tells apart.
    points
        .iter()
        .zip(0..)
        .map(|(point, i)| *point * (1.0 / unit) + Point::at_angle(f64::from(i)) * 1e-4)
        .collect()
}
