//! The diagram of a composition, its directed edges, and the order in which to evaluate it.

mod caption;
mod clusters;
mod cost;
mod diagram;
mod exact;
mod execute;
mod flatten;
#[cfg(test)]
mod gains;
mod greedy;
mod network;
mod order;
mod reduce;
#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

pub(crate) use caption::Caption;
pub(crate) use diagram::{Diagram, Direction, Edge, Node};
pub(crate) use execute::evaluate;
pub(crate) use flatten::Reading;
pub(crate) use order::{Method, Plan, Step};
