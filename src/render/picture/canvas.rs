//! Finds room for nodes, lines and labels, one at a time, and counts those that had none.

use super::plane::{Curve, Outline, Point, Rect, Segment};
use super::taken::Taken;
use crate::progress::checkpoint;

/// The size of an arrowhead.
pub(super) const HEAD_LENGTH: f64 = 11.0;
pub(super) const HEAD_WIDTH: f64 = 8.0;

/// Between a label and its own line.
const BESIDE: f64 = 3.0;
/// Between a label and any other line: more, so that it is plain whose label it is.
const CLEAR: f64 = 5.0;
/// Between a node and a line that passes it.
const PASSING: f64 = 9.0;

/// With more nodes and wires, the texts avoid one another but not the lines.
const MOST_TRACED: usize = 10_000;

pub(super) struct Canvas {
    /// The nodes, and then the labels. No two overlap.
    pub shapes: Vec<Outline>,
    shape_index: Taken,
    /// Each with the number of its wire.
    lines: Vec<(Segment, usize)>,
    line_index: Taken,
    /// The things that did not get a good place.
    pub faults: usize,
    /// Whether a label may stand on its line, and a stub point any way, rather than be a fault.
    is_crowded: bool,
}

impl Canvas {
    /// For about `things` nodes and wires, none of them larger than `largest`.
    pub fn new(things: usize, largest: f64, is_crowded: bool) -> Canvas {
        let stamina = if things > MOST_TRACED { 0 } else { 300_000 / things };
        let index = || Taken::new((largest / 8.0).max(64.0), stamina);
        let (shape_index, line_index) = (index(), index());
        Canvas {
            shapes: Vec::new(),
            shape_index,
            lines: Vec::new(),
            line_index,
            faults: 0,
            is_crowded,
        }
    }

    fn is_free(&self, rect: Rect, margin: f64) -> bool {
        let is_apart = |shape: Outline| {
            let core = Rect { size: shape.core().size + rect.size, ..shape.rect };
            core.distance(rect.centre) >= shape.radius + margin
        };
        self.shape_index.near(rect.grown(margin)).all(|i| is_apart(self.shapes[i]))
    }

    /// Whether the lines of every wire but `own` keep their distance from a label.
    fn is_quiet(&self, rect: Rect, own: usize) -> bool {
        let is_apart =
            |(line, wire): (Segment, usize)| wire == own || !line.meets(rect.grown(CLEAR));
        self.line_index.near(rect.grown(CLEAR)).all(|i| is_apart(self.lines[i]))
    }

    /// Whether a line stays `margin` away from all the shapes but those of its `ends`.
    fn is_open(&self, line: Segment, ends: [usize; 2], margin: f64) -> bool {
        let is_apart = |shape: Outline| line.gap(shape.core()) >= shape.radius + margin;
        self.shape_index.along(line, margin).all(|i| ends.contains(&i) || is_apart(self.shapes[i]))
    }

    /// The first free place on a spiral round `rect`, which starts differently each time.
    fn nearest_free(&self, rect: Rect, margin: f64) -> Rect {
        const GOLDEN_ANGLE: f64 = 2.399_963;
        let candidate = |i: i32| {
            let way = Point::at_angle(GOLDEN_ANGLE * (f64::from(i) + self.shapes.len() as f64));
            Rect { centre: rect.centre + way * (40.0 * (1.1f64.powi(i) - 1.0)), ..rect }
        };
        (0..).map(candidate).find(|&candidate| self.is_free(candidate, margin)).unwrap_or(rect)
    }

    fn add(&mut self, shape: Outline) {
        checkpoint();
        self.shape_index.insert(shape.rect, self.shapes.len());
        self.shapes.push(shape);
    }

    pub fn node(&mut self, wanted: Outline) {
        let rect = self.nearest_free(wanted.rect, 6.0);
        self.faults += usize::from(rect != wanted.rect);
        self.add(Outline { rect, ..wanted });
    }

    pub fn trace(&mut self, line: Segment, wire: usize) {
        for rect in self.line_index.cover(line) {
            self.line_index.insert(rect, self.lines.len());
        }
        self.lines.push((line, wire));
    }

    /// An edge between two nodes, `shift` to one side of their centres, from border to border.
    pub fn edge(&self, ends: [usize; 2], shift: Point, bend: Point) -> Curve {
        let [first, last] = ends.map(|node| self.shapes[node]);
        let [start, end] = [first, last].map(|node| node.rect.centre + shift);
        let whole = Curve([start, (start + end) * 0.5 + bend * 2.0, end]);
        let from = whole.exit(0.0, 1.0, |point| first.contains(point));
        whole.part(from, whole.exit(1.0, 0.0, |point| last.contains(point)))
    }

