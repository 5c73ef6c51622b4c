//! The questions about codes in terms of linkages, with their hypotheses checked.

use num_bigint::BigInt;

use super::distance;
use super::layout::Layout;
use super::places::{Partition, Places};
use super::weights::{self, Count, Side};
use crate::geometry::{INFINITE, NOT_CONTAINED, Search};
use crate::linkage::{Error, Linkage, Result, Rows};
use crate::matrix::{Generators, Row, System};

impl Linkage {
    /// The least weight of a vector of this linkage that is not in `sub`. With
    /// [`Search::Approximate`] it is an upper bound, from a seeded search of bounded effort.
    ///
    /// # Errors
    /// Unless `sub` is a proper part of this linkage, on the same sets.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Places, Rows, Search};
    ///
    /// let x = [IndexSet::new("X", 3)];
    /// let even = Linkage::lattice(&Rows::from_integers(&x, [[2, 0, 0], [0, 2, 0], [0, 0, 2]])?);
    /// let code = Linkage::lattice(&Rows::from_integers(&x, [[1, 1, 0], [0, 1, 1]])?).sum(&even);
    /// assert_eq!(code.distance(&even, Places::Columns, Search::Exact)?, 2);
    /// assert_eq!(code.weights(&even, Places::Columns, None)?, [(0, 1.into()), (2, 3.into())]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn distance(&self, sub: &Linkage, places: Places, search: Search) -> Result<usize> {
        Ok(Question::new(self, sub, places)?.lightest(search)?.weight)
    }

    /// A vector of that weight. It is the same for any number of threads.
    ///
    /// # Errors
    /// As for [`Linkage::distance`].
    pub fn lightest(&self, sub: &Linkage, places: Places, search: Search) -> Result<Rows> {
        Ok(Question::new(self, sub, places)?.lightest(search)?.vector)
    }

    /// Each weight that occurs among the classes modulo `sub`, up to `most`, with their number.
    /// A class counts with its least weight.
    ///
    /// # Errors
    /// Unless `sub` has a finite index in this linkage, and is the direct sum of its contractions to
    /// the places. [`Error::Limit`], at once, if no method could end.
    pub fn weights(
        &self,
        sub: &Linkage,
        places: Places,
        most: Option<usize>,
    ) -> Result<Vec<(usize, BigInt)>> {
        Ok(Question::new(self, sub, places)?.weights(most.unwrap_or(usize::MAX), false)?.counts)
    }
}

/// Two linkages M ⊆ K, and their places.
pub(crate) struct Question<'a> {
    k: &'a Linkage,
    m: &'a Linkage,
    kind: Places,
    places: Partition,
    /// K as it was written, if that is known. It guides the methods, and no weight depends on it.
    pub system: Option<&'a System>,
}

pub(crate) struct Lightest {
    pub vector: Rows,
    pub weight: usize,
    pub method: String,
}

pub(crate) struct Weights {
    pub counts: Vec<(usize, BigInt)>,
    pub method: String,
    pub verified: Option<Verified>,
}

/// How a count compares with one from the other side of MacWilliams's identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verified {
    Agrees,
    OutOfReach,
    Disagrees,
}

