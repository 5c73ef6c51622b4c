//! Random well-typed programs. Four sets of one size, and two linkages on each choice of them.

use fastrand::Rng;

const SETS: [&str; 4] = ["A", "B", "C", "D"];
const ALL: u8 = 0b1111;

/// The sets whose bits are in `mask`, as `A, C`.
fn list(mask: u8) -> String {
    (0..4).filter(|i| mask >> i & 1 == 1).map(|i| SETS[i]).collect::<Vec<_>>().join(", ")
}

fn leaves() -> impl Iterator<Item = (String, u8)> {
    (1..=ALL).flat_map(|mask| ["K", "V"].map(|letter| (format!("{letter}{mask}"), mask)))
}

/// Declares every leaf as abstract; those called V are spaces.
pub fn abstract_leaves() -> String {
    let kind = |name: &str| if name.starts_with('V') { ": space" } else { "" };
    let lines =
        leaves().map(|(name, mask)| format!("linkage {name}[{}]{}\n", list(mask), kind(&name)));
    format!("set {}\n{}", list(ALL), lines.collect::<String>())
}

pub struct Generator {
    pub rng: Rng,
    /// The chance that a step of [`Generator::pair`] is spelt wrongly on the right.
    pub slip: f64,
    pub slipped: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), slip: 0.0, slipped: false }
    }

    /// Defines every leaf by random matrices of any rank.
    pub fn concrete_leaves(&mut self) -> String {
        let size = self.rng.u32(1..=2);
        let mut text = format!("set {} = {size}\n", list(ALL));
        for (name, mask) in leaves() {
            let width = size * mask.count_ones();
            let [space, lattice] = [width.div_ceil(2), width].map(|most| self.matrix(most, width));
            let lattice = if name.starts_with('V') { "" } else { &lattice };
            text += &format!(
                "let {name} = space[{0}] {{{space}}} + lattice[{0}] {{{lattice}}}\n",
                list(mask)
            );
        }
        text
    }

    fn matrix(&mut self, most: u32, width: u32) -> String {
        let height = self.rng.u32(0..=most);
        let entries = ["0", "0", "1", "−1", "2", "3", "-5/2", "0.25"];
        let mut row = || (0..width).map(|_| self.pick(&entries)).collect::<Vec<_>>().join(" ");
        let rows: Vec<_> = (0..height).map(|_| row()).collect();
        rows.join(self.pick(&["; ", "\n", " # a comment }\n"]))
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.u32(0..options.len() as u32) as usize].clone()
    }

    pub fn sets(&mut self) -> u8 {
        self.rng.u8(1..=ALL)
    }

    /// One of `sets`.
    fn one(&mut self, sets: u8) -> u8 {
        self.pick(&(0..4).map(|i| 1 << i).filter(|bit| sets & bit != 0).collect::<Vec<_>>())
    }

    /// Two spellings of one expression on `sets`, by the paper's theorems, unless there is a slip.
    pub fn pair(&mut self, sets: u8, depth: u32) -> (String, String) {
        let Some(depth) = depth.checked_sub(1) else {
            let constants =
                ["zero", "full", "integers"].map(|word| format!("{word}[{}]", list(sets)));
            let constant = self.pick(&constants);
            let leaf =
                self.pick(&[format!("K{sets}"), format!("K{sets}"), format!("V{sets}"), constant]);
            return (leaf.clone(), leaf);
        };
        let (kept, own) = (list(sets), list(self.one(sets)));
        let extra = if sets == ALL { 0 } else { self.one(ALL & !sets) };
        let (p, part) = (list(extra), sets & self.sets());
        // The left spelling, the right ones, and a near miss. Operands are X and Y.
        let (operands, left, right, wrong): (_, String, Vec<String>, String) =
            match self.rng.u8(0..9) {
                0..=2 if extra != 0 => (
                    [part | extra, (sets & !part) | extra],
                    "X ↔ Y".into(),
                    vec![
                        "↔(Y, X)".into(),
                        "(X^d <=> Yᵈ)^d".into(),
                        format!("X ⇌ Y[-{p}]"),
                        format!("(X ∩ Y) ∘ ({kept})"),
                        format!("(X + Y[-{p}]) contract ({kept})"),
                    ],
                    "X ⇌ Y".into(),
                ),
                3 if extra != 0 => (
                    [sets | extra, sets],
                    format!("X ∘ ({kept})"),
                    vec![format!("X <-> full[{p}]"), format!("(X^d × ({kept}))^d")],
                    format!("X × ({kept})"),
                ),
                4 if extra != 0 => (
                    [sets, sets],
                    "X".into(),
                    vec![
                        format!("X[{own} -> -{p}]^d[{p} -> {own}]^d[-{own}]"),
                        format!("(X ⊕ integers[{p}]) × ({kept})"),
                    ],
                    format!("X[{own} -> -{p}][{p} -> {own}]"),
                ),
                5 => (
                    [sets, sets],
                    format!("X[2/3 * {own}]"),
                    vec![format!("X^d[3/2 * {own}]^d"), format!("X[2 * {own}][1/3 * {own}]")],
                    format!("X^d[2/3 * {own}]^d"),
                ),
                6 => (
                    [sets, sets],
                    "span(X)".into(),
                    vec!["X^⊥^perp".into(), "vector_part(2 * X^d)^d".into()],
                    "X + 1/2 * X".into(),
                ),
                _ => (
                    [sets, if part == 0 { sets } else { part }],
                    "X + Y".into(),
                    vec!["Y + X".into(), "(X^d & Y^d)^d".into(), "X + Y + 3 * Y".into()],
                    self.pick(&["X ∩ Y", "X + 2 * Y"]).into(),
                ),
            };
        let slips = self.rng.f64() < self.slip;
        self.slipped |= slips;
        let right = if slips { wrong } else { self.pick(&right) };
        let [x, y] = operands.map(|sets| {
            let depth = self.rng.u32(depth.saturating_sub(1)..=depth);
            self.pair(sets, depth)
        });
        let fill = |template: &str, x: &str, y: &str| {
            format!("({})", template.replace('X', x).replace('Y', y))
        };
        (fill(&left, &x.0, &y.0), fill(&right, &x.1, &y.1))
    }

    /// A concrete program with derived names, prints and claims.
    pub fn program(&mut self) -> String {
        let mut text = self.concrete_leaves();
        for i in 0..3 {
            let sets = self.sets();
            let (left, right) = self.pair(sets, 3);
            let wrapper =
                self.pick(&["E", "E^d", "-3/2 * E", "lattice_part(E)", "0 * E", "E^⊥ + E ∩ E^d"]);
            text +=
                &format!("let E{i} = {left}\nprint {}\n", wrapper.replace('E', &format!("E{i}")));
            text += &format!(
                "print {right}\nassert E{i} {} {right}\n",
                self.pick(&["==", "⊆", ">=", "->"])
            );
        }
        text
    }
}
