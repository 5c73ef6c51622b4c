//! Reads the shapes back from a picture and finds its faults, with no code of the crate's own.

pub type Point = [f64; 2];

/// A box with round corners.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub centre: Point,
    pub half: Point,
    radius: f64,
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub kind: String,
    /// Two if it is straight.
    pub points: Vec<Point>,
}

/// Label i belongs to line i.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub frame: Shape,
    pub nodes: Vec<Shape>,
    pub labels: Vec<Shape>,
    pub lines: Vec<Line>,
    /// Each starts with its tip.
    pub heads: Vec<Vec<Point>>,
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn mix(a: Point, b: Point, t: f64) -> Point {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * t)
}

fn numbers(text: &str) -> Vec<f64> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    words.filter_map(|word| word.parse().ok()).collect()
}

fn pairs(text: &str) -> Vec<Point> {
    numbers(text).chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).map_or("", |rest| rest.split('"').next().unwrap())
}

/// Points along the Bézier curve with these control points.
fn flattened(controls: &[Point]) -> Vec<Point> {
    let at = |t: f64| {
        let mut points = controls.to_vec();
        while points.len() > 1 {
            points = points.windows(2).map(|pair| mix(pair[0], pair[1], t)).collect();
        }
        points[0]
    };
    let steps = if controls.len() == 2 { 1 } else { 16 };
    (0..=steps).map(|i| at(f64::from(i) / f64::from(steps))).collect()
}

/// Whether two polygonal lines cross.
fn cross(first: &[Point], second: &[Point]) -> bool {
    let parts = |line: &[Point], ends: &[Point]| {
        let (a, b) = (line[0], line[1]);
        let side = |p: Point| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
        side(ends[0]) * side(ends[1]) < 0.0
    };
    first.windows(2).any(|a| second.windows(2).any(|b| parts(a, b) && parts(b, a)))
}

impl Shape {
    fn between(low: Point, high: Point) -> Shape {
        let half = [0, 1].map(|axis| (high[axis] - low[axis]).abs() / 2.0);
        Shape { centre: mix(low, high, 0.5), half, ..Shape::default() }
    }

    fn of_svg(element: &str) -> Shape {
        let [x, y, width, height, radius] = ["x", "y", "width", "height", "rx"]
            .map(|name| attribute(element, name).parse().unwrap_or(0.0));
        let name = attribute(element, "aria-label").to_owned();
        Shape { radius, name, ..Shape::between([x, y], [x + width, y + height]) }
    }

    /// The distance to another shape; negative if they overlap.
    fn gap(&self, other: &Shape) -> f64 {
        let radius = self.radius + other.radius;
        let apart =
            |i: usize| (self.centre[i] - other.centre[i]).abs() - self.half[i] - other.half[i];
        let [x, y] = [0, 1].map(|axis| apart(axis) + radius);
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0) - radius
    }

    fn reach(&self, centre: Point) -> f64 {
        self.gap(&Shape { centre, ..Shape::default() })
    }

    /// Whether a polygonal line enters it by more than rounding explains.
    fn covers(&self, points: &[Point]) -> bool {
        points.windows(2).any(|pair| {
            // No point is nearer than `reach`, so the walk can stride that far.
            let (length, mut walked) = (distance(pair[0], pair[1]), 0.0);
            while walked < length {
                match self.reach(mix(pair[0], pair[1], walked / length)) {
                    reach if reach < -0.3 => return true,
                    reach => walked += reach.max(0.5),
                }
            }
            false
        })
    }
}

impl Figure {
    pub fn of_svg(svg: &str) -> Figure {
        let mut figure = Figure::default();
        for element in svg.lines() {
            match attribute(element, "class") {
                "linkages" => {
                    let [corner, size] = pairs(attribute(element, "viewBox"))[..] else { panic!() };
                    figure.frame = Shape::between(corner, [0, 1].map(|i| corner[i] + size[i]));
                }
                "node" => figure.nodes.push(Shape::of_svg(element)),
                "label" => figure.labels.push(Shape::of_svg(element)),
                "head" => figure.heads.push(pairs(attribute(element, "points"))),
                kind @ ("matched" | "skewed" | "stub") => {
                    let points = flattened(&pairs(attribute(element, "d")));
                    figure.lines.push(Line { kind: kind.into(), points });
                }
                _ => {}
            }
        }
        assert!(!figure.nodes.is_empty() && figure.labels.len() == figure.lines.len());
        figure
    }

