//! From the places of a layout to pixels: the sizes of the nodes, and the least scale at which
//! every line and every label has room.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use super::canvas::{Canvas, HEAD_LENGTH, HEAD_WIDTH};
use super::layout::{self, GAP, Graph, Placement};
use super::plane::{Curve, Outline, Point, Rect, Segment};
use super::{Drawing, Layout, stubs};

/// Nodes whose names are narrower than this are circles, all of one size.
const WIDEST_ROUND_NAME: f64 = 42.0;
/// Between two parallel edges whose labels are on the outside.
const LANE: f64 = 13.0;
/// How far a node grows, beyond what its edges take up, to part two that leave at a narrow angle.
const MOST_SWELL: f64 = 80.0;
/// The nodes and wires that may be placed in the search for a scale, over all its tries.
const WORK: usize = 40_000;

/// An edge, or a stub if it leads to no node. The edges come first.
pub(super) struct Strand<'a> {
    pub from: usize,
    pub to: Option<usize>,
    pub set: &'a str,
    /// The size of its label.
    pub label: Point,
}

/// The edges between two nodes, which run side by side.
struct Bundle {
    ends: [usize; 2],
    strands: Vec<usize>,
    /// The unit vector from the first end to the second.
    along: Point,
    /// From one edge to the next.
    lane: f64,
}

impl Bundle {
    fn half_width(&self) -> f64 {
        self.lane * (self.strands.len() - 1) as f64 / 2.0
    }

    /// Across the bundle: up, or else to the left.
    fn side(&self) -> Point {
        let normal = self.along.normal();
        normal * normal.dot(Point::new(-1e-3, -1.0)).signum()
    }

    fn shift(&self, i: usize) -> Point {
        self.side() * (self.half_width() - self.lane * i as f64)
    }
}

/// The measures that `--compact` changes.
struct Spacing {
    /// Between a name and its outline.
    padding: f64,
    /// The least lengths.
    edge: f64,
    stub: f64,
}

const ROOMY: Spacing = Spacing { padding: 6.0, edge: 58.0, stub: 16.0 };
const COMPACT: Spacing = Spacing { padding: 3.0, edge: 34.0, stub: 9.0 };

/// For each strand, its curve from border to border, and its label.
type Routes = Vec<(Curve, Rect)>;

pub(super) struct Draft<'a> {
    strands: &'a [Strand<'a>],
    placement: Placement,
    bundles: Vec<Bundle>,
    /// Centred on the origin.
    outlines: Vec<Outline>,
    spacing: Spacing,
    layout: Layout,
}

