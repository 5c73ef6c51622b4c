//! A diagram with a place for everything, in pixels, with y downwards. The SVG and the TikZ draw
//! just these shapes, and so agree.

use super::Drawing;
use super::canvas::{HEAD_LENGTH, HEAD_WIDTH};
use super::draft::{Draft, Strand};
use super::math::{Math, Typesetter};
use super::plane::{Curve, Outline, Point, Rect};
use crate::eval::Composition;
use crate::linkage::Link;
use crate::plan::{Caption, Token};
use crate::render::plan::{arrows, link_word};

pub(super) const NAME_SIZE: f64 = 16.0;
pub(super) const LABEL_SIZE: f64 = 14.4;
/// How far a baseline is below the middle of its box, in ems.
pub(super) const BASELINE: f64 = 0.26;

/// The widths of lines.
pub(super) const BOLD: f64 = 2.0;
pub(super) const THIN: f64 = 0.9;
/// From one dot of a skewed edge to the next.
pub(super) const DOT_PITCH: f64 = 4.6;

pub(super) struct Scene {
    pub bounds: Rect,
    pub nodes: Vec<Glyph>,
    pub wires: Vec<Wire>,
}

pub(super) struct Glyph {
    pub outline: Outline,
    pub name: Math,
}

/// An edge, or the stub of a set that survives.
pub(super) struct Wire {
    pub from: usize,
    /// The other node and the link; `None` for a stub.
    pub to: Option<(usize, Link)>,
    /// It stops inside an arrowhead, whose tip it would blunt.
    pub line: Curve,
    /// One is at the end; two are at both. Each is a polygon that starts with its tip.
    pub heads: Vec<[Point; 4]>,
    pub label: Math,
    pub label_rect: Rect,
}

impl Wire {
    pub fn kind(&self) -> &'static str {
        self.to.map_or("stub", |(_, link)| link_word(link))
    }
}

impl Scene {
    pub fn of(composition: &Composition, drawing: &Drawing) -> Scene {
        let (arrows, graph) = (arrows(composition), &composition.diagram.graph);
        let surviving: Vec<_> =
            graph.node_indices().map(|node| composition.diagram.surviving(node)).collect();
        let edges = arrows.iter().map(|arrow| (arrow.from, Some(arrow.to), &arrow.edge.set));
        let stubs = surviving.iter().enumerate();
        let stubs = stubs.flat_map(|(node, sets)| sets.iter().map(move |set| (node, None, set)));
        let ends: Vec<_> = edges.chain(stubs).collect();

        let both =
            |caption: &Caption| [caption, &caption.dualized()].map(|c| c.tokens(!drawing.compact));
        let captions: Vec<_> = composition.captions.iter().map(both).collect();
        let names = captions.iter().flatten().flatten().filter_map(|token| match token {
            Token::Name(name) => Some(name.as_str()),
            _ => None,
        });
        let setter = Typesetter::new(names.chain(ends.iter().map(|(.., set)| set.name())));
        let labels: Vec<_> = ends.iter().map(|(.., set)| setter.name(set.name())).collect();
        let names: Vec<_> = captions
            .iter()
            .map(|both| both.each_ref().map(|tokens| setter.formula(tokens)))
            .collect();

        // Each node has room for its dual's name too, so that both pictures have one layout.
        let widths: Vec<_> =
            names.iter().map(|[a, b]| NAME_SIZE * a.width().max(b.width())).collect();
        let strand = |(&(from, to, set), label): (&(_, _, _), &Math)| Strand {
            from,
            to,
            set: crate::linkage::IndexSet::name(set),
            label: Point::new(label.width(), 1.15) * LABEL_SIZE,
        };
        let strands: Vec<_> = ends.iter().zip(&labels).map(strand).collect();
        let (outlines, routes) = Draft::new(&widths, &strands, drawing).arranged();

        let wire = |(i, (label, (curve, label_rect))): (usize, (Math, (Curve, Rect)))| {
            let link = |link: Link| if drawing.dual { link.dual() } else { link };
            let to = arrows.get(i).map(|arrow| (arrow.to, link(arrow.edge.link)));
            let (line, heads) = with_heads(curve, arrows.get(i).map_or(0, |arrow| arrow.heads));
            Wire { from: strands[i].from, to, line, heads, label, label_rect }
        };
        let boxes = outlines.iter().map(|outline| outline.rect);
        let corners = boxes.chain(routes.iter().map(|(_, label)| *label)).flat_map(Rect::corners);
        let curves = routes.iter().flat_map(|(curve, _)| curve.segments().map(|line| line.0));
        let bounds = Rect::around(corners.chain(curves)).grown(10.0);
        let node = |(outline, [name, dual]): (Outline, [Math; 2])| Glyph {
            outline,
            name: if drawing.dual { dual } else { name },
        };
        Scene {
            bounds,
            nodes: outlines.into_iter().zip(names).map(node).collect(),
            wires: labels.into_iter().zip(routes).enumerate().map(wire).collect(),
        }
    }
}

/// The arrowheads at the end and then the start of a curve, and the line that is left.
fn with_heads(curve: Curve, count: usize) -> (Curve, Vec<[Point; 4]>) {
    let (mut ends, mut heads) = ([1.0, 0.0], Vec::new());
    for end in &mut ends[..count] {
        let tip = curve.at(*end);
        *end = curve.exit(*end, 0.5, |point| (point - tip).length() < 0.7 * HEAD_LENGTH);
        let back = (curve.at(*end) - tip).unit();
        let (tip, wing) = (tip + back * (THIN / 2.0), back.normal() * (HEAD_WIDTH / 2.0));
        let base = tip + back * HEAD_LENGTH;
        heads.push([tip, base + wing, tip + back * (0.78 * HEAD_LENGTH), base - wing]);
    }
    (curve.part(ends[1], ends[0]), heads)
}
