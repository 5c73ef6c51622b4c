//! Values in the formats of other tools. Vectors are rows in all of them.

use super::text;
use crate::eval::{Item, Value};
use crate::input::{Code, Diagnostic};
use crate::linkage::width;
use crate::{IndexSet, Rows};

/// Another tool's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// A displayed formula, for a document that loads amsmath and amssymb
    Latex,
    /// A PARI/GP expression; a linkage with a space is `[space, lattice]`
    Gp,
    /// A Sage expression; a linkage with a space is (space, lattice)
    Sage,
    /// An integer matrix in brackets
    Fplll,
    /// One row a line, under a header of column names
    Csv,
}

/// The error says what the format cannot hold, and has no label yet.
pub(crate) fn export(value: &Value, target: Target) -> Result<String, Diagnostic> {
    let (space, lattice) = match value {
        Value::Linkage(linkage) => {
            (Some(linkage.space_basis()).filter(|rows| !rows.is_empty()), linkage.lattice_basis())
        }
        Value::Rows(rows) => (None, rows.clone()),
        other => return plain(other, target),
    };
    match (target, space) {
        (Target::Latex, space) => Ok(display(&latex_sum(value, space, &lattice))),
        (Target::Gp, None) => Ok(gp(&lattice)),
        (Target::Gp, Some(space)) => Ok(format!("[{}, {}]", gp(&space), gp(&lattice))),
        (Target::Sage, None) => Ok(sage(&lattice)),
        (Target::Sage, Some(space)) => Ok(format!("({}, {})", sage(&space), sage(&lattice))),
        (Target::Fplll, None) => fplll(&lattice),
        (Target::Csv, None) => Ok(csv(&lattice)),
        (Target::Fplll | Target::Csv, Some(_)) => Err(cannot_hold(
            target,
            "a vector space",
            "print `lattice_part(K)` for the lattice, or `standard(vector_part(K))` for the rows of the space; gp, sage and latex hold both",
        )),
    }
}

/// What an expression with no value gives.
pub(crate) fn abstract_value(target: Target) -> Diagnostic {
    cannot_hold(
        target,
        "an abstract linkage",
        "give the linkages matrices with `let`, or leave out --to",
    )
}

fn cannot_hold(target: Target, what: &str, help: &str) -> Diagnostic {
    let format = format!("{target:?}").to_lowercase();
    Diagnostic::error(Code::TypeMismatch, format!("the {format} format cannot hold {what}"), help)
}

/// Numbers, truth values and lists. Names hold no quotes or backslashes, by the grammar.
fn plain(value: &Value, target: Target) -> Result<String, Diagnostic> {
    Ok(match (value, target) {
        (_, Target::Fplll) => {
            return Err(cannot_hold(
                target,
                "anything but a matrix",
                "print only lattices and rows, or choose --to gp",
            ));
        }
        (Value::Truth(truth), Target::Gp) => u8::from(truth.holds).to_string(),
        (Value::Truth(truth), Target::Sage) => if truth.holds { "True" } else { "False" }.into(),
        (Value::List(items), Target::Gp | Target::Sage) => text::nested(items, true),
        (Value::List(items), Target::Csv) => items.iter().map(cells).collect::<Vec<_>>().join("\n"),
        (Value::Number(number), Target::Latex) => display(&latex_number(&number.to_string())),
        (other, Target::Latex) => display(&format!("\\text{{{}}}", latex_text(&other.to_string()))),
        (other, _) => other.to_string(),
    })
}

/// One line of CSV.
fn cells(item: &Item) -> String {
    match item {
        Item::Number(number) => number.to_string(),
        Item::Text(text) | Item::Column(text) => text.clone(),
        Item::List(items) => items.iter().map(cells).collect::<Vec<_>>().join(","),
    }
}

fn lines(rows: &Rows, between: &str) -> Vec<String> {
    rows.matrix().to_strings().iter().map(|row| row.join(between)).collect()
}

fn gp(rows: &Rows) -> String {
    match &lines(rows, ", ")[..] {
        [] => format!("matrix(0, {})", width(rows.sets())),
        [row] => format!("Mat([{row}])"),
        all => format!("[{}]", all.join("; ")),
    }
}

fn sage(rows: &Rows) -> String {
    if rows.is_empty() {
        return format!("matrix(QQ, 0, {})", width(rows.sets()));
    }
    format!("matrix(QQ, [[{}]])", lines(rows, ", ").join("], ["))
}

