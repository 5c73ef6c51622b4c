//! Reads a checked composition as a diagram, through the brackets that do not decide its meaning.

use foldhash::{HashMap, HashSet};
use num_traits::Signed;
use petgraph::graph::NodeIndex;

use super::Diagram;
use crate::check::{Assumption, BindingId, ExprId, ExprKind, Peeled, Program, SetId};
use crate::linkage::{IndexSet, Link};

/// The nodes of a composition, in written order, and the sets on which they are skewed.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub operands: Vec<ExprId>,
    pub skewed: HashSet<IndexSet>,
}

impl Reading {
    /// A bracketed chain is opened unless a set that it eliminates is used outside it as well.
    pub fn of(program: &Program, composition: ExprId) -> Reading {
        let mut reading = Reading::default();
        reading.open(program, composition, &mut HashSet::default());
        reading
    }

    /// `taken` has the sets of the nodes and chains around `chain`, and gains those inside it.
    fn open(&mut self, program: &Program, chain: ExprId, taken: &mut HashSet<SetId>) {
        let ExprKind::Compose(operands, links) = &program[chain].kind else {
            return self.operands.push(chain);
        };
        let mut seen = HashSet::default();
        for (i, &operand) in operands.iter().enumerate() {
            for &set in program[operand].ty.sets() {
                taken.insert(set);
                if !seen.insert(set) && links[i - 1] == Link::Skewed {
                    self.skewed.insert(program.sets[set].clone());
                }
            }
        }
        for &operand in operands {
            let surviving = program[operand].ty.sets();
            let is_new = |set: &SetId| surviving.binary_search(set).is_ok() || !taken.contains(set);
            match &program[operand].kind {
                ExprKind::Compose(inner, _)
                    if inner.iter().flat_map(|&id| program[id].ty.sets()).all(is_new) =>
                {
                    self.open(program, operand, taken);
                }
                _ => self.operands.push(operand),
            }
        }
    }

    /// Records in `diagram` what the assumptions say about its edges. Duals keep a direction if
    /// both ends have them, and scales if they differ in sign at most.
    pub fn assume(&self, program: &Program, assumptions: &[Assumption], diagram: &mut Diagram) {
        let peeled: Vec<_> =
            self.operands.iter().map(|&id| Peeled::of(program, id, false, |_| true)).collect();
        let name = |node: NodeIndex| program.name_at(peeled[node.index()].core);
        let mut by_ends = HashMap::<(BindingId, BindingId), Vec<&Assumption>>::default();
        for assumption in assumptions {
            by_ends.entry((assumption.tail, assumption.head)).or_default().push(assumption);
        }
        let pairs = diagram.graph.raw_edges().iter().map(|edge| (edge.source(), edge.target()));
        for (tail, head) in pairs.flat_map(|(a, b)| [(a, b), (b, a)]).collect::<HashSet<_>>() {
            let (k, l) = (&peeled[tail.index()], &peeled[head.index()]);
            let found = name(tail).zip(name(head)).and_then(|ends| by_ends.get(&ends));
            let Some(found) = found.filter(|_| k.dual == l.dual) else { continue };
            // For each set of the cores, what both ends call it, and whether with the same sign.
            let agreeing = k.sets.iter().filter_map(|(set, (origin, scale))| {
                let (_, other) =
                    l.sets.get(set).filter(|(o, s)| o == origin && s.abs() == scale.abs())?;
                Some((origin, (*set, other == scale)))
            });
            let agreeing: HashMap<_, _> = agreeing.collect();
            for assumption in found {
                // Signs are harmless on one set at a time, but not on several together.
                let lists = [true, false].map(|sign| {
                    let sets = assumption.sets.iter().filter_map(|origin| agreeing.get(origin));
                    let sets = sets.filter(|(_, is_alike)| *is_alike == sign).map(|(set, _)| *set);
                    program.sets.index_sets(&SetId::sorted(sets))
                });
                diagram.assumed.entry((tail, head)).or_default().extend(lists);
            }
        }
    }
}
