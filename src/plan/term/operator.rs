//! The operators that give a linkage: on generators, and on systems.

use foldhash::{HashMap, HashSet};

use crate::linkage::{Form, IndexSet, Linkage, width};
use crate::matrix::{Int, SparseMatrix, System};
use crate::plan::{Diagram, Node, evaluate};

#[derive(PartialEq)]
pub(crate) enum Operator {
    /// With the sets on which it is skewed.
    Compose(HashSet<IndexSet>),
    Sum,
    Intersection,
    Contract,
    /// A linear map of the columns: a restriction, a scale or a copy.
    Image(SparseMatrix),
    Dual,
    Complement,
    Span,
    VectorPart,
    LatticePart,
    Saturate,
}

impl Operator {
    /// Whether its generators can have far more entries than those of its operands.
    pub(super) fn eliminates(&self) -> bool {
        !matches!(self, Operator::Sum | Operator::Image(_) | Operator::Span | Operator::VectorPart)
    }

    /// Its value on `sets`, from the generators of its operands.
    pub fn apply(&self, operands: Vec<Linkage>, sets: &[IndexSet]) -> Linkage {
        let first = &operands[0];
        match self {
            Operator::Compose(skewed) => {
                let diagram = Diagram::new(operands.into_iter().map(Node::from).collect(), skewed);
                evaluate(&diagram).expect("every node has a value")
            }
            Operator::Sum => by_halves(&operands, Linkage::sum),
            Operator::Intersection => by_halves(&operands, Linkage::intersection),
            Operator::Contract => first.contract(sets).expect("the sets are the operand's"),
            Operator::Image(matrix) => {
                Linkage::new(sets.to_vec(), first.generators().map(|rows| rows.mul(matrix)))
            }
            Operator::Dual => first.dual(),
            Operator::Complement => first.complement(),
            Operator::Span => first.span(),
            Operator::VectorPart => first.vector_part(),
            Operator::LatticePart => first.lattice_part(),
            Operator::Saturate => first.saturate(),
        }
    }

    /// Its system on `sets`, from those of its operands, each with its own sets.
    pub(super) fn system(&self, operands: &[(System, &[IndexSet])], sets: &[IndexSet]) -> System {
        let first = &operands[0].0;
        let dual = |system: &System| match Form::matrix_of(sets) {
            Some(form) => system.times(&form).dual(),
            None => system.dual(),
        };
        let meet =
            |a: System, b: System| Operator::Intersection.system(&[(a, sets), (b, sets)], sets);
        match self {
            Operator::Compose(_) | Operator::Sum | Operator::Intersection | Operator::Contract => {
                self.join(operands, sets)
            }
            Operator::Image(matrix) => first.times(matrix),
            Operator::Dual => dual(first),
            Operator::Complement => dual(&first.span()),
            Operator::Span => first.span(),
            Operator::VectorPart => first.vector_part(),
            Operator::LatticePart => meet(first.clone(), dual(&first.vector_part().simplified())),
            Operator::Saturate => meet(first.span(), System::integers(width(sets))),
        }
    }

    /// Each set goes to its place among `sets`, or into equations, or both.
    fn join(&self, operands: &[(System, &[IndexSet])], sets: &[IndexSet]) -> System {
        // In an intersection, the first operand that has a set repeats its columns. Moduli should
        // not be repeated, since they are of use only as rows with one entry.
        let mut order = Vec::from_iter(0..operands.len());
        if matches!(self, Operator::Intersection) {
            order.sort_by_cached_key(|&i| operands[i].0.whole().moduli());
        }
        let mut uses = HashMap::<&IndexSet, Vec<usize>>::default();
        for &i in &order {
            operands[i].1.iter().for_each(|set| uses.entry(set).or_default().push(i));
        }
        // For an operand and a set, where each copy of its columns starts, with a sign.
        let mut wires = HashMap::<(usize, &IndexSet), Vec<(usize, i64)>>::default();
        let mut links = 0;
        for (i, set) in order.iter().flat_map(|&i| operands[i].1.iter().map(move |set| (i, set))) {
            let first = uses[set][0];
            let sign = match self {
                Operator::Contract if sets.binary_search(set).is_err() => 1,
                Operator::Compose(skewed) if i != first && skewed.contains(set) => 1,
                Operator::Compose(_) | Operator::Intersection if i != first => -1,
                _ => continue,
            };
            wires.entry((i, set)).or_default().push((links, sign));
            if i != first {
                wires.entry((first, set)).or_default().push((links, 1));
            }
            links += set.size();
        }
        let mut total = links;
        for set in sets {
            let keepers = if matches!(self, Operator::Sum) { uses[set].len() } else { 1 };
            for &i in &uses[set][..keepers] {
                wires.entry((i, set)).or_default().push((total, 1));
            }
            total += set.size();
        }
        let part = |(i, (system, own)): (usize, &(System, &[IndexSet]))| {
            let columns = own.iter().flat_map(|set| (0..set.size()).map(move |j| (set, j)));
            let row = |(set, j)| {
                wires[&(i, set)].iter().map(move |&(start, sign)| (start + j, Int::from(sign)))
            };
            (system.clone(), SparseMatrix::from_integers(total, columns.map(row)))
        };
        System::join(&Vec::from_iter(operands.iter().enumerate().map(part)), links, total)
    }
}

/// So that a long run costs no more than sorting it.
fn by_halves(operands: &[Linkage], combine: fn(&Linkage, &Linkage) -> Linkage) -> Linkage {
    if let [only] = operands {
        return only.clone();
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    combine(&by_halves(left, combine), &by_halves(right, combine))
}
