//! Finds the steps of a proof. A mistake here can lose a proof, and cannot make a false one.

mod chase;
mod frames;
mod knowledge;
mod matching;
mod mixed;
mod squares;
mod wiring;

pub(crate) use chase::{Effort, Search};
pub(crate) use frames::by_frames;
pub(crate) use knowledge::Model;
pub(crate) use wiring::{Opening, Wiring};
