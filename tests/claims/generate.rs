//! Random claims about a few linkages on three sets of one size.

use fastrand::Rng;

const SETS: [&str; 3] = ["A", "B", "C"];

/// Each linkage with the bits of its sets, and its kind.
pub const LEAVES: [(&str, u8, &str); 6] = [
    ("K", 0b011, ""),
    ("M", 0b011, ""),
    ("N", 0b010, ""),
    ("V", 0b011, ": space"),
    ("W", 0b110, ": space"),
    ("L", 0b110, ": lattice"),
];

pub fn list(mask: u8) -> String {
    (0..3).filter(|i| mask >> i & 1 == 1).map(|i| SETS[i]).collect::<Vec<_>>().join(", ")
}

/// Declarations of the sets, with their size. Z is as wide as two of the others, with their form.
pub const SIZED: [(&str, u32); 7] = [
    ("set A, B, C = 1; set Z = 2", 1),
    ("set A, B, C = 2; set Z = 4", 2),
    ("set A, B, C = 1 gram 4; set Z = 2 gram 4", 1),
    ("set A, B, C = 2 gram {2 1; 1 2}; set Z = 4 gram {2 1 0 0; 1 2 0 0; 0 0 2 1; 0 0 1 2}", 2),
    ("set A, B, C = 1 gram -3; set Z = 2 gram -3", 1),
    ("set A, B, C = 2 gram {0 1; 1 0}; set Z = 4 gram {0 1 0 0; 1 0 0 0; 0 0 0 1; 0 0 1 0}", 2),
    ("set A, B, C = 2 gram {1 0; 0 -1}; set Z = 4 gram {1 0 0 0; 0 -1 0 0; 0 0 1 0; 0 0 0 -1}", 2),
];

/// The first of them have positive forms, and the last indefinite ones.
pub const POSITIVE: &[(&str, u32)] = SIZED.split_at(4).0;
pub const INDEFINITE: &[(&str, u32)] = SIZED.split_at(5).1;

pub const OPEN: &str = "set A, B, C";

pub fn declarations(sets: &str) -> String {
    let linkages =
        LEAVES.map(|(name, mask, kind)| format!("linkage {name}[{}]{kind}\n", list(mask)));
    format!("{sets}\n{}", linkages.concat())
}

/// An expression: a text with a `$` for each operand, and the bits of its sets.
#[derive(Clone)]
struct Tree(String, Vec<Tree>, u8);

impl Tree {
    fn text(&self) -> String {
        let fill = |text: String, operand: &Tree| text.replacen('$', &operand.text(), 1);
        let text = self.1.iter().fold(self.0.clone(), fill);
        if self.1.is_empty() { text } else { format!("({text})") }
    }
}

pub struct Generator {
    pub rng: Rng,
    /// With a size, claims may have matrices and the set Z.
    pub size: Option<u32>,
    /// Whether to keep to the fragment that is decided.
    decided: bool,
    /// The leaves of the current claim. With few of them, many claims are true.
    pool: Vec<(String, u8)>,
}

