//! Pictures of diagrams, by the paper's conventions: matched edges are bold, skewed ones dotted,
//! arrows show directions, and the sets that survive are stubs.
//!
//! `layout` places the nodes, `draft` finds the scale at which everything fits on a `canvas`, and
//! the `scene` that results is written out in one medium.

mod canvas;
mod dot;
mod draft;
mod layout;
mod math;
mod plane;
mod scene;
mod stubs;
mod svg;
mod taken;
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

/// Where the nodes of a picture go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Layout {
    /// Chains, rings, grids and trees as such, and planar diagrams with no crossing
    #[default]
    Auto,
    /// All on one circle
    Circle,
    /// In rows and columns
    Grid,
    /// In layers below a central node
    Tree,
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The dual diagram has the same layout and the same directions.
    pub dual: bool,
    pub layout: Layout,
    pub compact: bool,
}

pub(crate) fn draw(composition: &Composition, style: Style, medium: Medium) -> String {
    let scene = scene::Scene::of(composition, style);
    let lines = match medium {
        Medium::Svg => svg::lines(&scene),
        Medium::Dot => dot::lines(&scene),
        Medium::Tex => tikz::lines(&scene),
    };
    lines.join("\n")
}
