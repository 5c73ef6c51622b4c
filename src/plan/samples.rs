//! Families of diagrams, for the planner's tests and measurements.

use foldhash::HashSet;

use super::{Diagram, Node};
use crate::linkage::{IndexSet, Linkage, width};
use crate::matrix::{Generators, Int, IntMatrix};

/// Each edge joins two nodes. An edge from a node to itself stands for a set that survives.
pub type Wiring = Vec<[usize; 2]>;

pub fn chain(length: usize) -> Wiring {
    let inner = (1..length).map(|i| [i - 1, i]);
    [[0, 0]].into_iter().chain(inner).chain([[length - 1; 2]]).collect()
}

/// Every node has four sets, and those on the boundary survive.
pub fn mesh(side: usize) -> Wiring {
    let edges = |node: usize| {
        let (x, y) = (node % side, node / side);
        let earlier = [(x > 0, 1), (y > 0, side)]
            .map(|(has, back)| [node - if has { back } else { 0 }, node]);
        earlier
            .into_iter()
            .chain([x, y].into_iter().filter(move |&i| i + 1 == side).map(move |_| [node; 2]))
    };
    (0..side * side).flat_map(edges).collect()
}

/// Each node but the first hangs from an earlier one, and has `children` at most.
pub fn tree(nodes: usize, children: usize) -> Wiring {
    [[0, 0]].into_iter().chain((1..nodes).map(|i| [(i - 1) / children, i])).collect()
}

/// For each node, its sorted sets, all of one `size`.
pub fn sets_of(wiring: &Wiring, size: usize) -> Vec<Vec<IndexSet>> {
    let mut sets = vec![Vec::new(); wiring.iter().flatten().max().map_or(0, |last| last + 1)];
    for (i, &[a, b]) in wiring.iter().enumerate() {
        let set = IndexSet::new(format!("E{i}"), size);
        sets[a].push(set.clone());
        sets[b].extend((a != b).then_some(set));
    }
    sets
}

pub fn matched(nodes: impl IntoIterator<Item = impl Into<Node>>) -> Diagram {
    Diagram::new(nodes.into_iter().map(Into::into).collect(), &HashSet::default())
}

/// A fixed sequence of pseudorandom numbers.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    pub fn shuffled<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        (1..items.len()).for_each(|i| items.swap(i, self.below(i + 1)));
        items
    }

    /// Entries from −2 to 2.
    fn rows(&mut self, height: usize, width: usize) -> IntMatrix {
        let mut row = |_| (0..width).map(|_| Int::from(self.below(5) as i64 - 2)).collect();
        IntMatrix::new(width, (0..height).map(&mut row).collect())
    }

    pub fn linkage(&mut self, sets: Vec<IndexSet>, spaces: usize, lattices: usize) -> Linkage {
        let (space, lattice) = (self.rows(spaces, width(&sets)), self.rows(lattices, width(&sets)));
        Linkage::new(sets, Generators { space: space.into(), lattice: lattice.into() })
    }

    /// The graph of an invertible linear map from the first of two sets of one size to the second.
    pub fn map(&mut self, sets: Vec<IndexSet>) -> Linkage {
        let n = sets[0].size();
        let image = std::iter::repeat_with(|| self.rows(n, n)).find(|image| image.rank() == n);
        let space = IntMatrix::identity(n).stack(image.unwrap()).transpose();
        Linkage::new(sets, Generators::of_space(&space.into()))
    }
}
