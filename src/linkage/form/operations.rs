//! The operations under a form, in terms of those under the usual dot product.

use num_rational::BigRational;
use num_traits::Pow;

use super::{Embedding, Form};
use crate::linkage::{IndexSet, Linkage};
use crate::matrix::Generators;

impl Linkage {
    /// Whether some set has a form other than the usual one.
    pub(crate) fn has_form(&self) -> bool {
        self.sets().iter().any(|set| set.form().is_some())
    }

    /// K·G. Its dual and its complement under the usual dot product are those of K under G.
    pub(crate) fn lowered(&self) -> Linkage {
        let Some(form) = Form::of(self.sets()) else { return self.clone() };
        let Generators { space, lattice } = self.generators();
        let (space, _) = form.lower(&space.clone().into()).into_parts();
        self.with_generators(Generators { space, lattice: form.lower(lattice) })
    }

    /// [`Linkage::lattice_part`] under a form.
    pub(crate) fn lattice_part_under_form(&self) -> Linkage {
        let embedding = Embedding::of(self.sets());
        let part = self.embedded(&embedding).lattice_part();
        let lattice = embedding.undo(part.generators().lattice.clone());
        self.with_generators(Generators::of_lattice(lattice))
    }

    /// [`Linkage::det2`] under a form.
    pub(crate) fn det2_under_form(&self) -> BigRational {
        let embedding = Embedding::of(self.sets());
        self.embedded(&embedding).det2() / Pow::pow(embedding.scale(), self.lattice_rank())
    }

    /// The image on a new set with the usual form.
    fn embedded(&self, embedding: &Embedding) -> Linkage {
        let Generators { space, lattice } = self.generators();
        let (space, lattice) = (embedding.integers(space), embedding.apply(lattice));
        let sets = vec![IndexSet::new("", space.width())];
        Linkage::from_generators(sets, Generators { space, lattice })
    }
}
