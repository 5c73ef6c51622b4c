//! A record of what is drawn where, which finds the things near a place in constant time.

use foldhash::HashMap;

use super::plane::{Point, Rect, Segment};

/// A cell that is this full is illegible already, and the rest are not worth their time.
const MOST_IN_A_CELL: usize = 64;

/// Numbered things in a hashed grid.
pub(super) struct Taken {
    cells: HashMap<(i64, i64), Vec<usize>>,
    side: f64,
    /// A line is followed for this many cells from each end.
    stamina: usize,
}

impl Taken {
    pub fn new(side: f64, stamina: usize) -> Taken {
        Taken { cells: HashMap::default(), side, stamina }
    }

    fn cells(&self, rect: Rect) -> impl Iterator<Item = (i64, i64)> + use<> {
        let cell = |corner: Point| [corner.x, corner.y].map(|z| (z / self.side).floor() as i64);
        let [low, high] = rect.corners().map(cell);
        (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| (x, y)))
    }

    /// Small boxes that cover a line.
    pub fn cover(&self, line: Segment) -> impl Iterator<Item = Rect> + use<> {
        let count = ((line.1 - line.0).length() / self.side) as usize + 1;
        let start = count.min(self.stamina);
        let at = move |i: usize| line.at(i as f64 / count as f64);
        (0..start)
            .chain(start.max(count - start)..count)
            .map(move |i| Segment(at(i), at(i + 1)).bounds())
    }

    pub fn insert(&mut self, rect: Rect, thing: usize) {
        for cell in self.cells(rect) {
            let things = self.cells.entry(cell).or_default();
            if things.len() < MOST_IN_A_CELL && things.last() != Some(&thing) {
                things.push(thing);
            }
        }
    }

    /// The things that may meet `rect`, some of them more than once.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = usize> {
        self.cells(rect).filter_map(|cell| self.cells.get(&cell)).flatten().copied()
    }

    pub fn along(&self, line: Segment, margin: f64) -> impl Iterator<Item = usize> {
        self.cover(line).flat_map(move |rect| self.near(rect.grown(margin)))
    }
}
