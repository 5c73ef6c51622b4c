//! Runs a checked program.

mod arguments;
mod builtins;
mod calls;
mod claims;
mod codes;
mod diagrams;
mod duality;
mod evaluator;
mod lifetimes;
mod numbers;
mod operations;
mod oracle;
mod reread;
mod routes;
mod run;
mod subscripts;
mod verdicts;

#[cfg(feature = "python")]
pub(crate) use arguments::Call;
pub(crate) use builtins::{BUILTINS, Builtin, signatures};
pub(crate) use diagrams::{Composition, compositions};
pub(crate) use duality::DualCheck;
pub use evaluator::Order;
pub(crate) use evaluator::{Evaluator, Operand, Values};
pub(crate) use run::{Answer, Event, Notes, run};
pub(crate) use verdicts::{Settings, Verdict};
