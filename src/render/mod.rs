//! Values, plans, diagrams and diagnostics as text, JSON, pictures and other tools' formats.

pub(crate) mod diagnostic;
pub(crate) mod export;
pub(crate) mod json;
pub(crate) mod picture;
pub(crate) mod plan;
pub(crate) mod text;
