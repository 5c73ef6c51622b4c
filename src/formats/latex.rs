//! LaTeX, for a document that loads amsmath and amssymb. It is written only.

use super::writer::{Gram, Unfit, dense_with, grams};
use crate::linkage::{IndexSet, Rows};

pub(crate) fn display(formula: &str) -> String {
    format!("\\[\n{formula}\n\\]")
}

/// A matrix, followed by the forms of its sets.
pub(crate) fn rows(rows: &Rows) -> Result<String, Unfit> {
    Ok(display(&(matrix(rows)? + &forms(rows.sets()))))
}

/// A sum of two spans, followed by the forms of its sets.
pub(crate) fn linkage(space: Option<&Rows>, lattice: &Rows) -> Result<String, Unfit> {
    let generated = |ring: &str, rows: &Rows| {
        matrix(rows).map(|rows| format!("\\operatorname{{span}}_{{\\mathbb{{{ring}}}}}{rows}"))
    };
    let sum = match space {
        None if lattice.is_empty() => format!("\\mathbf{{0}}_{{{}}}", names(lattice.sets())),
        None => generated("Z", lattice)?,
        Some(space) if lattice.is_empty() => generated("Q", space)?,
        Some(space) => format!("{}\n+ {}", generated("Q", space)?, generated("Z", lattice)?),
    };
    Ok(display(&(sum + &forms(lattice.sets()))))
}

fn names(sets: &[IndexSet]) -> String {
    let names: Vec<_> = sets.iter().map(IndexSet::name).collect();
    format!("\\text{{{}}}", text(&names.join(", ")))
}

fn matrix(rows: &Rows) -> Result<String, Unfit> {
    let columns: Vec<_> = rows.sets().iter().map(|set| "r".repeat(set.size())).collect();
    let start = format!("\\left(\\begin{{array}}{{{}}}\n", columns.join("|"));
    let end = format!("\n\\end{{array}}\\right)_{{{}}}", names(rows.sets()));
    dense_with(rows, [&start, " & ", " \\\\\n", &end], |entry| number(&entry))
}

fn forms(sets: &[IndexSet]) -> String {
    let line = |entries: &[String], between: &str| {
        entries.iter().map(|entry| number(entry)).collect::<Vec<_>>().join(between)
    };
    let form = |(set, gram): (&IndexSet, Gram)| {
        let matrix = match gram {
            Gram::Scalar(factor) => format!("{} I", number(&factor)),
            Gram::Diagonal(weights) => format!("\\operatorname{{diag}}({})", line(&weights, ", ")),
            Gram::Dense(rows) => {
                let lines: Vec<_> = rows.iter().map(|row| line(row, " & ")).collect();
                let (columns, body) = ("r".repeat(set.size()), lines.join(" \\\\\n"));
                format!("\\left(\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right)")
            }
        };
        format!(",\n\\quad G_{{{}}} = {matrix}", names(std::slice::from_ref(set)))
    };
    grams(sets).map(form).collect()
}

pub(crate) fn number(text: &str) -> String {
    let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    size.split_once('/')
        .map_or(text.to_owned(), |(top, bottom)| format!("{sign}\\tfrac{{{top}}}{{{bottom}}}"))
}

/// Text that pdflatex sets as it stands. A letter that its fonts lack shows as its code point.
pub(crate) fn text(text: &str) -> String {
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
