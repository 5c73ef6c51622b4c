//! The diagram of a composition, its directed edges, and the order in which to evaluate it.

#[cfg(feature = "language")]
mod caption;
mod clusters;
mod compose;
mod cost;
mod diagram;
mod exact;
mod execute;
#[cfg(feature = "language")]
mod flatten;
mod greedy;
mod narrow;
mod network;
mod order;
mod reduce;
#[cfg(test)]
mod samples;
#[cfg(feature = "language")]
mod term;
#[cfg(test)]
mod tests;

#[cfg(feature = "language")]
pub(crate) use caption::{Caption, Token};
pub(crate) use diagram::{Diagram, Direction, Edge, Node};
pub(crate) use execute::evaluate;
#[cfg(feature = "language")]
pub(crate) use flatten::Reading;
pub(crate) use narrow::narrow_order;
pub(crate) use order::{Method, Plan, Step};
#[cfg(feature = "language")]
pub(crate) use term::{Inclusion, Operator, Route, RouteStep, Term};
