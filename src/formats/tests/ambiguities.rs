//! Rows that could pass for headers or comments, and labels that could pass for entries.

use super::{assert_refused, load, outcome, request};

#[test]
fn a_damaged_row_is_not_skipped() {
    let files = [
        ("#N/A,#N/A\n4,5", "line 1: `#N/A` is not a number"),
        ("1;2\n#NV;5", "line 2: `#NV` is not a number"),
        ("1,2\n#¡VALOR!,5", "is not a number"),
        ("1,2\n####,5\n3,4", "line 2: `####` is not a number"),
        ("7 2\n#### 5\n3 4", "line 2: `####` is not a number"),
        ("1 ####\n3 ####", "line 1: `####` is not a number"),
        ("2-Jan,4-Mar\n0,1", "`2-Jan` is not a number"),
        ("x,y\nJan-02,Mar-04\n0,1", "line 2: `Jan-02` is not a number"),
        ("2024-01-02,2024-03-04\n0,1", "is not a number"),
        ("sqrt(2) pi\n0 1", "`sqrt(2)` is not a number"),
        ("TRUE,FALSE\n0,1", "`TRUE` is not a number"),
        ("Err:502,=1/3\n0,1", "line 1"),
        ("1,2\n\\N,5", "line 2"),
        ("7 2\n\\frac{1}{2} 5", "line 2"),
        ("\"a title\n1,2\n3,4\"x\n5,6", "line 3"),
        ("2\t\t\r\n\t3\t\r\n\t\t5\r\n", "a cell is empty"),
        ("2\n\t3\n\t\t5", "a cell is empty"),
        ("5\t\t2\n\t3\t4", "a cell is empty"),
        ("x,y,z\n1,2,\n3,4,", "line 2: a cell is empty"),
    ];
    for (text, cause) in files {
        assert_refused(text, cause);
    }
}

#[test]
fn row_labels_that_a_file_marks_are_refused() {
    let from_pandas = [
        ",0,1,2\n0,2,0,-1\n1,1,3,5",
        "\t0\t1\t2\n0\t2\t0\t-1\n1\t1\t3\t5",
        "   0  1  2\n0  2  0 -1\n1  1  3  5",
        "   a  b\n3  2  0\n7  1  3",
    ];
    let from_r = [
        "\"V1\" \"V2\" \"V3\"\n\"1\" 2 0 -1\n\"2\" 1 3 5",
        "\"1\" 2 0 -1\n\"2\" 1 3 5",
        "  V1 V2 V3\n1  2  0 -1\n2  1  3  5",
        "\"\",\"V1\",\"V2\"\n\"1\",2,0\n\"2\",1,3",
        "\"\";\"V1\";\"V2\"\n\"1\";1;-0,5\n\"2\";0,5;2,5",
    ];
    for text in from_pandas.into_iter().chain(from_r) {
        assert_refused(text, "may hold row labels");
    }
}

#[test]
fn what_is_only_likely_gets_a_warning_and_keeps_its_reading() {
    let files = [
        ("0,1,2\n2,0,-1", "0 1 2; 2 0 -1", "line 1: this line is read as a row"),
        ("0,2,7\n1,1,3", "0 2 7; 1 1 3", "could be row numbers"),
        ("#,a\n1,7\n2,5", "1 7; 2 5", "line 2: the first column is read as entries"),
        ("id,a\n10,7\n20,5", "10 7; 20 5", "could be row numbers"),
        ("alpha beta\n1 7 7\n2 5 5", "1 7 7; 2 5 5", "could be row numbers"),
        ("row,col,data\n4,0,7", "4 0 7", "of a sparse matrix"),
        ("1 1 7\n1 2 7\n2 1 7\n2 3 7\n3 3 7", "1 1 7; 1 2 7; 2 1 7; 2 3 7; 3 3 7", "sparse matrix"),
        ("3 3 1\n1 1 7", "3 3 1; 1 1 7", "could be the header of a sparse matrix"),
        ("2 2 3\n1 1 7\n1 2 8\n2 2 9", "7 8; 0 9", "but could be a row"),
        ("2 2 1 0 0 1", "2 2 1 0 0 1", "could be the shape"),
        ("x,sqrt(2)\n1,2", "1 2", "`sqrt(2)` could be an entry"),
        ("Basis vector: 1 2\n3 4", "3 4", "could hold a row"),
        ("equations 1\n1 1 -1", "1 1 -1", "the rows are no generators"),
        ("x,y\na,b\n1,2", "1 2", "line 2: this second header"),
        ("1\n####\n2", "1; 2", "line 2: this line is skipped as a comment"),
        ("1;2\n#ARVO;5", "1 2", "could be a damaged row"),
        ("2 4 6\n1 1 7\n2 3 7", "2 4 6; 1 1 7; 2 3 7", "that was cut short"),
        ("1.23457E+12,1\n1.5E+3,3", "1234570000000 1; 1500 3", "fewer digits than it stands for"),
        ("1,5E+03;1\n2;3", "1500 1; 2 3", "`1,5E+03` is read as exact"),
        ("A = [[1 2] [3 4]]", "1 2; 3 4", "each list is read as a row"),
        ("[1, 2 -3]", "1 2 -3", "a sign a difference"),
        ("[1,000 2,000]", "1 0 2 0", "could mark thousands"),
        ("[1 2 3\n4 5]", "1 2 3 4 5", "rows, or one vector"),
    ];
    for (text, rows, cause) in files {
        let (found, warnings) = outcome(request("data", None), text).unwrap();
        assert_eq!(found, rows, "{text}");
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{text}: {warnings:?}");
    }
}

#[test]
fn ordinary_titles_and_headers_pass_in_silence() {
    let titles = ["My basis", "a b c", "Lattice E8, scaled by 2", "x1 x2 x3", "Z^3", "e f g"];
    for title in titles {
        let text = format!("{title}\n1 0 0\n0 1 1");
        assert_eq!(load("data", None, &text).as_deref(), Ok("1 0 0; 0 1 1"), "{text}");
    }
}
