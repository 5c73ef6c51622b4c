//! Meshes.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashSet;

use super::{Graph, Placement};
use crate::render::picture::plane::Point;

/// Between the edges of a mesh.
const DIAGONAL: Point = Point { x: 1.0, y: -1.0 };

type Cell = (i64, i64);

struct Board {
    cells: Vec<Option<Cell>>,
    taken: HashSet<Cell>,
}

impl Board {
    /// Whether `node` is in `cell` or could go there.
    fn admits(&self, node: usize, cell: Cell) -> bool {
        self.cells[node].map_or(!self.taken.contains(&cell), |own| own == cell)
    }

    fn put(&mut self, node: usize, cell: Cell) {
        self.cells[node] = Some(cell);
        self.taken.insert(cell);
    }
}

/// Each (c, d) for which a, b, c, d is a cycle.
fn squares_on(graph: &Graph, a: usize, b: usize) -> impl Iterator<Item = (usize, usize)> {
    let beyond = |from: usize, not: usize| {
        graph.neighbours[from].iter().copied().filter(move |&node| node != not)
    };
    let pairs = beyond(b, a).flat_map(move |c| beyond(a, b).map(move |d| (c, d)));
    pairs.filter(|&(c, d)| graph.joins(c, d))
}

/// A part of the square lattice, in any written order: squares that are laid side to side, and
/// whatever hangs from them. It may have holes and a ragged border.
pub(super) fn squares(graph: &Graph) -> Option<Placement> {
    if (0..graph.len()).any(|node| graph.degree(node) > 4) {
        return None;
    }
    let &(a, b) = graph.edges.iter().find(|&&(a, b)| squares_on(graph, a, b).next().is_some())?;
    let mut board = Board { cells: vec![None; graph.len()], taken: HashSet::default() };
    board.put(a, (0, 0));
    board.put(b, (1, 0));
    // An edge, directed so that the side on its right hand is open.
    let mut open = VecDeque::from([(a, b), (b, a)]);
    while let Some((a, b)) = open.pop_front() {
        let (p, q) = (board.cells[a]?, board.cells[b]?);
        let [r, s] = [q, p].map(|(x, y)| (x - (q.1 - p.1), y + (q.0 - p.0)));
        let fits = |&(c, d): &(usize, usize)| {
            let is_new = board.cells[c].is_none() || board.cells[d].is_none();
            is_new && board.admits(c, r) && board.admits(d, s)
        };
        if let Some((c, d)) = squares_on(graph, a, b).find(fits) {
            board.put(c, r);
            board.put(d, s);
            open.extend([(c, b), (d, c), (a, d)]);
        }
    }
    hang(graph, &mut board, a)?;
    let point = |cell: &Option<Cell>| cell.map(|(x, y)| Point::new(x as f64, y as f64));
    let points: Vec<_> = board.cells.iter().map(point).collect::<Option<_>>()?;
    let is_mesh = graph.lengths(&points).all(|length| length == 1.0);
    is_mesh.then(|| Placement::rows(Point::wide_side_down(points), DIAGONAL, true))
}

/// Puts each node that is in no square beside its neighbour, in line with an edge if possible.
fn hang(graph: &Graph, board: &mut Board, root: usize) -> Option<()> {
    let search = graph.search(root);
    for &node in &search.order {
        if board.cells[node].is_none() {
            let parent = search.parent[node];
            let (x, y) = board.cells[parent]?;
            let behind = graph.neighbours[parent].iter().filter_map(|&other| board.cells[other]);
            let onward = behind.map(|(u, v)| (2 * x - u, 2 * y - v));
            let mut around = onward.chain([(x, y + 1), (x + 1, y), (x, y - 1), (x - 1, y)]);
            let cell = around.find(|&cell| board.admits(node, cell))?;
            board.put(node, cell);
        }
    }
    Some(())
}

/// Row by row in written order, with the length of row that gives the shortest edges.
fn written_rows(graph: &Graph) -> Vec<Point> {
    let mut strides = BTreeMap::new();
    graph.edges.iter().for_each(|(a, b)| *strides.entry(b - a).or_insert(0usize) += 1);
    let mut strides: Vec<_> = strides.into_iter().filter(|&(stride, _)| stride > 1).collect();
    strides.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
    let rows = |columns: usize| -> Vec<_> {
        (0..graph.len()).map(|i| Point::new((i % columns) as f64, (i / columns) as f64)).collect()
    };
    let square = (graph.len() as f64).sqrt().ceil() as usize;
    let choices = [square].into_iter().chain(strides.iter().take(4).map(|&(stride, _)| stride));
    let total = |points: &Vec<Point>| graph.lengths(points).sum::<f64>();
    choices.map(rows).min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default()
}

/// Any graph on a grid.
pub(super) fn as_written(graph: &Graph) -> Placement {
    with_diagonals(graph).unwrap_or_else(|| Placement::rows(written_rows(graph), DIAGONAL, false))
}

/// A mesh that is written row by row, with at most one diagonal in each square.
pub(super) fn with_diagonals(graph: &Graph) -> Option<Placement> {
    let (points, mut middles) = (written_rows(graph), HashSet::default());
    let is_short_and_alone = |&(a, b): &(usize, usize)| {
        let middle = points[a] + points[b];
        (points[a] - points[b]).length() < 1.5 && middles.insert((middle.x as i64, middle.y as i64))
    };
    let is_mesh = graph.len() >= 9
        && 2 * graph.edges.len() >= 3 * graph.len()
        && graph.edges.iter().all(is_short_and_alone);
    is_mesh.then(|| Placement::rows(Point::wide_side_down(points), DIAGONAL, true))
}

/// A mesh that is written row by row, with some longer edges along its rows and columns: a torus.
pub(super) fn wrapped(graph: &Graph) -> Option<Placement> {
    let points = written_rows(graph);
    let is_ruled =
        |&(a, b): &(usize, usize)| points[a].x == points[b].x || points[a].y == points[b].y;
    let short = graph.lengths(&points).filter(|&length| length == 1.0).count();
    let is_mesh =
        graph.len() >= 9 && 3 * short >= 2 * graph.edges.len() && graph.edges.iter().all(is_ruled);
    is_mesh.then(|| Placement::rows(Point::wide_side_down(points), DIAGONAL, false))
}
