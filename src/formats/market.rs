//! The Matrix Market exchange format.

use super::sparse::Sparse;
use super::{Outcome, Reader, words};
use crate::input::{Fraction, RawMatrix, count, excerpt, is_blank, join_words, line_length};
use crate::matrix::{Int, ratio};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Integer,
    Real,
    Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    coordinate: bool,
    field: Field,
    symmetry: Symmetry,
}

fn banner(reader: &Reader) -> Outcome<Banner> {
    fn choice<T: Copy>(reader: &Reader, word: &str, options: &[(&str, T)]) -> Outcome<T> {
        let found = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        found.map(|(_, value)| *value).ok_or_else(|| {
            let names = join_words(options.iter().map(|(name, _)| format!("`{name}`")), "or");
            let problem = format!("a Matrix Market file of `{}` cannot be read", excerpt(word, 30));
            reader.fault(word, &problem, &format!("the banner must say {names} here"))
        })
    }
    let text = reader.text().trim_start_matches(is_blank);
    let line = &text[..line_length(text)];
    let all: Vec<_> = words(line.trim_start_matches('%')).take(6).collect();
    let [_, object, layout, field, symmetry] = all[..] else {
        let help = "start with a line such as `%%MatrixMarket matrix coordinate integer general`";
        return Err(reader.fault(line, "this is no Matrix Market banner", help));
    };
    choice(reader, object, &[("matrix", ())])?;
    let coordinate = choice(reader, layout, &[("coordinate", true), ("array", false)])?;
    let fields = [("integer", Field::Integer), ("real", Field::Real), ("pattern", Field::Pattern)];
    let symmetries = [
        ("general", Symmetry::General),
        ("symmetric", Symmetry::Symmetric),
        ("skew-symmetric", Symmetry::Skew),
    ];
    // A pattern has no values to list in an array, or to negate.
    let field = choice(reader, field, &fields[..if coordinate { 3 } else { 2 }])?;
    let symmetry =
        choice(reader, symmetry, &symmetries[..if field == Field::Pattern { 2 } else { 3 }])?;
    Ok(Banner { coordinate, field, symmetry })
}

pub(super) fn read(reader: &mut Reader) -> Outcome<RawMatrix> {
    let banner = banner(reader)?;
    let mut lines = reader.lines();
    let sizes = lines.next().unwrap_or(&reader.text()[reader.text().trim_end().len()..]);
    let (mut matrix, listed) =
        match (banner.coordinate, &words(sizes).take(4).collect::<Vec<_>>()[..]) {
            (true, [height, width, listed]) => (
                Sparse::new(reader, height, width)?,
                Some(reader.natural(listed, "the number of entries")?),
            ),
            (false, [height, width]) => (Sparse::new(reader, height, width)?, None),
            _ => {
                let help = "write `rows columns`, then the number of entries in a coordinate file";
                return Err(reader.fault(sizes, "expected the size line", help));
            }
        };
    let (height, width) = (matrix.height, matrix.width);
    if banner.symmetry != Symmetry::General && height != width {
        return Err(reader.fault(
            sizes,
            "a symmetric matrix must be square",
            "correct the sizes or the banner",
        ));
    }
    // An array lists each column from its top, or from the diagonal if the rest is implied.
    let top = |j: usize| match banner.symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => j,
        Symmetry::Skew => j + 1,
    };
    let positions = (0..if height == 0 { 0 } else { width })
        .flat_map(|j| (top(j)..height).map(move |i| (i, j)));
    let (promised, found) = match listed {
        Some(listed) => (listed, lines.clone().count()),
        None => (positions.clone().count(), lines.clone().flat_map(words).count()),
    };
    if promised != found {
        let problem = format!(
            "the size line promises {}, but the file has {found}",
            count(promised, "entry")
        );
        return Err(reader.fault(
            sizes,
            &problem,
            "correct the sizes; the file may have been cut short",
        ));
    }
    if banner.coordinate {
        for line in lines {
            let (position, value) =
                match (banner.field, &words(line).take(4).collect::<Vec<_>>()[..]) {
                    (Field::Pattern, [i, j]) => {
                        (matrix.position(reader, i, j)?, (Int::ONE, Int::ONE))
                    }
                    (Field::Integer | Field::Real, [i, j, word]) => {
                        (matrix.position(reader, i, j)?, value(reader, banner.field, word)?)
                    }
                    _ => {
                        let help = "write `row column value`, or `row column` in a pattern file";
                        return Err(reader.fault(line, "this is no entry", help));
                    }
                };
            place(reader, &mut matrix, banner.symmetry, line, position, value)?;
        }
    } else {
        for (word, position) in lines.flat_map(words).zip(positions) {
            let value = value(reader, banner.field, word)?;
            place(reader, &mut matrix, banner.symmetry, word, position, value)?;
        }
    }
    matrix.finish(reader)
}

fn value(reader: &mut Reader, field: Field, word: &str) -> Outcome<Fraction> {
    // Fortran writes `1.5D+03`.
    let value = reader.number_at(&word.replace(['D', 'd'], "e"), reader.source.span_of(word))?;
    if field == Field::Integer && !value.1.is_one() && !ratio(&value.0, &value.1).is_integer() {
        return Err(reader.fault(word, "this is not an integer", "say `real` in the banner"));
    }
    Ok(value)
}

fn place(
    reader: &Reader,
    matrix: &mut Sparse,
    symmetry: Symmetry,
    line: &str,
    (i, j): (usize, usize),
    value: Fraction,
) -> Outcome<()> {
    match symmetry {
        Symmetry::Skew if i == j && !value.0.is_zero() => {
            let problem = "a skew-symmetric matrix has zeros on its diagonal";
            return Err(reader.fault(
                line,
                problem,
                "remove this entry, or say `general` in the banner",
            ));
        }
        Symmetry::Skew if i != j => {
            matrix.set(reader, line, (j, i), (-&value.0, value.1.clone()))?
        }
        Symmetry::Symmetric if i != j => matrix.set(reader, line, (j, i), value.clone())?,
        _ => {}
    }
    matrix.set(reader, line, (i, j), value)
}
