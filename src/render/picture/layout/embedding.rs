//! Finds the faces of a planar graph, and from them a drawing with straight edges and no crossing.

use foldhash::HashSet;

use super::{Graph, line};
use crate::progress::checkpoint;
use crate::render::picture::plane::Point;

/// The faces, each a simple cycle, of a planar graph that contains the connected `graph`, which
/// has three nodes or more. `None` exactly if `graph` is not planar.
///
/// By Demoucron, Malgrange and Pertuiset: lay one path at a time across a face, first for a piece
/// of the graph that fits in only one.
pub(super) fn faces(graph: &Graph) -> Option<Vec<Vec<usize>>> {
    if graph.edges.len() + 6 > 3 * graph.len() {
        return None;
    }
    let graph = without_cut_nodes(graph);
    let (a, b) = graph.edges[0];
    // The two sides of one edge are a single face, which the first path splits.
    let (mut faces, mut laid) = (vec![vec![a, b]], HashSet::from_iter([(a, b)]));
    let mut faces_at = vec![Vec::new(); graph.len()];
    (faces_at[a], faces_at[b]) = (vec![0], vec![0]);
    loop {
        checkpoint();
        let placed: Vec<_> = faces_at.iter().map(|faces| !faces.is_empty()).collect();
        let homes = |piece: Piece| {
            let has_all =
                |face: &usize| piece.feet.iter().all(|&foot| faces_at[foot].contains(face));
            let homes: Vec<_> = faces_at[piece.feet[0]].iter().copied().filter(has_all).collect();
            (piece, homes)
        };
        let choices = pieces(&graph, &placed, &laid).into_iter().map(homes);
        let Some((piece, homes)) = choices.min_by_key(|(_, homes)| homes.len()) else {
            return Some(faces);
        };
        let (home, path) = (*homes.first()?, piece.path(&graph));
        laid.extend(path.windows(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))));
        let mut face = std::mem::take(&mut faces[home]);
        face.iter().for_each(|&node| faces_at[node].retain(|&other| other != home));
        let start = face.iter().position(|&node| node == path[0])?;
        face.rotate_left(start);
        let end = face.iter().position(|node| Some(node) == path.last())?;
        faces[home] = face[..end].iter().chain(path[1..].iter().rev()).copied().collect();
        faces.push([&face[end..], &path[..path.len() - 1]].concat());
        for face in [home, faces.len() - 1] {
            faces[face].iter().for_each(|&node| faces_at[node].push(face));
        }
    }
}

/// Joins two neighbours of each node that would cut the graph, which keeps a planar graph planar.
fn without_cut_nodes(graph: &Graph) -> Graph {
    let mut graph = graph.clone();
    for node in 0..graph.len() {
        let mut seen = vec![false; graph.len()];
        seen[node] = true;
        let mut sides = graph.neighbours[node].clone();
        sides.retain(|&other| !seen[other] && !graph.flood(other, &mut seen).is_empty());
        if sides.len() > 1 {
            let joins = sides.windows(2).map(|pair| (pair[0], pair[1]));
            graph = Graph::new(graph.len(), graph.edges.iter().copied().chain(joins));
        }
    }
    graph
}

/// An edge that is not laid yet between placed nodes, or a component of the other nodes.
struct Piece {
    inside: Vec<usize>,
    /// The placed nodes that it touches: two or more, since no node cuts the graph.
    feet: Vec<usize>,
}

fn pieces(graph: &Graph, placed: &[bool], laid: &HashSet<(usize, usize)>) -> Vec<Piece> {
    let chords = graph.edges.iter().filter(|e| placed[e.0] && placed[e.1] && !laid.contains(e));
    let mut pieces: Vec<_> =
        chords.map(|&(a, b)| Piece { inside: Vec::new(), feet: vec![a, b] }).collect();
    let mut seen = placed.to_vec();
    for node in 0..graph.len() {
        if !seen[node] {
            let inside = graph.flood(node, &mut seen);
            let around = inside.iter().flat_map(|&node| &graph.neighbours[node]);
            let mut feet: Vec<_> = around.copied().filter(|&other| placed[other]).collect();
            feet.sort_unstable();
            feet.dedup();
            pieces.push(Piece { inside, feet });
        }
    }
    pieces
}

impl Piece {
    /// From its second foot through it to its first.
    fn path(&self, graph: &Graph) -> Vec<usize> {
        let (first, second) = (self.feet[0], self.feet[1]);
        if self.inside.is_empty() {
            return vec![second, first];
        }
        let mut open = vec![false; graph.len()];
        self.inside.iter().chain(&self.feet[..2]).for_each(|&node| open[node] = true);
        let edges = graph.edges.iter().copied();
        let within = edges.filter(|&(a, b)| open[a] && open[b] && (a, b) != (first, second));
        let parent = Graph::new(graph.len(), within).search(first).parent;
        std::iter::successors(Some(second), |&node| (node != first).then(|| parent[node])).collect()
    }
}

/// Tutte's drawing of `count` nodes: the face `outer` is a regular polygon, and every other node is
/// a mean of its neighbours. A spare node in each face keeps that face from collapsing.
pub(super) fn spread(count: usize, faces: &[Vec<usize>], outer: usize) -> Vec<Point> {
    let mut pulls = vec![Vec::new(); count + faces.len()];
    for (i, face) in faces.iter().enumerate().filter(|&(i, _)| i != outer) {
        for (&a, &b) in face.iter().zip(face.iter().cycle().skip(1)) {
            pulls[a].extend([b, count + i]);
            pulls[b].push(a);
            pulls[count + i].push(a);
        }
    }
    let mut points = vec![Point::default(); pulls.len()];
    let scale = (3.5 * (count as f64).sqrt() / faces[outer].len() as f64).max(1.0);
    for (&node, corner) in faces[outer].iter().zip(line::polygon(faces[outer].len())) {
        (points[node], pulls[node]) = (corner * scale, Vec::new());
    }
    for _ in 0..200 + 20 * count {
        let mut moved = 0f64;
        for (node, pulls) in pulls.iter().enumerate().filter(|(_, pulls)| !pulls.is_empty()) {
            let sum = pulls.iter().fold(Point::default(), |sum, &other| sum + points[other]);
            let step = sum * (1.0 / pulls.len() as f64) - points[node];
            points[node] = points[node] + step * 1.5;
            moved = moved.max(step.length());
        }
        if moved < 1e-14 {
            break;
        }
    }
    points.truncate(count);
    points
}
