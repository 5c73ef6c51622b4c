//! Whether two lattices are isometric: invariants first, then a search for each pair of summands.

mod flag;
mod group;
mod hashes;
mod orbits;
mod position;
mod search;
mod shells;
#[cfg(test)]
mod tests;

use std::fmt;

use num_bigint::BigInt;

use self::search::{Spent, search};
use self::shells::{SIZES, Side};
use super::invariants::{has_even_diagonal, roots, summands};
use super::lattice::Lattice;
use crate::linkage::{Error, Linkage, Result, Rows, Sign};
use crate::matrix::{Int, SparseMatrix};

/// Whether two lattices are isometric, with the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isometry {
    /// They are, by this map, which has been checked.
    #[non_exhaustive]
    Found {
        /// The U of determinant ±1 with U·B·Uᵀ = A, where A and B are the Gram matrices of the
        /// first and the second lattice's [`Linkage::basis`].
        matrix: Vec<Vec<BigInt>>,
        /// Where the first basis goes: U times the second basis.
        images: Rows,
    },
    /// They are not, since an invariant differs.
    #[non_exhaustive]
    Differs {
        /// What was compared, in words.
        invariant: String,
        /// Its values for the two lattices, in words.
        values: [String; 2],
    },
    /// They are not: a search that misses no isometry has ended without one.
    Exhausted,
}

impl Isometry {
    /// Whether the lattices are isometric.
    pub fn holds(&self) -> bool {
        matches!(self, Isometry::Found { .. })
    }
}

impl fmt::Display for Isometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Isometry::Found { matrix, .. } => {
                write!(f, "U·basis(M) has the Gram matrix of basis(L), where U has the rows")?;
                let size = matrix.iter().flatten().map(|x| x.to_string().len()).max().unwrap_or(0);
                for row in matrix {
                    write!(f, "\n ")?;
                    row.iter().try_for_each(|entry| write!(f, " {entry:>size$}"))?;
                }
                Ok(())
            }
            Isometry::Differs { invariant, values: [first, second] } => {
                write!(f, "{invariant} differs: {first} against {second}")
            }
            Isometry::Exhausted => write!(f, "a complete search found no isometry"),
        }
    }
}

impl Linkage {
    /// Whether a linear map that keeps dot products takes this lattice onto `other`, which may be
    /// on other sets. [`Linkage::isometry`] gives the reason.
    ///
    /// # Errors
    /// Unless both are number lattices.
    pub fn is_isometric(&self, other: &Linkage) -> Result<bool> {
        Ok(self.isometry(other)?.holds())
    }

