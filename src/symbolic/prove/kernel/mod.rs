//! All that a proof rests on. Nothing here imports the search.
//!
//! `goals` says what a claim asserts, `read` and `terms` what an expression means, and `checker`
//! replays steps against them. `frame` multiplies out what is concrete in an expression. `numbers`
//! reduces a claim about dimensions or volumes to inclusions.

mod checker;
mod frame;
mod goals;
mod linear;
mod numbers;
mod read;
mod terms;
mod view;

pub(crate) use checker::{Line, Member, Proof, Quadratic, Replay, Square, Step};
pub(crate) use frame::{Frame, Partner};
pub(crate) use goals::{Base, Condition, Obligation, Problem, Side, conditions};
pub(crate) use linear::{Eliminator, Linear, Variable, product};
pub(crate) use numbers::{
    Amount, Bound, Citation, Comparison, Count, Exact, Gauge, Lemma, Placed, Quantity, Relation,
    Rule, Sequence, Unit,
};
pub(crate) use read::{Grain, Reader};
pub(crate) use terms::{Atom, Junction, Label, Law, Meaning, Port, Sort, TermKind, Terms};
pub(crate) use view::{Inclusion, Part, TermId, View};
