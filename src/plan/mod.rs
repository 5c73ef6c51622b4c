//! The diagram of a composition, its directed edges, and the order in which to evaluate it.

mod caption;
mod diagram;
mod flatten;
mod order;
mod reduce;

pub(crate) use caption::Caption;
pub(crate) use diagram::{Diagram, Direction, Edge, Node};
pub(crate) use flatten::Reading;
pub(crate) use order::{Method, Plan, Step, evaluate};
