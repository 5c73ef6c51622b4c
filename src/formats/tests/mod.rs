mod ambiguities;
mod edges;
mod tools;
mod writers;

use super::{Request, read};
use crate::input::{Limits, Sources, Span};
use crate::linkage::IndexSet;
use crate::progress::Control;

/// The rows as `1 2; 3 4` and the warnings' messages, or the error's message.
fn outcome(request: Request, text: &str) -> Result<(String, Vec<String>), String> {
    let source = Sources::default().add(request.path, text);
    let data = read(&source, &request, &Limits::DEFAULT).map_err(|error| error.message)?;
    let width = data.matrix.width().map_or(0, |(width, _)| width);
    if data.matrix.rows.iter().any(|row| row.width() != width) {
        return Err("ragged".into());
    }
    let rows = data.matrix.into_rows(&[IndexSet::new("S", width)], |_| false, &Limits::DEFAULT);
    let line = |row: Vec<_>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    let lines: Vec<_> =
        rows.map_err(|error| error.message)?.to_vecs().into_iter().map(line).collect();
    Ok((lines.join("; "), data.warnings.into_iter().map(|warning| warning.message).collect()))
}

fn request<'a>(path: &'a str, format: Option<&'a str>) -> Request<'a> {
    Request { path, format: format.map(|name| (name, Span::default())), ..Request::default() }
}

/// The rows of a file that gives no warning.
fn quietly(request: Request, text: &str) -> Result<String, String> {
    let (rows, warnings) = outcome(request, text)?;
    assert_eq!(warnings, [""; 0], "{text}");
    Ok(rows)
}

fn load(path: &str, format: Option<&str>, text: &str) -> Result<String, String> {
    quietly(request(path, format), text)
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let outcome = outcome(request("data", None), text);
    assert!(outcome.as_ref().is_err_and(|message| message.contains(cause)), "{text}: {outcome:?}");
}

#[test]
fn every_format_gives_the_same_matrix() {
    let files = [
        "[[1 -1/2 0 ]\n[3 4 1000]\n]\n",
        "[[1, -0.5, 0], [3, 4, 1e3],]",
        "B = matrix(QQ, [(1, -1/2, 0), (3, 4, 1000)])",
        "[[\"1\", \"-1/2\", \"0\"], [\"3\", \"4\", \"1000\"]]",
        "\\\\ a comment\n[1,-1/2,0;3,4,1000];",
        "\n[1 -1/2    0]\n\n[3    4 1000]\n",
        "1,-0.5,0\r\n3,4,1000\r\n",
        "Basis of 2 vectors,,\n\nx,y,z\n1, −0.5,\"0\"\n,,\n3,4,1000,\n",
        "matrix(QQ, 2, 3, [1, -1/2, 0, 3, 4, 1000])",
        "array([[1, -0.5, 0], [3, 4, 1000]], dtype=float64)",
        "[1, -5.000 E-1, 0; 3, 4, 1.000 E3]",
        "2x3 basis\n1 -0.5 0\n3 4 1000",
        "2024 data, checked\n1,-0.5,0\n3,4,1000",
        "sep=;\nx;y;z\n1;-0,5;0\n3;4;1000",
        "\t1\t-0,5\t0\n\t3\t4\t1000",
        "# plain\nThe basis of 2024\n1\u{A0}-1/2\t\t0 # first\n  3 4 1000",
        "2 3\n1 -1/2 0 3\n4 1000",
        "2 3 M\n2 3 1000\n1 1 1\n1 2 -1/2\n2 1 3\n2 2 4\n0 0 0\n",
        "%%MatrixMarket matrix array real general\n% by column\n2 3\n1\n3\n-5D-1\n4\n0\n1e3",
        "%%MatrixMarket MATRIX coordinate real general\n\n2 3 5\n1 1 1\n1 2 -.5\n2 1 3\n2 2 4\n2 3 1000",
        r#"{"format":1,"results":[{"line":1,"value":{"rows":[["1","-1/2","0"],["3","4","1000"]]}}]}"#,
    ];
    for text in files {
        assert_eq!(load("data", None, text).as_deref(), Ok("1 -1/2 0; 3 4 1000"), "{text}");
    }
}

