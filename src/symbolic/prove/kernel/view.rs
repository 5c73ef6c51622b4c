//! The parts of a term and of its dual, and inclusions between them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub(super) usize);

impl TermId {
    /// A term's operands have smaller numbers than it has.
    pub fn number(self) -> usize {
        self.0
    }
}

/// Each contains the one before. They pass through every operator to its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    Vector,
    Whole,
    Span,
}

/// A part of a term, or of its dual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct View {
    pub term: TermId,
    pub dual: bool,
    pub part: Part,
}

impl View {
    pub fn of(term: TermId) -> View {
        View { term, dual: false, part: Part::Whole }
    }

    /// K^d^d = K, and span(K)^d is the vector part of K^d.
    pub fn dualized(self) -> View {
        let part = match self.part {
            Part::Vector => Part::Span,
            Part::Whole => Part::Whole,
            Part::Span => Part::Vector,
        };
        View { dual: !self.dual, part, ..self }
    }

    /// That part of this view. A space is all its parts.
    pub fn narrowed(self, part: Part) -> View {
        if self.part == Part::Whole { View { part, ..self } } else { self }
    }

    /// Whether both are parts of one linkage, and this one is no larger.
    pub fn is_within(self, other: View) -> bool {
        self.term == other.term && self.dual == other.dual && self.part <= other.part
    }

    /// That part of this view, or of its dual.
    pub fn seen(self, dual: bool, part: Part) -> View {
        if dual { self.dualized() } else { self }.narrowed(part)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inclusion {
    pub smaller: View,
    pub larger: View,
}

impl Inclusion {
    /// K ⊆ M exactly when M^d ⊆ K^d.
    pub fn dualized(self) -> Inclusion {
        Inclusion { smaller: self.larger.dualized(), larger: self.smaller.dualized() }
    }

    /// Together these say that the smaller has a finite index in the larger.
    pub fn finite_index(self) -> [Inclusion; 3] {
        let back = |part| Inclusion {
            smaller: self.larger.narrowed(part),
            larger: self.smaller.narrowed(part),
        };
        [self, back(Part::Span), back(Part::Vector)]
    }
}
