//! Points, boxes and curves in the plane, and a record of which places are taken.

use std::collections::HashMap;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn at_angle(angle: f64) -> Point {
        Point::new(angle.cos(), angle.sin())
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// The unit vector a quarter turn from this one.
    pub fn normal(self) -> Point {
        Point::new(-self.y, self.x) * (1.0 / self.length().max(1e-9))
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rect {
    pub centre: Point,
    pub size: Point,
}

impl Rect {
    /// The smallest box around some points.
    pub fn around(points: impl Iterator<Item = Point>) -> Rect {
        let widen = |(low, high): (Point, Point), (a, b): (Point, Point)| {
            (
                Point::new(low.x.min(a.x), low.y.min(a.y)),
                Point::new(high.x.max(b.x), high.y.max(b.y)),
            )
        };
        let (low, high) = points.map(|point| (point, point)).reduce(widen).unwrap_or_default();
        Rect { centre: (low + high) * 0.5, size: high - low }
    }

    pub fn corners(self) -> [Point; 2] {
        [self.centre - self.size * 0.5, self.centre + self.size * 0.5]
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect { size: self.size + Point::new(margin, margin) * 2.0, ..self }
    }

    pub fn overlaps(self, other: Rect) -> bool {
        let (apart, reach) = (self.centre - other.centre, (self.size + other.size) * 0.5);
        apart.x.abs() < reach.x && apart.y.abs() < reach.y
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Rect { centre: point, size: Point::default() })
    }

    /// How far the border is from the centre, along a unit vector.
    pub fn radius(self, direction: Point) -> f64 {
        (self.size.x / direction.x.abs().max(1e-9)).min(self.size.y / direction.y.abs().max(1e-9))
            / 2.0
    }
}

/// A quadratic Bézier curve: its start, its control point and its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Curve(pub [Point; 3]);

impl Curve {
    pub fn straight(start: Point, end: Point) -> Curve {
        Curve([start, (start + end) * 0.5, end])
    }

    pub fn at(self, t: f64) -> Point {
        self.blossom(t, t)
    }

    fn blossom(self, s: f64, t: f64) -> Point {
        let [a, b, c] = self.0;
        a * ((1.0 - s) * (1.0 - t)) + b * (s + t - 2.0 * s * t) + c * (s * t)
    }

    /// The part outside the boxes in which it starts and ends.
    pub fn between(self, first: Rect, last: Rect) -> Curve {
        let border = |rect: Rect, mut inside: f64, mut outside: f64| {
            for _ in 0..24 {
                let middle = (inside + outside) / 2.0;
                *(if rect.contains(self.at(middle)) { &mut inside } else { &mut outside }) = middle;
            }
            outside
        };
        let (s, t) = (border(first, 0.0, 1.0), border(last, 1.0, 0.0));
        Curve([self.at(s), self.blossom(s, t), self.at(t)])
    }

    /// Points along it, about `gap` apart, and a few hundred at most.
    pub fn samples(self, gap: f64) -> impl Iterator<Item = Point> {
        let count = (((self.0[2] - self.0[0]).length() / gap) as u32).clamp(2, 200);
        (0..=count).map(move |i| self.at(f64::from(i) / f64::from(count)))
    }
}

/// Boxes in a hashed grid, so that a test for overlap takes constant time.
#[derive(Default)]
pub(super) struct Taken(HashMap<(i64, i64), Vec<Rect>>);

impl Taken {
    fn cells(rect: Rect) -> impl Iterator<Item = (i64, i64)> {
        let [low, high] =
            rect.corners().map(|corner| [corner.x, corner.y].map(|z| (z / 64.0).floor() as i64));
        (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| (x, y)))
    }

    pub fn insert(&mut self, rect: Rect) {
        Taken::cells(rect).for_each(|cell| self.0.entry(cell).or_default().push(rect));
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        !Taken::cells(rect)
            .filter_map(|cell| self.0.get(&cell))
            .flatten()
            .any(|other| other.overlaps(rect))
    }

    /// The first free place on a spiral around `rect`, with ever longer strides.
    pub fn nearest_free(&self, rect: Rect) -> Rect {
        const GOLDEN_ANGLE: f64 = 2.399_963;
        let candidate = |i: i32| Rect {
            centre: rect.centre
                + Point::at_angle(GOLDEN_ANGLE * f64::from(i)) * (3.0 * f64::from(i)),
            ..rect
        };
        (0..).map(candidate).find(|candidate| self.is_free(*candidate)).unwrap_or(rect)
    }
}
