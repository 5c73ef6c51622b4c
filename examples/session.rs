//! The language as a library: values in and out, a proof, a plan, the dual program and an error.
//!
//! Run it with `cargo run --example session --no-default-features --features language`.

use std::error::Error;

use linkages::{Alphabet, Drawing, IndexSet, Linkage, Rows, Session, Value, Verdict};

fn main() -> Result<(), Box<dyn Error>> {
    // It may read no files, unless its options say so.
    let mut session = Session::default();

    // A value from Rust brings its sets along.
    let sets = [IndexSet::new("P", 1), IndexSet::new("Q", 1)];
    let l = Linkage::lattice(&Rows::from_integers(&sets, [[1, 1], [0, 3]])?);
    session.insert("L", l)?;
    session.run("set S = 1; let V = space[S, P] { 1 | 2 }; let M = V ↔ L").into_result()?;
    if let Some(Value::Linkage(m)) = session.get("M") {
        println!("M has the Gram determinant {}", m.det2());
    }

    // A claim about every linkage is proved, or comes back with a counterexample.
    let claims = "linkage A[S, P]
        assert (A ↔ L)^d == A^d ⇌ L^d
        assert (A ↔ L)^d == A^d ↔ L^d";
    for outcome in session.run(claims).outcomes {
        match outcome.counterexample() {
            Some(program) => println!("line {} fails here:\n{program}", outcome.place().line),
            None => assert_eq!(outcome.verdict(), Some(Verdict::Proved)),
        }
    }

    // A text can be planned, drawn and transformed without being run.
    let mut program = session.load("print V ↔ L").map_err(|errors| errors[0].clone())?;
    for plan in program.plans(None) {
        println!("{}", plan?);
    }
    println!("The picture is {} bytes of SVG.", program.draw(&Drawing::default())?.text.len());
    println!("{}", program.dual(Alphabet::Unicode)?);

    // Diagnostics are values too, and implement miette's trait.
    for diagnostic in session.check("print V ↔ L ↔ A") {
        println!("{}", diagnostic.render(false));
    }
    Ok(())
}