impl Generator {
    pub fn new(seed: u64, decided: bool) -> Generator {
        Generator { rng: Rng::with_seed(seed), size: None, decided, pool: Vec::new() }
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.u32(0..options.len() as u32) as usize].clone()
    }

    pub fn choose_leaves(&mut self) {
        self.pool.clear();
        for _ in 0..self.rng.u8(1..=3) {
            let (name, mask, kind) = self.pick(&LEAVES);
            if !self.pool.iter().any(|(own, _)| own.starts_with(name)) {
                let is_dual = self.decided && kind != ": lattice" && self.rng.bool();
                self.pool.push((format!("{name}{}", if is_dual { "^d" } else { "" }), mask));
            }
        }
    }

    fn leaf(&mut self, mask: u8) -> Tree {
        if self.rng.u8(0..10) == 0 {
            let words = &["zero", "full", "integers"][..if self.decided { 2 } else { 3 }];
            return Tree(format!("{}[{}]", self.pick(words), list(mask)), Vec::new(), mask);
        }
        if let Some(size) = self.size.filter(|_| self.rng.u8(0..10) == 0) {
            let (word, rows) =
                (self.pick(&["space", "lattice"]), self.matrix(size * mask.count_ones()));
            return Tree(format!("{word}[{}] {{{rows}}}", list(mask)), Vec::new(), mask);
        }
        let (name, own) = self.pick(&self.pool.clone());
        let (leaf, common) = (Tree(name, Vec::new(), own), own & mask);
        let minor = self.pick(&["∘", "×"]);
        if own == mask {
            leaf
        } else if own.count_ones() == mask.count_ones() {
            Tree(format!("$[{} -> {}]", list(own & !mask), list(mask & !own)), vec![leaf], mask)
        } else if common == mask {
            Tree(format!("$ {minor} ({})", list(mask)), vec![leaf], mask)
        } else if common == own {
            Tree("$ ⊕ $".into(), vec![leaf, self.leaf(mask & !own)], mask)
        } else {
            self.leaf_by_copy(mask)
        }
    }

    /// A leaf on the set B, which all the linkages have, moved to the lowest of these sets.
    fn leaf_by_copy(&mut self, mask: u8) -> Tree {
        let lowest = mask & mask.wrapping_neg();
        let moved = Tree(format!("$[B -> {}]", list(lowest)), vec![self.leaf(0b010)], lowest);
        if lowest == mask {
            moved
        } else {
            Tree("$ ⊕ $".into(), vec![moved, self.leaf(mask ^ lowest)], mask)
        }
    }

    fn tree(&mut self, mask: u8, depth: u8) -> Tree {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(mask) };
        let bits =
            |inside: bool| [1, 2, 4].into_iter().filter(move |bit| (mask & bit != 0) == inside);
        let own = self.pick(&bits(true).collect::<Vec<_>>());
        let (extra, set) = (bits(false).next_back(), list(own));
        let (text, masks) = match (self.rng.u8(0..if self.decided { 7 } else { 11 }), extra) {
            (0 | 1, Some(extra)) => {
                (self.pick(&["$ ↔ $", "$ ⇌ $"]).into(), vec![own | extra, (mask ^ own) | extra])
            }
            (2, Some(extra)) => {
                (format!("$ {} ({})", self.pick(&["∘", "×"]), list(mask)), vec![mask | extra])
            }
            (3, _) => {
                (format!("$[{}{set}]", self.pick(&["-", "2 * ", "2/3 * ", "1009 * "])), vec![mask])
            }
            (4, _) => (self.pick(&["2 * $", "1/3 * $", "vector_part($)"]).into(), vec![mask]),
            (7, _) if self.size.is_some() && mask.count_ones() == 2 => {
                let joined = self.pick(&["($ as [Z])", "($ as [Z])^d", "lattice_part($ as [Z])"]);
                (format!("{joined} as [{set}, {}]", list(mask ^ own)), vec![mask])
            }
            (8, Some(extra)) if self.rng.u8(0..4) == 0 => {
                (format!("$ ↔ identity[{} -> {set}]", list(extra)), vec![(mask ^ own) | extra])
            }
            (7 | 8, _) => ("$^d".into(), vec![mask]),
            (9 | 10, _) => (self.pick(&["$^⊥", "span($)", "lattice_part($)"]).into(), vec![mask]),
            _ => (self.pick(&["$ + $", "$ ∩ $"]).into(), vec![mask, self.pick(&[mask, mask, own])]),
        };
        let operands = masks.into_iter().map(|mask| {
            let depth = self.rng.u8(depth.saturating_sub(1)..=depth);
            self.tree(mask, depth)
        });
        Tree(text, operands.collect(), mask)
    }

    /// An expression in the chosen leaves, on the sets with these bits.
    pub fn linkage(&mut self, mask: u8, depth: u8) -> String {
        self.tree(mask, depth).text()
    }

    /// The tree with one part drawn afresh, or joined to a new leaf.
    fn mutated(&mut self, mut tree: Tree) -> Tree {
        let mask = tree.2;
        if !tree.1.is_empty() && self.rng.u8(0..4) > 0 {
            let i = self.rng.u8(0..tree.1.len() as u8) as usize;
            tree.1[i] = self.mutated(tree.1[i].clone());
            return tree;
        }
        match self.pick(&["", "$ + $", "$ ∩ $"]) {
            "" => self.tree(mask, 1),
            text => Tree(text.into(), vec![tree, self.tree(mask, 1)], mask),
        }
    }

    /// A claim about the chosen leaves. Most compare an expression with a near copy of it.
    pub fn claim(&mut self, depth: u8) -> String {
        let mask = self.pick(&[0b011, 0b011, 0b110, 0b010, 0b001, 0b101]);
        let left = self.tree(mask, depth);
        let right = match self.rng.u8(0..8) {
            0 if !self.decided => {
                let function = self.pick(&["is_space", "is_lattice", "is_full", "is_self_dual"]);
                return format!("{function}({})", left.text());
            }
            0..=2 => self.tree(mask, depth.saturating_sub(1)),
            _ => self.mutated(left.clone()),
        };
        format!("{} {} {}", left.text(), self.pick(&["==", "==", "⊆", "⊇", "->"]), right.text())
    }

    fn matrix(&mut self, width: u32) -> String {
        let height = self.rng.u32(0..=width);
        let mut entry = || self.pick(&["0", "0", "0", "1", "1", "-1", "2", "1/2"]);
        let mut row = || (0..width).map(|_| entry()).collect::<Vec<_>>().join(" ");
        (0..height).map(|_| row()).collect::<Vec<_>>().join("; ")
    }

    /// Defines every leaf by random matrices of any rank, on sets of this size.
    pub fn values(&mut self, size: u32) -> String {
        let mut text = String::new();
        for (name, mask, kind) in LEAVES {
            let (width, sets) = (size * mask.count_ones(), list(mask));
            let [space, lattice] = [": lattice", ": space"]
                .map(|other| if kind == other { String::new() } else { self.matrix(width) });
            text += &format!(
                "let {name} = space[{sets}] {{{space}}} + lattice[{sets}] {{{lattice}}}\n"
            );
        }
        text
    }
}
