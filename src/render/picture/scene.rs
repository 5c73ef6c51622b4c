//! A diagram with a place for everything, in pixels, with y downwards. No two texts overlap.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use unicode_width::UnicodeWidthStr;

use super::plane::{Curve, Point, Rect, Taken};
use super::stress;
use crate::eval::Composition;
use crate::linkage::Link;
use crate::plan::Caption;
use crate::progress::checkpoint;
use crate::render::plan::{Arrow, arrows};

pub(super) const NAME_SIZE: f64 = 15.0;
pub(super) const SETS_SIZE: f64 = 11.0;
pub(super) const LABEL_SIZE: f64 = 13.0;
const NODE_HEIGHT: f64 = 44.0;
/// Between the middles of parallel edges.
const SPACING: f64 = 28.0;
/// Between their ends: room for an arrowhead.
const LANE: f64 = 15.0;

pub(super) struct Scene {
    pub bounds: Rect,
    pub nodes: Vec<Node>,
    pub wires: Vec<Wire>,
}

pub(super) struct Node {
    pub rect: Rect,
    pub name: String,
    pub dual: bool,
    pub sets: String,
}

/// An edge, or the stub of a set that survives.
pub(super) struct Wire {
    pub from: usize,
    /// The other node and the link; `None` for a stub.
    pub to: Option<(usize, Link)>,
    /// One arrowhead is at the end; two are at both.
    pub heads: usize,
    pub curve: Curve,
    pub label: String,
    pub label_rect: Rect,
}

/// Generous for the usual sans-serif fonts, since the viewer picks the font.
fn text_width(text: &str, size: f64) -> f64 {
    let narrow = text.chars().filter(|c| " ,.'()-/*".contains(*c)).count();
    size * (0.72 * text.width() as f64 - 0.36 * narrow as f64)
}

fn label_size(text: &str) -> Point {
    Point::new(text_width(text, LABEL_SIZE) + 8.0, LABEL_SIZE + 5.0)
}

fn sets_text(caption: &Caption) -> String {
    const MOST: usize = 12;
    let mut subscripts = caption.subscripts();
    if subscripts.len() > MOST {
        subscripts.splice(MOST - 1.., ["…".to_owned()]);
    }
    subscripts.join(", ")
}

/// Room for the caption and for its dual, so that both pictures have one layout.
fn node_size(caption: &Caption) -> Point {
    let sets =
        [caption, &caption.dualized()].map(|caption| text_width(&sets_text(caption), SETS_SIZE));
    Point::new(
        sets.into_iter().fold(text_width(&caption.name, NAME_SIZE) + 10.0, f64::max) + 16.0,
        NODE_HEIGHT,
    )
}

/// For two nodes, the numbers of the edges between them.
type Bundles = HashMap<(usize, usize), Vec<usize>>;

#[derive(Default)]
struct Canvas {
    rects: Vec<Rect>,
    /// Nodes and labels, which nothing may cover.
    texts: Taken,
    /// Edges, which labels avoid if they can.
    ink: Taken,
}

impl Scene {
    pub fn of(composition: &Composition, dual: bool) -> Scene {
        let arrows = arrows(composition);
        let mut bundles = Bundles::new();
        for (i, arrow) in arrows.iter().enumerate() {
            bundles
                .entry((arrow.from.min(arrow.to), arrow.from.max(arrow.to)))
                .or_default()
                .push(i);
        }
        let mut canvas = Canvas::default();
        canvas.place_nodes(&composition.captions, &arrows, &bundles);
        let route = |(i, arrow): (usize, &Arrow)| {
            let bundle = &bundles[&(arrow.from.min(arrow.to), arrow.from.max(arrow.to))];
            let lane =
                bundle.partition_point(|&other| other < i) as f64 - (bundle.len() - 1) as f64 / 2.0;
            canvas.route(
                arrow,
                lane,
                bundle.len() == 1,
                bundle
                    .iter()
                    .map(|&other| label_size(arrows[other].edge.set.name()).x)
                    .fold(0.0, f64::max),
            )
        };
        let curves: Vec<_> = arrows.iter().enumerate().map(route).collect();
        let mut angles = vec![Vec::new(); canvas.rects.len()];
        let mut wires = Vec::new();
        for (&Arrow { from, to, edge, heads }, curve) in arrows.iter().zip(curves) {
            canvas.trace(curve);
            angles[from].push((curve.0[1] - canvas.rects[from].centre).angle());
            angles[to].push((curve.0[1] - canvas.rects[to].centre).angle());
            let (to, label) =
                (Some((to, if dual { edge.link.dual() } else { edge.link })), edge.set.to_string());
            wires.push(Wire {
                from,
                to,
                heads,
                curve,
                label_rect: Rect { centre: curve.at(0.5), size: label_size(&label) },
                label,
            });
        }
        wires.iter_mut().for_each(|wire| canvas.place_label(wire));
        for (node, angles) in composition.diagram.graph.node_indices().zip(angles) {
            let sets = composition.diagram.surviving(node);
            let angles = in_gaps(angles, sets.len());
            wires.extend(
                sets.iter()
                    .zip(angles)
                    .map(|(set, angle)| canvas.stub(node.index(), set.name(), angle)),
            );
        }
        let node = |(caption, &rect): (&Caption, &Rect)| {
            let caption = if dual { caption.dualized() } else { caption.clone() };
            Node { rect, sets: sets_text(&caption), dual: caption.dual, name: caption.name }
        };
        let boxes = canvas
            .rects
            .iter()
            .chain(wires.iter().map(|wire| &wire.label_rect))
            .flat_map(|rect| rect.corners());
        let bounds =
            Rect::around(boxes.chain(wires.iter().map(|wire| wire.curve.at(0.5)))).grown(16.0);
        Scene {
            bounds,
            nodes: composition.captions.iter().zip(&canvas.rects).map(node).collect(),
            wires,
        }
    }
}

