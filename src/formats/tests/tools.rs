//! Files as other tools write them.

use super::{assert_refused, load, quietly, request};
use crate::formats::{Request, read};
use crate::input::{Limits, Sources, decode};

const A: &str = "2 0 -1; 1 3 5";

fn octave(kind: &str, rest: &str) -> String {
    format!("# Created by Octave 7.3.0\n# name: A\n# type: {kind}\n{rest}\n\n\n")
}

#[test]
fn each_tool_s_spelling_gives_the_matrix() {
    let files = [
        // gp
        "%1 = \n[2 0 -1]\n\n[1 3  5]\n",
        "? A\n%12 = \n[2 0 -1]\n\n[1 3  5]\n",
        "/* a basis\n of rank 2 */ A = [2,0,\n-1;1,3,5]; \\\\ done",
        "[[2, 0, -1]~, [1, 3, 5]~]",
        // GAP, Magma, Maple, Mathematica, Maxima and Macaulay2
        "M := [ [ 2, 0, -1 ], [ 1, 3, 5 ] ];;",
        "return [ [ 2, 0, -1 ], [ 1, 3, 5 ] ];",
        "// a basis\nM := Matrix(Integers(), 2, 3, [2, 0, -1, 1, 3, 5]);",
        "Matrix(IntegerRing(), 2, 3, \\[ 2, 0, -1, 1, 3, 5 ])",
        "M := Matrix(Rationals(), 3, [2, 0, -1, 1, 3, 5]);",
        "[ 2  0\n   -1]\n[ 1  3\n    5]",
        "M := Matrix(2, 3, [[2, 0, -1], [1, 3, 5]]):",
        "(* a basis *)\nOut[3]= {{2, 0, -1}, {1, 3, 5}}",
        "matrix([2, 0, -1], [1, 3, 5])",
        "-- a basis\nmatrix {{2, 0, -1}, {1, 3, 5}}",
        "> A;\n[ 2  0 -1]\n[ 1  3  5]",
        "Matrix(RationalField(), 2, 3, [ RationalField() | 2, 0, -1, 1, 3, 5 ])",
        "[ PowerSequence(IntegerRing()) |\n\\[ 2, 0, -1 ],\n\\[ 1, 3, 5 ]\n]",
        "[\n    ( 2  0 -1),\n    ( 1  3  5)\n]",
        // Sage
        "sage: A = matrix(ZZ, 2, 3, entries)\nsage: A\n[ 2  0 -1]\n[ 1  3  5]",
        "In [2]: A\nOut[2]:\narray([[2, 0, -1],\n       [1, 3, 5]])",
        "sage: A = matrix(ZZ, 2, [2, 0, -1, 1, 3, 5], sparse=True)",
        "Matrix(QQ, 2, [2, 0, -1, 1, 3, 5])",
        "[ 2  0|-1]\n[-----+--]\n[ 1  3| 5]",
        // Julia and Nemo
        "ZZ[2 0 -1; 1 3 5]",
        "ZZRingElem[2 0 -1; 1 3 5]",
        "Int8[2 0 -1; 1 3 5]",
        "QQ[4//2 0 -1\n   1 3 5]",
        "Rational{Int64}[2//1 0//1 -1//1; 1//1 3//1 5//1]",
        "2×3 Matrix{Rational{Int64}}:\n 2//1  0//1  -1//1\n 1//1  3//1   5//1",
        // Matlab and Octave
        "% basis\nA = [2 0 -1; % 1st row\n1 3 5];",
        "A = [2, 0, -1 % first\n     1, 3, 5];",
        "A = [2, 0, -1\n%{\n7, 7, 7\n%}\n1, 3, 5];",
        "A =\n\n   2   0  -1\n   1   3   5\n\n",
        " 2.00000000e+00 0.00000000e+00 -1.00000000e+00\n 1.00000000e+00 3.00000000e+00 5.00000000e+00",
        &octave("matrix", "# rows: 2\n# columns: 3\n 2 0 -1\n 1 3 5"),
        &octave("global float matrix", "# rows: 2\n# columns: 3\n 2 0 -1\n 1 3 5"),
        &octave("int32 matrix", "# ndims: 2\n 2 3\n 2\n 1\n 0\n 3\n -1\n 5"),
        &octave(
            "sparse matrix",
            "# nnz: 5\n# rows: 2\n# columns: 3\n1 1 2\n2 1 1\n2 2 3\n1 3 -1\n2 3 5",
        ),
        // Python
        "[[np.int64(2), np.int64(0), np.int64(-1)], [np.int64(1), np.int64(3), np.int64(5)]]",
        "[[Fraction(4, 2), 0, -1], [1, 3, Fraction(5, 1)]]",
        "array([[ 2,  0, -1],\n       [ 1,  3,  5]], dtype=int8)",
        "Matrix([\n[2, 0, -1],\n[1, 3,  5]])",
        "[2, 0, -1]\n[1, 3,  5]",
        "[2, 0, -1],\n[1, 3,  5],",
        "fmpq_mat(2, 3, [2, 0, -1, 1, 3, 5])",
        // R and Excel
        "\"V1\" \"V2\" \"V3\"\n2 0 -1\n1 3 5",
        "\"x\n(m)\",y,z\n2,0,-1\n1,3,5",
        "\"sep=|\"\n2|0|-1\n1|3|5",
        "2,0,-1\n# rows,\"b2\n1,3,5",
        // FLINT, CMR and Normaliz
        "2 3  2 0 -1 1 3 5",
        "2 3 5\n\n1 1 2\n1 3 -1\n2 1 1\n2 2 3\n2 3 5",
        "2\n3\n2 0 -1 \n1 3 5 ",
        "/* two rays */\namb_space 3\ncone 2\n2 0 -1\n1 3 5\nHilbertBasis",
        "amb_space 3\nlattice transpose 2\n2 1\n0 3\n-1 5",
        "amb_space auto\ncone [[2, 0, -1], [1, 3, 5]]\nHilbertBasis",
    ];
    for text in files {
        assert_eq!(load("data", None, text).as_deref(), Ok(A), "{text}");
    }
}

