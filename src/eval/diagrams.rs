//! Finds the compositions in a program, and builds their diagrams without evaluating them.

use std::collections::HashSet;

use super::Evaluator;
use crate::check::{ExprId, ExprKind, Program, Statement, StatementKind};
use crate::input::{Code, Diagnostic, Limits, Span, excerpt, join_words};
use crate::plan::{Caption, Diagram, Node, Reading};
use crate::syntax::name_key;

pub(crate) struct Composition {
    pub diagram: Diagram,
    pub captions: Vec<Caption>,
}

impl Composition {
    /// The reduced diagram in which each list names the nodes of one direct sum, and the other
    /// nodes are merged. A node is named as it is written, or by its number from 0.
    pub fn reduced(
        &self,
        lists: &[Vec<String>],
        limits: &Limits,
    ) -> Result<Composition, Diagnostic> {
        let mut owner = vec![None; self.captions.len()];
        for (block, name) in lists
            .iter()
            .enumerate()
            .flat_map(|(block, list)| list.iter().map(move |name| (block, name)))
        {
            for node in self.nodes_called(name)? {
                if owner[node].replace(block).is_some() {
                    return Err(Diagnostic::error(
                        Code::Precondition,
                        format!("--reduce lists {name} twice"),
                        "list each node once",
                    ));
                }
            }
        }
        for edge in self.diagram.graph.raw_edges() {
            let [a, b] = [edge.source(), edge.target()].map(|node| node.index());
            if owner[a].is_some() && owner[a] == owner[b] {
                let (a, b) = (&self.captions[a].name, &self.captions[b].name);
                let message = format!(
                    "{a} and {b} share {}, but a listed block is a direct sum",
                    edge.weight.set
                );
                let help = format!(
                    "leave one to the merged block, or list them apart: --reduce {a} --reduce {b}"
                );
                return Err(Diagnostic::error(Code::Precondition, message, help));
            }
        }
        let blocks: Vec<_> = owner.iter().map(|block| block.unwrap_or(lists.len())).collect();
        let diagram =
            self.diagram.reduced(&blocks, |width| limits.allow_matrix(width, width).is_ok());
        let caption =
            |block: usize| Caption::of_block(&self.diagram, &self.captions, &blocks, block);
        Ok(Composition {
            captions: (0..diagram.graph.node_count()).map(caption).collect(),
            diagram,
        })
    }

    fn nodes_called(&self, name: &str) -> Result<Vec<usize>, Diagnostic> {
        let matches = |&i: &usize| {
            name.parse() == Ok(i) || name_key(&self.captions[i].name) == name_key(name)
        };
        let nodes: Vec<_> = (0..self.captions.len()).filter(matches).collect();
        if nodes.is_empty() {
            let names = join_words(self.captions.iter().map(|caption| &caption.name), "and");
            let message = format!("the diagram has no node `{}`", excerpt(name, 40));
            return Err(Diagnostic::error(
                Code::UnknownName,
                message,
                format!("its nodes are {names}"),
            ));
        }
        Ok(nodes)
    }
}

/// The outermost compositions in a statement, looking through names.
pub(crate) fn compositions(program: &Program, statement: &Statement) -> Vec<ExprId> {
    let root =
        program.root(statement).filter(|_| !matches!(statement.kind, StatementKind::Assume(_)));
    let mut pending = Vec::from_iter(root);
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while let Some(id) = pending.pop().map(|id| program.resolve(id)) {
        match &program[id].kind {
            _ if !seen.insert(id) => {}
            ExprKind::Compose(..) => found.push(id),
            other => pending.extend(other.operands().into_iter().rev()),
        }
    }
    found
}

impl Evaluator<'_> {
    /// The diagram of the composition `id`, under the assumptions in force at `place`. Only its
    /// nodes are evaluated. `Err(None)` means that one rests on a failure reported already.
    pub fn composition(
        &mut self,
        id: ExprId,
        place: Span,
    ) -> Result<Composition, Option<Diagnostic>> {
        let program = self.program;
        let reading = Reading::of(program, id);
        let mut node = |&operand: &ExprId| {
            let value =
                (!program[operand].is_abstract).then(|| self.evaluate(operand)).transpose()?;
            let sets = program.sets.index_sets(program[operand].ty.sets());
            Ok(Node { sets, value: value.map(|value| value.linkage()) })
        };
        let nodes =
            reading.operands.iter().map(&mut node).collect::<Result<_, Option<Diagnostic>>>()?;
        let mut diagram = Diagram::new(nodes, &reading.skewed);
        reading.assume(program, program.assumptions_before(place), &mut diagram);
        Ok(Composition {
            diagram,
            captions: reading.operands.iter().map(|&id| Caption::of(program, id)).collect(),
        })
    }
}