#[test]
fn a_lone_vector_is_one_row_and_an_empty_matrix_has_none() {
    for text in ["[5 6 7]", "[5, 6, 7]~", "(5, 6, 7)", "Mat([5, 6, 7])", "5 6 7"] {
        assert_eq!(load("data", None, text).as_deref(), Ok("5 6 7"), "{text}");
    }
    for text in ["[]", "[[]]", "[;]", "matrix(0, 3)", "matrix(QQ, 0, 3)", "S.1,S.2,Q.x"] {
        assert_eq!(load("data", None, text).as_deref(), Ok(""), "{text}");
    }
}

#[test]
fn matrix_market_fills_in_the_implied_triangle() {
    let file =
        |kind: &str, body: &str| load("a", None, &format!("%%MatrixMarket matrix {kind}\n{body}"));
    assert_eq!(file("array integer symmetric", "2 2\n1\n2\n3").as_deref(), Ok("1 2; 2 3"));
    assert_eq!(
        file("array real skew-symmetric", "3 3\n1\n2\n3").as_deref(),
        Ok("0 -1 -2; 1 0 -3; 2 3 0")
    );
    assert_eq!(file("coordinate pattern symmetric", "2 2 2\n2 1\n2 2").as_deref(), Ok("0 1; 1 1"));
    assert_eq!(
        file("coordinate integer skew-symmetric", "2 2 1\n2 1 7").as_deref(),
        Ok("0 -7; 7 0")
    );
}

#[test]
fn an_ambiguous_header_goes_by_the_extension_or_the_named_format() {
    let text = "2 2\n1 0\n0 1\n";
    assert_eq!(load("a.mat", None, text).as_deref(), Ok("1 0; 0 1"));
    assert_eq!(load("a.tsv", None, text).as_deref(), Ok("2 2; 1 0; 0 1"));
    assert_eq!(load("a", Some("4ti2"), text).as_deref(), Ok("1 0; 0 1"));
    assert_eq!(load("a.mat", Some("plain"), text).as_deref(), Ok("2 2; 1 0; 0 1"));
    assert_eq!(load("a", None, "2 3\n1 0\n").as_deref(), Ok("2 3; 1 0"));
    for (path, text) in [("a.tsv", "1 000\t2"), ("a.mtx", "3 3 2\n1 1 7"), ("a.sms", "1 1 7")] {
        assert!(load(path, None, text).is_err() && load("a", None, text).is_ok(), "{text}");
    }
}

