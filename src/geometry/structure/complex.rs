//! Simplicial complexes and their boundary maps.

use foldhash::HashSet;

use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, width};
use crate::matrix::{Builder, Int, SparseMatrix};
use crate::progress::{checkpoint, require_cells};

/// A simplicial complex: all the subsets of some facets.
///
/// A face of degree k has k + 1 vertices. Faces are in lexicographic order of their rising vertices.
///
/// ```
/// use linkages::{Complex, IndexSet};
///
/// let circle = Complex::new([vec![1, 2], vec![2, 3], vec![3, 1]])?;
/// assert_eq!(circle.faces(1), [[1, 2], [1, 3], [2, 3]]);
/// let (edges, vertices) = ([IndexSet::new("C1", 3)], [IndexSet::new("C0", 3)]);
/// let cycles = circle.boundary(&edges, &vertices, 1)?.contract(&edges)?;
/// assert_eq!(cycles.dim(), 1);
/// # Ok::<(), linkages::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Complex {
    /// Each rises.
    facets: Vec<Vec<i64>>,
}

impl Complex {
    /// The facets may differ in length, lie in one another, and list their vertices in any order.
    ///
    /// # Errors
    /// If a facet has a vertex twice.
    pub fn new(facets: impl IntoIterator<Item = Vec<i64>>) -> Result<Complex> {
        let mut facets = Vec::from_iter(facets);
        for (facet, number) in facets.iter_mut().zip(1usize..) {
            facet.sort_unstable();
            if let Some(pair) = facet.windows(2).find(|pair| pair[0] == pair[1]) {
                let message = format!("facet {number} has the vertex {} twice", pair[0]);
                return Err(Error::precondition(message, "list each vertex of a facet once", None));
            }
        }
        Ok(Complex { facets })
    }

    /// The faces of this degree, in order.
    pub fn faces(&self, degree: usize) -> Vec<Vec<i64>> {
        self.subsets(degree.saturating_add(1))
    }

    /// The map from the faces of this degree, on `from`, to those of one less, on `to`. Leaving out
    /// vertex i, counted from 0, has the sign (−1)ⁱ. At degree 0 there is one column, for the empty face.
    ///
    /// # Errors
    /// Unless there are such faces, and the sets have a column for each.
    pub fn boundary(&self, from: &[IndexSet], to: &[IndexSet], degree: usize) -> Result<Linkage> {
        let matrix = self.boundary_matrix(degree)?;
        for (sets, found) in [(from, matrix.height()), (to, matrix.width())] {
            if width(sets) != found {
                return Err(Error::SizeMismatch { expected: width(sets), found });
            }
        }
        Linkage::map(from, to, &Rows::listed_sparse(to, &matrix)?)
    }

    pub(crate) fn boundary_matrix(&self, degree: usize) -> Result<SparseMatrix> {
        let most = self.facets.iter().map(Vec::len).max().unwrap_or(0);
        if degree >= most {
            let message = format!("the complex has no face of degree {degree}");
            let help = format!(
                "a face of degree k has k + 1 vertices, and the largest facet has {most}; in the top degree nothing bounds, so the homology is the cycles"
            );
            return Err(Error::precondition(message, help, None));
        }
        let (faces, lower) = (self.subsets(degree + 1), self.subsets(degree));
        let places: foldhash::HashMap<_, _> = lower.iter().map(Vec::as_slice).zip(0..).collect();
        let (mut rows, mut side) = (Builder::new(lower.len()), Vec::new());
        for face in &faces {
            checkpoint();
            let term = |i: usize| {
                side.clone_from(face);
                side.remove(i);
                (places[&side[..]], Int::from(if i.is_multiple_of(2) { 1i64 } else { -1 }))
            };
            rows.push((0..face.len()).rev().map(term), Int::ONE);
        }
        Ok(rows.finish())
    }

    /// The faces with `size` vertices, in order.
    fn subsets(&self, size: usize) -> Vec<Vec<i64>> {
        let facets = || self.facets.iter().filter(|facet| facet.len() >= size);
        // One facet's subsets all differ, and those of the others take time even where they repeat.
        let counts = || facets().map(|facet| binomial(facet.len(), size).saturating_mul(size));
        require_cells(
            counts().max().unwrap_or(0).max(counts().fold(0, usize::saturating_add) / 64),
        );
        let (mut found, mut face) = (HashSet::<Vec<i64>>::default(), vec![0; size]);
        for facet in facets() {
            let mut chosen = Vec::from_iter(0..size);
            loop {
                checkpoint();
                face.iter_mut().zip(&chosen).for_each(|(vertex, &i)| *vertex = facet[i]);
                if !found.contains(&face) {
                    require_cells(found.len() * size);
                    found.insert(face.clone());
                }
                let Some(k) = (0..size).rfind(|&k| chosen[k] < facet.len() - size + k) else {
                    break;
                };
                chosen[k] += 1;
                (k + 1..size).for_each(|later| chosen[later] = chosen[later - 1] + 1);
            }
        }
        let mut faces = Vec::from_iter(found);
        faces.sort_unstable();
        faces
    }
}

/// The largest number if it is past that.
fn binomial(n: usize, k: usize) -> usize {
    (0..k.min(n - k))
        .try_fold(1usize, |c, i| Some(c.checked_mul(n - i)? / (i + 1)))
        .unwrap_or(usize::MAX)
}
