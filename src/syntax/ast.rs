//! The syntax tree. A run of operators of one precedence is one node, however long it is.

use num_rational::BigRational;
use smol_str::SmolStr;

pub(crate) use crate::input::Generator;
use crate::input::{Fraction, RawMatrix, Span};
pub(crate) use crate::linkage::Link;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: SmolStr,
    pub span: Span,
}

/// A name as written, which may have indices: `S`, or `S_{i, j}`.
#[derive(Clone, Debug)]
pub(crate) struct Indexed {
    /// The text before any indices, with the span of the whole.
    pub name: Name,
    /// The indices, and the text after them.
    pub rest: Option<Box<(Vec<Expr>, SmolStr)>>,
}

/// Something that a family may repeat.
#[derive(Clone, Debug)]
pub(crate) struct Repeated<T> {
    pub item: T,
    pub family: Option<Box<Family>>,
}

impl<T> From<T> for Repeated<T> {
    fn from(item: T) -> Repeated<T> {
        Repeated { item, family: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub clauses: Vec<Clause>,
    /// What is repeated, and the clauses.
    pub span: Span,
    /// The words that one repetition counts as.
    pub weight: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Clause {
    For(Name, [Expr; 2]),
    /// Over a list.
    Each(Name, Expr),
    If(Expr),
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub kind: Repeated<StatementKind>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Set(Vec<Indexed>, SetSize, Option<Box<Gram>>),
    Let(Indexed, Expr),
    Linkage(Indexed, SetList, Option<Shape>),
    Assume(Expr),
    Print(Expr),
    Assert(Expr),
    /// The path of a file.
    Use(Name),
    /// It did not parse. Its names count as defined, so that their uses raise no more errors.
    Broken {
        sets: Vec<Name>,
        values: Vec<Name>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum SetSize {
    Unknown,
    Count(Expr),
    Columns(Vec<Name>),
}

#[derive(Clone, Debug)]
pub(crate) enum Gram {
    /// A multiple of the usual form.
    Scalar(Expr),
    Matrix(Table),
}

/// What an abstract linkage is declared to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Space,
    Lattice,
}

#[derive(Clone, Debug)]
pub(crate) struct SetList {
    /// Each set, and whether it has a minus sign.
    pub sets: Vec<Repeated<(Indexed, bool)>>,
    pub span: Span,
}

/// `P`, `-P` or `2/3 * P`.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub set: Indexed,
    pub negative: bool,
    pub scales: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subscript {
    /// Only in a map may it have a family of its own.
    pub source: Repeated<Scaled>,
    pub target: Option<Scaled>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subscripts {
    pub items: Vec<Repeated<Subscript>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Name(Indexed),
    Number(BigRational),
    /// A word in quotes, in a list.
    Text(SmolStr),
    List(Vec<Repeated<Expr>>),
    Literal(Generator, SetList, Box<Table>),
    Map(Subscripts, Images),
    Constant(Constant, SetList),
    Coboundary(SetList, Edges),
    /// The facets, and the degree if it is written.
    Boundary(Subscripts, Box<Table>, Option<Box<Expr>>),
    Call(Name, Option<Box<SetList>>, Vec<Repeated<Expr>>),
    /// Round brackets.
    Group(Box<Expr>),
    Dual(Box<Expr>),
    Perp(Box<Expr>),
    Subscripts(Box<Expr>, Subscripts),
    Partition(Box<Expr>, SetList),
    Negative(Box<Expr>),
    /// `*`, `/`, `mod` or `^`.
    Binary(Box<Expr>, Operation, Box<Expr>),
    Minor(Box<Expr>, Minor, Vec<Repeated<Indexed>>),
    /// Operands, and the operators between them.
    Chain(Vec<Expr>, Vec<Infix>),
    /// `+(…)`, `↔(…)` and their kin, or `↔[A, B](…)` with the shared sets.
    Gathered(Infix, Option<Box<SetList>>, Vec<Repeated<Expr>>),
    Compare(Box<Expr>, Relation, Box<Expr>),
    /// `x ∈ K`.
    Member(Box<Expr>, Box<Expr>),
    /// `K -> L`, or `K -> L on R`.
    Directed(Box<Expr>, Box<Expr>, Option<Vec<Repeated<Indexed>>>),
    Not(Box<Expr>),
    /// Two claims or more.
    Connected(Connective, Vec<Expr>),
    /// A malformed number, already reported.
    Invalid,
}

/// A matrix, wherever its entries come from.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub entries: Entries,
    pub layout: Layout,
    /// A file of rows has this in its [`FileRef`] instead.
    pub transposed: bool,
    pub span: Span,
}

/// What the entries of a table stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Rows,
    Diagonal,
    /// Each row is a row number, a column number and a value.
    Sparse,
}

#[derive(Clone, Debug)]
pub(crate) enum Entries {
    /// Nothing but numbers.
    Written(RawMatrix),
    Computed(Vec<Repeated<Row>>),
    /// One row, of which each entry may be repeated.
    Listed(Vec<Repeated<Entry>>),
    File(Box<FileRef>),
    /// Malformed, and already reported.
    Invalid,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub entries: Vec<Entry>,
    /// Each `|`, with the number of entries before it.
    pub bars: Vec<(usize, Span)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Number(Fraction),
    Computed(Box<Expr>),
}

/// The matrix of a map.
#[derive(Clone, Debug)]
pub(crate) enum Images {
    Table(Box<Table>),
    Rows(Box<Expr>),
}

/// Those of a file, and then those that are written.
#[derive(Clone, Debug)]
pub(crate) struct Edges {
    pub file: Option<Box<FileRef>>,
    /// Tails and heads.
    pub written: Vec<Repeated<[Vertex; 2]>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Vertex {
    Name(Indexed),
    Number(Box<Expr>),
}

/// `from "path" format "csv" line 3 transposed`.
#[derive(Clone, Debug)]
pub(crate) struct FileRef {
    pub path: Name,
    pub format: Option<Name>,
    /// Picks among the results in a JSON file.
    pub line: Option<Name>,
    /// Picks columns, by number or by header.
    pub columns: Option<(Vec<Repeated<Expr>>, Span)>,
    pub transposed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
}

impl Connective {
    /// The truth value of an operand that settles the whole.
    pub fn settled_by(self) -> bool {
        self == Connective::Or
    }
}

/// The arithmetic of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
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
    /// Whether it holds between two numbers.
    pub fn holds(self, x: &BigRational, y: &BigRational) -> bool {
        let order = (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()));
        match self {
            Relation::Equal => order.is_eq(),
            Relation::Unequal => order.is_ne(),
            Relation::AtMost => order.is_le(),
            Relation::AtLeast => order.is_ge(),
            Relation::Less => order.is_lt(),
            Relation::Greater => order.is_gt(),
        }
    }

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
