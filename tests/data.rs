//! Data on its way into a matrix: numbers, lists, formulas, tables, graphs and complexes.
#![cfg(feature = "cli")]

mod common;

use common::{Run, codes, lk, lk_in, on, sound};

const NUMBERS: &str = "let p = 2^255 - 19
    assert [0xFF, 0b101, 0o17, inverse(-4, 7), inverse(5, 1)] == [255, 5, 15, 5, 0]
    assert 3 * 5^(p - 2) mod p == 3 * inverse(5, p) mod p
    assert (1/2) * 2^5 mod 7 == 2
    assert [gcd(1/2, 3/4), lcm(4, -6), lcm(0, 3), gcd([]), floor(-3/2), max([2, 7])] == [1/4, 12, 0, 0, -2, 7]
    assert [if(i == 0, 0, 1 / i) for i in 0..2] == [0, 1, 1/2]
    assert [i for i in 0..9 if i != 0 and 6 mod i == 0 and not i ∈ [2] or i == 7] == [1, 3, 6, 7]
    assert [product(i for i in 1..5), product([2/3, -6]), product([])] == [120, -4, 1]
    assert [sum(1 / i for i in 1..4), sum([2/3, -6]), sum([]), sum(7)] == [25/12, -16/3, 0, 7]
    assert [binomial(5, k) for k in -1..6] == [0, 1, 5, 10, 10, 5, 1, 0] and binomial(-2, 3) == -4
    let squares = [x^2 mod 7 for x in 1..6]
    assert [x for x in 0..6 if x ∈ squares] == [1, 2, 4]
    let A = [[3, 5], [2, 6]]
    assert [entry(A, 2, 1), entry(entry(A, 1), 2), column(A, 2)] == [2, 5, [5, 6]]
    assert [entry(t, 1) * entry(t, 2) for t in A] == [15, 12]";

const COMPUTED: &str = "set S, P = 2; set T = 4
    let L = lattice[S] { 2 1; 0 3 }
    let n = det2(L)
    let series = theta(integers[S], 5)
    assert lattice[-S] { (n) 0; 0 (dim(lattice[P] { 1 2; 3 4 })) } == lattice[S] { 36 0; 0 2 }
    assert L[n * S -> -P] == 36 * L[S -> P]
    assert map[S -> n * P] { 1 0; 0 1 } == map[S -> P] diagonal { (minima2(6 * integers[S])) }
    assert rows[T] { 1 (entry(series, 5)) (n) } == rows[T] { 1 5 8 36 }
    assert rows[S] { (column(series, 1)); (column(series, 2)) } transposed == rows[S] { 0 1; 1 4; 2 4; 4 4; 5 8 }
    assert rows[T] sparse { 1 1 (n); 3 4 1; 1 1 5 } == rows[T] { 41 0 0 0; 0 0 0 0; 0 0 0 1 }
    assert if(n > 1, L, L^d) == L
    assert n == 36 or 1 / (n - 36) == 0
    assert 5^(n^30) mod 7 == 1 and [2, 4] ∈ series
    assert entry([n, [1, n]], 2, 2) == 36
    assert dot(row(basis(L), 1), row(basis(L), 2)) == 3 and det(rows[S] { 0 1; 2 0 }) == -2
    assert if(n > 1, L[n * S], lattice[S] { (n) 1 }) == 36 * L
    assert lattice[T] sparse { 1 2 (n); 2 1 1 } ∩ lattice[T] { 1 0 (entry(series, 2)) } == zero[T]";

