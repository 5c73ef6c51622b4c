//! The least cut of a graph, by augmenting paths.
//!
//! A least cut parts some vertex from all those before it. So the vertices join a growing sink one
//! by one, and each first sends to it as many units of flow as it can. A flow within the sink does
//! no harm, and is kept, which keeps the next paths short.

use super::graph::{Graph, is_within_moduli, moduli};
use super::{Bounds, Pair};
use crate::progress::checkpoint;

/// Offers the least cut and gives the method's name, if K is a graph's cuts and M is trivial.
pub(super) fn least(pair: &Pair, bounds: &mut Bounds) -> Option<&'static str> {
    let graph = Graph::of(&pair.k).filter(|_| pair.places.are_columns())?;
    let has_moduli = |modulus| pair.m.lacks(&moduli(pair.k.width(), modulus)).is_none();
    let modulus = graph.modulus.as_ref();
    if !is_within_moduli(&pair.m.generators, modulus) || !modulus.is_none_or(has_moduli) {
        return None;
    }
    let (flows, count) = (vec![0; graph.ends.len()], graph.stars.len());
    let mut network =
        Network { graph: &graph, flows, is_sink: vec![false; count], entries: vec![None; count] };
    for (vertex, edge) in graph.forest() {
        checkpoint();
        let cut =
            (0..bounds.upper()).filter(|_| edge.is_some()).find_map(|_| network.augment(vertex));
        cut.into_iter().for_each(|cut| bounds.offer(&cut));
        network.is_sink[vertex] = true;
    }
    Some("augmenting paths for the least cut")
}

struct Network<'a> {
    graph: &'a Graph,
    /// From the tail to the head.
    flows: Vec<i8>,
    is_sink: Vec<bool>,
    /// During a search, the edge by which each vertex was reached.
    entries: Vec<Option<usize>>,
}

impl Network<'_> {
    /// Sends one more unit from `source` to the sink, or gives the cut that forbids it.
    fn augment(&mut self, source: usize) -> Option<Vec<usize>> {
        let graph = self.graph;
        let way = |edge: usize, from| if graph.ends[edge][0] == from { 1 } else { -1 };
        let (mut reached, mut done, mut end) = (vec![source], 0, None);
        while let (Some(&vertex), None) = (reached.get(done), end) {
            done += 1;
            for &edge in &graph.stars[vertex] {
                let next = graph.across(edge, vertex);
                if next != source
                    && self.entries[next].is_none()
                    && self.flows[edge] != way(edge, vertex)
                {
                    self.entries[next] = Some(edge);
                    reached.push(next);
                    end = end.or(Some(next).filter(|&next| self.is_sink[next]));
                }
            }
        }
        let is_outside = |vertex: usize| vertex != source && self.entries[vertex].is_none();
        let leaving = |&v: &usize| {
            graph.stars[v].iter().copied().filter(move |&e| is_outside(graph.across(e, v)))
        };
        let cut = end.is_none().then(|| reached.iter().flat_map(leaving).collect());
        while let Some((vertex, edge)) = end.and_then(|end| Some((end, self.entries[end]?))) {
            self.flows[edge] -= way(edge, vertex);
            end = Some(graph.across(edge, vertex));
        }
        reached.into_iter().for_each(|vertex| self.entries[vertex] = None);
        cut
    }
}
