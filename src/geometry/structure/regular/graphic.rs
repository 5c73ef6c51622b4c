//! Tutte's recognition of graphic matroids, by bridges.
//!
//! The question is whether the rows can be made the edges of a tree in which the nonzeros of each
//! column form a path. Take a row y. The paths that avoid y tie the other rows into *bridges*, and
//! each bridge lies wholly on one side of y. There is such a tree exactly when there is one for
//! each bridge together with y, and the bridges can be dealt to the two sides without a conflict.

use std::collections::BTreeMap;

use super::Signs;
use crate::geometry::structure::components;
use crate::progress::checkpoint;

/// Sorted lists of the edges `0..edges`, which are all to be paths of one tree.
struct Paths {
    edges: usize,
    paths: Vec<Vec<usize>>,
}

/// Whether the pattern of nonzeros is the fundamental circuit matrix of a graph.
pub(super) fn is_graphic(matrix: &Signs) -> bool {
    let columns = matrix.transpose();
    let paths = (0..matrix.width()).map(|j| columns.support(j).collect()).collect();
    let mut pending = vec![Paths { edges: matrix.height(), paths }];
    while let Some(problem) = pending.pop() {
        checkpoint();
        // A star serves for paths of up to two edges.
        let longest = problem.paths.iter().max_by_key(|path| path.len());
        let Some(path) = longest.filter(|path| path.len() > 2) else { continue };
        // Of any three edges of a path, the one in the middle has a bridge on either side.
        let middle = path.len() / 2;
        let mut trials = [middle, middle - 1, middle + 1].into_iter().map(|at| path[at]);
        let separating = trials
            .find_map(|y| Some((y, problem.bridges(y))).filter(|(_, bridges)| bridges.len() > 1));
        match separating.and_then(|(y, bridges)| problem.divide(y, &bridges)) {
            Some(parts) => pending.extend(parts),
            None => return false,
        }
    }
    true
}

impl Paths {
    fn bridges(&self, y: usize) -> Vec<Vec<usize>> {
        let avoiding = self.paths.iter().filter(|path| path.binary_search(&y).is_err());
        let links = avoiding.flat_map(|path| path.windows(2).map(|pair| (pair[0], pair[1])));
        let mut bridges = components(self.edges, links);
        bridges.retain(|bridge| *bridge != [y]);
        bridges
    }

    /// The problem of each bridge together with y, unless the bridges do not fit on two sides.
    fn divide(&self, y: usize, bridges: &[Vec<usize>]) -> Option<Vec<Paths>> {
        let mut places = vec![(0, 0); self.edges];
        for (b, bridge) in bridges.iter().enumerate() {
            bridge.iter().enumerate().for_each(|(at, &edge)| places[edge] = (b, at));
        }
        // In a part, y is the last edge.
        let part = |bridge: &Vec<usize>| Paths { edges: bridge.len() + 1, paths: Vec::new() };
        let mut parts: Vec<_> = bridges.iter().map(part).collect();
        let mut routes = vec![BTreeMap::new(); bridges.len()];
        let mut crossings = Vec::new();
        for path in &self.paths {
            let crosses = path.binary_search(&y).is_ok();
            let mut traces: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for (bridge, at) in path.iter().filter(|&&edge| edge != y).map(|&edge| places[edge]) {
                traces.entry(bridge).or_default().push(at);
            }
            let mut visits = Vec::new();
            for (bridge, mut trace) in traces {
                if crosses {
                    trace.push(bridges[bridge].len());
                    let fresh = routes[bridge].len();
                    visits.push(Visit {
                        bridge,
                        route: *routes[bridge].entry(trace).or_insert(fresh),
                    });
                } else {
                    parts[bridge].paths.push(trace);
                }
            }
            crossings.push(visits);
        }
        for (part, routes) in parts.iter_mut().zip(routes) {
            part.paths.extend(routes.into_keys());
        }
        fits_two_sides(bridges.len(), &crossings).then_some(parts)
    }
}

/// A path through y uses some edges of a bridge. Paths that use the same ones have the same route.
#[derive(Clone, Copy)]
struct Visit {
    bridge: usize,
    route: usize,
}

/// Two bridges that one path visits can be on the same side only if one hangs beyond the other:
/// all the paths that visit the far one then take a single route through the near one.
fn fits_two_sides(bridges: usize, crossings: &[Vec<Visit>]) -> bool {
    let mut visitors = vec![Vec::new(); bridges];
    for visits in crossings {
        visits.iter().for_each(|visit| visitors[visit.bridge].push(visits));
    }
    // For each bridge, the others that share a path with it, and whether it can hang beyond them.
    let relations = |visitors: &Vec<&Vec<Visit>>| -> BTreeMap<usize, bool> {
        checkpoint();
        let mut counts = BTreeMap::new();
        for visit in visitors.iter().copied().flatten() {
            let (route, count) = counts.entry(visit.bridge).or_insert((visit.route, 0));
            *count += usize::from(*route == visit.route);
        }
        counts.into_iter().map(|(other, (_, count))| (other, count == visitors.len())).collect()
    };
    let beyond: Vec<_> = visitors.iter().map(relations).collect();
    let pairs = (0..bridges).flat_map(|a| beyond[a].keys().map(move |&b| (a, b)));
    let conflicts = pairs.filter(|&(a, b)| a != b && !beyond[a][&b] && !beyond[b][&a]);
    // Vertex 2a stands for "a is on the left", and 2a + 1 for "a is on the right".
    let classes = components(2 * bridges, conflicts.map(|(a, b)| (2 * a, 2 * b + 1)));
    classes.iter().all(|class| class.windows(2).all(|pair| pair[0] / 2 != pair[1] / 2))
}