const FORMULAS: &str = "let n = 4
    set S = n; set X = 3 gram { 2; -1 2; 0 -1 2 }; set C2, C1, C0; set Y = 6
    assert 1 / det(rows[S] { [1 / (i + j - 1) for j in 1..n] for i in 1..n }) == 6048000
    assert rows[S] {
        [if(i == j, 1, 0) for j in 1..2] [i,  # a list may go on
                                          0] for i in 1..3
            if i != 2
    } == rows[S] { 1 0 1 0; 0 0 3 0 }
    assert map[Y -> S] sparse { 1 2 7 } transposed == map[Y -> S] { 0 0 0 0; 7 0 0 0; 0 0 0 0 for i in 3..6 }
    assert root_system(integers[X]) == [\"A3\"]
    assert boundary[C2 -> C1] { 3 1 2; 4 3 } degree 2 == map[C2 -> C1] { 1 -1 1 0 }
    assert dim(boundary[C1 -> C0] { 3 1 2; 4 3 } degree n - 3 × C1) == 1
    assert count(C0) == 4
    assert coboundary[X] { \"a, b\" -> (n + 1); 5 -> c; c -> \"a, b\" }^d == space[X] { 3 4 3 }";

#[test]
fn numbers_lists_and_formulas_have_their_values() {
    [NUMBERS, COMPUTED, FORMULAS].into_iter().for_each(sound);
}

#[test]
fn they_survive_the_formatter_and_the_dual() {
    for program in [NUMBERS, COMPUTED, FORMULAS] {
        for flag in ["--ascii", "--unicode"] {
            let formatted = lk(&["fmt", flag, "-e", program]).stdout;
            assert_eq!(lk(&["fmt", flag, "-e", &formatted]).stdout, formatted);
            sound(&formatted);
        }
        let dual = lk(&["dual", "-e", program]);
        assert_eq!(dual.status, 0, "{}", dual.stderr);
        sound(&dual.stdout);
    }
}

#[test]
fn a_sparse_matrix_costs_its_entries_in_the_dual_program_too() {
    let program = "set S = 20000; let L = lattice[S] sparse { (i) (i) 2 for i in 1..20000 }; assert dim(L) == 20000";
    let dual = lk(&["dual", "-e", program]).stdout;
    assert!(dual.len() < 1_000_000);
    sound(&dual);
}

#[test]
fn each_fault_has_its_code_and_its_remedy() {
    let head = "set S, P = 2; set C; linkage K[S]; let B = rows[S] { 1 2 }; let n = dim(full[S])
        let A = map[S -> P] { 1 2; 2 4 }\nprint ";
    for (expression, code, words) in [
        ("inverse(6, 9)", "bad_number", "multiples of 3"),
        ("inverse(n, 4)", "precondition", "no inverse"),
        ("entry([1], 2)", "precondition", "no member 2"),
        ("entry([n, [1]], n)", "type_mismatch", "static one"),
        ("rows[S] sparse { 1 (i) 1 for i in 1..3 }", "row_width", "no column 3, for i = 3"),
        ("rows[S] sparse { (n) 1 1 }", "type_mismatch", "must be static"),
        ("rows[S] sparse { 1000000000000 1 1 }", "limit", "rows"),
        ("rows[S] { [1 / (2 - j) for j in 1..2] }", "bad_number", "j = 2"),
        ("rows[S] { [n, n] 1 }", "row_width", "found 3"),
        ("rows[S] { [[1, 2]] }", "type_mismatch", "for r in list"),
        ("rows[S] { [0 for j in 1..10^5] for i in 1..10^5 }", "limit", "words"),
        ("lattice[S] { (dim(K)) 1 }", "type_mismatch", "concrete number"),
        ("if(1 > 0, 1, B)", "type_mismatch", "same kind"),
        ("[t for t in [n]]", "type_mismatch", "static list"),
        ("apply(A, rows[P] { 1 0 })", "precondition", "no vector"),
        ("apply(A, rows[P] { 1 2 })", "precondition", "many vectors"),
        ("det(B)", "precondition", "1 × 2"),
        ("boundary[C -> S] { 1 1 } degree 1", "precondition", "twice"),
        ("boundary[C -> S] { 1 2 } degree 2", "precondition", "no face"),
        ("boundary[C -> S] { 1 2 3 } degree 1", "size_mismatch", "3 faces"),
        ("boundary[C -> S] { [i for i in 1..60] } degree 30", "limit", "cells"),
        ("boundary[C -> S] { 1 2 }", "syntax", "degree 2"),
        ("B transposed", "syntax", "column(B, j)"),
        ("B ∘ S.1", "syntax", "column(B, j)"),
        ("A ↔ B", "type_mismatch", "apply(A, x)"),
        ("B mod 2", "type_mismatch", "lattice(B) + q * integers[S]"),
        ("matrix[S] from \"a.txt\"", "syntax", "a matrix follows"),
    ] {
        let run = on(&format!("{head}{expression}"), &["eval"]);
        let found = &run.json()["diagnostics"][0];
        assert_eq!(found["code"], format!("lk::{code}"), "{expression}: {found}");
        assert!(
            format!("{}{}", found["message"], found["help"]).contains(words),
            "{expression}: {found}"
        );
    }
    assert_eq!(
        codes("set S; linkage K[S]; assert K ⊆ K and K == K", &["eval"]),
        ["lk::type_mismatch"]
    );
}

#[test]
fn digits_change_the_text_alone() {
    let program = "set S = 2; print [47/22, 1/8, 7]; print rows[S] { 1/3 2; 10 -1/2 }";
    let text = lk(&["--digits", "4", "-e", program]).stdout;
    assert_eq!(text, "[≈2.136, 0.125, 7]\nrows[S] { ≈0.3333    2\n               10 -0.5 }\n");
    assert_eq!(on(program, &["eval", "--digits", "4"]).stdout, on(program, &["eval"]).stdout);
}

/// Runs a program beside a file `f`.
fn with_file(text: &str, program: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("f"), text).unwrap();
    lk_in(folder.path(), &["-"], program)
}

#[track_caller]
fn reads(text: &str, program: &str, expected: &str) {
    let run = with_file(text, program);
    let printed = run.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!((&*run.stderr, &*printed), ("", expected), "{text}");
}

#[track_caller]
fn remarks(text: &str, program: &str, status: i32, words: &str) {
    let run = with_file(text, program);
    let message = run.stderr.replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(run.status.min(1) == status && message.contains(words), "{text}: {}", run.stderr);
}

#[test]
fn a_file_that_cannot_be_read_is_the_only_error() {
    let program = "set S = 2; let T = rows[S] from \"absent\"; set P = count(T)
        print [i for i in 1..2 if entry(T, i, 1) > 0]; print [t for t in column(T, 1)]";
    assert_eq!(codes(program, &["eval"]), ["lk::io"]);
}

#[test]
fn columns_are_taken_from_tables_with_text() {
    let by_name = "set S; print rows[S] from \"f\" columns [\"y\", \"x\"]";
    for text in [
        "name,x,y\nfirst,1,2.5\n\"a, b\",0x10,4\n",
        "A title\n\nname;x;y\nfirst, and more;1;2,5\nsecond;16;4\n",
        "x\tname\ty\tnote\n1\tNew York\t2.5\t\n16\t#2\t4\tok\n",
        "# made by hand\nname x y\n\"New York\" 1 5/2\nb 16 4 # last\n",
        "\"x\",\"y\"\n\"1\",1,2.5\n\"2\",16,4\n",
    ] {
        reads(text, by_name, "rows[S] { 5/2 1 4 16 }");
    }
    let by_number = "set S; print rows[S] from \"f\" columns [2] transposed";
    for text in ["a,1\nb,2\n", "name,x\na,1\nb,2\n", "[[7, 1], [8, 2]]"] {
        reads(text, by_number, "rows[S] { 1 2 }");
    }
    reads(
        "i,j,v\n1,2,5\n",
        "set S = 2; print rows[S] sparse from \"f\" columns [1, 2, 3]",
        "rows[S] { 0 5 }",
    );
    reads("3 4", "set S; print rows[S] diagonal from \"f\"", "rows[S] { 3 0 0 4 }");
    remarks("name,x,y\na,1,2\nTotal:,1,2\n", by_name, 0, "could be a total");
    remarks("name,x,z\na,1,2\n", by_name, 1, "no column \"y\"");
    remarks("name,x,y\na,b,1,2\n", by_name, 1, "this line has 4 cells");
    remarks("name,x,y\na,1\n", by_name, 1, "this line has 2 cells");
    remarks("name,x,y\na,1,2\n#3,4,5\n", by_name, 1, "a comment or a row");
    remarks("name,x,y\na,1,\n", by_name, 1, "a cell is empty");
    remarks("id,2020\n7,1\n", by_number, 0, "could be a header");
    remarks("divider\nR1 a b 1k\nR2 b 0 2k\n.end\n", by_number, 1, "SPICE");
}

#[test]
fn an_alist_is_read_only_if_it_agrees_with_itself() {
    let (text, program) =
        ("3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n", "set S; print rows[S] from \"f\"");
    reads(text, program, "rows[S] { 1 1 0 0 1 1 }");
    reads(&text.replace(" 0", ""), program, "rows[S] { 1 1 0 0 1 1 }");
    remarks(&text.replace("2 3\n", "1 3\n"), program, 1, "only one of the two lists");
    remarks(&text.replace("2 3\n", ""), program, 1, "promises 2 ones");
    remarks(&text.replace("2 3\n", "2 4\n"), program, 1, "from 1 to 3");
    remarks(&format!("{text}1\n"), program, 1, "follows the last row");
}

#[test]
fn a_dimacs_graph_takes_ports() {
    let text = "c a path\np edge 3 2\ne 1 2\ne 2 03\n";
    let program = "set E; set P = 1; print coboundary[E, P] from \"f\" with { 3 -> 1 }^d";
    reads(text, program, "space[E, P] { 1 1 | 1 }");
    remarks(text, &program.replace("3 ->", "4 ->"), 0, "has no vertex `4`");
    remarks(&text.replace("3 2", "3 3"), program, 1, "promises 3 edges");
    remarks(&text.replace("03", "4"), program, 1, "no such vertex");
    remarks("p edge 3 2\ne 1 3\ne 3 1\n", program, 0, "both directions");
}

#[test]
fn facets_come_by_lines_or_in_brackets() {
    let program = "set A, B; print boundary[A -> B] from \"f\" degree 2 ∘ B";
    for text in
        ["0 1 2\n2 3\n", "2,1,0\n3,2,\n", "# GAP\nf:=[ [ 0, 1, 2 ],\n [2, 3] ];", "{0 1 2}\n{2 3}"]
    {
        reads(text, program, "space[B] { 1 -1 1 0 }");
    }
    remarks("[[0, 1, 2], [2, 3]", program, 1, "never closed");
    remarks("[[0, 1, 2]] [[2, 3]]", program, 1, "one list of facets");
    remarks("0 1 2; 2 3", program, 1, "vertices or facets");
    remarks("a b c", program, 1, "expected a vertex");
    remarks("3 0 1 2\n3 1 2 4\n3 0 1 4\n", program, 0, "could be a count");
}

#[test]
fn a_gram_matrix_may_be_a_lower_triangle() {
    let program = "set X gram from \"f\"; print det2(integers[X])";
    for text in
        ["2\n-1 2\n0 -1 2\n", "3 0\n2 -1 2\n0 -1\n2\n", "2,,\n-1,2,\n0,-1,2\n", "2 0\n0 2\n"]
    {
        reads(text, program, "4");
    }
    remarks("3 0\n2\n-1 2\n", program, 1, "does not have 3 entries");
}

#[test]
fn a_text_that_suggests_other_columns_gets_one_warning() {
    for (text, warnings) in [
        ("set W, X = 1; let B = rows[X, W] {1 0; 0 1}; print [det(B), entry(B, 1, 1)]", 1),
        ("set W, X = 1; print column(lll(lattice[X, W] {1 0; 0 2}), 1)", 1),
        ("set W, X = 1; print entry(rows[X, W] {1 2} ∘ X, 1)", 0),
        ("set S; print rows[S] {[1, 2], [3, 4]}", 1),
        ("set S; print rows[S] {[1, 2]; [3, 4]}", 0),
    ] {
        let run = lk(&["-e", text]);
        assert_eq!((run.status, codes(text, &["eval"]).len()), (0, warnings), "{text}");
    }
}
