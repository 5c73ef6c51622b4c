//! Chains and rings. Long ones are folded, so that they fit a page at a size that can be read.

use std::f64::consts::{PI, TAU};

use super::{Graph, Placement};
use crate::render::picture::plane::Point;

const LONGEST_ROW: usize = 12;
const LARGEST_CIRCLE: usize = 48;

fn is_ring(graph: &Graph) -> bool {
    (0..graph.len()).all(|node| graph.degree(node) == 2)
}

/// The places by node, when the nodes of `order` take the `places` in turn.
fn assigned(order: &[usize], places: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut points = vec![Point::default(); order.len()];
    order.iter().zip(places).for_each(|(&node, place)| points[node] = place);
    points
}

/// The column and the row of the `i`-th place on a path that turns at the end of each row.
fn winding(i: usize, columns: usize) -> Point {
    let (row, step) = (i / columns, i % columns);
    Point::new(if row % 2 == 0 { step } else { columns - 1 - step } as f64, row as f64)
}

/// The length of the rows of `count` nodes, if they are `pitch` apart.
fn row_length(count: usize, pitch: usize) -> usize {
    let rows = ((count as f64 / (1.4 * pitch as f64)).sqrt() as usize).max(2);
    if count <= LONGEST_ROW { count } else { count.div_ceil(rows) }
}

/// A path, or a comb: a path with at most one leaf hanging from each node.
pub(super) fn chain(graph: &Graph) -> Option<Placement> {
    if graph.edges.len() >= graph.len() {
        return None;
    }
    let mut spine = graph.diameter();
    // If every inner node has a leaf, then the path's ends are the first and the last of them.
    if spine.len() >= 7 && graph.len() == 2 * (spine.len() - 2) {
        spine = spine[1..spine.len() - 1].to_vec();
    }
    let teeth = |i: usize| {
        let is_off = |node: &usize| !spine[i.max(1) - 1..spine.len().min(i + 2)].contains(node);
        graph.neighbours[spine[i]].iter().copied().find(is_off).map(|leaf| (i, leaf))
    };
    let teeth: Vec<_> = (0..spine.len()).filter_map(teeth).collect();
    if spine.len() + teeth.len() < graph.len() || (!teeth.is_empty() && graph.len() < 8) {
        return None;
    }
    let pitch = if teeth.is_empty() { 1 } else { 2 };
    let columns = row_length(spine.len(), pitch);
    let place = |i| Point { y: winding(i, columns).y * pitch as f64, ..winding(i, columns) };
    let mut points = vec![Point::default(); graph.len()];
    spine.iter().enumerate().for_each(|(i, &node)| points[node] = place(i));
    for (i, leaf) in teeth {
        // Where the path turns down, the tooth points on along the row.
        let turns = i % columns == columns - 1 && i + 1 < spine.len();
        points[leaf] = place(i) + if turns { place(i) - place(i - 1) } else { Point::DOWN };
    }
    let away = if pitch == 1 { Point::UP } else { Point::DOWN };
    Some(Placement::rows(points, away, true))
}

pub(super) fn ring(graph: &Graph) -> Option<Placement> {
    let shape = || if graph.len() <= LARGEST_CIRCLE { circle(graph) } else { folded_ring(graph) };
    is_ring(graph).then(shape)
}

/// A chain or a ring, on a grid.
pub(super) fn folded(graph: &Graph) -> Option<Placement> {
    chain(graph).or_else(|| is_ring(graph).then(|| folded_ring(graph)))
}

/// Winds down through pairs of rows, and comes back up the first column.
fn folded_ring(graph: &Graph) -> Placement {
    let count = graph.len();
    let pairs = (((count as f64 / 1.4).sqrt() / 2.0).round() as usize).max(1);
    let (rows, inner) = (2 * pairs, count - 2 * pairs);
    let mut places = vec![Point::default()];
    for pair in 0..pairs {
        // The pairs of rows share out the nodes, and an odd one out stands at the last turn.
        let length = (inner / 2 + pairs - 1 - pair) / pairs;
        let place = |i| winding(i, length) + Point::new(1.0, 2.0 * pair as f64);
        let odd = (pair + 1 == pairs && inner % 2 == 1)
            .then(|| Point::new(length as f64 + 0.75f64.sqrt(), rows as f64 - 1.5));
        places.extend((0..length).map(place).chain(odd).chain((length..2 * length).map(place)));
    }
    places.extend((1..rows).rev().map(|row| Point::new(0.0, row as f64)));
    let mut placed = Placement::rows(assigned(&graph.walk(), places.into_iter()), Point::UP, true);
    placed
        .sites
        .iter_mut()
        .filter(|site| site.at.x == 0.0)
        .for_each(|site| site.away = Point::new(-1.0, 0.0));
    placed
}

/// A regular polygon with sides of one unit and a level base, clockwise from the top.
pub(super) fn polygon(count: usize) -> impl Iterator<Item = Point> {
    let step = TAU / count as f64;
    let radius = 0.5 / (step / 2.0).sin().max(1e-9);
    let start = -PI / 2.0 - if count.is_multiple_of(2) { step / 2.0 } else { 0.0 };
    (0..count).map(move |i| Point::at_angle(start + step * i as f64) * radius)
}

/// Any graph on a circle, in written order or along its edges, whichever has the shorter chords.
pub(super) fn circle(graph: &Graph) -> Placement {
    let [written, walked] = [(0..graph.len()).collect(), graph.walk()]
        .map(|order: Vec<_>| assigned(&order, polygon(graph.len())));
    let total = |points: &[Point]| graph.lengths(points).sum::<f64>();
    let points = if total(&walked) < total(&written) - 1e-6 { walked } else { written };
    let is_plane = graph.lengths(&points).all(|length| length < 1.0 + 1e-6)
        || (graph.len() <= LARGEST_CIRCLE && graph.crossings(&points) == 0);
    Placement::round(points, is_plane)
}