impl Canvas {
    fn place_nodes(&mut self, captions: &[Caption], arrows: &[Arrow], bundles: &Bundles) {
        let mut sizes: Vec<_> = captions.iter().map(node_size).collect();
        for (&(a, b), bundle) in bundles {
            [a, b]
                .into_iter()
                .for_each(|node| sizes[node].y = sizes[node].y.max(LANE * bundle.len() as f64));
        }
        let thickest = bundles.values().map(Vec::len).max().unwrap_or(1);
        let widest_label =
            arrows.iter().map(|arrow| label_size(arrow.edge.set.name()).x).fold(0.0, f64::max);
        let room = 76.0 + 0.8 * SPACING * (thickest - 1) as f64;
        let unit = Point::new(
            sizes.iter().map(|size| size.x).fold(0.0, f64::max) + widest_label + room,
            NODE_HEIGHT + room + 24.0,
        );
        let points = stress::layout(sizes.len(), arrows.iter().map(|arrow| (arrow.from, arrow.to)));
        let mut spaced = Taken::default();
        for (point, size) in points.into_iter().zip(sizes) {
            checkpoint();
            let wanted = Rect {
                centre: Point::new((point.x * unit.x).round(), (point.y * unit.y).round()),
                size,
            };
            let place = spaced.nearest_free(wanted.grown(22.0));
            spaced.insert(place);
            self.rects.push(Rect { size, ..place });
            self.texts.insert(Rect { size, ..place });
        }
    }

    /// The curve of an edge in its lane. One that is alone bends round the nodes in its way.
    fn route(&self, arrow: &Arrow, lane: f64, alone: bool, widest_label: f64) -> Curve {
        let (first, last) = (self.rects[arrow.from], self.rects[arrow.to]);
        let side =
            (last.centre - first.centre).normal() * if arrow.from < arrow.to { 1.0 } else { -1.0 };
        let offset = lane * SPACING.max((widest_label + 4.0) * side.x.abs());
        let reach = first.radius(side).min(last.radius(side)) - 4.0;
        let shift = side * (lane * LANE).clamp(-reach, reach);
        let bent = |detour: f64| {
            let control =
                (first.centre + last.centre) * 0.5 + side * (2.0 * (offset + detour)) - shift;
            Curve([first.centre + shift, control, last.centre + shift])
                .between(first.grown(1.0), last.grown(1.0))
        };
        let is_clear = |curve: &Curve| {
            let probes =
                curve.samples(8.0).map(|centre| Rect { centre, size: Point::new(12.0, 12.0) });
            probes
                .filter(|probe| !probe.overlaps(first) && !probe.overlaps(last))
                .all(|probe| self.texts.is_free(probe))
        };
        let detours: &[f64] =
            if alone { &[0.0, 24.0, -24.0, 48.0, -48.0, 72.0, -72.0] } else { &[] };
        detours.iter().copied().map(bent).find(is_clear).unwrap_or_else(|| bent(0.0))
    }

    fn trace(&mut self, curve: Curve) {
        // A crowded spot needs only one mark.
        for mark in curve.samples(7.0).map(|centre| Rect { centre, size: Point::new(1.0, 1.0) }) {
            if self.ink.is_free(mark.grown(2.0)) {
                self.ink.insert(mark);
            }
        }
    }

