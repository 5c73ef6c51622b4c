//! The functions that take data apart, and those of numbers.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::arithmetic::sum;
use super::{Item, Value, parts};
use crate::input::{count, excerpt};
use crate::linkage::{Error, Result, number_text, width};
use crate::matrix::{Int, cells, product, ratio};
use crate::progress::{checkpoint, require_cells};
use crate::syntax::ast::Operation;

/// A function whose result is static if its arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Data {
    Count,
    Entry,
    Row,
    Column,
    Inverse,
    Gcd,
    Lcm,
    Min,
    Max,
    Sum,
    Product,
    Binomial,
    Abs,
    Floor,
}

impl Data {
    /// The checker has seen to the number and the types of the arguments.
    pub fn apply(self, arguments: &[&Value]) -> Result<Value> {
        let (first, number) = (arguments.first(), |i: usize| arguments[i].number());
        Ok(match (self, first) {
            (Data::Count, Some(Value::List(items))) => items.len().into(),
            (Data::Count, _) => arguments[0].rows().len().into(),
            (Data::Entry, Some(Value::List(items))) => member(items, &arguments[1..])?,
            (Data::Entry, _) => entry(arguments)?.into(),
            (Data::Row, _) => {
                let rows = arguments[0].rows();
                rows.row(place(number(1), rows.len(), "row")?).expect("the row is there").into()
            }
            (Data::Column, _) => column(arguments[0], number(1))?,
            (Data::Inverse, _) => inverse(number(0), number(1))?.into(),
            (Data::Binomial, _) => binomial(number(0), number(1))?.into(),
            (Data::Abs, _) => number(0).abs().into(),
            (Data::Floor, _) => {
                let (numerator, denominator) = parts(number(0));
                BigRational::from_integer(numerator.div_floor(&denominator).into()).into()
            }
            (_, Some(Value::List(items))) => self.of_all(items.iter().map(Item::number))?.into(),
            _ => self.of_all(arguments.iter().map(|value| value.number()))?.into(),
        })
    }

    /// The gcd of fractions generates their lattice, and their lcm the intersection of their lattices.
    fn of_all<'a>(self, numbers: impl Iterator<Item = &'a BigRational>) -> Result<BigRational> {
        if self == Data::Product {
            return Ok(quotient_of_products(numbers.map(parts)));
        } else if self == Data::Sum {
            return sum(&Vec::from_iter(numbers), &|&x| x.clone(), &add);
        } else if matches!(self, Data::Min | Data::Max) {
            let order = |x: &&BigRational, y: &&BigRational| {
                (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
            };
            let found =
                if self == Data::Min { numbers.min_by(order) } else { numbers.max_by(order) };
            let none = || {
                Error::precondition("there is no number to choose from", "give one at least", None)
            };
            return found.cloned().ok_or_else(none);
        }
        let (mut gcd, mut lcm) = (Int::ZERO, Int::ONE);
        for (numerator, denominator) in numbers.map(parts) {
            checkpoint();
            let (divided, dividing) = if self == Data::Gcd {
                (numerator, denominator)
            } else {
                (denominator, numerator.abs())
            };
            if dividing.is_zero() {
                return Ok(BigRational::default());
            }
            (gcd, lcm) = (gcd.gcd(&divided), lcm.lcm(&dividing));
            require_cells(cells(&lcm));
        }
        Ok(if self == Data::Gcd { ratio(&gcd, &lcm) } else { ratio(&lcm, &gcd.max(Int::ONE)) })
    }
}

impl Item {
    pub(crate) fn number(&self) -> &BigRational {
        let Item::Number(number) = self else { unreachable!("checked to be a list of numbers") };
        number
    }
}

/// A number for a message, cut short.
pub(crate) fn shown(number: &BigRational) -> String {
    excerpt(&number_text(number), 40)
}

/// The place from 0 of the one of `total` things that `number` counts to.
pub(crate) fn place(number: &BigRational, total: usize, noun: &str) -> Result<usize> {
    let index = number.is_integer().then(|| number.numer().to_usize()?.checked_sub(1)).flatten();
    index.filter(|&index| index < total).ok_or_else(|| {
        let message = format!("there is no {noun} {} among {}", shown(number), count(total, noun));
        Error::precondition(message, format!("{} count from 1", &count(2, noun)[2..]), None)
    })
}

