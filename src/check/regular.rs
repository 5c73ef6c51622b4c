//! The two rules for regular expressions: no set more than twice, and no null subexpression.
//!
//! Each chain is summed up once, by its open and closed sets, for the chain around it to read.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use petgraph::unionfind::UnionFind;

use super::{ExprId, ExprKind, Options, Program, SetId};
use crate::input::{Code, Diagnostic, Severity, Span, count};

/// The diagrams of one statement. A node is an operand that is not itself a chain.
#[derive(Default)]
pub(super) struct Regularity {
    nodes: Vec<Span>,
    parts: UnionFind<usize>,
    /// Each shared set, with one of its two nodes.
    edges: Vec<(SetId, usize)>,
    chains: HashMap<ExprId, Ends>,
}

/// The nodes at which the sets of a chain occur.
#[derive(Default)]
pub(super) struct Ends {
    open: BTreeMap<SetId, usize>,
    closed: BTreeMap<SetId, [usize; 2]>,
}

impl Ends {
    pub fn surviving(&self) -> Vec<SetId> {
        self.open.keys().copied().collect()
    }
}

impl Regularity {
    pub fn remember(&mut self, chain: ExprId, ends: Ends) {
        self.chains.insert(chain, ends);
    }

    /// Checks a chain. If it is not `whole`, some operands had errors, and what the others leave
    /// open is unknown.
    pub fn chain(
        &mut self,
        program: &Program,
        operands: &[ExprId],
        whole: bool,
        options: Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Ends> {
        let mut uses: Vec<(SetId, usize)> = Vec::new();
        let (mut ends, mut hidden) = (Ends::default(), BTreeMap::<SetId, Vec<usize>>::new());
        for &operand in operands {
            let Some(Ends { open, mut closed }) = self.ends_of(program, operand) else {
                self.nodes.push(program[operand].span);
                let node = self.parts.new_set();
                uses.extend(program[operand].ty.sets().iter().map(|&set| (set, node)));
                continue;
            };
            uses.extend(open);
            // The smaller map goes into the larger, which keeps deep nesting near linear.
            if closed.len() > ends.closed.len() {
                std::mem::swap(&mut closed, &mut ends.closed);
            }
            for (set, nodes) in closed {
                if let Some(others) = ends.closed.insert(set, nodes) {
                    hidden.entry(set).or_default().extend(others);
                }
            }
        }
        uses.sort_unstable();
        let by_set = || uses.chunk_by(|a, b| a.0 == b.0);
        let nodes =
            |uses: &[(SetId, usize)]| uses.iter().map(|(_, node)| *node).collect::<Vec<_>>();
        let overused: Vec<_> = by_set().filter(|uses| uses.len() > 2).collect();
        diagnostics.extend(
            overused.iter().take(20).map(|uses| self.overused(program, uses[0].0, &nodes(uses))),
        );
        if !overused.is_empty() || !whole {
            return None;
        }
        for (set, node) in uses.iter().filter(|(set, _)| ends.closed.contains_key(set)) {
            hidden.entry(*set).or_default().push(*node);
        }
        for (set, mut nodes) in
            hidden.into_iter().take(20).filter(|_| options.strict || options.advise)
        {
            nodes.extend(ends.closed[&set]);
            diagnostics.push(self.brackets_decide(program, set, nodes, options.strict));
        }
        let first_edge = self.edges.len();
        for uses in by_set() {
            if let [(set, a), (_, b)] = *uses {
                self.parts.union(a, b);
                self.edges.push((set, a));
                ends.closed.insert(set, [a, b]);
            } else {
                ends.open.insert(uses[0].0, uses[0].1);
            }
        }
        if options.allow_null {
            return Some(ends);
        }
        let mut null: BTreeSet<_> =
            self.edges[first_edge..].iter().map(|(_, node)| self.parts.find_mut(*node)).collect();
        for &node in ends.open.values() {
            null.remove(&self.parts.find_mut(node));
        }
        diagnostics.extend(null.iter().take(20).map(|&part| self.null(program, part)));
        null.is_empty().then_some(ends)
    }

    /// Drops what it remembers of the chains from `mark` on.
    pub fn forget(&mut self, mark: ExprId) {
        self.chains.retain(|id, _| *id < mark);
    }

    /// Reads an operand through brackets, duals and subscripts; `None` if it is no chain.
    fn ends_of(&mut self, program: &Program, operand: ExprId) -> Option<Ends> {
        let (mut inner, mut renamings) = (operand, Vec::new());
        loop {
            match &program[inner].kind {
                ExprKind::Dual(next) | ExprKind::Scale(next, _) => inner = *next,
                ExprKind::Subscripts(next, changes) => {
                    renamings.push(changes);
                    inner = *next;
                }
                _ => break,
            }
        }
        let mut ends = self.chains.remove(&inner)?;
        for changes in renamings.into_iter().rev() {
            let moved: Vec<_> =
                changes.iter().filter_map(|c| Some((c.to, ends.open.remove(&c.from)?))).collect();
            ends.open.extend(moved);
        }
        Some(ends)
    }

    fn label_uses(&self, error: Diagnostic, set: &str, nodes: &[usize]) -> Diagnostic {
        let mut spans: Vec<_> = nodes.iter().map(|&node| self.nodes[node]).collect();
        spans.sort_unstable();
        spans
            .into_iter()
            .zip(1..)
            .fold(error, |error, (span, n)| error.label(span, format!("use {n} of {set}")))
    }

    fn overused(&self, program: &Program, set: SetId, nodes: &[usize]) -> Diagnostic {
        let set = program.sets[set].name();
        let message = format!(
            "the set {set} occurs {} times in one chain, and twice is the most",
            nodes.len()
        );
        let help = format!(
            "move the extra uses to a copy, with `set {set}'` and `K[{set} -> {set}']`, \
             or bracket the two operands that are to be composed first"
        );
        self.label_uses(Diagnostic::error(Code::OverusedSet, message, help), set, nodes)
    }

    fn brackets_decide(
        &self,
        program: &Program,
        set: SetId,
        nodes: Vec<usize>,
        strict: bool,
    ) -> Diagnostic {
        let set = program.sets[set].name();
        let message = format!(
            "the set {set} occurs {} times, so the brackets decide the meaning",
            nodes.len()
        );
        let help = format!(
            "to make the expression regular, name the bracketed part with `let`, \
             or use a copy inside it with `[{set} -> {set}']`"
        );
        let severity = if strict { Severity::Error } else { Severity::Advice };
        self.label_uses(
            Diagnostic::error(Code::OverusedSet, message, help).severity(severity),
            set,
            &nodes,
        )
    }

    fn null(&self, program: &Program, part: usize) -> Diagnostic {
        let edges = self.edges.iter().filter(|(_, node)| self.parts.find(*node) == part);
        let sets = SetId::sorted(edges.map(|(set, _)| *set));
        let mut spans: Vec<_> = (0..self.nodes.len())
            .filter(|&node| self.parts.find(node) == part)
            .map(|node| self.nodes[node])
            .collect();
        spans.sort_unstable();
        let verb = if sets.len() == 1 { "cancels" } else { "cancel" };
        let message = format!(
            "{} keep no set: {} {verb}",
            count(spans.len(), "linkage"),
            program.sets.words(&sets)
        );
        let help = "give one of them a set that survives, or write `∩` to keep the shared sets; \
                    --allow-null admits the paper's K_∅";
        let error = Diagnostic::error(Code::NullSubexpression, message, help);
        spans.into_iter().fold(error, |error, span| error.label(span, "in the null subexpression"))
    }
}