impl<'a> Draft<'a> {
    /// For nodes whose names have these `widths`.
    pub fn new(widths: &[f64], strands: &'a [Strand<'a>], drawing: &Drawing) -> Draft<'a> {
        let mut between = BTreeMap::<_, Vec<_>>::new();
        for (i, strand) in strands.iter().enumerate() {
            if let Some(to) = strand.to {
                between.entry((strand.from.min(to), strand.from.max(to))).or_default().push(i);
            }
        }
        let placement =
            layout::place(&Graph::new(widths.len(), between.keys().copied()), drawing.layout);
        let bundle = |((a, b), members): ((usize, usize), Vec<usize>)| {
            let along = (placement.sites[b].at - placement.sites[a].at).unit();
            let room = |&i: &usize| strands[i].label.dot(along.normal().abs()) + 12.0;
            let lane = if members.len() > 2 {
                members.iter().map(room).fold(LANE, f64::max)
            } else {
                LANE
            };
            Bundle { ends: [a, b], strands: members, along, lane }
        };
        let bundles = between.into_iter().map(bundle).collect();
        let spacing = if drawing.compact { COMPACT } else { ROOMY };
        let (outlines, layout) = (Vec::new(), drawing.layout);
        let draft = Draft { strands, placement, bundles, outlines, spacing, layout };
        Draft { outlines: draft.outlines(widths), ..draft }
    }

    /// Each node holds its name and the ends of its edges, with their arrowheads apart.
    fn outlines(&self, widths: &[f64]) -> Vec<Outline> {
        let round = widths.iter().copied().filter(|&width| width <= WIDEST_ROUND_NAME);
        let height = round.fold(22.0, f64::max).ceil() + 2.0 * self.spacing.padding;
        let mut fans = vec![Vec::new(); widths.len()];
        for bundle in &self.bundles {
            fans[bundle.ends[0]].push((bundle.along.angle(), bundle));
            fans[bundle.ends[1]].push(((bundle.along * -1.0).angle(), bundle));
        }
        let outline = |(&width, mut fan): (&f64, Vec<(f64, &Bundle)>)| {
            let ends =
                if width <= WIDEST_ROUND_NAME { 0.0 } else { 2.0 * self.spacing.padding + 8.0 };
            let mut size = Point::new(height.max(width + ends), height);
            for (_, bundle) in fan.iter().filter(|(_, bundle)| bundle.strands.len() > 2) {
                size = size.max(
                    bundle.side().abs() * (2.0 * bundle.half_width()) + Point::new(26.0, 26.0),
                );
            }
            fan.sort_by(|a, b| a.0.total_cmp(&b.0));
            let parting = |i: usize| {
                let ((a, first), (b, second)) = (fan[i], fan[(i + 1) % fan.len()]);
                let [u, v] =
                    [first, second].map(|bundle| bundle.half_width() + HEAD_WIDTH / 2.0 + 0.5);
                let angle = stubs::between(a, b).clamp(1e-9, FRAC_PI_2);
                // Where the facing borders of two strips of these half widths meet.
                let meeting = (u * u + v * v + 2.0 * u * v * angle.cos()).sqrt() / angle.sin();
                let wanted = meeting - HEAD_LENGTH * HEAD_WIDTH / (u + v);
                2.0 * wanted.min(MOST_SWELL + 3.0 * (u + v) + 1.5 * fan.len().min(200) as f64)
            };
            let is_fan = fan.len() > 1 && self.placement.is_plane;
            let least = (0..fan.len()).filter(|_| is_fan).map(parting).fold(height, f64::max);
            let size = size.max(Point::new(least, least));
            Outline { rect: Rect { centre: Point::default(), size }, radius: least / 2.0 }
        };
        widths.iter().zip(fans).map(outline).collect()
    }

    /// The pixels in a unit of the layout at which each edge is long enough for its label.
    fn least_scale(&self) -> f64 {
        let wanted = |bundle: &Bundle| {
            let labels =
                bundle.strands.iter().map(|&i| self.strands[i].label.dot(bundle.along.abs()));
            let length =
                (labels.fold(0.0, f64::max) + 2.0 * HEAD_LENGTH + 4.0).max(self.spacing.edge);
            let [a, b] = bundle.ends.map(|node| self.outlines[node].reach(bundle.along));
            let [from, to] = bundle.ends.map(|node| self.placement.sites[node].at);
            let length = length.max(bundle.half_width().min(200.0) * 1.6);
            (a + length + b) / (to - from).length().max(GAP)
        };
        let least =
            self.outlines.iter().map(|outline| outline.rect.size.x).fold(f64::INFINITY, f64::min);
        self.bundles.iter().map(wanted).fold((least + 8.0) / GAP, f64::max)
    }

    /// The nodes and the routes at the first scale that has no fault, or else at the best.
    pub fn arranged(&self) -> (Vec<Outline>, Routes) {
        let things = self.outlines.len() + self.strands.len();
        // Where edges cross, some faults stay at any scale.
        let tries = (WORK / things).clamp(1, if self.placement.is_plane { 40 } else { 8 });
        let (mut scale, growth) = (self.least_scale(), if tries < 8 { 1.3 } else { 1.08 });
        let mut best = self.at_scale(scale.ceil(), things, tries == 1);
        for attempt in 1..tries {
            if best.0.faults == 0 {
                break;
            }
            scale *= growth;
            let next = self.at_scale(scale.ceil(), things, attempt > 4);
            if next.0.faults < best.0.faults {
                best = next;
            }
        }
        best.0.shapes.truncate(self.outlines.len());
        (best.0.shapes, best.1)
    }

    fn at_scale(&self, scale: f64, things: usize, is_crowded: bool) -> (Canvas, Routes) {
        let sizes = self.outlines.iter().map(|outline| outline.rect.size.length());
        let mut canvas = Canvas::new(things, sizes.fold(0.0, f64::max), is_crowded);
        for (site, outline) in self.placement.sites.iter().zip(&self.outlines) {
            let [x, y] = [site.at.x, site.at.y].map(|z| (z * scale * 10.0 + 1e-3).round() / 10.0);
            canvas.node(Outline {
                rect: Rect { centre: Point::new(x, y), ..outline.rect },
                ..*outline
            });
        }
        let nowhere = Rect { centre: Point::default(), size: Point::default() };
        let mut routes = vec![(Curve([Point::default(); 3]), nowhere); self.strands.len()];
        self.edges(&mut canvas, &mut routes, things < WORK / 20);
        self.stubs(&mut canvas, &mut routes);
        for bundle in &self.bundles {
            for (i, &strand) in bundle.strands.iter().enumerate() {
                let (curve, size) = (routes[strand].0, self.strands[strand].label);
                let towards = match bundle.strands.len() {
                    1 if !curve.is_straight() => curve.0[1] - (curve.0[0] + curve.0[2]) * 0.5,
                    1 => self.outside(bundle),
                    2 => bundle.shift(i),
                    _ => bundle.side(),
                };
                routes[strand].1 = canvas.label(strand, curve, size, towards);
            }
        }
        (canvas, routes)
    }

    /// The side of an edge that has more room, as far as the layout knows.
    fn outside(&self, bundle: &Bundle) -> Point {
        let [a, b] = bundle.ends.map(|node| self.placement.sites[node]);
        if a.in_row { bundle.side() } else { a.away + b.away + bundle.side() * 0.1 }
    }

    fn edges(&self, canvas: &mut Canvas, routes: &mut Routes, has_time: bool) {
        let may_bend = has_time && !self.placement.is_plane;
        for bundle in &self.bundles {
            let normal = bundle.side() * bundle.side().dot(self.outside(bundle)).signum();
            let normal = if self.layout == Layout::Circle { normal * -1.0 } else { normal };
            let sides = &[normal, normal * -1.0][..if may_bend { 2 } else { 0 }];
            let outermost = [0, bundle.strands.len() - 1].map(|i| bundle.shift(i));
            let bend = canvas.bend(bundle.ends, outermost, sides);
            for (i, &strand) in bundle.strands.iter().enumerate() {
                let mut curve = canvas.edge(bundle.ends, bundle.shift(i), bend);
                if self.strands[strand].from != bundle.ends[0] {
                    curve.0.reverse();
                }
                curve.segments().for_each(|line| canvas.trace(line, strand));
                // Room for an arrowhead at each end.
                for (end, inward) in [(0.0, HEAD_LENGTH), (1.0, -HEAD_LENGTH)] {
                    let base = curve.at(end) + curve.heading(end) * inward;
                    let wing = curve.heading(end).normal() * (HEAD_WIDTH / 2.0 - 1.0);
                    canvas.trace(Segment(base - wing, base + wing), strand);
                }
                routes[strand].0 = curve;
            }
        }
    }

    fn stubs(&self, canvas: &mut Canvas, routes: &mut Routes) {
        let mut edges = vec![Vec::new(); self.outlines.len()];
        let mut own = vec![Vec::new(); self.outlines.len()];
        for (i, (strand, (curve, _))) in self.strands.iter().zip(routes.iter()).enumerate() {
            let Some(to) = strand.to else {
                own[strand.from].push(i);
                continue;
            };
            for (node, end, inward) in [(strand.from, 0.0, 20.0), (to, 1.0, -20.0)] {
                let ahead = curve.at(end) + curve.heading(end) * inward;
                edges[node].push(((ahead - canvas.shapes[node].rect.centre).angle(), strand.set));
            }
        }
        for (node, own) in own.into_iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let sets: Vec<_> = own.iter().map(|&i| self.strands[i].set).collect();
            let angles = stubs::angles(self.placement.sites[node], &edges[node], &sets);
            // Many stubs reach out to a circle on which their labels fit side by side.
            let widest = own.iter().map(|&i| self.strands[i].label.length()).fold(0.0, f64::max);
            let steps = angles.windows(2).map(|pair| stubs::between(pair[0], pair[1]));
            let radius = widest / steps.fold(TAU, f64::min).max(1.0 / own.len() as f64);
            let length = (radius - self.outlines[node].radius - 8.0).max(self.spacing.stub);
            for (i, angle) in own.into_iter().zip(angles) {
                let (line, label) = canvas.stub(i, node, angle, length, self.strands[i].label);
                routes[i] = (Curve::straight(line.0, line.1), label);
            }
        }
    }
}