fn member(items: &[Item], indices: &[&Value]) -> Result<Value> {
    let found = &items[place(indices[0].number(), items.len(), "member")?];
    let refusal =
        |message| Error::precondition(message, "`print` the list to see its members", None);
    match (found, &indices[1..]) {
        (_, []) => found.value().ok_or_else(|| refusal("this member is a name, and no value")),
        (Item::List(inner), rest) => member(inner, rest),
        _ => Err(refusal("this member is no list, so it takes no further index")),
    }
}

fn entry(arguments: &[&Value]) -> Result<BigRational> {
    let rows = arguments[0].rows();
    let (i, j) = match arguments[1..] {
        [i, j] => (place(i.number(), rows.len(), "row")?, j),
        _ if rows.len() == 1 => (0, arguments[1]),
        _ => {
            let message =
                format!("entry needs one vector, but there are {}", count(rows.len(), "row"));
            return Err(Error::precondition(message, "give the row too: `entry(B, i, j)`", None));
        }
    };
    Ok(rows.entry(i, place(j.number(), width(rows.sets()), "entry")?).expect("the entry is there"))
}

fn column(table: &Value, j: &BigRational) -> Result<Value> {
    if let Value::List(rows) = table {
        let of_row = |row: &Item| match row {
            Item::List(items) => Ok(items[place(j, items.len(), "column")?].clone()),
            _ => unreachable!("checked to be a list of lists"),
        };
        return Ok(Value::List(rows.iter().map(of_row).collect::<Result<_>>()?));
    }
    let rows = table.rows();
    let j = place(j, width(rows.sets()), "column")?;
    Ok(Value::List((0..rows.len()).filter_map(|i| rows.entry(i, j)).map(Item::Number).collect()))
}

/// x + y, within the limit on cells.
fn add(x: &BigRational, y: &BigRational) -> Result<BigRational> {
    require_cells((x.denom().bits() + y.denom().bits()) as usize / 8);
    Ok(Operation::Add.of(x, y))
}

/// The product of some fractions.
fn quotient_of_products(fractions: impl Iterator<Item = (Int, Int)>) -> BigRational {
    let (mut above, mut below, mut bits) = (Vec::new(), Vec::new(), 0);
    for (numerator, denominator) in fractions {
        checkpoint();
        bits += numerator.bits() + denominator.bits();
        require_cells(above.len().max(bits as usize / 8));
        above.push(numerator);
        below.push(denominator);
    }
    ratio(&product(&above), &product(&below))
}

/// n·(n − 1)·…·(n − k + 1) / k!, and 0 for a negative k.
fn binomial(n: &BigRational, k: &BigRational) -> Result<BigRational> {
    if !n.is_integer() || !k.is_integer() {
        let message = format!("there is no way to choose {} of {}", shown(k), shown(n));
        return Err(Error::precondition(message, "give two whole numbers", None));
    }
    let k = if n.is_negative() { k.clone() } else { (n - k).min(k.clone()) };
    if k.is_negative() {
        return Ok(BigRational::default());
    }
    let (n, k) = (parts(n).0, k.to_i64().unwrap_or(i64::MAX));
    Ok(quotient_of_products((0..k).map(|i| (&n - &Int::from(i), Int::from(i + 1)))))
}

fn inverse(a: &BigRational, m: &BigRational) -> Result<BigRational> {
    if !a.is_integer() || !m.is_integer() || !m.is_positive() {
        let message = format!("there is no inverse of {} modulo {}", shown(a), shown(m));
        return Err(Error::precondition(
            message,
            "give a whole number and a positive modulus",
            None,
        ));
    }
    let modulus = parts(m).0;
    let (gcd, cofactor) = parts(a).0.div_mod_floor(&modulus).1.gcd_cofactor(&modulus);
    if !gcd.is_one() {
        let message = format!("{} has no inverse modulo {}", shown(a), shown(m));
        let help = format!("both are multiples of {}", excerpt(&gcd.to_string(), 40));
        return Err(Error::precondition(message, help, None));
    }
    Ok(BigRational::from_integer(cofactor.div_mod_floor(&modulus).1.into()))
}
