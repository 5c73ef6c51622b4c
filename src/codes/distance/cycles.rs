//! The shortest cycle of a graph that is not in M, by breadth-first search.
//!
//! A flow is a sum of multiples of simple cycles within its support, so some lightest vector is a
//! cycle. By Thomassen's three-path condition, it is two shortest paths from any of its vertices,
//! and one more edge. Its class modulo M is its products with the generators of M's dual, and it is
//! enough to take those on the edges outside a spanning forest.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::graph::{Graph, is_within_moduli, moduli};
use super::{Bounds, FinitePair, Method, Pair, distinct};
use crate::matrix::{Generators, Int, Row};
use crate::progress::{cell_limit, report};

const NAME: &str = "searching the graph for a shortest cycle";

/// Offers the shortest cycle and gives the method's name, if K's checks are a graph's vertices.
pub(super) fn shortest(pair: &Pair, bounds: &mut Bounds) -> Option<&'static str> {
    let checks = pair.checks.as_ref().filter(|_| pair.places.are_columns())?;
    let graph = Graph::of(checks)?;
    // The entries of a flow are the multiples of `unit`, or all numbers.
    let unit = graph.modulus.as_ref().map(BigRational::recip);
    let mut congruences = checks.lattice.rows().flat_map(Row::rationals);
    let modulus = match &unit {
        Some(unit) => congruences
            .map(|(_, x)| (x * unit).denom().clone())
            .max()
            .filter(|q| *q > 1.into())
            .map(|q| unit * q),
        None if congruences.next().is_some() => return None,
        None => None,
    };
    if modulus.as_ref().is_some_and(|m| pair.m.lacks(&moduli(pair.k.width(), m)).is_some()) {
        return None;
    }
    let classes = match is_within_moduli(&pair.m.generators, modulus.as_ref()) {
        true => None,
        false => Some(Classes::new(&graph, &pair.m.generators, unit.as_ref())?),
    };
    let roots = match &classes {
        Some(classes) => {
            let edges = (0..graph.ends.len()).filter(|&edge| !classes.of_edge[edge].is_empty());
            distinct(edges.map(|edge| graph.ends[edge][0]))
        }
        None => Vec::from_iter(0..graph.stars.len()),
    };
    let (count, length) = (graph.stars.len(), classes.as_ref().map_or(0, |c| c.moduli.len()));
    let mut tree = Tree {
        graph: &graph,
        classes,
        steps: vec![None; count],
        is_gone: vec![false; count],
        sums: vec![0; count * length],
    };
    for (done, &root) in roots.iter().enumerate() {
        report(NAME, done, roots.len());
        tree.grow(root, bounds);
        tree.is_gone[root] = true;
    }
    Some(NAME)
}

/// The search for a code that was not written by its checks. Its lightest may still be a graph's.
pub(super) struct OfLightChecks<'a> {
    pair: &'a FinitePair,
    is_tried: bool,
}

impl<'a> OfLightChecks<'a> {
    pub fn new(pair: &'a FinitePair) -> OfLightChecks<'a> {
        OfLightChecks { pair, is_tried: false }
    }
}

impl Method for OfLightChecks<'_> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn cost(&self, _: &Bounds) -> f64 {
        if self.is_tried { f64::INFINITY } else { 4.0 * self.pair.checks_cost() }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        self.is_tried = true;
        let (code, checks) = (&self.pair.code, self.pair.checks());
        let entries: usize = checks.iter().map(|check| code.ring.entries(check, 0).count()).sum();
        if entries <= 2 * code.width() && shortest(&self.pair.lifted(), bounds).is_some() {
            bounds.raise(bounds.upper());
        }
    }
}

/// A linear map whose kernel, on the cycles, is M.
struct Classes {
    of_edge: Vec<Vec<(usize, i64)>>,
    /// For each coordinate; 0 stands for none.
    moduli: Vec<i64>,
}