    /// An isometry from this lattice onto `other`, or why there is none. It is never a guess.
    ///
    /// # Errors
    /// Unless both are number lattices.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let lattice = |rows| Rows::from_integers(&s, rows).map(|rows| Linkage::lattice(&rows));
    /// let (square, turned) = (lattice([[5, 0], [0, 5]])?, lattice([[3, 4], [4, -3]])?);
    /// assert!(square.isometry(&turned)?.holds());
    ///
    /// let reason = square.isometry(&lattice([[1, 0], [0, 1]])?)?.to_string();
    /// assert_eq!(reason, "the determinant differs: 625 against 1");
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn isometry(&self, other: &Linkage) -> Result<Isometry> {
        let pair = [Lattice::of(self, "is_isometric")?, Lattice::of(other, "is_isometric")?];
        match corresponding_bases(pair.each_ref()) {
            Ok([from, to]) => Ok(self.certify(other, &from, &to)),
            Err(Halt::No(reason)) => Ok(reason),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// The map that takes the basis `from` to `to`, on the canonical bases, checked from scratch.
    fn certify(&self, other: &Linkage, from: &SparseMatrix, to: &SparseMatrix) -> Isometry {
        let (first, second) = (self.lattice_basis(), other.lattice_basis());
        let images = other.rows_of(first.sparse().in_terms_of(from).0.mul(to));
        let (matrix, _) = images.sparse().in_terms_of(second.sparse());
        // With equal determinants, an integer matrix that keeps the Gram matrix is invertible.
        assert!(
            matrix.is_integral()
                && matrix.mul(second.sparse()) == *images.sparse()
                && images.products() == first.products(),
            "the isometries of the summands make an isometry"
        );
        let integers = |row: &Vec<Int>| row.iter().cloned().map(BigInt::from).collect();
        Isometry::Found {
            matrix: matrix.numerators().rows().iter().map(integers).collect(),
            images,
        }
    }
}

/// Why a comparison ends early.
enum Halt {
    No(Isometry),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Failed(error)
    }
}

type Compared<T> = std::result::Result<T, Halt>;

/// Goes on only if the `values` of an invariant, for one lattice or two, are equal.
fn compare<T: PartialEq + ToString, const N: usize>(
    invariant: &str,
    values: [T; N],
) -> Compared<()> {
    if values[0] == values[N - 1] {
        return Ok(());
    }
    let values = [0, N - 1].map(|i| values[i].to_string());
    Err(Halt::No(Isometry::Differs { invariant: invariant.into(), values }))
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// Bases of the two lattices with equal Gram matrices.
fn corresponding_bases(pair: [&Lattice; 2]) -> Compared<[SparseMatrix; 2]> {
    compare_arithmetic(pair)?;
    let [first, second] = pair.map(summands::of);
    let ranks = [&first, &second].map(|all| listed(all.iter().map(Lattice::rank)));
    compare("the list of the summands' ranks", ranks)?;
    if let ([first], [second]) = (&first[..], &second[..]) {
        return Ok([first.basis(), images([first, second])?]);
    }

    // Isometry is an equivalence, so any partner will do.
    let mut unmatched: Vec<_> = second.iter().collect();
    let mut bases = pair.map(|lattice| SparseMatrix::empty(lattice.basis().width()));
    for part in &first {
        let Some((i, image)) = partner(part, &unmatched)? else {
            return Err(surplus(part, [&first, &second])?);
        };
        unmatched.remove(i);
        let [from, to] = bases;
        bases = [from.stack(&part.basis()), to.stack(&image)];
    }
    Ok(bases)
}

/// The first of `others` that is isometric to the indecomposable `part`, and the basis's image.
fn partner(part: &Lattice, others: &[&Lattice]) -> Result<Option<(usize, SparseMatrix)>> {
    for (i, other) in others.iter().enumerate() {
        match compare_arithmetic([part, other]).and_then(|()| images([part, other])) {
            Ok(image) => return Ok(Some((i, image))),
            Err(Halt::No(_)) => {}
            Err(Halt::Failed(error)) => return Err(error),
        }
    }
    Ok(None)
}

/// The reason when the first list of summands has more copies of `part` than the second.
fn surplus(part: &Lattice, lists: [&Vec<Lattice>; 2]) -> Result<Halt> {
    let copies = |list: &Vec<Lattice>| -> Result<String> {
        let each = list.iter().map(|other| Ok(usize::from(partner(part, &[other])?.is_some())));
        Ok(each.sum::<Result<usize>>()?.to_string())
    };
    let (rank, det2) = (part.rank(), part.det2());
    let invariant =
        format!("the number of copies of a summand of rank {rank} and determinant {det2}");
    Ok(Halt::No(Isometry::Differs { invariant, values: [copies(lists[0])?, copies(lists[1])?] }))
}

/// The invariants that take no search.
fn compare_arithmetic(pair: [&Lattice; 2]) -> Compared<()> {
    compare("the rank", pair.map(Lattice::rank))?;
    if pair[0].rank() == 0 {
        return Ok(());
    }
    let is_negative = |lattice: &Lattice| lattice.embedded.embedding.sign == Sign::Negative;
    compare(
        "the sign of the form",
        pair.map(|it| if is_negative(it) { "negative" } else { "positive" }),
    )?;
    compare("the determinant", pair.map(Lattice::det2))?;
    let divisor = "the greatest common divisor of the";
    compare(&format!("{divisor} dot products"), pair.map(|lattice| lattice.value(&Int::ONE)))?;
    let norm = |lattice: &Lattice| {
        lattice.value(&(1 + i64::from(has_even_diagonal(&lattice.gram))).into())
    };
    compare(&format!("{divisor} squared lengths"), pair.map(norm))?;
    let smith = |lattice: &Lattice| {
        let (_, factors) = SparseMatrix::from(lattice.gram.clone()).smith_invariants();
        listed(factors.iter().map(|factor| lattice.value(factor)))
    };
    compare("the end of the Gram matrix's Smith form", pair.map(smith))
}

/// The image of the first basis under an isometry of two lattices with the same arithmetic.
fn images(pair: [&Lattice; 2]) -> Compared<SparseMatrix> {
    if pair[0].gram == pair[1].gram {
        return Ok(pair[1].basis());
    }
    if pair[0].is_integral() {
        let systems = [roots::system(pair[0])?, roots::system(pair[1])?];
        compare("the root system", systems.map(listed))?;
    }
    let matrix = with_growing_shells(pair, search)?.ok_or(Halt::No(Isometry::Exhausted))?;
    Ok(SparseMatrix::from(matrix).mul(&pair[1].basis()))
}

/// The result of a `search` that is given the shells of the lattices, and its patience.
fn with_growing_shells<T, const N: usize>(
    lattices: [&Lattice; N],
    search: impl Fn(&[Side; N], usize) -> std::result::Result<T, Spent>,
) -> Compared<T> {
    // Few vectors usually settle it at once. More take longer to list, and prune better.
    for size in SIZES {
        let sides = Side::all(lattices, size)?;
        let patience = if sides[0].is_last { usize::MAX } else { 16 * lattices[0].rank() };
        if let Ok(found) = search(&sides, patience) {
            return Ok(found);
        }
    }
    unreachable!("the search with the largest size has no limit")
}
