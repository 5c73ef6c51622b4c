//! Rational combinations of dimensions and of the logarithms of volumes.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::symbolic::prove::kernel::{Part, Sort, Terms, View};

/// A constant is split into primes up to this one, and what is left stays whole.
const LAST_DIVISOR: u32 = 1 << 14;

/// What is measured of a linkage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gauge {
    /// The dimension of its span.
    Span,
    /// The dimension of its vector part.
    Vector,
    /// The logarithm of its `det2`.
    Volume,
}

impl Gauge {
    /// The view whose dimension or volume is meant.
    pub fn subject(self, terms: &Terms, view: View) -> View {
        terms.normal(view.narrowed(match self {
            Gauge::Span => Part::Span,
            Gauge::Vector => Part::Vector,
            Gauge::Volume => Part::Whole,
        }))
    }

    pub fn of(self, terms: &Terms, view: View) -> Quantity {
        match self {
            Gauge::Span | Gauge::Vector => Quantity::Dimension(self.subject(terms, view)),
            Gauge::Volume => Quantity::Volume(self.subject(terms, view)),
        }
    }

    /// The gauge of K^d that this one of K determines.
    pub fn dual(self) -> Gauge {
        match self {
            Gauge::Span => Gauge::Vector,
            Gauge::Vector => Gauge::Span,
            Gauge::Volume => Gauge::Volume,
        }
    }
}

/// A real number at each instance. All but a volume are whole, and never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Quantity {
    /// That of a view that is a space.
    Dimension(View),
    /// The logarithm of `det2`, under a positive definite form.
    Volume(View),
    /// The number of columns of an open sort.
    Size(Sort),
    One,
}

/// A quantity, or its product with the logarithm of a whole number above 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    pub quantity: Quantity,
    pub base: Option<BigInt>,
}

impl Unit {
    pub fn can_be_negative(&self) -> bool {
        matches!(self.quantity, Quantity::Volume(_))
    }
}

/// A combination of units, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Amount(BTreeMap<Unit, BigRational>);

impl Amount {
    pub fn of(quantity: Quantity) -> Amount {
        Amount([(Unit { quantity, base: None }, BigRational::one())].into())
    }

    pub fn constant(value: &BigRational) -> Amount {
        Amount::of(Quantity::One).times(value)
    }

    /// The number of columns of a sort.
    pub fn size(sort: Sort) -> Amount {
        match sort {
            Sort::Open(_) => Amount::of(Quantity::Size(sort)),
            Sort::Fixed(size) => Amount::constant(&BigInt::from(size).into()),
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Unit, &BigRational)> {
        self.0.iter()
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &BigRational, other: &Amount) -> Amount {
        for (unit, coefficient) in other.terms() {
            let sum = self.0.remove(unit).unwrap_or_default() + factor * coefficient;
            self.0.extend((!sum.is_zero()).then(|| (unit.clone(), sum)));
        }
        self
    }

    pub fn and(self, other: &Amount) -> Amount {
        self.plus(&BigRational::one(), other)
    }

    pub fn minus(self, other: &Amount) -> Amount {
        self.plus(&-BigRational::one(), other)
    }

    pub fn times(&self, factor: &BigRational) -> Amount {
        Amount::default().plus(factor, self)
    }

    /// The product with log `base`. It is `None` unless `base` is above 1, and this has no logarithm.
    pub fn in_base(&self, base: &BigInt) -> Option<Amount> {
        let unit = |(unit, coefficient): (&Unit, &BigRational)| {
            let is_plain = unit.base.is_none() && !unit.can_be_negative();
            is_plain.then(|| (Unit { base: Some(base.clone()), ..*unit }, coefficient.clone()))
        };
        (*base > BigInt::one()).then_some(())?;
        self.terms().map(unit).collect::<Option<_>>().map(Amount)
    }

    /// The product with log `number`. It is `None` unless that is positive, and this has no logarithm.
    pub fn times_log(&self, number: &BigRational) -> Option<Amount> {
        number.is_positive().then_some(())?;
        let mut product = Amount::default();
        for (whole, sign) in [(number.numer(), 1), (number.denom(), -1)] {
            for (base, exponent) in powers(whole.clone()) {
                product =
                    product.plus(&BigInt::from(sign * exponent).into(), &self.in_base(&base)?);
            }
        }
        Some(product)
    }
}

/// Powers of numbers above 1 whose product is `rest`. Nothing rests on their being primes.
fn powers(mut rest: BigInt) -> Vec<(BigInt, i64)> {
    let mut powers = Vec::new();
    for divisor in (2..=LAST_DIVISOR).map(BigInt::from) {
        if &divisor * &divisor > rest {
            break;
        }
        let mut exponent = 0;
        while rest.is_multiple_of(&divisor) {
            crate::progress::checkpoint();
            (rest, exponent) = (rest / &divisor, exponent + 1);
        }
        powers.extend((exponent > 0).then_some((divisor, exponent)));
    }
    powers.extend((!rest.is_one()).then_some((rest, 1)));
    powers
}
