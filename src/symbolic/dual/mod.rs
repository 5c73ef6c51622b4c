//! Checked expressions as text, as they stand or with their duals at the leaves.

mod declarations;
mod printer;
mod program;
mod simplify;

pub(super) use declarations::{Fresh, declarations, literal};
pub(super) use printer::{Printer, Style};
pub(crate) use program::{dual_program, simplified};
