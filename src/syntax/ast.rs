//! The syntax tree. A run of operators of one precedence is one node, however long it is.

use num_rational::BigRational;
use smol_str::SmolStr;

use crate::input::{RawMatrix, Span};
pub(crate) use crate::linkage::Link;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: SmolStr,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    Set(Vec<Name>, SetSize),
    Let(Name, Expr),
    Linkage(Name, SetList, Option<Shape>),
    Assume(Expr),
    Print(Expr),
    Assert(Expr),
    /// It did not parse. Its names count as defined, so that their uses raise no more errors.
    Broken {
        sets: Vec<Name>,
        values: Vec<Name>,
    },
}

#[derive(Debug)]
pub(crate) enum SetSize {
    Unknown,
    Count(BigRational, Span),
    Columns(Vec<Name>),
}

/// What an abstract linkage is declared to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Space,
    Lattice,
}

#[derive(Debug)]
pub(crate) struct SetList {
    /// Each set, and whether it has a minus sign.
    pub sets: Vec<(Name, bool)>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Subscript {
    pub set: Name,
    pub copy: Option<Name>,
    /// Absent when neither a sign nor a scale is written.
    pub factor: Option<BigRational>,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Name(Name),
    Number(BigRational),
    Literal(Generator, SetList, Entries),
    Constant(Constant, SetList),
    Coboundary(SetList, Vec<(Name, Name)>),
    Call(Name, Option<SetList>, Vec<Expr>),
    /// Round brackets.
    Group(Box<Expr>),
    Dual(Box<Expr>),
    Perp(Box<Expr>),
    Subscripts(Box<Expr>, Vec<Subscript>),
    Partition(Box<Expr>, SetList),
    Negative(Box<Expr>),
    Product(Box<Expr>, Box<Expr>),
    Minor(Box<Expr>, Minor, Vec<Name>),
    /// Operands, and the operators between them.
    Chain(Vec<Expr>, Vec<Infix>),
    /// `↔(…)`, or `↔[A, B](…)` with the shared sets.
    Composition(Link, Option<SetList>, Vec<Expr>),
    Compare(Box<Expr>, Relation, Box<Expr>),
    /// `K -> L`, or `K -> L on R`.
    Directed(Box<Expr>, Box<Expr>, Option<Vec<Name>>),
    Not(Box<Expr>),
    /// A malformed number, already reported.
    Invalid,
}

#[derive(Debug)]
pub(crate) enum Entries {
    Written(RawMatrix),
    File(Box<FileRef>),
    /// Malformed, and already reported.
    Invalid,
}

/// `from "path" format "csv" line 3`.
#[derive(Debug)]
pub(crate) struct FileRef {
    pub path: Name,
    pub format: Option<Name>,
    /// Picks among the results in a JSON file.
    pub line: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generator {
    Lattice,
    Space,
    Rows,
}

impl Generator {
    pub fn from_word(word: &str) -> Option<Generator> {
        let all = [Generator::Lattice, Generator::Space, Generator::Rows];
        all.into_iter().find(|generator| generator.word() == word)
    }

    pub fn word(self) -> &'static str {
        match self {
            Generator::Lattice => "lattice",
            Generator::Space => "space",
            Generator::Rows => "rows",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Zero,
    Full,
    Integers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Minor {
    Restrict,
    Contract,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Link(Link),
    Plus,
    Minus,
    Intersect,
    DirectSum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    /// `⊆` between linkages, `≤` between numbers.
    AtMost,
    AtLeast,
    Less,
    Greater,
}

impl Constant {
    pub fn word(self) -> &'static str {
        match self {
            Constant::Zero => "zero",
            Constant::Full => "full",
            Constant::Integers => "integers",
        }
    }

    pub fn dual(self) -> Constant {
        match self {
            Constant::Zero => Constant::Full,
            Constant::Full => Constant::Zero,
            Constant::Integers => Constant::Integers,
        }
    }
}

impl Minor {
    /// Dot-cross duality.
    pub fn dual(self) -> Minor {
        match self {
            Minor::Restrict => Minor::Contract,
            Minor::Contract => Minor::Restrict,
        }
    }
}

impl Link {
    /// Implicit duality.
    pub fn dual(self) -> Link {
        match self {
            Link::Matched => Link::Skewed,
            Link::Skewed => Link::Matched,
        }
    }
}

impl Relation {
    /// The relation with its sides exchanged, which is also the relation between the duals.
    pub fn reversed(self) -> Relation {
        match self {
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Less => Relation::Greater,
            Relation::Greater => Relation::Less,
            symmetric => symmetric,
        }
    }
}
