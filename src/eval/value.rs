//! The values of the language.

use num_rational::BigRational;

use crate::input::excerpt;
use crate::syntax::rows_text;
use crate::{Linkage, Rows};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Linkage(Linkage),
    Rows(Rows),
    Number(BigRational),
    Truth(Truth),
    List(Vec<Item>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Number(BigRational),
    Columns(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Truth {
    pub holds: bool,
    /// Why it does not hold, where a vector shows that.
    pub witness: Option<Witness>,
    /// What else there is to say about why, such as the two numbers that differ.
    pub remark: Option<String>,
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
    /// A claim that holds unless there is a witness against it.
    pub fn unless(witness: Option<Witness>) -> Truth {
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
pub(super) fn vector_text(vector: &Rows) -> String {
    excerpt(&rows_text("rows", vector, 0), 600)
}

/// The checker has given every expression its type, so a wrong one here is a bug in it.
impl Value {
    /// A linkage, or the lattice that rows generate.
    pub fn linkage(&self) -> Linkage {
        match self {
            Value::Linkage(linkage) => linkage.clone(),
            other => Linkage::lattice(other.rows()),
        }
    }

    pub fn rows(&self) -> &Rows {
        let Value::Rows(rows) = self else { unreachable!("checked to be rows") };
        rows
    }

    pub fn number(&self) -> &BigRational {
        let Value::Number(number) = self else { unreachable!("checked to be a number") };
        number
    }

    pub fn truth(&self) -> &Truth {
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
