use num_rational::BigRational;
use proptest::prelude::*;

use super::{outcome, request};
use crate::formats::{Unfit, brackets, market, read, read_edges, sms, table};
use crate::input::{Limits, Sources};
use crate::linkage::{IndexSet, Rows};
use crate::testing::seeded;

/// Pieces of every format, so that a random text gets past a reader's first line.
const PIECES: &str = "0 1 2 3 -1 1/2 1//2 0,5 1.234 x é pi #### #N/A # % // /* */ \" , , ; | [ [ ] ] \
    ( ) { } : = := ~ \\ ... M sep=; matrix( Matrix(ZZ, Fraction( ZZ[ %1_= amb_space_2 cone transpose \
    source target #_name:_A\n#_type:_matrix\n #_rows:_1\n #_columns:_2\n #_ndims:_2\n {\"rows\": \
    %%MatrixMarket_matrix_array_real_symmetric\n \n \n \n \r \t _ _ _ _";

/// Names that mean something to some reader, and any others.
fn name() -> impl Strategy<Value = String> {
    const LOADED: &str = "E I e pi π sqrt NA nan inf Jan dec id row i x V1 M Mat matrix sep np True \
        amb_space gp Out In";
    let loaded = prop::sample::select(LOADED.split(' ').collect::<Vec<_>>());
    prop_oneof![3 => loaded.prop_map(String::from), 1 => "[a-zA-Zα-ω][a-zE0-9_'₁]{0,3}"]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn what_is_written_is_read_back_without_a_warning(
        (height, width) in (0..6usize, 1..6usize),
        (set, label, is_labelled) in (name(), name(), any::<bool>()),
        entries in prop::collection::vec((0..6usize, 0..6usize, -3..4i32, 1..3i32), 0..30),
    ) {
        let inside = entries.into_iter().filter(|&(i, j, ..)| i < height && j < width);
        let entries = inside.map(|(i, j, n, d)| (i, j, BigRational::new(n.into(), d.into())));
        let labels = [label, "1e5".into(), "e".into(), "02".into(), "pi'".into()];
        let sets = [match is_labelled {
            true => IndexSet::with_columns(set, &labels[..width]),
            false => IndexSet::new(set, width),
        }];
        let rows = Rows::from_entries(&sets, height, entries).unwrap();
        let written = [
            brackets::write_gp(None, &rows),
            brackets::write_sage(None, &rows),
            brackets::write_fplll(&rows),
            table::write(&rows),
            market::write(&rows),
            Ok(sms::write(&rows)),
        ];
        for text in written.into_iter().filter(|text| !matches!(text, Err(Unfit::Fractions(_)))) {
            let source = Sources::default().add("a", text.unwrap());
            let data = read(&source, &request("a", None), &Limits::DEFAULT).unwrap();
            prop_assert!(data.warnings.is_empty(), "{}", source.text);
            prop_assert_eq!(&data.matrix.into_rows(&sets, |_| false, &Limits::DEFAULT).unwrap(), &rows);
        }
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_text_between_brackets_gives_rows_or_an_error_that_names_the_file(
        pieces in prop::collection::vec(prop::sample::select(
            &["1", "2 ", " ", "\n", "\n", "%1", "//2", "E5", "...", "%{", "%}", "/*", "*/", "[", "(", ",", ";"][..],
        ), 0..10),
        path in prop::sample::select(&["a.gp", "a.m", "a.jl"][..]),
    ) {
        if let Err(message) = outcome(request(path, None), &format!("[{}\n]", pieces.concat())) {
            prop_assert!(message == "ragged" || message.starts_with(&format!("{path}, line ")), "{}", message);
        }
    }

    #[test]
    fn any_text_gives_rows_or_an_error_that_names_the_file(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), 0..14),
        format in prop::option::of(prop::sample::select(
            &["gp", "matlab", "csv", "tsv", "mtx", "sms", "triples", "flint", "octave", "normaliz", "json"][..],
        )),
    ) {
        let text = pieces.concat().replace('_', " ").replace("amb space", "amb_space");
        if let Err(message) = outcome(request("data", format), &text) {
            prop_assert!(message == "ragged" || message.starts_with("data, line "), "{}", message);
        }
        let source = Sources::default().add("data", text);
        if let Err(error) = read_edges(&source, &request("data", None), &Limits::DEFAULT) {
            prop_assert!(error.message.starts_with("data, line "), "{}", error.message);
        }
    }
}
