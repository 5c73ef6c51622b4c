//! The library alone: a port lattice of a graph, its dual by implicit duality, and a short vector.
//!
//! Run it with `cargo run --example library --no-default-features`.

use linkages::{IndexSet, Linkage, Result, Rows};

fn main() -> Result<()> {
    let (edges, ports) = (IndexSet::new("E", 4), IndexSet::with_columns("P", ["ac", "bd"]));

    // A square whose diagonals are ports. Its voltages obey Kirchhoff's law.
    let square = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)];
    let network = Linkage::coboundary(&[edges.clone(), ports], &square)?;

    // The voltage across each side comes in steps.
    let steps = [[2, 0, 0, 0], [0, 4, 0, 0], [0, 0, 6, 0], [0, 0, 0, 12]];
    let steps = Linkage::lattice(&Rows::from_integers(&[edges], steps)?);

    let seen = network.matched(&steps);
    show("voltages at the ports", &seen.basis()?);
    show("a shortest one", &seen.shortest()?);

    assert_eq!(seen.dual(), network.complement().skewed(&steps.dual()));
    show("their dual", &seen.dual().basis()?);
    Ok(())
}

fn show(title: &str, rows: &Rows) {
    println!("{title}:");
    for row in rows.to_vecs() {
        println!("{}", row.iter().map(|entry| format!("{entry:>6}")).collect::<String>());
    }
}
