use proptest::prelude::*;

use super::*;
use crate::matrix::{IntMatrix, Matrix};
use crate::testing::{int_matrix, seeded};

fn set(gram: &[&[i64]]) -> Result<IndexSet> {
    let rows = gram.iter().map(|row| row.iter().map(|&entry| num_bigint::BigInt::from(entry)));
    IndexSet::new("X", gram.len()).with_gram(rows)
}

#[test]
fn a_bad_form_says_what_is_wrong() {
    let fault = |gram| set(gram).unwrap_err().to_string();
    assert!(fault(&[&[3, 0, 0], &[0, 1, 1], &[0, 1, 1]]).contains("(0, 1, -1) is orthogonal"));
    assert!(fault(&[&[0, 0], &[0, 5]]).contains("is singular: the vector (1, 0)"));
    assert!(fault(&[&[2, 1], &[0, 2]]).ends_with("entry (1, 2) is 1, and (2, 1) is 0"));
    assert!(fault(&[&[2, 1]]).ends_with("has size 2, but X has size 1"));
}

#[test]
fn forms_are_compared_as_block_matrices() -> Result<()> {
    assert!(set(&[&[1, 0], &[0, 1]])?.gram().is_none());
    let whole = [set(&[&[2, -1, 0], &[-1, 2, 0], &[0, 0, 1]])?];
    let [a2, z] = [set(&[&[2, -1], &[-1, 2]])?, IndexSet::new("Z", 1)];
    require_same_form(&whole, &[a2.clone(), z.clone()])?;
    assert!(matches!(require_same_form(&whole, &[z, a2]), Err(Error::FormMismatch { .. })));
    require_same_form(&[set(&[&[3, 0], &[0, 3]])?], &[set(&[&[3]])?, set(&[&[3]])?])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_embedding_is_exact_and_only_independent_rows_give_a_form(
        rows in int_matrix(6, 5),
        denominator in 1i64..=6,
        stretch in 0u32..=60,
    ) {
        let rows = rows.map(|entry, j| if j == 0 { entry * &Int::from(1i64 << stretch) } else { entry.clone() });
        let gram = SparseMatrix::from(Matrix::new(rows.mul(&rows.transpose()), denominator.into()));
        let form = Form::dense(&gram);
        prop_assert_eq!(form.is_ok(), rows.rank() == rows.height());
        if let Ok(form) = form {
            prop_assert_eq!(&form.matrix(), &gram);
            let embedding = Embedding::of(&[IndexSet::new("X", gram.height()).with_form(form)?]);
            let e = embedding.integers(&IntMatrix::identity(gram.height()));
            let scale = embedding.scale().clone().into_raw();
            let products = Matrix::new(e.mul(&e.transpose()).times(&scale.1.into()), scale.0.into());
            prop_assert_eq!(products, gram.to_dense());
        }
    }
}
