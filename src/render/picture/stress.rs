//! Places the nodes of a graph so that distances in the plane follow those in the graph.
//!
//! Classical scaling from a few pivots gives a start that unfolds cycles and meshes, and stress
//! majorization refines it. Nothing is random, so a diagram always gets the same picture.

use std::collections::{HashMap, VecDeque};

use super::plane::{Point, Rect};
use crate::progress::checkpoint;

const PIVOTS: usize = 24;
/// Each node is held at its distance from this many of its nearest nodes.
const NEAREST: usize = 150;
const ROUNDS: usize = 200;

/// Edges come out about one unit long. Components stand in rows.
pub(super) fn layout(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); count];
    for (a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut places = vec![None; count];
    let (mut corner, mut row_height) = (Point::default(), 0f64);
    for first in 0..count {
        if places[first].is_some() {
            continue;
        }
        let members: Vec<_> =
            distances(&neighbours, first, count).into_iter().map(|(node, _)| node).collect();
        let local: HashMap<_, _> = members.iter().copied().zip(0..).collect();
        let graph: Vec<Vec<_>> = members
            .iter()
            .map(|&node| neighbours[node].iter().map(|other| local[other]).collect())
            .collect();
        let points = component(&graph);
        let bounds = Rect::around(points.iter().copied());
        if corner.x > 0.0 && corner.x + bounds.size.x > 2.0 + (count as f64).sqrt() {
            (corner, row_height) = (Point::new(0.0, corner.y + row_height + 1.6), 0.0);
        }
        members
            .iter()
            .zip(points)
            .for_each(|(&node, point)| places[node] = Some(point - bounds.corners()[0] + corner));
        corner.x += bounds.size.x + 1.5;
        row_height = row_height.max(bounds.size.y);
    }
    places.into_iter().flatten().collect()
}

/// The `most` nodes nearest to `source`, with their distances, starting with itself.
fn distances(graph: &[Vec<usize>], source: usize, most: usize) -> Vec<(usize, f64)> {
    let (mut found, mut queue) = (vec![(source, 0.0)], VecDeque::from([(source, 0.0)]));
    let mut seen = std::collections::HashSet::from([source]);
    while let Some((node, distance)) = queue.pop_front() {
        for &next in &graph[node] {
            if found.len() == most {
                return found;
            }
            if seen.insert(next) {
                found.push((next, distance + 1.0));
                queue.push_back((next, distance + 1.0));
            }
        }
    }
    found
}

fn component(graph: &[Vec<usize>]) -> Vec<Point> {
    let mut points = scaling(graph);
    let targets: Vec<_> = (0..graph.len()).map(|node| distances(graph, node, NEAREST)).collect();
    for _ in 0..ROUNDS.min(1 + 200_000 / graph.len()) {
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
    upright(graph, points)
}

/// Pivot MDS: the two main axes of the doubly centred squared distances to far-apart pivots.
fn scaling(graph: &[Vec<usize>]) -> Vec<Point> {
    let n = graph.len();
    let (mut columns, mut nearest, mut pivot) = (Vec::new(), vec![f64::INFINITY; n], 0);
    for _ in 0..PIVOTS.min(n) {
        let mut column = vec![0.0; n];
        for (node, distance) in distances(graph, pivot, n) {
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
    let lengths: Vec<_> = edges(graph, &points).map(Point::length).collect();
    let unit = (lengths.iter().sum::<f64>() / lengths.len().max(1) as f64).max(1e-9);
    // The nudge parts the nodes that no distance tells apart.
    points
        .iter()
        .zip(0..)
        .map(|(point, i)| *point * (1.0 / unit) + Point::at_angle(f64::from(i)) * 1e-4)
        .collect()
}

fn edges(graph: &[Vec<usize>], points: &[Point]) -> impl Iterator<Item = Point> {
    graph
        .iter()
        .enumerate()
        .flat_map(move |(a, others)| others.iter().map(move |&b| points[b] - points[a]))
}

/// Turns the layout so that its edges lie along the axes as far as they can, wide side down, and
/// mirrors it to put the first node towards the top left.
fn upright(graph: &[Vec<usize>], points: Vec<Point>) -> Vec<Point> {
    let lean = edges(graph, &points)
        .fold(Point::default(), |sum, edge| sum + Point::at_angle(4.0 * edge.angle()));
    let turn = |point: &Point| Point::at_angle(point.angle() - lean.angle() / 4.0) * point.length();
    let turned: Vec<_> = points.iter().map(turn).collect();
    let Rect { centre, size } = Rect::around(turned.iter().copied());
    let mirror = |first: f64| if first > 1e-3 { -1.0 } else { 1.0 };
    let (across, down) = (mirror(turned[0].x - centre.x), mirror(turned[0].y - centre.y));
    let place = |point: Point| {
        let (x, y) = (point.x * across, point.y * down);
        if size.y > size.x + 0.1 { Point::new(y, x) } else { Point::new(x, y) }
    };
    turned.into_iter().map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mesh_comes_out_as_a_grid() {
        let across = (0..36).filter(|node| node % 6 < 5).map(|node| (node, node + 1));
        let edges: Vec<_> = across.chain((0..30).map(|node| (node, node + 6))).collect();
        let points = layout(36, edges.iter().copied());
        for (a, b) in edges {
            let edge = points[a] - points[b];
            assert!(
                (0.9..1.5).contains(&edge.length()) && edge.x.abs().min(edge.y.abs()) < 0.2,
                "{edge:?}"
            );
        }
    }
}