impl Classes {
    /// `None` if it is too large.
    fn new(graph: &Graph, m: &Generators, unit: Option<&BigRational>) -> Option<Classes> {
        let mut is_outside = vec![true; graph.ends.len()];
        graph
            .forest()
            .into_iter()
            .filter_map(|(_, edge)| edge)
            .for_each(|edge| is_outside[edge] = false);
        let edges = Vec::from_iter((0..graph.ends.len()).filter(|&edge| is_outside[edge]));
        let dual =
            m.map(|rows| rows.move_columns(edges.len(), |j| edges.binary_search(&j).ok())).dual();
        let (above, below) = unit
            .map_or((Int::ONE, Int::ONE), |u| (u.numer().clone().into(), u.denom().clone().into()));
        let congruences = dual.lattice.scaled(&above, &below);
        let mut classes =
            Classes { of_edge: vec![Vec::new(); graph.ends.len()], moduli: Vec::new() };
        let short = |x: &Int| x.big().to_i32().map(i64::from);
        let exact = dual.space.rows().map(|row| (row, false));
        for (row, has_modulus) in exact.chain(congruences.rows().map(|row| (row, unit.is_some()))) {
            if has_modulus && row.denominator.is_one() {
                continue;
            }
            for (j, x) in row.entries {
                let x = if has_modulus { x.div_mod_floor(row.denominator).1 } else { x.clone() };
                classes.of_edge[edges[*j]]
                    .extend(Some((classes.moduli.len(), short(&x)?)).filter(|_| !x.is_zero()));
            }
            classes.moduli.push(if has_modulus { short(row.denominator)? } else { 0 });
        }
        let cells = classes.moduli.len().saturating_mul(graph.stars.len());
        (cells <= cell_limit().min(1 << 27)).then_some(classes)
    }
}

struct Tree<'a> {
    graph: &'a Graph,
    /// `None` if no cycle is in M.
    classes: Option<Classes>,
    /// For each vertex reached, its depth and the edge that reaches it.
    steps: Vec<Option<(usize, usize)>>,
    /// The earlier roots, whose cycles have all been seen.
    is_gone: Vec<bool>,
    /// For each vertex reached, the class of its path.
    sums: Vec<i64>,
}

impl Tree<'_> {
    fn grow(&mut self, root: usize, bounds: &mut Bounds) {
        let (graph, length) = (self.graph, self.sums.len() / self.steps.len());
        let (mut reached, mut done, mut sum) = (vec![root], 0, vec![0; length]);
        self.steps[root] = Some((0, usize::MAX));
        self.sums[root * length..][..length].fill(0);
        while let Some((&vertex, (depth, entry))) =
            reached.get(done).and_then(|v| Some((v, self.steps[*v]?)))
        {
            if 2 * depth + 1 >= bounds.upper() {
                break;
            }
            done += 1;
            for &edge in graph.stars[vertex].iter().filter(|&&edge| edge != entry) {
                let next = graph.across(edge, vertex);
                let sign = if graph.ends[edge][0] == vertex { 1 } else { -1 };
                sum.copy_from_slice(&self.sums[vertex * length..][..length]);
                self.classes
                    .iter()
                    .flat_map(|c| &c.of_edge[edge])
                    .for_each(|&(i, x)| sum[i] += sign * x);
                match self.steps[next] {
                    _ if self.is_gone[next] => {}
                    None => {
                        self.steps[next] = Some((depth + 1, edge));
                        self.sums[next * length..][..length].copy_from_slice(&sum);
                        reached.push(next);
                    }
                    Some((other, _))
                        if depth + other + 1 < bounds.upper() && self.differs(&sum, next) =>
                    {
                        bounds.offer(&self.cycle(edge));
                    }
                    Some(_) => {}
                }
            }
        }
        reached.into_iter().for_each(|vertex| self.steps[vertex] = None);
    }

    /// Whether a path with this class, and the tree's path to `vertex`, close to a cycle outside M.
    fn differs(&self, sum: &[i64], vertex: usize) -> bool {
        let Some(classes) = &self.classes else { return true };
        let differences = sum.iter().zip(&self.sums[vertex * sum.len()..]).map(|(a, b)| a - b);
        differences
            .zip(&classes.moduli)
            .any(|(x, &modulus)| x.checked_rem(modulus).unwrap_or(x) != 0)
    }

    /// The cycle that an edge makes with the tree.
    fn cycle(&self, edge: usize) -> Vec<usize> {
        let (mut ends, mut edges) = (self.graph.ends[edge], vec![edge]);
        while ends[0] != ends[1] {
            ends.sort_by_key(|&end| self.steps[end]);
            let (_, up) = self.steps[ends[1]].expect("both ends are reached");
            edges.push(up);
            ends[1] = self.graph.across(up, ends[1]);
        }
        edges
    }
}