    /// In the pixels of an SVG that has this `frame`. Labels have only their centres.
    pub fn of_tikz(tikz: &str, frame: Shape) -> Figure {
        const PIXELS: f64 = 1.6;
        let [left, bottom] = [frame.centre[0] - frame.half[0], frame.centre[1] + frame.half[1]];
        let pixel = |[x, y]: Point| [left + PIXELS * x, bottom - PIXELS * y];
        let mut figure = Figure { frame, ..Figure::default() };
        for command in tikz.lines() {
            let places = command.split("{$").next().unwrap().split('(').skip(1);
            let points: Vec<_> =
                places.map(|rest| pixel(pairs(rest.split(')').next().unwrap())[0])).collect();
            match command.split(['[', ']', ',', ' ']).collect::<Vec<_>>()[..] {
                [r"\draw", "linkage", ..] => figure.nodes.push(match points[..] {
                    [low, high] => Shape::between(low, high),
                    _ => Shape {
                        centre: points[0],
                        half: [PIXELS * numbers(command)[2]; 2],
                        ..Shape::default()
                    },
                }),
                [r"\draw", kind, ..] => {
                    figure.lines.push(Line { kind: kind.into(), points: flattened(&points) })
                }
                [r"\fill", ..] => figure.heads.push(points),
                [r"\node", "set", ..] => figure.labels.push(Shape::between(points[0], points[0])),
                _ => {}
            }
        }
        figure
    }

    pub fn centres(&self) -> Vec<Point> {
        self.nodes.iter().map(|node| node.centre).collect()
    }

    /// Whether everything is in the same place.
    pub fn is_like(&self, other: &Figure, tolerance: f64) -> bool {
        let [own, others] = [self, other].map(|figure| {
            let nodes = figure.nodes.iter().flat_map(|node| [node.centre, node.half]);
            let lines = figure.lines.iter().flat_map(|line| line.points.clone());
            let labels = figure.labels.iter().map(|label| label.centre);
            nodes.chain(lines).chain(labels).chain(figure.heads.concat()).collect::<Vec<_>>()
        });
        own.len() == others.len()
            && own.iter().zip(others).all(|(a, b)| distance(*a, b) <= 1.5 * tolerance)
    }

    pub fn has_a_label_on_a_line(&self) -> bool {
        self.labels.iter().zip(&self.lines).any(|(label, line)| label.covers(&line.points))
    }

    /// A label may interrupt its own line. Nothing else may touch anything.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let shapes: Vec<_> = self.labels.iter().chain(&self.nodes).collect();
        let heads: Vec<_> = self.heads.iter().map(|head| [head, &head[..1]].concat()).collect();
        for (i, shape) in shapes.iter().enumerate() {
            let name = &shape.name;
            let overlapping = shapes[..i].iter().filter(|other| shape.gap(other) < 0.0);
            faults.extend(overlapping.map(|other| format!("{name} and {} overlap", other.name)));
            let lines =
                (0..self.lines.len()).filter(|&j| j != i && shape.covers(&self.lines[j].points));
            faults.extend(lines.map(|j| format!("{name} covers line {}", shapes[j].name)));
            faults.extend(
                heads
                    .iter()
                    .filter(|head| shape.covers(head))
                    .map(|_| format!("{name} covers arrowhead")),
            );
        }
        for (i, line) in self.lines.iter().enumerate() {
            let crossing = (0..i).filter(|&j| cross(&line.points, &self.lines[j].points));
            faults.extend(
                crossing.map(|j| format!("{} and {} cross", shapes[i].name, shapes[j].name)),
            );
        }
        for (i, head) in heads.iter().enumerate() {
            // Its own line enters it from behind.
            if heads[..i].iter().any(|other| cross(head, other))
                || self.lines.iter().filter(|line| cross(head, &line.points)).count() > 1
            {
                faults.push(format!("the arrowhead at {:?} is run into", head[0]));
            }
            if self.nodes.iter().all(|node| node.reach(head[0]) > 1.0) {
                faults.push(format!("the arrowhead at {:?} touches no node", head[0]));
            }
        }
        let corners = shapes
            .iter()
            .flat_map(|s| [-1.0, 1.0].map(|way| [0, 1].map(|i| s.centre[i] + way * s.half[i])));
        let marks = corners
            .chain(self.lines.iter().flat_map(|line| line.points.clone()))
            .chain(heads.concat());
        faults.extend(
            marks
                .filter(|&mark| self.frame.reach(mark) > -2.0)
                .map(|mark| format!("{mark:?} is clipped")),
        );
        faults
    }
}