    /// The least bend that takes edges with these `shifts` past all the other nodes.
    pub fn bend(&mut self, ends: [usize; 2], shifts: [Point; 2], sides: &[Point]) -> Point {
        checkpoint();
        let passes = |bend: &Point| {
            let shifts = &shifts[..if shifts[0] == shifts[1] { 1 } else { 2 }];
            let mut lines =
                shifts.iter().flat_map(|&shift| self.edge(ends, shift, *bend).segments());
            lines.all(|line| self.is_open(line, ends, PASSING))
        };
        if passes(&Point::default()) {
            return Point::default();
        }
        let depths = [20.0, 34.0, 48.0, 64.0, 84.0, 120.0, 180.0].into_iter();
        let found =
            depths.flat_map(|depth| sides.iter().map(move |&side| side * depth)).find(passes);
        self.faults += usize::from(found.is_none());
        found.unwrap_or_default()
    }

    /// A label beside its curve, near the middle, and on the side that `towards` points to if it can.
    pub fn label(&mut self, wire: usize, curve: Curve, size: Point, towards: Point) -> Rect {
        let beside = |t: f64, sign: f64| {
            let normal = curve.heading(t).normal();
            let side = normal * if normal.dot(towards) < 0.0 { -sign } else { sign };
            let rect = Rect { centre: curve.at(t), size };
            Rect { centre: rect.centre + side * (rect.reach(side) + BESIDE), size }
        };
        let stops = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82].into_iter();
        let upon =
            stops.clone().filter(|_| self.is_crowded).map(|t| Rect { centre: curve.at(t), size });
        let places = stops.flat_map(|t| [beside(t, 1.0), beside(t, -1.0)]).chain(upon);
        let heads = [(0.0, 0.7), (1.0, -0.7)]
            .map(|(end, way)| curve.at(end) + curve.heading(end) * (way * HEAD_LENGTH));
        let spares_heads =
            |rect: Rect| heads.iter().all(|&head| rect.distance(head) > 0.55 * HEAD_LENGTH);
        let mut free = places.filter(|&rect| spares_heads(rect) && self.is_free(rect, 2.0));
        let quiet = free.clone().find(|&rect| self.is_quiet(rect, wire));
        let rect = quiet.or_else(|| free.next());
        let rect = rect.unwrap_or_else(|| self.nearest_free(beside(0.5, 1.0), 2.0));
        self.faults += usize::from(quiet.is_none());
        self.add(Outline { rect, radius: 0.0 });
        rect
    }

    /// A stub at about `angle`, of about `length`, with its label at its end.
    pub fn stub(
        &mut self,
        wire: usize,
        node: usize,
        angle: f64,
        length: f64,
        size: Point,
    ) -> (Segment, Rect) {
        let at = |angle: f64, length: f64| {
            let (outline, ray) = (self.shapes[node], Point::at_angle(angle));
            let start = outline.border(ray);
            // A short stub is square to the outline, and long ones fan out.
            let way = if length < 30.0 { outline.normal(start) } else { ray };
            let end = start + way * length;
            // The label's side or corner faces the end of the line.
            let facing = Point::new((1.5 * way.x).clamp(-1.0, 1.0), (1.5 * way.y).clamp(-1.0, 1.0));
            let offset = Point::new(facing.x * size.x, facing.y * size.y) * 0.5 + way * BESIDE;
            (Segment(start, end), Rect { centre: end + offset, size })
        };
        let is_good = |&(line, rect): &(Segment, Rect)| {
            let is_uncrossed = |i: usize| !self.lines[i].0.crosses(line);
            self.is_free(rect, 3.0)
                && self.is_quiet(rect, wire)
                && self.is_open(line, [node; 2], 3.0)
                && self.line_index.along(line, 0.0).all(is_uncrossed)
        };
        let tries = [(0.0, 1.0), (0.2, 1.0), (-0.2, 1.0), (0.0, 1.7), (0.0, 2.6)].into_iter();
        let around = (2..15)
            .filter(|_| self.is_crowded)
            .flat_map(|i| [0.2, -0.2].map(|step| (step * f64::from(i), 1.0)));
        let good = tries
            .chain(around)
            .map(|(turn, stretch)| at(angle + turn, length * stretch))
            .find(is_good);
        let (line, rect) = good.unwrap_or_else(|| {
            let (line, wanted) = at(angle, length);
            let rect = self.nearest_free(wanted, 2.0);
            (Segment(line.0, line.1 + rect.centre - wanted.centre), rect)
        });
        self.faults += usize::from(good.is_none());
        self.trace(line, wire);
        self.add(Outline { rect, radius: 0.0 });
        (line, rect)
    }
}
