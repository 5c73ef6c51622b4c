//! Whether two integral lattices are in one genus, by Conway and Sloane's symbols.
//!
//! With the same signature and determinant, they can differ only at 2 and at the odd primes of the
//! determinant. No number is trusted to be prime: a symbol is taken at any odd modulus whose pivots
//! are units, two signs differ by a Jacobi symbol of −1, and they agree by a square root. A modulus
//! is factored only when it gives neither.

mod arithmetic;
mod dyadic;
mod jordan;
#[cfg(test)]
mod tests;

use self::arithmetic::{jacobi, proper_factor, square_root};
use self::jordan::constituents;
use crate::linkage::{Error, Linkage, Result};
use crate::matrix::{Int, IntMatrix};

/// How two forms compare at all the primes of an odd modulus.
enum Local {
    Same,
    Differs,
    /// It has this proper factor.
    Splits(Int),
    Unknown,
}

impl Linkage {
    /// Whether this lattice and `other`, which may be on other sets, are isometric over ℝ and over
    /// every ℤ_p.
    ///
    /// # Errors
    /// Unless both are integral number lattices on which the form is not singular. [`Error::Limit`]
    /// if the answer needs factors of the determinant that a search of some seconds does not find.
    ///
    /// ```
    /// use linkages::{BigInt, IndexSet, Linkage};
    ///
    /// let form = |entries: [i32; 2]| IndexSet::new("X", 2).with_diagonal_gram(entries.map(BigInt::from));
    /// let [l, m] = [form([1, 14])?, form([2, 7])?].map(|set| Linkage::integers(&[set]));
    /// let (l, m) = (l?, m?);
    /// assert!(l.is_same_genus(&m)? && !l.is_isometric(&m)?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn is_same_genus(&self, other: &Linkage) -> Result<bool> {
        Ok(self.genus_difference(other)?.is_none())
    }

    /// What tells the two genera apart, in words.
    pub(crate) fn genus_difference(&self, other: &Linkage) -> Result<Option<String>> {
        let grams = [self.integral_gram()?, other.integral_gram()?];
        let (signs, [a, b]) =
            ([self, other].map(Linkage::signature), grams.each_ref().map(IntMatrix::abs_det));
        if signs[0] != signs[1] {
            return Ok(Some(format!(
                "the signature differs: {:?} against {:?}",
                signs[0], signs[1]
            )));
        } else if a != b {
            return Ok(Some(format!(
                "the determinant differs: {} against {}",
                self.det2(),
                other.det2()
            )));
        }
        let (twos, odd) = split(&a, &2i64.into());
        let [ours, theirs] = grams.each_ref().map(|gram| dyadic::symbol(gram, twos));
        if ours != theirs {
            return Ok(Some("the 2-adic symbol differs".into()));
        }
        let (mut pending, mut unknown) = (vec![odd], None);
        while let Some(modulus) = pending.pop() {
            match compare(&grams, &a, &modulus) {
                Local::Same => {}
                Local::Differs => {
                    return Ok(Some(format!("the symbol differs at a prime factor of {modulus}")));
                }
                Local::Splits(factor) => pending.extend([split(&modulus, &factor).1, factor]),
                Local::Unknown => unknown = Some(modulus),
            }
        }
        match unknown {
            Some(modulus) if !self.is_isometric(other).is_ok_and(|holds| holds) => {
                Err(Error::Limit {
                    message: format!(
                        "the genus depends on the factors of a number of {} digits, which were not found",
                        modulus.to_string().len()
                    ),
                    help: format!(
                        "the number divides the determinant, and the symbols agree at all other primes: {modulus}"
                    ),
                })
            }
            _ => Ok(None),
        }
    }

    /// The Gram matrix of a basis, provided that it is integral and not singular.
    fn integral_gram(&self) -> Result<IntMatrix> {
        let given = self.few_generators("is_same_genus")?;
        let basis = if given.len() == self.dim() { given } else { self.lattice_basis() };
        let gram = basis.products();
        if let Some(i) = gram.rows().position(|row| !row.denominator.is_one()) {
            let help = "the witness has a dot product in the lattice that is no integer; scale both lattices alike";
            return Err(Error::precondition(
                "is_same_genus needs integral lattices",
                help,
                basis.row(i),
            ));
        }
        self.span().require_projection("is_same_genus", "the lattice's span")?;
        Ok(gram.numerators())
    }
}

/// How often `factor` divides `number`, and what is left.
fn split(number: &Int, factor: &Int) -> (usize, Int) {
    let (mut count, mut rest) = (0, number.clone());
    while let (quotient, Int::Small(0)) = rest.div_mod_floor(factor) {
        (count, rest) = (count + 1, quotient);
    }
    (count, rest)
}

/// At an odd prime, a constituent is known by its rank and by whether its determinant is a square.
fn compare(grams: &[IntMatrix; 2], determinant: &Int, modulus: &Int) -> Local {
    if modulus.is_one() {
        return Local::Same;
    }
    let (power, rest) = split(determinant, modulus);
    if !rest.gcd(modulus).is_one() {
        return Local::Splits(rest.gcd(modulus));
    }
    let (ours, theirs) = match grams.each_ref().map(|gram| constituents(gram, modulus, power + 1)) {
        [Ok(ours), Ok(theirs)] => (ours, theirs),
        [Err(factor), _] | [_, Err(factor)] => return Local::Splits(factor),
    };
    let products =
        Vec::from_iter(ours.iter().zip(&theirs).map(|(a, b)| &a.determinant * &b.determinant));
    if !ours.iter().map(|part| part.rank).eq(theirs.iter().map(|part| part.rank))
        || products.iter().any(|product| jacobi(product, modulus) < 0)
    {
        return Local::Differs;
    } else if products.iter().all(|product| square_root(product, modulus).is_some()) {
        return Local::Same;
    }
    proper_factor(modulus).map_or(Local::Unknown, Local::Splits)
}
