//! The laws by which an expression is rewritten, and the record of those that were used.

use crate::input::Span;

/// G is a system's generators, on hidden columns H and kept columns S, so that it stands for G × S.
/// t(X) is the order of the torsion of ℤⁿ / X.
pub(crate) struct Law {
    pub name: &'static str,
    pub statement: &'static str,
    /// The same as programs, where the prover can state it.
    #[cfg_attr(not(test), expect(dead_code))]
    pub claims: &'static [&'static str],
}

macro_rules! laws {
    ($($constant:ident $name:literal $statement:literal [$($claim:literal),*])*) => {
        $(pub(super) const $constant: Law =
            Law { name: $name, statement: $statement, claims: &[$($claim),*] };)*
        #[cfg(test)]
        pub(super) const LAWS: &[Law] = &[$($constant),*];
    };
}

laws! {
    JOIN "join"
    "a composition, an intersection, a sum or a minor of systems is one system"
    [
        "assert (G × S) ↔ L == (G + L[-S]) × P",
        "assert (G × S) + M == (G + M) × S",
        "assert (G × S) ∩ M == (G ∩ M) × S",
        "assert (L ∩ M) ∘ P == L ↔ M"
    ]

    PARTS "parts"
    "the span takes every unknown as rational, and the vector part drops the integral ones"
    ["assert vector_part(G × S) == vector_part(G) × S"]

    SATURATION "saturation"
    "saturate(K) is span(K) ∩ integers, and lattice_part(K) is K ∩ vector_part(K)^d"
    ["assert saturate(M) == span(M) ∩ integers[S]"]

    TRANSPOSE "transpose"
    "the dual of G × S is G^d ∘ S, which is the transposed system"
    ["assert (G × S)^d == G^d ∘ S"]

    SUBSTITUTION "substitution"
    "an equation is solved for an unknown, where that causes no fill"
    []

    INTEGRALITY "integrality"
    "rational unknowns that unit pivots eliminate may be taken as integral"
    []

    ELIMINATION "elimination"
    "the hidden columns of a system may be eliminated in any order"
    []

    RANKS "ranks"
    "dim(G × S) is dim(G) − dim(G ∘ H)"
    []

    MEMBERSHIP "membership"
    "M ⊆ G × S exactly when M ⊕ zero[H] ⊆ G"
    [
        "assume M ⊕ zero[H] ⊆ G; assert M ⊆ G × S",
        "assume M ⊆ G × S; assert M ⊕ zero[H] ⊆ G"
    ]

    OPERANDS "operands"
    "an intersection contains what all its operands do, and a sum lies where all its terms do"
    [
        "assume M ⊆ K; assume M ⊆ N; assert M ⊆ K ∩ N",
        "assume M ⊆ K; assume N ⊆ K; assert M + N ⊆ K"
    ]

    EVIDENCE "evidence"
    "K ∩ M ⊆ K ⊆ K + M, and K ⊆ span(K)"
    ["assert K ∩ M ⊆ K", "assert K ⊆ K + M", "assert K ⊆ span(K)"]

    RELAXATION "relaxation"
    "G × S ⊆ G ∘ S"
    ["assert G × S ⊆ G ∘ S"]

    REVERSAL "reversal"
    "M ⊆ K exactly when K^d ⊆ M^d; a finite K / M is isomorphic to M^d / K^d; det2(K) · det2(K^d) is 1"
    ["assume K^d ⊆ M^d; assert M ⊆ K", "assume M ⊆ K; assert K^d ⊆ M^d"]

    ABSORPTION "absorption"
    "M ⊆ K exactly when K + M == K, which the dimensions of spaces or the covolumes of full lattices tell"
    ["assume K + M == K; assert M ⊆ K"]

    ANTISYMMETRY "antisymmetry"
    "if K ⊆ M, then M ⊆ K exactly when M / K has no rank and no torsion"
    []

    COVOLUME "covolume"
    "a full lattice G × S has the covolume t(G) / t(G ∘ H), and an index is a ratio of covolumes"
    []

    AMBIENT "ambient"
    "if M ⊆ K ⊆ N and N / K has no torsion, K / M and N / M have the same torsion"
    []

    SPLITTING "splitting"
    "if t(G ∘ H) is 1, N / (G × S) has the torsion of (integers[H] ⊕ N) / G"
    []

    BORDERED_GRAM "bordered Gram matrix"
    "det2(G × S) is the determinant of the Gram matrix of G ∘ S, bordered by the equations, over t(G ∘ H)²"
    []

    DISCRIMINANT "discriminant"
    "for a lattice L = G × S with t(G ∘ H) = 1, L^d / L has the torsion of the bordered Gram matrix, if that is integral"
    []

    FEW_VECTORS "few vectors"
    "A links to row i of x what A ↔ X links to unit vector i, where X is the map with the rows x"
    []

    TRANSFER "transfer"
    "if x is orthogonal to V × P, transfer(V, x) is apply(V ∩ (V × S)^⊥, x)"
    []

    DIRECT "direct"
    "the operator is applied to the generators of its operands"
    []
}

/// A use of a law.
pub(crate) struct RouteStep {
    /// The expression that it was used for.
    pub span: Span,
    pub law: &'static Law,
    /// What came of it.
    pub detail: String,
}

/// The uses of laws so far, if they are recorded.
#[derive(Default)]
pub(crate) struct Route(Option<Vec<RouteStep>>);

impl Route {
    pub fn recorded() -> Route {
        Route(Some(Vec::new()))
    }

    pub fn take_steps(&mut self) -> Vec<RouteStep> {
        self.0.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn note_direct(&mut self, span: Span, detail: &str) {
        self.note(span, &DIRECT, || detail.to_owned());
    }

    pub(super) fn note(&mut self, span: Span, law: &'static Law, detail: impl FnOnce() -> String) {
        if let Some(steps) = &mut self.0 {
            steps.push(RouteStep { span, law, detail: detail() });
        }
    }
}

impl RouteStep {
    pub fn is_direct(&self) -> bool {
        self.law.name == DIRECT.name
    }
}
