use super::request;
use crate::formats::{Request, read_edges};
use crate::input::{Limits, Sources};

/// The edges as `a>b b>c` with each warning after a `!`, or the error's message.
fn edges(request: Request, text: &str) -> Result<String, String> {
    let source = Sources::default().add("a", text);
    let list = read_edges(&source, &request, &Limits::DEFAULT).map_err(|error| error.message)?;
    let edges = list.edges.iter().map(|ends| ends.join(">"));
    let warnings = list.warnings.iter().map(|warning| format!("! {}", warning.message));
    Ok(edges.chain(warnings).collect::<Vec<_>>().join(" "))
}

#[test]
fn networkx_and_spreadsheets_give_the_same_edges() {
    let files = [
        "a b\nb c\n",
        "# a path\na b {}\nb c {} # last",
        "a -> b\nb -> c",
        "a,b,{}\nb,c,{}",
        "a\tb\r\nb\tc\r\n",
        "a\t\tb\nb  c",
        ";a;b;\n;;;\n;b;c;",
        "sep=|\na|b\nb|c",
        "A path,\n\nSource,Target\n\"a\", b\nb,c",
        "to from\nb a\nc b",
        ",source,target\n0,a,b\n1,b,c",
        "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"",
    ];
    for text in files {
        assert_eq!(edges(request("a", None), text).as_deref(), Ok("a>b b>c"), "{text}");
    }
    let names = [
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}", "(0, 0)>(1, 0) (0, 0)>(0, 1)"),
        ("New York,Rome\nRome,\"Paris, TX\"", "New York>Rome Rome>Paris, TX"),
        ("start end\nend x", "start>end end>x"),
    ];
    for (text, expected) in names {
        assert_eq!(edges(request("a", None), text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn whatever_is_left_out_or_ambiguous_gets_a_warning_that_the_format_silences() {
    let files = [
        ("a b {'weight': 2, 'c': 'x y'}\nb c {}", "a>b b>c ! a, line 1: only tails and heads"),
        ("a,b,{'weight': 2, 'c': 1}", "a>b ! a, line 1: only tails and heads"),
        ("a b 2\nb c 1.5", "a>b b>c ! a, line 1: only tails and heads"),
        ("w,source,target\n2,a,b", "a>b ! a, line 2: only tails and heads"),
        ("name,fbus,tbus\nline,1,2", "1>2 ! a, line 2: only tails and heads"),
        ("u,v\n1,2\n2,3", "1>2 2>3 ! a, line 1: this line is skipped as a header"),
        ("u,v\na,b\nb,c", "u>v a>b b>c ! a, line 1: this line is read as an edge"),
        ("3 2\n1 2\n2 3", "3>2 1>2 2>3 ! a, line 1: this line is read as an edge"),
        ("1,2.0\n2,1.0", "1>2.0 2>1.0 ! a, line 1: "),
        ("a,b\nb,NA", "a>b b>NA ! a, line 2: `NA` is read as a vertex"),
    ];
    for (text, start) in files {
        let found = edges(request("a", None), text).unwrap();
        assert!(found.starts_with(start), "{text}: {found}");
        assert!(!edges(request("a", Some("edgelist")), text).unwrap().contains('!'), "{text}");
    }
    let sized = Request { width: Some(2), ..request("a", None) };
    assert_eq!(edges(sized, "u,v\na,b").as_deref(), Ok("u>v a>b"));
    assert!(edges(sized, "u,v\na,b\nb,c").unwrap().starts_with("a>b b>c !"));
}

#[test]
fn what_is_no_edge_list_is_refused() {
    let files = [
        ("a b\nc", "line 2: this line does not name two vertices"),
        ("a,b\n,c", "line 2: this line does not name two vertices"),
        ("a b c\nb c", "line 2: this line has 2 words, and the first has 3"),
        ("a,b\n#N/A,c", "line 2: this vertex has a damaged name"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1", "no edge list"),
        ("[(0, 1), (1, 2)]", "no edge list"),
        ("source,target", "no edge"),
        ("", "no edge"),
    ];
    for (text, cause) in files {
        let found = edges(request("a", None), text);
        assert!(found.as_ref().is_err_and(|it| it.contains(cause)), "{text}: {found:?}");
    }
}

#[test]
fn naming_the_format_makes_no_vertices_of_other_notations() {
    let files = [
        ("a -> b\nb c", "`->` is no vertex"),
        ("a <- b\nb <- c", "`<-` is no vertex"),
        ("a -> b; b -> c", "`a -> b` is no vertex"),
        ("a: b c\nb: a c", "`a:` is no vertex"),
        ("[(0, 1), (1, 2)]", "is no vertex"),
        ("c a path\np edge 3 2\ne 1 2\ne 2 3", "line 2: this is a DIMACS file"),
        ("divider\nV1 in 0 5\nR1 in out 1k\n.end", "line 2: this is a SPICE netlist"),
        ("R1 1 2 100\nR2 2 0 220", "line 1: this is a SPICE netlist"),
        ("graph G {\na -- b\n}", "no edge list"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2", "no edge list"),
    ];
    for (text, cause) in files {
        let found = edges(request("a", Some("edgelist")), text);
        assert!(found.as_ref().is_err_and(|it| it.contains(cause)), "{text}: {found:?}");
    }
    for text in ["e 1 2\ne 2 3\ne 3 1", "e1 a b\ne2 b c\ne3 c a"] {
        let found = edges(request("a", Some("edgelist")), text).unwrap();
        assert!(found.contains("could name the edge"), "{text}: {found}");
    }
}