#[test]
fn ambiguous_or_damaged_files_are_refused_with_the_cause() {
    let market = |rest: &str| format!("%%MatrixMarket matrix coordinate {rest}");
    let files = [
        ("2 2\n1 0\n0 1\n".into(), "line 1: the first line could be a 4ti2 header"),
        ("2 3\n1 0 0\n".into(), "promises 2 × 3 entries, but 3 follow"),
        ("1;1.234\n2;3".into(), "could mark decimals or thousands"),
        ("\"1,234\",2".into(), "could mark decimals or thousands"),
        ("1,,3".into(), "a cell is empty"),
        ("l,2\n3,4".into(), "could be a title or a row"),
        ("NaN,NaN\n3,4".into(), "`NaN` is not a number"),
        (",a,b\n0,5,6".into(), "may hold row labels"),
        ("1,2\n3,x".into(), "line 2: `x` is not a number"),
        ("[[1 2]\n[3 4]".into(), "never closed"),
        ("[[1 2]][3 4]".into(), "found `[`"),
        ("[1,2;3,4]~".into(), "found `~`"),
        ("[1,,2]".into(), "expected a number"),
        ("[[[1]]]".into(), "found `[`"),
        ("2 2 M\n1 1 1".into(), "no closing line"),
        ("2 2 M\n3 1 1\n0 0 0".into(), "outside the matrix"),
        ("99999999 99999999 M\n0 0 0".into(), "past the limit"),
        (market("integer general\n2 2 2\n1 1 1"), "promises 2 entries"),
        (market("integer symmetric\n2 2 2\n1 2 1\n2 1 1"), "given twice"),
        (market("complex general\n1 1 1\n1 1 1 1"), "`complex` cannot be read"),
        (r#"{"rows":[[0.1]]}"#.into(), "not lists of numbers in strings"),
        (String::new(), "no matrix"),
        ("\"\"".into(), "no row of numbers"),
        ("1,2\n#VALUE!,5\n3,4".into(), "`#VALUE!` is not a number"),
        ("7 2\n#N/A 5".into(), "`#N/A` is not a number"),
        ("1,2;3,4".into(), "several rows, or one with decimal commas"),
        ("1\u{202F}500\n2\u{202F}500".into(), "entries or thousands"),
        ("x,y\n0,1,2\n1,3,4".into(), "may hold row labels"),
        ("[1 2\n3 4]".into(), "rows, or one vector"),
        ("\u{1B}[1m%%MatrixMarket\n2 2 1\n1 1 1".into(), "no Matrix Market banner"),
        ("x,y".into(), "no row of numbers"),
    ];
    for (text, cause) in files {
        assert_refused(&text, cause);
    }
}

#[test]
fn a_transposed_file_has_its_columns_as_rows_and_its_height_as_the_width() {
    let transposed = |width| Request { transposed: true, width, ..request("a", None) };
    assert_eq!(quietly(transposed(None), "[1, 0, 3; 4, 1/2, 6]").as_deref(), Ok("1 4; 0 1/2; 3 6"));
    assert_eq!(quietly(transposed(None), "[5, 6]~").as_deref(), Ok("5; 6"));
    assert_eq!(quietly(transposed(None), "[]").as_deref(), Ok(""));
    let either = "2 2\n1 3\n4 1\n";
    assert_eq!(quietly(transposed(Some(2)), either).as_deref(), Ok("1 4; 3 1"));
    assert_eq!(quietly(transposed(Some(3)), either).as_deref(), Ok("2 1 4; 2 3 1"));
    let ragged = quietly(transposed(None), "1,2\n3").unwrap_err();
    assert!(ragged.contains("line 2: expected 2 entries"), "{ragged}");
}

#[test]
fn the_limit_counts_what_is_stored() {
    let fits = |text: &str, cells| {
        let (source, limits) =
            (Sources::default().add("a", text), Limits { cells, ..Limits::DEFAULT });
        let matrix = read(&source, &request("a", None), &limits)?.matrix;
        let set = IndexSet::new("S", matrix.width().unwrap().0);
        Control::new(cells, 1).run(|| matrix.into_rows(&[set], |_| false, &limits)).unwrap()
    };
    let sparse = fits("1000 5000 M\n7 4999 3\n0 0 0", 5000).unwrap();
    assert_eq!(sparse.entry(6, 4998).unwrap().to_string(), "3");
    assert!(fits(&"0 ".repeat(1000), 10).is_ok() && fits(&"1 ".repeat(11), 10).is_err());
    assert!(fits(&"0\n".repeat(3), 10).is_err());

    let mut random = fastrand::Rng::with_seed(1);
    let mut fraction = |_| format!("{}/{} ", random.u64(1..1 << 40), random.u64(1..1 << 40));
    let text: String =
        (0..60).map(|_| (0..70).map(&mut fraction).collect::<String>() + "\n").collect();
    assert_eq!(fits(&text, Limits::DEFAULT.cells).unwrap().len(), 60);
    assert!(fits(&text, 10_000).unwrap_err().message.contains("each over one denominator"));
}
