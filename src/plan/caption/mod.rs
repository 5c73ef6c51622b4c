//! How the nodes of a diagram are named in tables and pictures.

mod formula;

use std::collections::HashSet;
use std::fmt;

use formula::Formula;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Diagram;
use crate::check::{ExprId, ExprKind, Peeled, Program};
use crate::linkage::{IndexSet, Link};
pub(crate) use formula::Token;

#[derive(Clone, Debug)]
pub(crate) struct Caption {
    /// As tables and `--reduce` have it.
    pub name: String,
    dual: bool,
    /// As pictures have it: a bracketed operand is written out.
    formula: Formula,
    /// Each set with its scale, which is never zero.
    sets: Vec<(IndexSet, BigRational)>,
}

impl Caption {
    pub fn of(program: &Program, operand: ExprId) -> Caption {
        let Peeled { core, dual, sets } = Peeled::of(program, operand, false, |_| false);
        let name = match &program[core].kind {
            ExprKind::Name(name) => &program[*name].name,
            ExprKind::Call { function, .. } => function.name,
            other => other.word().unwrap_or("(…)"),
        };
        let sets = sets.into_iter().map(|(set, (_, scale))| (program.sets[set].clone(), scale));
        let formula = Formula::of(program, core);
        Caption { name: name.to_owned(), dual, formula, sets: sets.collect() }
    }

    /// The caption of one block of a reduced diagram; `blocks` gives each node's.
    pub fn of_block(
        diagram: &Diagram,
        captions: &[Caption],
        blocks: &[usize],
        block: usize,
    ) -> Caption {
        const MOST_NAMED: usize = 5;
        let members: Vec<_> =
            captions.iter().zip(blocks).filter(|(_, own)| **own == block).map(|(c, _)| c).collect();
        if let [only] = members[..] {
            return only.clone();
        }
        let edges = diagram.graph.raw_edges().iter();
        let inside: Vec<_> = edges
            .filter(|e| blocks[e.source().index()] == block && blocks[e.target().index()] == block)
            .collect();
        let all = |link| inside.iter().all(|edge| edge.weight.link == link);
        let symbol = match (all(Link::Matched), all(Link::Skewed)) {
            (true, true) => Some("⊕"),
            (true, false) => Some("↔"),
            (false, skewed) => skewed.then_some("⇌"),
        };
        let gone: HashSet<_> = inside.iter().map(|edge| &edge.weight.set).collect();
        let (name, formula) = match symbol.filter(|_| members.len() <= MOST_NAMED) {
            Some(symbol) => {
                let names: Vec<_> = members.iter().map(|member| member.short()).collect();
                let parts =
                    members.iter().map(|member| member.with_scales(|set| gone.contains(set)));
                (format!("({})", names.join(&format!(" {symbol} "))), Formula::run(parts, symbol))
            }
            None => (format!("N{}", block + 1), Formula::name(&format!("N{}", block + 1))),
        };
        let mut sets: Vec<_> = members
            .iter()
            .flat_map(|m| &m.sets)
            .filter(|(set, _)| !gone.contains(set))
            .cloned()
            .collect();
        sets.sort();
        Caption { name, dual: false, formula, sets }
    }

    /// The caption of the same node in the dual diagram.
    pub fn dualized(&self) -> Caption {
        let sets = self.sets.iter().map(|(set, scale)| (set.clone(), scale.recip()));
        Caption { dual: !self.dual, sets: sets.collect(), ..self.clone() }
    }

    /// `K` or `K^d`.
    pub fn short(&self) -> String {
        format!("{}{}", self.name, if self.dual { "^d" } else { "" })
    }

    /// What a picture puts in the node. Its edges name its sets, so it lists only those that are
    /// scaled, and only if `scales` are wanted.
    pub fn tokens(&self, scales: bool) -> Vec<Token> {
        self.with_scales(|_| scales).tokens
    }

    fn with_scales(&self, is_shown: impl Fn(&IndexSet) -> bool) -> Formula {
        let formula = self.formula.clone();
        let scaled = self.sets.iter().filter(|(set, scale)| !scale.is_one() && is_shown(set));
        let subscripts = scaled.map(|(set, scale)| formula::scaled(set.name(), scale));
        if self.dual { formula.marked("d") } else { formula }.subscripted(subscripts.collect())
    }
}

impl fmt::Display for Caption {
    /// Such as `K[S, -A, 2/3*P]`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subscript = |(set, scale): &(IndexSet, BigRational)| match scale.abs().is_one() {
            true if scale.is_negative() => format!("-{set}"),
            true => set.to_string(),
            false => format!("{scale}*{set}"),
        };
        let subscripts = Vec::from_iter(self.sets.iter().map(subscript));
        write!(f, "{}[{}]", self.short(), subscripts.join(", "))
    }
}