    /// On its own curve, as near the middle as is free, and away from crossings if possible.
    fn place_label(&mut self, wire: &mut Wire) {
        checkpoint();
        let size = wire.label_rect.size;
        let at = |t: f64| Rect { centre: wire.curve.at(t), size };
        let stops = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];
        let free = stops.into_iter().filter(|&t| self.texts.is_free(at(t).grown(1.0)));
        let is_quiet = |&t: &f64| {
            let side = (wire.curve.at(t + 0.01) - wire.curve.at(t)).normal() * 20.0;
            [side, side * -1.0].into_iter().all(|away| {
                self.ink.is_free(Rect { centre: at(t).centre + away, size: Point::new(26.0, 26.0) })
            })
        };
        let best = free.clone().find(is_quiet).or(free.clone().next());
        wire.label_rect = best.map_or_else(|| self.texts.nearest_free(at(0.5)), at);
        self.texts.insert(wire.label_rect);
    }

    fn stub(&mut self, node: usize, label: &str, angle: f64) -> Wire {
        checkpoint();
        let (rect, size) = (self.rects[node], label_size(label));
        let at = |angle: f64, length: f64| {
            let direction = Point::at_angle(angle);
            let reach = rect.radius(direction) + length + Rect { size, ..rect }.radius(direction);
            Rect { centre: rect.centre + direction * reach, size }
        };
        let tries = [20.0, 32.0, 48.0, 72.0]
            .into_iter()
            .flat_map(|length| [0.0, 0.2, -0.2, 0.4, -0.4].map(|turn| at(angle + turn, length)));
        let free = tries.filter(|place| self.texts.is_free(place.grown(1.0)));
        let best =
            free.clone().find(|place| self.ink.is_free(place.grown(3.0))).or(free.clone().next());
        let label_rect = best.unwrap_or_else(|| self.texts.nearest_free(at(angle, 72.0)));
        self.texts.insert(label_rect);
        let curve = Curve::straight(rect.centre, label_rect.centre).between(rect, label_rect);
        self.trace(curve);
        Wire { from: node, to: None, heads: 0, curve, label: label.to_owned(), label_rect }
    }
}

/// `count` angles, spread over the widest gaps between the `taken` ones.
fn in_gaps(mut taken: Vec<f64>, count: usize) -> Vec<f64> {
    taken.extend(taken.is_empty().then_some(FRAC_PI_2));
    taken.sort_by(f64::total_cmp);
    let ends = taken.iter().skip(1).copied().chain([taken[0] + TAU]);
    let mut gaps: Vec<_> =
        taken.iter().zip(ends).map(|(&start, end)| (start, end - start, 0u32)).collect();
    for _ in 0..count {
        let share = |(_, width, stubs): &(f64, f64, u32)| width / f64::from(stubs + 2);
        gaps.iter_mut()
            .max_by(|a, b| share(a).total_cmp(&share(b)))
            .into_iter()
            .for_each(|gap| gap.2 += 1);
    }
    let spread = |(start, width, stubs): (f64, f64, u32)| {
        (1..=stubs).map(move |i| start + width * f64::from(i) / f64::from(stubs + 1))
    };
    gaps.into_iter().flat_map(spread).collect()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::check::Scope;
    use crate::eval::{Evaluator, Order, Values, compositions};
    use crate::input::Limits;
    use crate::testing::seeded;

    /// Eight nodes, each with a stub, and an edge for each pair of different numbers.
    fn composition(pairs: &[(usize, usize)]) -> Composition {
        let mut text: String = (0..40).map(|i| format!("set E{i}, Stub{i}\n")).collect();
        for node in 0..8 {
            let touching =
                pairs.iter().enumerate().filter(|(_, (a, b))| (*a == node) != (*b == node));
            text += &format!(
                "linkage K{node}[Stub{node}{}]\n",
                touching.map(|(i, _)| format!(", E{i}")).collect::<String>()
            );
        }
        let program =
            Scope::checked(&(text + "print ↔(K0[2 * Stub0], K1, K2^d, K3, K4, K5, K6, K7)"))
                .program;
        let (statement, mut values) = (program.statements.last().unwrap(), Values::default());
        let mut evaluator = Evaluator::new(&program, &mut values, Order::Planned, Limits::DEFAULT);
        evaluator.composition(compositions(&program, statement)[0], statement.span).unwrap()
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn texts_and_edges_stay_apart_and_the_dual_keeps_the_layout(pairs in vec((0usize..8, 0usize..8), 0..30)) {
            let composition = composition(&pairs);
            let [scene, dual] = [false, true].map(|dual| Scene::of(&composition, dual));
            let rects = |scene: &Scene| -> Vec<_> {
                scene.nodes.iter().map(|node| node.rect).chain(scene.wires.iter().map(|wire| wire.label_rect)).collect()
            };
            let all = rects(&scene);
            prop_assert_eq!(&all, &rects(&dual));
            for (i, rect) in all.iter().enumerate() {
                prop_assert!(rect.corners().iter().all(|corner| scene.bounds.contains(*corner)));
                prop_assert!(all[..i].iter().all(|other| !rect.overlaps(*other)));
            }
            for (i, wire) in scene.wires.iter().enumerate().filter(|(_, wire)| wire.to.is_some()) {
                let mut parallel = scene.wires[..i].iter().filter(|other| (other.from, other.to) == (wire.from, wire.to));
                prop_assert!(parallel.all(|other| (other.curve.at(0.5) - wire.curve.at(0.5)).length() > 10.0));
            }
        }
    }
}
