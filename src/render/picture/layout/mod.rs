//! Places the nodes of a diagram, in units of about one edge. Only the graph decides, so a diagram
//! and its dual get the same places, on every run.

mod embedding;
mod free;
mod graph;
mod grid;
mod line;
mod relax;
mod stress;
mod tree;

use super::Layout;
use super::plane::{Point, Rect};
use crate::progress::checkpoint;
pub(super) use graph::Graph;

/// The least distance between two nodes that share no edge, in the regular layouts.
pub(super) const GAP: f64 = 0.6;

/// The place of a node, and the way in which its stubs would rather point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    pub at: Point,
    pub away: Point,
    /// Whether it stands in a row, where all stubs and all labels should lie alike.
    pub in_row: bool,
}

pub(super) struct Placement {
    pub sites: Vec<Site>,
    /// Whether straight edges are known to meet only at their ends.
    pub is_plane: bool,
}

impl Placement {
    fn rows(points: Vec<Point>, away: Point, is_plane: bool) -> Placement {
        let site = |at| Site { at, away, in_row: true };
        Placement { sites: points.into_iter().map(site).collect(), is_plane }
    }

    fn round(points: Vec<Point>, is_plane: bool) -> Placement {
        let sum = points.iter().fold(Point::default(), |sum, &point| sum + point);
        let centre = sum * (1.0 / points.len() as f64);
        let site = |at: Point| Site { at, away: at - centre, in_row: false };
        Placement { sites: points.into_iter().map(site).collect(), is_plane }
    }
}

/// The components stand side by side, in rows. A circle takes them all.
pub(super) fn place(graph: &Graph, layout: Layout) -> Placement {
    if layout == Layout::Circle {
        return line::circle(graph);
    }
    let mut whole = Placement { sites: vec![Site::default(); graph.len()], is_plane: true };
    let (mut corner, mut row_height) = (Point::default(), 0f64);
    let row_width = 2.0 + 2.0 * (graph.len() as f64).sqrt();
    for (members, part) in graph.components() {
        checkpoint();
        // Many small components together are as much work as a large one.
        let placed = component(&part, layout, graph.len());
        let bounds = Rect::around(placed.sites.iter().map(|site| site.at));
        if corner.x > 0.0 && corner.x + bounds.size.x > row_width {
            (corner, row_height) = (Point::new(0.0, corner.y + row_height + 1.6), 0.0);
        }
        for (node, site) in members.into_iter().zip(placed.sites) {
            whole.sites[node] = Site { at: site.at - bounds.corners()[0] + corner, ..site };
        }
        whole.is_plane &= placed.is_plane;
        corner.x += bounds.size.x + 1.6;
        row_height = row_height.max(bounds.size.y);
    }
    whole
}

/// A connected graph, in a diagram of `total` nodes.
fn component(graph: &Graph, layout: Layout, total: usize) -> Placement {
    match layout {
        Layout::Tree => tree::layers(graph),
        Layout::Grid => line::folded(graph)
            .or_else(|| grid::squares(graph))
            .unwrap_or_else(|| grid::as_written(graph)),
        Layout::Auto | Layout::Circle => line::chain(graph)
            .or_else(|| line::ring(graph))
            .or_else(|| tree::recognised(graph, total))
            .or_else(|| grid::squares(graph))
            .or_else(|| grid::with_diagonals(graph))
            .unwrap_or_else(|| {
                let placed = free::place(graph, total);
                if placed.is_plane { placed } else { grid::wrapped(graph).unwrap_or(placed) }
            }),
    }
}
