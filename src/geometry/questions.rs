//! The paper's three questions. Each asks for a shortest lattice vector that meets some linear
//! equations, and so for a shortest vector in a coset of the lattice that they leave free.

use super::lattice::Embedded;
use super::search::{Search, shorten};
use super::transfer::operand;
use crate::linkage::{Embedding, Error, Linkage, Result, Rows, lowered, require_same};
use crate::matrix::{Generators, SparseMatrix};

impl Linkage {
    /// Question 1: for each row x_P, a shortest vector of this lattice L_PQ that restricts to it.
    ///
    /// # Errors
    /// Unless this is a number lattice that has the sets P of `x`, and every row is in L ∘ P.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, Search};
    ///
    /// let sets = [IndexSet::new("P", 1), IndexSet::new("Q", 1)];
    /// let l = Linkage::lattice(&Rows::from_integers(&sets, [[1, 3], [0, 7]])?);
    /// let x = Rows::from_integers(&sets[..1], [[2]])?;
    /// assert_eq!(l.shortest_extension(&x, Search::Exact)?, Rows::from_integers(&sets, [[2, -1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn shortest_extension(&self, x: &Rows, search: Search) -> Result<Rows> {
        self.sets_besides(x.sets())?;
        let generators = self.require_lattice("shortest_extension")?;
        let embedding = Embedding::on(self.sets(), generators, "shortest_extension")?;
        let images = self.generators_on(x.sets()).lattice;
        let found = shortest_solutions(embedding, generators, &images, x.sparse(), search)
            .map_err(|i| {
                let help =
                    format!("the witness is x, which must be in `L ∘ {}`", operand(x.sets()));
                Error::precondition("no vector of L restricts to x", help, x.row(i))
            })?;
        Ok(self.rows_of(found))
    }

    /// Question 2: for each row of `x`, a shortest vector of this lattice whose orthogonal
    /// projection on the space `onto` is that row.
    ///
    /// # Errors
    /// Unless this is a number lattice, `onto` is a vector space, all three are on the same sets,
    /// and every row is the projection of a lattice vector.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, Search};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[1, 0], [0, 3]])?);
    /// let x = Rows::from_integers(&s, [[2, 2]])?;
    /// let found = l.shortest_preimage(&Linkage::space(&x), &x, Search::Exact)?;
    /// assert_eq!(found, Rows::from_integers(&s, [[1, 3]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn shortest_preimage(&self, onto: &Linkage, x: &Rows, search: Search) -> Result<Rows> {
        require_same(self.sets(), onto.sets())?;
        require_same(self.sets(), x.sets())?;
        let generators = self.require_lattice("shortest_preimage")?;
        let embedding = Embedding::on(self.sets(), generators, "shortest_preimage")?;
        let space = onto.require_space("shortest_preimage")?.rref();
        onto.require_projection("shortest_preimage", "V")?;
        if let (_, Some(i)) = x.sparse().in_terms_of(&space) {
            let help = "the witness is x; a projection onto V lies in V";
            return Err(Error::precondition("x is not in V", help, x.row(i)));
        }
        // Two vectors project alike when they have the same dot products with V.
        let probes = lowered(self.sets(), &space).transpose();
        let (images, wanted) = (generators.mul(&probes), x.sparse().mul(&probes));
        let found =
            shortest_solutions(embedding, generators, &images, &wanted, search).map_err(|i| {
                let help = "the witness is x, which must be in `(L + V^⊥) ∩ V`";
                Error::precondition("no vector of L projects onto V as x", help, x.row(i))
            })?;
        Ok(self.rows_of(found))
    }

    /// Question 3: for each row x_S, a shortest x_P in `lattice` with (x_S, x_P) in this space V.
    ///
    /// The paper's other hypotheses, that V is regular and V × P ⊆ span(L) ⊆ V ∘ P, are not needed.
    ///
    /// # Errors
    /// Unless this is a vector space on the sets of `lattice` and of `x` together, `lattice` is a
    /// number lattice, and every row is in V ↔ L.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, Search};
    ///
    /// // The voltage across two edges in series is shared between them as evenly as possible.
    /// let sets = [IndexSet::new("S", 1), IndexSet::new("P", 2)];
    /// let v = Linkage::coboundary(&sets, &[(0, 2), (0, 1), (1, 2)])?;
    /// let x = Rows::from_integers(&sets[..1], [[7]])?;
    /// let found = v.shortest_linked(&Linkage::integers(&sets[1..])?, &x, Search::Exact)?;
    /// assert_eq!(found, Rows::from_integers(&sets[1..], [[4, 3]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn shortest_linked(&self, lattice: &Linkage, x: &Rows, search: Search) -> Result<Rows> {
        require_same(&self.sets_besides(lattice.sets())?, x.sets())?;
        let normals =
            self.rows_of(self.require_space("shortest_linked")?.complement().generators.space);
        let generators = lattice.require_lattice("shortest_linked")?;
        let embedding = Embedding::on(lattice.sets(), generators, "shortest_linked")?;
        // (x_S, x_P) is in V when its two halves have opposite values under V's equations.
        let images = generators.mul(&normals.restrict(lattice.sets())?.sparse().transpose());
        let wanted = x.sparse().mul(&normals.restrict(x.sets())?.sparse().transpose()).negated();
        let found =
            shortest_solutions(embedding, generators, &images, &wanted, search).map_err(|i| {
                let help = "the witness is x, which must be in `V ↔ L`";
                Error::precondition("V links no vector of L to x", help, x.row(i))
            })?;
        Ok(lattice.rows_of(found))
    }
}

/// A linear map sends the `generators` of a lattice to `images`. For each row of `wanted`, finds a
/// short lattice vector that is sent to it, or else fails with the row's number.
fn shortest_solutions(
    embedding: Embedding,
    generators: &SparseMatrix,
    images: &SparseMatrix,
    wanted: &SparseMatrix,
    search: Search,
) -> std::result::Result<SparseMatrix, usize> {
    // Hermite forms bound the entries, and make the result depend on the lattice alone.
    let graph = Generators::of_lattice(images.beside(generators)).canonical();
    let (solutions, free) = graph.lifts(wanted)?;
    Ok(shorten(&Embedded::new(embedding, &free.canonical().lattice), &solutions, search))
}
