//! Pictures of diagrams, by the paper's conventions: matched edges are bold, skewed ones dotted,
//! arrows show directions, and the sets that survive are stubs.

mod dot;
mod plane;
mod scene;
mod stress;
mod svg;
mod tikz;

use crate::eval::Composition;

/// A kind of picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Medium {
    /// An image that needs no other program
    #[default]
    Svg,
    /// Graphviz
    #[cfg_attr(feature = "cli", value(alias = "gv"))]
    Dot,
    /// TikZ, to compile alone or to \input
    #[cfg_attr(feature = "cli", value(alias = "tikz"))]
    Tex,
}

/// The dual diagram has the same layout and the same directions.
pub(crate) fn draw(composition: &Composition, dual: bool, medium: Medium) -> String {
    let scene = scene::Scene::of(composition, dual);
    let lines = match medium {
        Medium::Svg => svg::lines(&scene),
        Medium::Dot => dot::lines(&scene),
        Medium::Tex => tikz::lines(&scene),
    };
    lines.join("\n")
}
