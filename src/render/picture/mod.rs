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

/// Which picture to draw. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Drawing {
    /// The line of the statement. By default it is the first printed composition.
    pub line: Option<usize>,
    /// Draws the dual diagram, in the same layout.
    pub dual: bool,
    /// Each list names nodes to draw as one direct sum, and the other nodes are merged.
    pub reduce: Vec<Vec<String>>,
    /// The kind of picture.
    pub medium: Medium,
    /// Where the nodes go.
    pub layout: Layout,
    /// Puts only the name in a node, without the signs and scales of its sets, and draws closer.
    pub compact: bool,
}

/// `composition` is the one on the drawing's line, and is reduced already.
pub(crate) fn draw(composition: &Composition, drawing: &Drawing) -> String {
    let scene = scene::Scene::of(composition, drawing);
    let lines = match drawing.medium {
        Medium::Svg => svg::lines(&scene),
        Medium::Dot => dot::lines(&scene),
        Medium::Tex => tikz::lines(&scene),
    };
    lines.join("\n")
}
