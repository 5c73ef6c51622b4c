//! The values of the language, and the functions on numbers and lists. The checker applies those to
//! static values, and the evaluator to the rest.

mod arithmetic;
mod data;

use num_rational::BigRational;

pub(crate) use self::arithmetic::{modular_power, parts, total};
pub(crate) use self::data::{Data, place, shown};
use crate::input::excerpt;
use crate::linkage::{IndexSet, Linkage, Rows, number_text};
use crate::matrix::{extra_cells, rational_cells};

/// A value of the language.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A lattice plus a vector space.
    Linkage(Linkage),
    /// An ordered list of vectors.
    Rows(Rows),
    /// A rational number.
    Number(BigRational),
    /// Whether a claim holds.
    Truth(Truth),
    /// A list.
    List(Vec<Item>),
}

/// A member of a list.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub enum Item {
    /// A rational number.
    Number(BigRational),
    /// A word, such as a root system's name.
    Text(String),
    /// A column's name. It equals the same text.
    Column(String),
    /// A list inside the list.
    List(Vec<Item>),
}

impl PartialEq for Item {
    fn eq(&self, other: &Item) -> bool {
        use Item::*;
        match (self, other) {
            (Number(a), Number(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            (Text(a) | Column(a), Text(b) | Column(b)) => a == b,
            (List(a), List(b)) => a == b,
            _ => false,
        }
    }
}

/// Whether a claim holds, and why not.
#[derive(Clone, Debug)]
pub struct Truth {
    pub(crate) holds: bool,
    /// Why it does not hold, where a vector shows that.
    pub(crate) witness: Option<Witness>,
    /// What else there is to say about why, such as the two numbers that differ.
    pub(crate) remark: Option<String>,
}

impl PartialEq for Truth {
    fn eq(&self, other: &Truth) -> bool {
        self.holds == other.holds
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Truth {
        Truth { holds, witness: None, remark: None }
    }
}

impl Truth {
    /// Whether the claim holds.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// A vector that shows the claim to be false, where there is one.
    pub fn witness(&self) -> Option<&Rows> {
        self.witness.as_ref().map(|witness| &witness.vector)
    }

    /// A claim that holds unless there is a witness against it.
    pub(crate) fn unless(witness: Option<Witness>) -> Truth {
        Truth { holds: witness.is_none(), witness, remark: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub vector: Rows,
    /// Completes "the vector …".
    pub statement: String,
}

impl Witness {
    pub fn new(vector: Rows, has: &str, lacks: &str) -> Witness {
        Witness { vector, statement: format!("is in {has} but not in {lacks}") }
    }

    pub fn sentence(&self) -> String {
        format!("{} {}", vector_text(&self.vector), self.statement)
    }
}

/// A vector as a literal, cut short if it would flood a terminal.
pub(crate) fn vector_text(vector: &Rows) -> String {
    excerpt(&vector.to_string(), 600)
}

/// `[1, 2]`, `["A1"]` or `[[S.1, S.2], [S.3]]`. No text has a quote or a backslash.
pub(crate) fn list_text(items: &[Item], quote_columns: bool) -> String {
    list_with(items, quote_columns, &number_text)
}

pub(crate) fn list_with(
    items: &[Item],
    quote_columns: bool,
    number: &dyn Fn(&BigRational) -> String,
) -> String {
    let item = |item: &Item| match item {
        Item::Number(own) => number(own),
        Item::Column(name) if !quote_columns => name.clone(),
        Item::Text(text) | Item::Column(text) => format!("\"{text}\""),
        Item::List(items) => list_with(items, quote_columns, number),
    };
    format!("[{}]", items.iter().map(item).collect::<Vec<_>>().join(", "))
}

impl Item {
    /// The cells that it counts as, and the lists that are open at once in it.
    pub(crate) fn extent(&self) -> (usize, usize) {
        const CELLS_PER_ITEM: usize = 4;
        match self {
            Item::List(items) => {
                let join =
                    |(size, depth): (_, usize), (more, inner)| (size + more, depth.max(inner + 1));
                items.iter().map(Item::extent).fold((CELLS_PER_ITEM, 1), join)
            }
            Item::Number(number) => (CELLS_PER_ITEM - 1 + rational_cells(number), 0),
            Item::Text(text) | Item::Column(text) => {
                (CELLS_PER_ITEM + extra_cells(8 * text.len() as u64), 0)
            }
        }
    }

    /// `None` for a name, which is no value on its own.
    pub(crate) fn value(&self) -> Option<Value> {
        match self {
            Item::Number(number) => Some(number.clone().into()),
            Item::List(items) => Some(Value::List(items.clone())),
            Item::Text(_) | Item::Column(_) => None,
        }
    }
}

/// The checker has given every expression its type, so a wrong one here is a bug in it.
impl Value {
    /// The sets of a linkage or of rows.
    pub(crate) fn sets(&self) -> &[IndexSet] {
        match self {
            Value::Linkage(linkage) => linkage.sets(),
            Value::Rows(rows) => rows.sets(),
            _ => &[],
        }
    }

    /// A linkage, or the lattice that rows generate.
    pub(crate) fn linkage(&self) -> Linkage {
        match self {
            Value::Linkage(linkage) => linkage.clone(),
            other => Linkage::lattice(other.rows()),
        }
    }

    pub(crate) fn rows(&self) -> &Rows {
        let Value::Rows(rows) = self else { unreachable!("checked to be rows") };
        rows
    }

    pub(crate) fn number(&self) -> &BigRational {
        let Value::Number(number) = self else { unreachable!("checked to be a number") };
        number
    }

    pub(crate) fn list(&self) -> &[Item] {
        let Value::List(items) = self else { unreachable!("checked to be a list") };
        items
    }

    /// A number or a list, as a member of a list.
    pub(crate) fn item(&self) -> Item {
        match self {
            Value::List(items) => Item::List(items.clone()),
            number => Item::Number(number.number().clone()),
        }
    }

    pub(crate) fn truth(&self) -> &Truth {
        let Value::Truth(truth) = self else { unreachable!("checked to be a truth value") };
        truth
    }
}

macro_rules! conversions {
    ($($source:ty => $convert:expr,)*) => {
        $(impl From<$source> for Value {
            fn from(value: $source) -> Value {
                $convert(value)
            }
        })*
    };
}

conversions! {
    Linkage => Value::Linkage,
    Rows => Value::Rows,
    BigRational => Value::Number,
    Truth => Value::Truth,
    bool => |holds| Value::Truth(Truth::from(holds)),
    usize => |count: usize| Value::Number(BigRational::from_integer(count.into())),
}
