//! A diagram's shape: which nodes are joined, however often and whichever way.

use crate::render::picture::plane::{Point, Segment};

#[derive(Clone)]
pub(in crate::render::picture) struct Graph {
    /// For each node, sorted.
    pub neighbours: Vec<Vec<usize>>,
    /// Each with its lesser end first.
    pub edges: Vec<(usize, usize)>,
}

/// A breadth-first search of one component.
pub(super) struct Search {
    pub order: Vec<usize>,
    /// The root is its own parent.
    pub parent: Vec<usize>,
    pub depth: Vec<usize>,
}

impl Graph {
    pub fn new(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Graph {
        let mut edges: Vec<_> = edges.map(|(a, b)| (a.min(b), a.max(b))).collect();
        edges.sort_unstable();
        edges.dedup();
        let mut neighbours = vec![Vec::new(); count];
        for &(a, b) in &edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        Graph { neighbours, edges }
    }

    pub(super) fn len(&self) -> usize {
        self.neighbours.len()
    }

    pub(super) fn degree(&self, node: usize) -> usize {
        self.neighbours[node].len()
    }

    pub(super) fn joins(&self, a: usize, b: usize) -> bool {
        self.neighbours[a].binary_search(&b).is_ok()
    }

    /// The nodes that `start` reaches without entering a `seen` one. They are then seen too.
    pub(super) fn flood(&self, start: usize, seen: &mut [bool]) -> Vec<usize> {
        let (mut found, mut next) = (vec![start], 0);
        seen[start] = true;
        while let Some(&node) = found.get(next) {
            let others = self.neighbours[node].iter();
            found.extend(others.filter(|&&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
        found
    }

    /// Each component's nodes, in order, and its graph with those numbered from 0.
    pub(super) fn components(&self) -> impl Iterator<Item = (Vec<usize>, Graph)> {
        let (mut seen, mut local) = (vec![false; self.len()], vec![0; self.len()]);
        (0..self.len()).filter_map(move |first| {
            let mut members = (!seen[first]).then(|| self.flood(first, &mut seen))?;
            members.sort_unstable();
            members.iter().enumerate().for_each(|(i, &node)| local[node] = i);
            let ends =
                members.iter().flat_map(|&a| self.neighbours[a].iter().map(move |&b| (a, b)));
            let part = Graph::new(members.len(), ends.map(|(a, b)| (local[a], local[b])));
            Some((members, part))
        })
    }

    pub(super) fn search(&self, root: usize) -> Search {
        let (mut parent, mut depth) = (vec![usize::MAX; self.len()], vec![0; self.len()]);
        let (mut order, mut next) = (vec![root], 0);
        parent[root] = root;
        while let Some(&node) = order.get(next) {
            for &other in &self.neighbours[node] {
                if parent[other] == usize::MAX {
                    (parent[other], depth[other]) = (node, depth[node] + 1);
                    order.push(other);
                }
            }
            next += 1;
        }
        Search { order, parent, depth }
    }

    /// A longest path of a tree, or a long shortest path of any connected graph, from its lesser end.
    pub(super) fn diameter(&self) -> Vec<usize> {
        let search = self.search(self.search(0).order[self.len() - 1]);
        let towards_root = |&node: &usize| Some(search.parent[node]).filter(|&up| up != node);
        let mut path: Vec<_> =
            std::iter::successors(search.order.last().copied(), towards_root).collect();
        if path.first() > path.last() {
            path.reverse();
        }
        path
    }

    /// The nodes in depth-first order, which follows a ring round and a chain from end to end.
    pub(super) fn walk(&self) -> Vec<usize> {
        let mut pending: Vec<_> = (0..self.len()).rev().collect();
        pending.sort_by_key(|&node| self.degree(node) <= 1);
        let (mut order, mut seen) = (Vec::new(), vec![false; self.len()]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                order.push(node);
                pending.extend(self.neighbours[node].iter().rev());
            }
        }
        order
    }

    /// The pairs of straight edges that cross. It takes quadratic time, as does `clearance`.
    pub(super) fn crossings(&self, points: &[Point]) -> usize {
        let segment = |&(a, b): &(usize, usize)| Segment(points[a], points[b]);
        let segments: Vec<_> = self.edges.iter().map(segment).collect();
        let earlier = |i: usize| segments[..i].iter().filter(|s| s.crosses(segments[i])).count();
        (0..segments.len()).map(earlier).sum()
    }

    /// The least distance from a node to an edge that does not end at it.
    pub(super) fn clearance(&self, points: &[Point]) -> f64 {
        let distances = self.edges.iter().flat_map(|&(a, b)| {
            let others = (0..self.len()).filter(move |&node| node != a && node != b);
            others.map(move |node| Segment(points[a], points[b]).distance(points[node]))
        });
        distances.fold(f64::INFINITY, f64::min)
    }

    pub(super) fn lengths(&self, points: &[Point]) -> impl Iterator<Item = f64> {
        self.edges.iter().map(|&(a, b)| (points[a] - points[b]).length())
    }
}
