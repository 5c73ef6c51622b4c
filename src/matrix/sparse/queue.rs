//! A priority queue of numbered items, with every operation in constant time.

/// Keys below this have a bucket each. Beyond it, each doubling has a quarter as many.
const EXACT: usize = 32;
const BUCKETS: usize = EXACT + EXACT / 4 * usize::BITS as usize;

/// Circular lists, one for each bucket. Of items with like keys, the one that has waited longest
/// comes first, which spreads an elimination evenly over a graph.
pub(super) struct Queue {
    /// The previous and the next node: first the buckets' heads, then the items. A node that is in
    /// no list points to itself.
    links: Vec<[u32; 2]>,
    /// No earlier bucket holds an item.
    lowest: usize,
}

impl Queue {
    pub fn new(items: usize) -> Queue {
        Queue {
            links: (0..BUCKETS + items).map(|node| [node as u32; 2]).collect(),
            lowest: BUCKETS,
        }
    }

    /// Enters `item` with this key, whether or not it was in the queue.
    #[inline]
    pub fn set(&mut self, item: usize, key: usize) {
        self.remove(item);
        let shift = (key / (EXACT / 2)).checked_ilog2().map_or(0, |log| log + u32::from(log > 0));
        let head = if shift == 0 { key } else { (key >> shift) + EXACT / 4 * (shift as usize + 1) };
        let (node, last) = (BUCKETS + item, self.links[head][0]);
        self.links[node] = [last, head as u32];
        self.links[last as usize][1] = node as u32;
        self.links[head][0] = node as u32;
        self.lowest = self.lowest.min(head);
    }

    #[inline]
    pub fn remove(&mut self, item: usize) {
        let node = BUCKETS + item;
        let [previous, next] = std::mem::replace(&mut self.links[node], [node as u32; 2]);
        self.links[previous as usize][1] = next;
        self.links[next as usize][0] = previous;
    }

    /// An item whose key is least, to within an eighth.
    pub fn first(&mut self) -> Option<usize> {
        while self.lowest < BUCKETS {
            if let Some(item) = (self.links[self.lowest][1] as usize).checked_sub(BUCKETS) {
                return Some(item);
            }
            self.lowest += 1;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_out_by_key() {
        let keys = [usize::MAX, 1 << 20, 100, 64, 63, 40, 32, 31, 16, 15, 1, 0];
        let mut queue = Queue::new(keys.len());
        for (item, key) in keys.into_iter().enumerate() {
            queue.set(item, 7);
            queue.set(item, key);
        }
        let next = || queue.first().inspect(|&item| queue.remove(item));
        assert!(std::iter::from_fn(next).eq((0..keys.len()).rev()));
    }
}
