//! Evens out a drawing without changing which edges cross.
//!
//! Edges are springs, nodes repel one another, and a barrier keeps each node from each edge. No
//! step is as long as the distance to a barrier, so no node ever passes through an edge.

use super::Graph;
use crate::progress::checkpoint;
use crate::render::picture::plane::{Point, Segment};

/// How near to an edge a node comes before it is pushed back.
const REACH: f64 = 0.85;
const BARRIER: f64 = 2.0;
const REPULSION: f64 = 0.2;
/// How far nodes repel one another.
const RANGE: f64 = 3.0;
/// Tests of a node against an edge, for one drawing.
const WORK: usize = 40_000_000;

/// The forces on one node, and how fast they change as it moves.
#[derive(Default)]
struct Load {
    force: Point,
    stiffness: f64,
}

impl Load {
    fn add(&mut self, force: Point, stiffness: f64) {
        self.force = self.force + force;
        self.stiffness += stiffness;
    }
}

/// Each node is also drawn to the origin, by `gravity` for each unit of its distance.
pub(super) fn relaxed(graph: &Graph, mut points: Vec<Point>, gravity: f64) -> Vec<Point> {
    let mut speeds = vec![Point::default(); graph.len()];
    for _ in 0..(WORK / (graph.len() * graph.edges.len())).clamp(60, 800) {
        checkpoint();
        let mut moved = 0f64;
        for (node, speed) in speeds.iter_mut().enumerate() {
            let (mut load, room) = load(graph, &points, node);
            load.add(points[node] * -gravity, gravity);
            // Momentum carries a long, slow unfolding, and is dropped as soon as it is opposed.
            let kept = if speed.dot(load.force) > 0.0 { 0.9 } else { 0.0 };
            let step = *speed * kept + load.force * (1.0 / load.stiffness);
            *speed = step * (0.6 * room / step.length().max(1e-300)).min(1.0);
            points[node] = points[node] + *speed;
            moved = moved.max(speed.length() / room);
        }
        if moved < 1e-4 {
            break;
        }
    }
    points
}

/// The load on `node`, and how far it can move before it or one of its edges touches anything.
fn load(graph: &Graph, points: &[Point], node: usize) -> (Load, f64) {
    let (mut load, mut room, here) = (Load::default(), REACH, points[node]);
    for &other in &graph.neighbours[node] {
        let along = points[other] - here;
        // A long edge pulls gently, or it would crush what it encloses.
        let length = along.length().max(1e-3);
        load.add(along.unit() * length.ln(), 1.0 / length.min(2.0));
    }
    for &other in points {
        let (apart, square) = (here - other, (here - other).dot(here - other));
        if square > 0.0 && square < RANGE * RANGE {
            let push = REPULSION * (1.0 - square / (RANGE * RANGE)) / (square * square.sqrt());
            load.add(apart * push, 2.0 * push);
        }
    }
    // `share` is how much of a move of `node` the nearest point of the edge follows.
    let mut barrier = |apart: Point, share: f64| {
        let distance = apart.length().max(1e-14);
        if distance < REACH {
            let (excess, slope) = (REACH / distance - 1.0, share * REACH / (distance * distance));
            load.add(apart.unit() * (BARRIER * excess * slope), 2.0 * BARRIER * slope * slope);
            room = room.min(distance / share.max(1e-9));
        }
    };
    for &(a, b) in graph.edges.iter().filter(|&&(a, b)| a != node && b != node) {
        let edge = Segment(points[a], points[b]);
        if edge.is_near(here, REACH) {
            barrier(here - edge.at(edge.nearest(here)), 1.0);
        }
    }
    for &end in &graph.neighbours[node] {
        let edge = Segment(points[end], here);
        for (other, &point) in points.iter().enumerate() {
            if edge.is_near(point, REACH) && other != node && other != end {
                let t = edge.nearest(point);
                barrier(edge.at(t) - point, t);
            }
        }
    }
    (load, room)
}