#[test]
fn special_matrices_and_numbers() {
    let files = [
        (&*octave("diagonal matrix", "# rows: 2\n# columns: 3\n4\n5"), "4 0 0; 0 5 0"),
        (&octave("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1"), "0 0 1; 1 0 0; 0 1 0"),
        (&octave("permutation matrix", "# size: 3\n# orient: r\n2\n3\n1"), "0 1 0; 0 0 1; 1 0 0"),
        (&octave("matrix", "# rows: 2\n# columns: 2\n 1 2\n 3 4"), "1 2; 3 4"),
        (&octave("matrix", "# rows: 0\n# columns: 3"), ""),
        (&octave("scalar", "7"), "7"),
        ("%%MatrixMarket matrix array unsigned-integer general\n%\n1 2\n2\n3", "2 3"),
        ("%%MatrixMarket matrix array integer general\n1 3\n0x1d\n-0XD0\n1d1", "29 -208 10"),
        ("array([], shape=(0, 3), dtype=float64)", ""),
        ("[ [ 123\\\n456, 1 ] ]", "123456 1"),
        ("[1//2      0]\n[   1   3//4]", "1/2 0; 1 3/4"),
        ("sep=;\r\n0,5\r\n1,5\r\n", "1/2; 3/2"),
        ("3  4 5 6", "4 5 6"),
        ("Vecsmall([1, 2])", "1 2"),
        ("[1, 2,\n 3, 4]", "1 2 3 4"),
        ("7\t\t2\n3\t\t4", "7 2; 3 4"),
        ("7\t\t2\n3000000000\t4", "7 2; 3000000000 4"),
        ("#####\n7 2\n# 5 6\n#7 8\n3 4 ### last\n#####", "7 2; 3 4"),
        ("7, 2 # first\n3,\t4 #second", "7 2; 3 4"),
        ("x\titem #\n7\t2 # first\n3\t4", "7 2; 3 4"),
        ("Basis of 2 vectors\n7\n3", "7; 3"),
        ("dec.1,dec.2\n1,2", "1 2"),
    ];
    for (text, rows) in files {
        assert_eq!(load("data", None, text).as_deref(), Ok(rows), "{text}");
    }
}

