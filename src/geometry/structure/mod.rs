//! Bases, separators, indices and self-duality.

mod graph;
mod regular;
mod smith;

use num_bigint::BigInt;
use petgraph::unionfind::UnionFind;

use crate::linkage::{Error, IndexSet, Linkage, Result, Rows};
use crate::matrix::{Int, IntMatrix, sub_multiple};
use crate::progress::checkpoint;
use smith::invariant_factors;

impl Linkage {
    /// The basis in Hermite normal form.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[2, 4], [6, 6]])?);
    /// assert_eq!(l.basis()?, Rows::from_integers(&s, [[2, 4], [0, 6]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn basis(&self) -> Result<Rows> {
        self.require_lattice("basis")?;
        Ok(self.lattice_basis())
    }

    /// The elementary separators: the finest partition of the columns over which K is a direct
    /// sum. Each is a list of column names, and they are ordered by their first columns.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 3)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[1, 0, 1], [1, 2, 1]])?);
    /// assert_eq!(l.separators(), [vec!["S.1", "S.3"], vec!["S.2"]]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn separators(&self) -> Vec<Vec<String>> {
        // The canonical forms of the summands together are a canonical form, hence the only one.
        let form = self.canonical();
        let rows = form.space.rows().iter().chain(form.lattice.numerators().rows());
        let links = rows.flat_map(|row| {
            let mut support = (0..row.len()).filter(|&j| !row[j].is_zero());
            let first = support.next().unwrap_or(0);
            support.map(move |j| (first, j))
        });
        let names: Vec<_> = self.sets().iter().flat_map(IndexSet::column_names).collect();
        let name = |part: Vec<usize>| part.into_iter().map(|j| names[j].clone()).collect();
        components(self.width(), links).into_iter().map(name).collect()
    }

    /// The index [K : M] of `sub` in this linkage: the order of the group K/M.
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets, and the index is finite.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let m = Linkage::lattice(&Rows::from_integers(&s, [[2, 4], [6, 6]])?);
    /// assert_eq!(Linkage::integers(&s)?.index(&m)?, 12.into());
    /// assert_eq!(Linkage::integers(&s)?.invariants(&m)?, [2.into(), 6.into()]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn index(&self, sub: &Linkage) -> Result<BigInt> {
        let relations = self.quotient(sub)?;
        let diagonal = relations.rows().iter().enumerate().map(|(i, row)| &row[i]);
        Ok(diagonal.fold(Int::ONE, |product, entry| &product * entry).into())
    }

    /// The Smith invariants above 1 of `sub` in this linkage: the d₁ | d₂ | … with
    /// K/M ≅ ℤ/d₁ ⊕ ℤ/d₂ ⊕ ….
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets, and the index is finite.
    pub fn invariants(&self, sub: &Linkage) -> Result<Vec<BigInt>> {
        Ok(invariant_factors(&self.quotient(sub)?).into_iter().map(BigInt::from).collect())
    }

    /// The Smith invariants above 1 of `sub` in this linkage, at any index: the torsion of K/M.
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets and with the same vector part.
    pub fn torsion(&self, sub: &Linkage) -> Result<Vec<BigInt>> {
        crate::linkage::require_same(self.sets(), sub.sets())?;
        self.intersection(&sub.span().sum(&self.vector_part())).invariants(sub)
    }

    /// The integer vectors in the span.
    pub fn saturate(&self) -> Linkage {
        let integers = IntMatrix::identity(self.width()).into();
        self.span()
            .intersection(&self.with_generators(crate::matrix::Generators::of_lattice(integers)))
    }

    /// Whether K^d = K.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage};
    ///
    /// let s = [IndexSet::new("S", 3)];
    /// assert!(Linkage::integers(&s)?.is_self_dual());
    /// assert!(!Linkage::full(&s)?.is_self_dual());
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn is_self_dual(&self) -> bool {
        // The vector part of K^d is orthogonal to K, so a self-dual K is a full number lattice.
        self.is_lattice() && self.is_full() && self.dual() == *self
    }

    /// The canonical basis of `sub` in terms of this linkage's: a square upper triangular matrix
    /// with a positive diagonal, which presents the group K/M.
    fn quotient(&self, sub: &Linkage) -> Result<IntMatrix> {
        if let Some(witness) = self.lacks(sub)? {
            let help = "the witness is in M and not in K; the larger linkage comes first";
            return Err(Error::precondition("M is not contained in K", help, Some(witness)));
        }
        let infinite = |help, witness| {
            Err(Error::precondition("M has infinite index in K", help, Some(witness)))
        };
        let (outer, inner) = (self.canonical(), sub.canonical());
        if let Some(witness) = sub.lacks(&self.vector_part())? {
            let help = "K contains the whole line through the witness, and M does not";
            return infinite(help, witness);
        }
        if inner.lattice.height() < outer.lattice.height()
            && let Some(witness) = sub.span().lacks(self)?
        {
            return infinite("the witness is in K, and no nonzero multiple of it is in M", witness);
        }
        let basis = outer.lattice.numerators();
        let pivots = basis.pivots();
        let coordinates = |mut row: Vec<Int>| {
            checkpoint();
            let step = |(source, &j): (&Vec<Int>, &usize)| {
                let quotient = row[j].div_exact(&source[j]);
                sub_multiple(&mut row, &quotient, source);
                quotient
            };
            basis.rows().iter().zip(&pivots).map(step).collect()
        };
        let rows = inner.lattice.numerators_over(outer.lattice.denominator()).into_rows();
        Ok(IntMatrix::new(basis.height(), rows.into_iter().map(coordinates).collect()))
    }
}

/// The connected components of a graph on `0..size`, each sorted, in order of their first members.
pub(super) fn components(
    size: usize,
    links: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut classes = UnionFind::new(size);
    for (a, b) in links {
        classes.union(a, b);
    }
    let mut parts = vec![Vec::new(); size];
    for member in 0..size {
        parts[classes.find_mut(member)].push(member);
    }
    parts.retain(|part| !part.is_empty());
    parts.sort_unstable();
    parts
}
