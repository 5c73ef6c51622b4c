//! An integer that lives in a machine word until it outgrows one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// `Big` never holds a value that fits `Small`, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

use Int::{Big, Small};

impl Int {
    pub const ZERO: Int = Small(0);
    pub const ONE: Int = Small(1);

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(a) => *a < 0,
            Big(a) => a.is_negative(),
        }
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The bit length of the absolute value.
    pub fn bits(&self) -> u64 {
        match self {
            Small(a) => u64::from(64 - a.unsigned_abs().leading_zeros()),
            Big(a) => a.bits(),
        }
    }

    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(a) => Cow::Owned(BigInt::from(*a)),
            Big(a) => Cow::Borrowed(a),
        }
    }

    /// `self -= a * b`.
    pub fn sub_mul(&mut self, a: &Int, b: &Int) {
        match (&*self, a, b) {
            (Small(x), Small(a), Small(b)) => {
                *self = Int::from(i128::from(*x) - i128::from(*a) * i128::from(*b));
            }
            _ => *self -= &(a * b),
        }
    }

    /// The quotient rounded towards −∞. `divisor` is not zero.
    pub fn div_floor(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (Small(a), Small(b)) if *a != i64::MIN => Small(Integer::div_floor(a, b)),
            _ => Int::from(self.big().div_floor(&divisor.big())),
        }
    }

    /// The quotient, for a `divisor` known to divide.
    pub fn div_exact(&self, divisor: &Int) -> Int {
        self.div_floor(divisor)
    }

    /// The nonnegative greatest common divisor.
    pub fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) => Int::from(i128::from(a.unsigned_abs().gcd(&b.unsigned_abs()))),
            _ => Int::from(self.big().gcd(&other.big())),
        }
    }

    /// The least common multiple of two positive integers.
    pub fn lcm(&self, other: &Int) -> Int {
        self * &other.div_exact(&self.gcd(other))
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Int {
        Small(value)
    }
}

impl From<i128> for Int {
    fn from(value: i128) -> Int {
        i64::try_from(value).map_or_else(|_| Big(Box::new(value.into())), Small)
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        value.to_i64().map_or_else(|| Big(Box::new(value)), Small)
    }
}

impl From<Int> for BigInt {
    fn from(value: Int) -> BigInt {
        match value {
            Small(a) => a.into(),
            Big(a) => *a,
        }
    }
}

macro_rules! arithmetic {
    ($trait:ident, $method:ident, $assign_trait:ident, $assign:ident) => {
        impl $trait for &Int {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                match (self, other) {
                    (Small(a), Small(b)) => Int::from(i128::from(*a).$method(i128::from(*b))),
                    (Small(a), Big(b)) => Int::from($trait::$method(*a, &**b)),
                    (Big(a), Small(b)) => Int::from($trait::$method(&**a, *b)),
                    (Big(a), Big(b)) => Int::from($trait::$method(&**a, &**b)),
                }
            }
        }

        impl $assign_trait<&Int> for Int {
            fn $assign(&mut self, other: &Int) {
                *self = $trait::$method(&*self, other);
            }
        }
    };
}

arithmetic!(Add, add, AddAssign, add_assign);
arithmetic!(Sub, sub, SubAssign, sub_assign);
arithmetic!(Mul, mul, MulAssign, mul_assign);

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(a) => a.fmt(f),
            Big(a) => a.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