#[test]
fn the_format_the_extension_or_the_sizes_settle_what_could_be_two_things() {
    let sized = |width| Request { width: Some(width), ..request("a", None) };
    let triples = "2 2 3\n1 1 7\n1 2 8\n2 2 9";
    let files = [
        (request("a.m", None), "A = [2 0 ...\n -1,\n1 3 5];", A),
        (request("a.m", None), "[2, 0,\n-1; 1 3 ...\n5]", A),
        (request("a.m", None), "A = [2, 0, -1; ...\n 1, 3, 5];", A),
        (request("a.m", None), "A = [ ...\n 2 0 -1\n ... % second (last)\r\n 1 3 5 ...\n];", A),
        (request("a.m", None), "A = [2 0 -1 ...\n\n 1 3 5];", A),
        (request("a.m", None), "A = [2, 0, -1,\n 1, 3, 5;];", A),
        (request("a.m", None), "A = [1, 2,\n 3, 4; 5, 6,\n 7, 8];", "1 2; 3 4; 5 6; 7 8"),
        (request("a.gp", None), "A = [1, 2,\n 3, 4; 5, 6,\n 7, 8];", "1 2 3 4; 5 6 7 8"),
        (request("a", Some("julia")), "[2 0 -1\n1 3 5]", A),
        (request("a.m", None), "v := [1, 2,\n3, 4];", "1 2 3 4"),
        (sized(3), "[2 0 -1\n1 3 5]", A),
        (sized(6), "[2 0 -1\n1 3 5]", "2 0 -1 1 3 5"),
        (sized(3), "2 3 2 0 -1 1 3 5", A),
        (sized(4), "1 2  3 4", "1 2 3 4"),
        (sized(2), triples, "7 8; 0 9"),
        (request("a", Some("triples")), triples, "7 8; 0 9"),
        (request("a", Some("plain")), triples, "2 2 3; 1 1 7; 1 2 8; 2 2 9"),
        (request("a", Some("plain")), "0,1\n1,0", "0 1; 1 0"),
        (sized(2), "0,5\n1,6\n2,7", "0 5; 1 6; 2 7"),
        (request("a", Some("magma")), "Matrix(3, [2, 0, -1, 1, 3, 5])", A),
        (request("a", Some("normaliz")), "amb_space 2\ncongruences 1\n1 1 5", "1 1 5"),
    ];
    for (request, text, rows) in files {
        assert_eq!(quietly(request, text).as_deref(), Ok(rows), "{text}");
    }
}

#[test]
fn what_a_file_says_of_itself_is_heeded() {
    let one = octave("matrix", "# rows: 1\n# columns: 1\n 1");
    let files = [
        (&*one.repeat(2), "line 10: the file holds a second variable"),
        (&octave("matrix", "# rows: 2\n# columns: 2\n 1 2"), "promises 4 entries"),
        (&octave("matrix", "# ndims: 3\n 1 1 1\n 1"), "two dimensions"),
        (&octave("permutation matrix", "# size: 3\n# orient: c\n1\n1\n2"), "lists 1 twice"),
        (&octave("double_range", "# base, limit, increment\n1 3 1"), "`double_range` cannot"),
        (&octave("complex matrix", "# rows: 1\n# columns: 1\n (0,2)"), "`complex matrix` cannot"),
        ("amb_space 3\nequations 1\n1 1 -1", "`equations` are not generators"),
        ("amb_space 2\ncone 1\n1 1\ngrading\n1 0", "`grading` cannot be read"),
        ("# a plane\namb_space 3\nequations 1\n1 1 -1", "`equations` are not generators"),
        (&format!("A title\n{one}"), "promises 1 entry"),
        ("amb_space 2\ncone 2\n1 1", "promises 4 entries"),
        ("2 4 6\n\n1 1 1\n1 3 1\n2 2 1", "promises 6 entries, but the file has 3"),
        ("2 4 6\n\n1 1 1", "promises 6 entries, but the file has 1"),
        ("Matrix(Integers(), 3, [2, 0, -1, 1, 3, 5])", "rows in Sage, and the columns in Magma"),
        ("matrix(ZZ, 3, 2, [1, 2, 3, 4])", "promises 3 rows"),
        ("matrix(GF(2), [[1, 0]])", "over the integers or the rationals"),
        ("matrix(c(1, 2, 3, 4), 2, 2)", "found `c`"),
        ("[Mod(2, 7), Mod(0, 7)]", "found `(`"),
        ("array([[1, 0, ..., 0],\n ...,\n [0, 0, ..., 1]])", "found `...`"),
        ("%1 = [1, 2]\n%2 = [3, 4]", "line 2: expected one plain matrix"),
        ("[7 // 2, 1\n]", "expected a number"),
        ("[7 % 2, 1\n]", "expected a number"),
        ("[[1, #N/A,\n 2]]", "`#N/A` is not a number"),
        ("X =\n\n  1.0e+03 *\n\n   2.0010  0", "`*` is not a number"),
        ("     [,1] [,2]\n[1,]    2    0", "expected one plain matrix"),
    ];
    for (text, cause) in files {
        assert_refused(text, cause);
    }
}

