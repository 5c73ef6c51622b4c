//! Planned composition of many linkages, without the language.

use foldhash::{HashMap, HashSet};
use petgraph::unionfind::UnionFind;

use super::{Diagram, Node, evaluate};
use crate::linkage::{Error, IndexSet, Linkage, Result, list};

impl Linkage {
    /// The value of a diagram: each set that two of the operands share is eliminated, by a skewed
    /// composition if it is among `skewed` and by a matched one if not. The operands may come in
    /// any order, since the order of the work is planned.
    ///
    /// # Errors
    /// Unless the diagram is regular: no set is in more than two operands, and no part of it
    /// cancels all its sets. Also if there are no operands, or one of `skewed` is not shared.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let x: Vec<_> = (0..=100).map(|i| IndexSet::new(format!("X_{i}"), 1)).collect();
    /// let step = |ends: &[IndexSet]| Rows::from_integers(ends, [[1, 1]]).map(|r| Linkage::space(&r));
    /// let chain = x.windows(2).rev().map(step).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(Linkage::compose(&chain, &[])?, step(&[x[0].clone(), x[100].clone()])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn compose(operands: &[Linkage], skewed: &[IndexSet]) -> Result<Linkage> {
        let shared = shared_sets(operands)?;
        let strangers: Vec<_> =
            skewed.iter().filter(|set| !shared.contains(set)).cloned().collect();
        if !strangers.is_empty() {
            let expected = "skewed sets that two operands share".into();
            return Err(Error::SetMismatch { expected, found: list(&strangers) });
        }
        planned(operands, &skewed.iter().cloned().collect())
    }

    /// K₁ ↔ K₂ ↔ …, in a planned order.
    ///
    /// # Errors
    /// As for [`Linkage::compose`].
    pub fn matched_all(operands: &[Linkage]) -> Result<Linkage> {
        Linkage::compose(operands, &[])
    }

    /// K₁ ⇌ K₂ ⇌ …, in a planned order.
    ///
    /// # Errors
    /// As for [`Linkage::compose`].
    pub fn skewed_all(operands: &[Linkage]) -> Result<Linkage> {
        planned(operands, &shared_sets(operands)?)
    }
}

fn planned(operands: &[Linkage], skewed: &HashSet<IndexSet>) -> Result<Linkage> {
    let diagram = Diagram::new(operands.iter().cloned().map(Node::from).collect(), skewed);
    evaluate(&diagram)
        .ok_or_else(|| Error::precondition("there is nothing to compose", "give an operand", None))
}

/// The edges of the diagram, provided that it is regular.
fn shared_sets(operands: &[Linkage]) -> Result<HashSet<IndexSet>> {
    let mut uses = HashMap::<&IndexSet, Vec<usize>>::default();
    for (node, operand) in operands.iter().enumerate() {
        operand.sets().iter().for_each(|set| uses.entry(set).or_default().push(node));
    }
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_unstable();
    if let Some((set, nodes)) = uses.iter().find(|(_, nodes)| nodes.len() > 2) {
        return Err(Error::OverusedSet { set: set.to_string(), count: nodes.len() });
    }
    let (edges, stubs): (Vec<_>, Vec<_>) = uses.iter().partition(|(_, nodes)| nodes.len() == 2);
    let mut parts = UnionFind::new(operands.len());
    for (_, nodes) in &edges {
        parts.union(nodes[0], nodes[1]);
    }
    let kept: HashSet<_> = stubs.iter().map(|(_, nodes)| parts.find(nodes[0])).collect();
    let null = edges.iter().filter(|(_, nodes)| !kept.contains(&parts.find(nodes[0])));
    let null: Vec<_> = null.map(|(set, _)| (*set).clone()).collect();
    if !null.is_empty() {
        return Err(Error::NullSubexpression { sets: list(&null) });
    }
    Ok(edges.iter().map(|(set, _)| (*set).clone()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linkage::Rows;

    #[test]
    fn any_order_gives_the_written_value_and_irregular_diagrams_are_refused() -> Result<()> {
        let [s, p, q, t] = ["S", "P", "Q", "T"].map(|name| IndexSet::new(name, 1));
        let on = |a: &IndexSet, b: &IndexSet, rows: [[i64; 2]; 2]| {
            Rows::from_integers(&[a.clone(), b.clone()], rows).map(|rows| Linkage::lattice(&rows))
        };
        let (k, l) = (on(&s, &p, [[1, 2], [0, 7]])?, on(&p, &q, [[1, 3], [0, 7]])?);
        let m = on(&q, &t, [[1, 5], [0, 7]])?;
        let shuffled = [m.clone(), k.clone(), l.clone()];
        assert_eq!(Linkage::matched_all(&shuffled)?, k.matched(&l).matched(&m));
        assert_eq!(Linkage::skewed_all(&shuffled)?, k.skewed(&l).skewed(&m));
        assert_eq!(Linkage::compose(&shuffled, &[q])?, k.matched(&l).skewed(&m));
        assert_ne!(k.matched(&l).matched(&m), k.matched(&l).skewed(&m));

        let thrice = Linkage::matched_all(&[k.clone(), l.clone(), l]);
        assert!(matches!(thrice, Err(Error::OverusedSet { count: 3, .. })));
        let null = Linkage::matched_all(&[k.clone(), m, k]);
        assert!(matches!(null, Err(Error::NullSubexpression { .. })));
        assert!(matches!(Linkage::compose(&shuffled, &[s]), Err(Error::SetMismatch { .. })));
        assert!(matches!(Linkage::matched_all(&[]), Err(Error::Precondition { .. })));
        Ok(())
    }
}
