//! Graphs of no regular shape: several drawings are made, and the best is kept.

use std::cmp::Reverse;
use std::f64::consts::FRAC_PI_2;

use petgraph::unionfind::UnionFind;

use super::relax::relaxed;
use super::{Graph, Placement, embedding, line, stress};
use crate::render::picture::plane::{Point, Rect};

/// The most nodes for which work of quadratic cost is done, and so crossings are removed.
pub(super) const LARGEST: usize = 400;

/// A larger diagram keeps its crossings if removing them takes it beyond the most [`extent`].
const ALWAYS_UNCROSSED: usize = 50;
const MOST_EXTENT: f64 = 8.0;

/// A connected graph, in a diagram of `total` nodes.
pub(super) fn place(graph: &Graph, total: usize) -> Placement {
    let stressed = stress::layout(graph, total);
    if total > LARGEST || graph.edges.len() > 4 * LARGEST {
        return Placement::round(turned(graph, &stressed), false);
    }
    let is_plane = |points: &[Point]| graph.crossings(points) == 0 && graph.clearance(points) > 0.0;
    let mut drawings = vec![relaxed(graph, stressed.clone(), 0.0), stressed];
    let is_good = is_plane(&drawings[1]) && graph.clearance(&drawings[1]) > 0.7;
    match if is_good { Some(Vec::new()) } else { embedding::faces(graph) } {
        Some(faces) => {
            let mut outer: Vec<_> = (0..faces.len()).collect();
            let degrees = |face: &[usize]| face.iter().map(|&n| graph.degree(n)).sum::<usize>();
            outer.sort_by_key(|&face| Reverse((faces[face].len(), degrees(&faces[face]))));
            let spread = |face| relaxed(graph, embedding::spread(graph.len(), &faces, face), 0.0);
            drawings.extend(outer.into_iter().take((160 / graph.len()).clamp(1, 8)).map(spread));
        }
        None => drawings.push(line::circle(graph).sites.iter().map(|site| site.at).collect()),
    }
    let judged = drawings.into_iter().map(|points| {
        let tangle = 1.0 + graph.crossings(&points) as f64;
        let extent = extent(graph, &points);
        let is_legible = graph.len() <= ALWAYS_UNCROSSED || extent < MOST_EXTENT;
        (!(is_plane(&points) && is_legible), extent * tangle.powf(0.25), points)
    });
    // A later drawing must be clearly better, so that rounding does not choose between equals.
    let best = judged.reduce(|a, b| if (b.0, b.1 * 1.01) < (a.0, a.1) { b } else { a });
    let (is_crossed, _, points) = best.unwrap_or_default();
    Placement::round(upright(graph, &points), !is_crossed)
}

/// A drawing with no crossing, drawn closer round the origin.
pub(super) fn tightened(graph: &Graph, points: Vec<Point>) -> Placement {
    Placement::round(upright(graph, &relaxed(graph, points, 0.008)), true)
}

/// The mean length of a drawing's edges, in units of its tightest spot.
fn extent(graph: &Graph, points: &[Point]) -> f64 {
    let tightest = graph.lengths(points).fold(1.6 * graph.clearance(points), f64::min);
    let mean = graph.lengths(points).sum::<f64>() / graph.edges.len() as f64;
    mean / tightest.max(1e-12)
}

/// Turns a drawing so that as many edges as possible are level or plumb, wide side down.
fn turned(graph: &Graph, points: &[Point]) -> Vec<Point> {
    let angles: Vec<_> =
        graph.edges.iter().take(500).map(|&(a, b)| (points[b] - points[a]).angle()).collect();
    let square = |turn: f64| {
        let fit = |angle: &f64| (-50.0 * (2.0 * (angle - turn)).sin().powi(2)).exp();
        (angles.iter().map(fit).sum::<f64>(), turn)
    };
    let best =
        angles.iter().copied().map(square).reduce(|a, b| if b.0 > a.0 + 1e-3 { b } else { a });
    let turn = best.unwrap_or_default().1.rem_euclid(FRAC_PI_2);
    let turn = |point: &Point| Point::at_angle(point.angle() - turn) * point.length();
    let points = Point::wide_side_down(points.iter().map(turn).collect());
    // The heavier side goes down, and the first node towards the top left, where reading starts.
    let Rect { centre, size } = Rect::around(points.iter().copied());
    let sag = points.iter().map(|point| point.y - centre.y).sum::<f64>() / points.len() as f64;
    let first = points[0] - centre;
    let [across, down] = [first.x, if sag.abs() > 0.04 * size.y { -sag } else { first.y }]
        .map(|offset| if offset > 1e-2 { -1.0 } else { 1.0 });
    points.into_iter().map(|point| Point::new(point.x * across, point.y * down)).collect()
}

/// Turns a drawing, and makes each edge that is nearly level or plumb exactly so if there is room.
fn upright(graph: &Graph, points: &[Point]) -> Vec<Point> {
    let points = turned(graph, points);
    let (crossings, clearance) = (graph.crossings(&points), graph.clearance(&points));
    let is_sound = |squared: &Vec<Point>| {
        graph.crossings(squared) <= crossings && graph.clearance(squared) > 0.75 * clearance
    };
    let squared = |slope: f64| {
        let [xs, ys] =
            [Point::new(1.0, 0.0), Point::DOWN].map(|axis| aligned(graph, &points, axis, slope));
        xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect()
    };
    [0.16, 0.08, 0.03].into_iter().map(squared).find(is_sound).unwrap_or(points)
}

/// The coordinates along `axis`, made equal at the ends of each edge that has less than `slope`.
fn aligned(graph: &Graph, points: &[Point], axis: Point, slope: f64) -> Vec<f64> {
    let mut lines = UnionFind::new(graph.len());
    for &(a, b) in &graph.edges {
        if (points[a] - points[b]).unit().dot(axis).abs() < slope {
            lines.union(a, b);
        }
    }
    let (lines, mut sums) = (lines.into_labeling(), vec![(0.0, 0.0); graph.len()]);
    for (&line, point) in lines.iter().zip(points) {
        sums[line] = (sums[line].0 + point.dot(axis), sums[line].1 + 1.0);
    }
    lines.iter().map(|&line| sums[line].0 / sums[line].1).collect()
}
