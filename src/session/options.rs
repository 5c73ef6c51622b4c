//! What a session is told before it starts.

use num_rational::BigRational;

use super::{Files, Limits, Order};
use crate::check;
use crate::eval::Settings;
use crate::symbolic::Trials;

/// How a [`Session`](super::Session) checks and runs. Start from the default and set fields; most
/// match a flag of `lk`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The files that a text may read. By default, none.
    pub files: Files,
    /// Bounds on the input and on what is computed.
    pub limits: Limits,
    /// The threads to use, or 0 for one for each core. No result depends on it.
    pub threads: usize,
    /// Numbers that replace the values of static `let`s, by name, as `-D` gives them.
    pub replacements: Vec<(String, BigRational)>,
    /// A name may be defined again, as in the REPL.
    pub redefine: bool,
    /// Brackets that decide a chain's meaning are an error, and so is an unrefuted claim.
    pub strict: bool,
    /// A part of a diagram may keep no set.
    pub allow_null: bool,
    /// The order in which a diagram's nodes are composed.
    pub order: Order,
    /// Each printed linkage is checked against the value of its dual expression.
    pub verify: bool,
    /// A proved claim comes with the steps of its proof.
    pub explain: bool,
    /// Seeds the search for counterexamples.
    pub seed: u64,
    /// The instances to try against a claim. By default it falls as the claim grows.
    pub trials: Option<usize>,
}

impl Options {
    pub(super) fn for_checker(&self, advise: bool) -> check::Options {
        let Options { strict, allow_null, redefine, limits, .. } = *self;
        check::Options { strict, advise, allow_null, redefine, limits }
    }

    pub(super) fn for_evaluator(&self, is_last: bool) -> Settings {
        let trials = Trials { seed: self.seed, count: self.trials };
        Settings {
            strict: self.strict,
            explain: self.explain,
            verify: self.verify,
            trials,
            is_last,
        }
    }
}