#[test]
fn brackets_that_mean_something_else_are_refused_with_the_way_to_print_plainly() {
    let files = [
        ("a", "(\n[1 0]  [0 1]\n[0 3], [1 0]\n)", "line 2: expected one plain matrix"),
        ("a", "[\n[1 0]  [0 1]\n[0 3], [1 0]\n]", "line 3: expected one plain matrix"),
        ("a", "[1 0]  [0 1]\n[0 3]  [1 0]", "line 2: this row is set apart"),
        ("a", "[1 0]\n[0 3]\n\n[0 1]\n[1 0]", "line 4: this row is set apart"),
        ("a", "[\n[1 0]\n[0 3],\n\n[0 1]\n[1 0]\n]", "line 3: expected one plain matrix"),
        ("a", "> A;\n[1 0]\n> B;\n[0 1]", "line 3: expected one plain matrix"),
        ("a", "> [1 0]\n[0 1]", "line 1: this line could be a command or a row"),
        ("a", "[[1, 2] [3, 4]]", "Matlab and Julia join"),
        ("a.jl", "[[1, 2]\n [3, 4]]", "Matlab and Julia join"),
        ("a.m", "[[1 2] [3 4]]", "Matlab and Julia join"),
        ("a", "[1; 2;; 3; 4]", "after one separator"),
        ("a", "[1 #= 7 =# 2\n]", "line 1"),
        ("a", "[1 2;\n%{\n%{\n%}\n7 7;\n%}\n3 4]", "line 6"),
        ("a", "Mat([[1,2]~,[3,4]~])", "found `[`"),
        ("a", "Mat([[1,2],[3,4]])", "found `[`"),
        ("a", "array([1, 2], [3, 4])", "no row of the matrix"),
        ("a", "array([[1.5, 2]], dtype=int)", "would change the entries"),
        ("a", "array([[3, 0]], dtype=bool)", "would change the entries"),
        ("a", "[int(7/2), 1]", "computes a number"),
        ("a.py", "[7//2, 1]", "rounds in Python"),
        ("a", "[ GF(2) | 1, 0 ]", "line 1"),
        ("a", "[1 2 %1 [\n3 4]", "line 1: expected one plain matrix"),
        ("a", "[12 E5%x 3 4]", "never closed"),
        ("a.m", "[1 2 ... 9]", "`...` is not a number"),
        ("a.m", "[1 2 ... 5\n3]", "`...` is not a number"),
        ("a.jl", "[1 2 ...\n3 4 ...\n]", "`...` is not a number"),
        ("a.m", "[1 ... %{\n[\n%}\n2]", "`[` is not a number"),
    ];
    for (path, text, cause) in files {
        let found = load(path, None, text);
        assert!(found.as_ref().is_err_and(|it| it.contains(cause)), "{text}: {found:?}");
    }
    let source = Sources::default().add("a", "sage: A.smith_form()\n(\n[1]  [0]\n[0], [1]\n)");
    let help = read(&source, &request("a", None), &Limits::DEFAULT).unwrap_err().help;
    assert!(help.ends_with("To save it so: `print(A.rows())` in Sage"), "{help}");
}

#[test]
fn a_gram_matrix_is_square() {
    let gram = Request { is_square: true, ..request("a", None) };
    for text in ["2 1\n1 2", "2 2\n2 1\n1 2"] {
        assert_eq!(quietly(gram, text).as_deref(), Ok("2 1; 1 2"));
    }
}

#[test]
fn binary_files_are_named_for_what_they_are() {
    let files: [(&[u8], &str); 9] = [
        (b"\x1F\x8B\x08\x08\x34\x88", "compressed with gzip"),
        (b"\xFD7zXZ\0\0", "compressed with xz"),
        (b"\x28\xB5\x2F\xFD\x24", "compressed with zstd"),
        (b"PK\x03\x04\x14\0 xl/workbook.xml", "an xlsx workbook"),
        (b"PK\x03\x04\x14\0 a.txt", "a zip archive"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "an xls workbook"),
        (b"\x93NUMPY\x01\0v\0{'descr'", "a NumPy npy file"),
        (b"MATLAB 5.0 MAT-file, written by", "a binary MAT-file"),
        (b"\x80\x04\x95\x0B\0\0\0", "not text"),
    ];
    for (bytes, kind) in files {
        assert_refused(&decode(bytes), &format!("data is {kind}"));
    }
}
