//! Points, boxes and curves in the plane.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const UP: Point = Point { x: 0.0, y: -1.0 };
    pub const DOWN: Point = Point { x: 0.0, y: 1.0 };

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
        Point::new(-self.y, self.x).unit()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-100))
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn abs(self) -> Point {
        Point::new(self.x.abs(), self.y.abs())
    }

    fn min(self, other: Point) -> Point {
        Point::new(self.x.min(other.x), self.y.min(other.y))
    }

    pub fn max(self, other: Point) -> Point {
        Point::new(self.x.max(other.x), self.y.max(other.y))
    }

    /// The points, with x and y exchanged if they are higher than they are wide.
    pub fn wide_side_down(points: Vec<Point>) -> Vec<Point> {
        let size = Rect::around(points.iter().copied()).size;
        let is_tall = size.y > size.x + 0.1;
        points.into_iter().map(|p| if is_tall { Point::new(p.y, p.x) } else { p }).collect()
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
        let widen = |(low, high): (Point, Point), (a, b)| (low.min(a), high.max(b));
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

    /// How far it extends from the centre, along a unit vector.
    pub fn reach(self, direction: Point) -> f64 {
        self.size.dot(direction.abs()) / 2.0
    }

    /// The distance to a point, or zero if that is inside.
    pub fn distance(self, point: Point) -> f64 {
        ((point - self.centre).abs() - self.size * 0.5).max(Point::default()).length()
    }
}

/// The outline of a node: a box with round corners, which may be so round as to make it a circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    pub rect: Rect,
    pub radius: f64,
}

impl Outline {
    /// The box whose corners are the centres of the round ones.
    pub fn core(self) -> Rect {
        self.rect.grown(-self.radius)
    }

    pub fn contains(self, point: Point) -> bool {
        self.core().distance(point) < self.radius
    }

    /// How far it extends from the centre, along a unit vector.
    pub fn reach(self, direction: Point) -> f64 {
        self.core().reach(direction) + self.radius
    }

    /// The unit vector that points straight out at a point of the outline. The start of a box's
    /// round corner counts as its side.
    pub fn normal(self, point: Point) -> Point {
        let [low, high] = self.core().corners();
        let out = point - point.min(high).max(low);
        let least = if high.y - low.y > 1.0 { 0.45 * self.radius } else { 0.0 };
        let [x, y] = [out.x, out.y].map(|z| if z.abs() < least { 0.0 } else { z });
        Point::new(x, y).unit()
    }

    /// Where a ray from the centre leaves it.
    pub fn border(self, direction: Point) -> Point {
        let ray = Curve::straight(
            self.rect.centre,
            self.rect.centre + direction * self.rect.size.length(),
        );
        ray.at(ray.exit(0.0, 1.0, |point| self.contains(point)))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment(pub Point, pub Point);

impl Segment {
    pub fn at(self, t: f64) -> Point {
        self.0 + (self.1 - self.0) * t
    }

    /// The parameter of its point that is nearest to `point`.
    pub fn nearest(self, point: Point) -> f64 {
        let along = self.1 - self.0;
        ((point - self.0).dot(along) / along.dot(along).max(1e-200)).clamp(0.0, 1.0)
    }

    pub fn distance(self, point: Point) -> f64 {
        (point - self.at(self.nearest(point))).length()
    }

    /// A quick test that passes every point within `distance`.
    pub fn is_near(self, point: Point, distance: f64) -> bool {
        let Segment(a, b) = self;
        (2.0 * point.x - a.x - b.x).abs() < (a.x - b.x).abs() + 2.0 * distance
            && (2.0 * point.y - a.y - b.y).abs() < (a.y - b.y).abs() + 2.0 * distance
    }

    /// Whether each has its ends strictly on either side of the other.
    pub fn crosses(self, other: Segment) -> bool {
        let parts = |line: Segment, ends: Segment| {
            let side = |point: Point| (line.1 - line.0).cross(point - line.0);
            side(ends.0) * side(ends.1) < 0.0
        };
        self.bounds().grown(1e-12).overlaps(other.bounds())
            && parts(self, other)
            && parts(other, self)
    }

    pub fn bounds(self) -> Rect {
        Rect { centre: self.at(0.5), size: (self.1 - self.0).abs() }
    }

    pub fn meets(self, rect: Rect) -> bool {
        let across = (self.1 - self.0).normal();
        self.bounds().overlaps(rect)
            && (rect.centre - self.0).dot(across).abs() <= rect.reach(across)
    }

    /// The distance to a box.
    pub fn gap(self, rect: Rect) -> f64 {
        let [low, high] = rect.corners();
        let corners = [low, high, Point::new(low.x, high.y), Point::new(high.x, low.y)];
        let ends = rect.distance(self.0).min(rect.distance(self.1));
        let gap = corners.into_iter().map(|corner| self.distance(corner)).fold(ends, f64::min);
        if self.meets(rect) { 0.0 } else { gap }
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

    /// The part between two parameters.
    pub fn part(self, s: f64, t: f64) -> Curve {
        Curve([self.at(s), self.blossom(s, t), self.at(t)])
    }

    /// The unit tangent.
    pub fn heading(self, t: f64) -> Point {
        (self.blossom(t, 1.0) - self.blossom(t, 0.0)).unit()
    }

    /// The parameter at which it leaves a region, on the way from `inside` to `outside`.
    pub fn exit(self, mut inside: f64, mut outside: f64, region: impl Fn(Point) -> bool) -> f64 {
        for _ in 0..32 {
            let middle = (inside + outside) / 2.0;
            *(if region(self.at(middle)) { &mut inside } else { &mut outside }) = middle;
        }
        outside
    }

    pub fn is_straight(self) -> bool {
        Segment(self.0[0], self.0[2]).distance(self.0[1]) < 0.01
    }

    /// Chords that follow it closely.
    pub fn segments(self) -> impl Iterator<Item = Segment> {
        let count = if self.is_straight() { 1 } else { 12 };
        let at = move |i: u8| self.at(f64::from(i) / f64::from(count));
        (0..count).map(move |i| Segment(at(i), at(i + 1)))
    }
}