impl<'a> Question<'a> {
    pub fn new(k: &'a Linkage, m: &'a Linkage, kind: Places) -> Result<Question<'a>> {
        if let Some(witness) = k.lacks(m)? {
            let help = "the witness is in M and not in K; a code contains its moduli, \
                        as `lattice(B) + 2 * integers[X]` does, and the larger linkage comes first";
            return Err(Error::precondition(NOT_CONTAINED, help, Some(witness)));
        }
        Ok(Question { k, m, kind, places: Partition::of_sets(k.sets(), kind), system: None })
    }

    pub fn lightest(&self, search: Search) -> Result<Lightest> {
        let (places, groups) = (&self.places, [self.k.generators(), self.m.generators()]);
        let layout = Layout::new(self.system, places);
        let Some(found) = distance::lightest(groups, places, &layout, search) else {
            let help = "K and M are equal; for a code modulo q, M is `q * integers[X]`";
            return Err(Error::precondition("K has no vector outside M", help, None));
        };
        // The methods give places. The vector on them is found exactly, and is so their proof.
        let mut is_zero = vec![true; places.len()];
        found.support.iter().for_each(|&place| is_zero[place] = false);
        let within = places.shortened(groups[0], (0..places.len()).filter(|&place| is_zero[place]));
        let vector =
            self.m.subgroup().lacks(&within.canonical()).expect("the support has a vector");
        let weight = places.meeting(vector.row(0).columns()).len();
        let method = match (&found.methods[..], found.is_least) {
            ([], _) => format!("a generator has weight {weight}, and no vector can be lighter"),
            (methods, true) => format!("the least weight, by {}", methods.join("; ")),
            (methods, false) => format!("an upper bound, by {}", methods.join("; ")),
        };
        Ok(Lightest { vector: Rows::from_sparse(self.k.sets().to_vec(), vector), weight, method })
    }

    pub fn weights(&self, most: usize, verify: bool) -> Result<Weights> {
        let m = self.split_moduli()?;
        let lines = self.m.vector_part().lacks(&self.k.vector_part())?;
        if let Some(witness) = lines.or(self.m.span().lacks(self.k)?) {
            let help = "infinitely many multiples of the witness differ modulo M; for a code modulo \
                        q, add `q * integers[X]` to K, and take that for M";
            return Err(Error::precondition(INFINITE, help, Some(witness)));
        }
        let summands = weights::summands(self.k.generators(), m, &self.places);
        let layout = Layout::new(self.system, &self.places);
        let plan =
            |summand| weights::Summand::plan(summand, most, &[Side::Code, Side::Dual], &layout);
        let plans: Vec<_> =
            summands.iter().map(plan).collect::<Option<_>>().ok_or_else(hopeless)?;
        let counts = weights::product(&plans, most);
        let verified = verify.then(|| {
            let others = summands.iter().zip(&plans).map(|(summand, first)| {
                let side = if first.side == Side::Code { Side::Dual } else { Side::Code };
                summand.plan(most, &[side], &layout)
            });
            match others.collect::<Option<Vec<_>>>() {
                Some(others) if weights::product(&others, most) == counts => Verified::Agrees,
                Some(_) => Verified::Disagrees,
                None => Verified::OutOfReach,
            }
        });
        let methods = std::collections::BTreeSet::from_iter(plans.iter().map(Count::method));
        let method = match methods.is_empty() {
            true => "K and M are equal".to_owned(),
            false => format!("by {}", Vec::from_iter(methods).join("; ")),
        };
        let counts = counts.into_iter().enumerate().filter(|(_, count)| !count.is_zero());
        Ok(Weights {
            counts: counts.map(|(w, count)| (w, count.into())).collect(),
            method,
            verified,
        })
    }

    /// Generators of M that lie within one place each. If it has any, its canonical ones are such.
    fn split_moduli(&self) -> Result<&Generators> {
        let straddles = |row: &Row| self.places.meeting(row.columns()).len() > 1;
        if !self.m.generators().rows().any(|row| straddles(&row)) {
            return Ok(self.m.generators());
        }
        let Some(i) = self.m.canonical().rows().position(|row| straddles(&row)) else {
            return Ok(self.m.canonical());
        };
        let witness = self.m.canonical().spanning_rows().select([i]);
        let place = if self.kind == Places::Sets { "set" } else { "column" };
        Err(Error::precondition(
            format!("M is not the direct sum of its contractions to the {place}s"),
            format!(
                "the witness is in M, and joins one {place} to another; count K and M each over \
                 `q * integers[X]`, and compare"
            ),
            Some(Rows::from_sparse(self.m.sets().to_vec(), witness)),
        ))
    }
}

fn hopeless() -> Error {
    Error::Limit {
        message:
            "the code and its dual have too many words to list, and no narrow trellis was found"
                .into(),
        help: "count the light words alone, as in `weights(K, M, 10)`, or ask for `distance(K, M)`"
            .into(),
    }
}