fn fplll(rows: &Rows) -> Result<String, Diagnostic> {
    let denominator = rows.matrix().denominator();
    if !denominator.is_one() {
        let help = format!("print `{denominator} * (…)`, which has integer entries");
        return Err(cannot_hold(Target::Fplll, "fractions", &help));
    }
    Ok(if rows.is_empty() {
        "[]".into()
    } else {
        format!("[[{}]\n]", lines(rows, " ").join("]\n["))
    })
}

/// A column's name starts with a letter and has no comma or quote, so no spreadsheet runs it.
fn csv(rows: &Rows) -> String {
    let header: Vec<_> = rows.sets().iter().flat_map(IndexSet::column_names).collect();
    [vec![header.join(",")], lines(rows, ",")].concat().join("\n")
}

fn display(formula: &str) -> String {
    format!("\\[\n{formula}\n\\]")
}

fn latex_sum(value: &Value, space: Option<Rows>, lattice: &Rows) -> String {
    let generated = |ring: &str, rows: &Rows| {
        format!("\\operatorname{{span}}_{{\\mathbb{{{ring}}}}}{}", latex_matrix(rows))
    };
    match (value, space) {
        (Value::Rows(_), _) => latex_matrix(lattice),
        (_, None) if lattice.is_empty() => format!("\\mathbf{{0}}_{{{}}}", latex_sets(lattice)),
        (_, None) => generated("Z", lattice),
        (_, Some(space)) if lattice.is_empty() => generated("Q", &space),
        (_, Some(space)) => format!("{}\n+ {}", generated("Q", &space), generated("Z", lattice)),
    }
}

fn latex_sets(rows: &Rows) -> String {
    let names: Vec<_> = rows.sets().iter().map(IndexSet::name).collect();
    format!("\\text{{{}}}", latex_text(&names.join(", ")))
}

fn latex_matrix(rows: &Rows) -> String {
    let columns: Vec<_> = rows.sets().iter().map(|set| "r".repeat(set.size())).collect();
    let line = |row: &Vec<String>| {
        row.iter().map(|entry| latex_number(entry)).collect::<Vec<_>>().join(" & ")
    };
    let body: Vec<_> = rows.matrix().to_strings().iter().map(line).collect();
    let (columns, body) = (columns.join("|"), body.join(" \\\\\n"));
    format!(
        "\\left(\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right)_{{{}}}",
        latex_sets(rows)
    )
}

fn latex_number(text: &str) -> String {
    let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    size.split_once('/')
        .map_or(text.to_owned(), |(top, bottom)| format!("{sign}\\tfrac{{{top}}}{{{bottom}}}"))
}

/// Text that pdflatex sets as it stands. A letter that its fonts lack shows as its code point.
pub(super) fn latex_text(text: &str) -> String {
    const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu \
        ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
        ΥUpsilon ΦPhi ΨPsi ΩOmega ⊕oplus ↔leftrightarrow ⇌rightleftharpoons …ldots";
    const ACCENTS: [(char, &str); 8] = [
        ('\u{300}', "`"),
        ('\u{301}', "'"),
        ('\u{302}', "^"),
        ('\u{303}', "~"),
        ('\u{304}', "="),
        ('\u{308}', "\""),
        ('\u{30C}', "v"),
        ('\u{327}', "c"),
    ];
    let mut parts: Vec<String> = Vec::new();
    for c in unicode_normalization::UnicodeNormalization::nfd(text) {
        let symbol =
            GREEK.split(' ').find_map(|entry| entry.strip_prefix(c).filter(|_| !c.is_ascii()));
        let accent = ACCENTS.iter().find(|(mark, _)| *mark == c);
        let part = match (c, symbol, accent) {
            (_, Some(command), _) => format!("$\\{command}$"),
            (.., Some((_, command))) if parts.last().is_some_and(|letter| letter.len() == 1) => {
                format!("\\{command}{{{}}}", parts.pop().unwrap_or_default())
            }
            ('_' | '#' | '%' | '&' | '$' | '{' | '}', ..) => format!("\\{c}"),
            ('\'' | '′' | '’', ..) => "$'$".into(),
            ('-', ..) => "$-$".into(),
            ('d', ..) if parts.pop_if(|last| last == "\\^{}").is_some() => "$^d$".into(),
            ('^', ..) => "\\^{}".into(),
            ('₀'..='₉', ..) => format!("$_{}$", u32::from(c) - u32::from('₀')),
            _ if c.is_ascii_alphanumeric() || " .,/*()[]".contains(c) => c.to_string(),
            _ => format!("[U+{:04X}]", u32::from(c)),
        };
        parts.push(part);
    }
    // `$$` would start a display.
    parts.concat().replace("$$", "${}$")
}
