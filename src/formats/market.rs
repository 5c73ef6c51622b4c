//! The Matrix Market exchange format.

use super::entries::{Entries, Position, require_count};
use super::reader::{Parsed, Reader, all_lines, exactly, is_comment, words};
use super::writer::{Unfit, require_integers, triples};
use crate::input::{Fraction, RawMatrix, excerpt, join_words};
use crate::linkage::{Rows, width};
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

fn banner(reader: &Reader) -> Parsed<Banner> {
    fn choice<T: Copy>(reader: &Reader, word: &str, options: &[(&str, T)]) -> Parsed<T> {
        let found = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        found.map(|(_, value)| *value).ok_or_else(|| {
            let names = join_words(options.iter().map(|(name, _)| format!("`{name}`")), "or");
            let problem = format!("a Matrix Market file of `{}` cannot be read", excerpt(word, 30));
            reader.fault(word, &problem, &format!("the banner must say {names} here"))
        })
    }
    let is_remark = |line: &&str| is_comment(line) && !line.to_lowercase().contains("matrixmarket");
    let line = all_lines(reader.text()).find(|line| !is_remark(line)).unwrap_or(reader.end());
    let Some([_, object, layout, field, symmetry]) = exactly(words(line.trim_start_matches('%')))
    else {
        let help = "start with a line such as `%%MatrixMarket matrix coordinate integer general`";
        return Err(reader.fault(line, "this is no Matrix Market banner", help));
    };
    choice(reader, object, &[("matrix", ())])?;
    let coordinate = choice(reader, layout, &[("coordinate", true), ("array", false)])?;
    // SciPy adds `unsigned-integer`, and LinBox `rational`.
    let fields = [
        ("integer", Field::Integer),
        ("unsigned-integer", Field::Integer),
        ("real", Field::Real),
        ("double", Field::Real),
        ("rational", Field::Real),
        ("pattern", Field::Pattern),
    ];
    let symmetries = [
        ("general", Symmetry::General),
        ("symmetric", Symmetry::Symmetric),
        ("hermitian", Symmetry::Symmetric),
        ("skew-symmetric", Symmetry::Skew),
    ];
    // A pattern has no values to list in an array, or to negate.
    let field = choice(reader, field, &fields[..fields.len() - usize::from(!coordinate)])?;
    let allowed = symmetries.len() - usize::from(field == Field::Pattern);
    Ok(Banner { coordinate, field, symmetry: choice(reader, symmetry, &symmetries[..allowed])? })
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let banner = banner(reader)?;
    let mut lines = reader.lines();
    let sizes = lines.next().unwrap_or(reader.end());
    let (shape, listed) = match (banner.coordinate, &words(sizes).take(4).collect::<Vec<_>>()[..]) {
        (true, [height, width, listed]) => {
            (reader.shape(height, width)?, Some(reader.natural(listed, "the number of entries")?))
        }
        (false, [height, width]) => (reader.shape(height, width)?, None),
        _ => {
            let help = "write `rows columns`, then the number of entries in a coordinate file";
            return Err(reader.fault(sizes, "expected the size line", help));
        }
    };
    if banner.symmetry != Symmetry::General && shape.height != shape.width {
        let help = "correct the sizes or the banner";
        return Err(reader.fault(sizes, "a symmetric matrix must be square", help));
    }
    let mut entries = Entries::new(shape);
    if let Some(listed) = listed {
        require_count(reader, sizes, listed, lines.clone().count())?;
        lines.try_for_each(|line| banner.coordinate_entry(reader, &mut entries, line))?;
        return entries.finish(reader);
    }
    // An array lists each column from its top, or from the diagonal if the rest is implied.
    let column = |j: usize| match banner.symmetry {
        Symmetry::General => 0..shape.height,
        Symmetry::Symmetric => j..shape.height,
        Symmetry::Skew => j + 1..shape.height,
    };
    let (values, promised) = (lines.flat_map(words), (0..shape.width).map(|j| column(j).len()));
    require_count(reader, sizes, promised.fold(0, usize::saturating_add), values.clone().count())?;
    let positions = (0..shape.width).flat_map(|j| column(j).map(move |i| (i, j)));
    for (word, position) in values.zip(positions) {
        let value = banner.value(reader, word)?;
        banner.place(reader, &mut entries, word, position, value)?;
    }
    entries.finish(reader)
}

impl Banner {
    fn coordinate_entry(
        &self,
        reader: &mut Reader,
        entries: &mut Entries,
        line: &str,
    ) -> Parsed<()> {
        let (row, column, value) = match (self.field, &words(line).take(4).collect::<Vec<_>>()[..])
        {
            (Field::Pattern, &[i, j]) => {
                reader.spend(1, reader.source.span_of(line))?;
                (i, j, (Int::ONE, Int::ONE))
            }
            (Field::Integer | Field::Real, &[i, j, word]) => (i, j, self.value(reader, word)?),
            _ => {
                let help = "write `row column value`, or `row column` in a pattern file";
                return Err(reader.fault(line, "this is no entry", help));
            }
        };
        let (i, j) = entries.position(reader, row, column)?;
        let is_mirrored = self.symmetry != Symmetry::General && i < j;
        entries.claim(reader, line, if is_mirrored { (j, i) } else { (i, j) })?;
        self.place(reader, entries, line, (i, j), value)
    }

    fn value(&self, reader: &mut Reader, word: &str) -> Parsed<Fraction> {
        // Fortran writes `1.5D+03`, but in `0x1d` the letter is a digit.
        let value = match word.contains(['D', 'd']) && !word.contains(['X', 'x']) {
            true => reader.number_at(&word.replace(['D', 'd'], "e"), reader.source.span_of(word)),
            false => reader.number(word),
        }?;
        let is_whole = || value.1.is_one() || ratio(&value.0, &value.1).is_integer();
        if self.field == Field::Integer && !is_whole() {
            return Err(reader.fault(word, "this is not an integer", "say `real` in the banner"));
        }
        Ok(value)
    }

    /// Sets an entry, and the one that it implies.
    fn place(
        &self,
        reader: &mut Reader,
        entries: &mut Entries,
        text: &str,
        (i, j): Position,
        (numerator, denominator): Fraction,
    ) -> Parsed<()> {
        let implied = match self.symmetry {
            _ if numerator.is_zero() => None,
            Symmetry::Skew if i == j => {
                let problem = "a skew-symmetric matrix has zeros on its diagonal";
                let help = "remove this entry, or say `general` in the banner";
                return Err(reader.fault(text, problem, help));
            }
            Symmetry::Skew => Some(-&numerator),
            Symmetry::Symmetric if i != j => Some(numerator.clone()),
            _ => None,
        };
        if let Some(implied) = implied {
            reader.spend(1, reader.source.span_of(text))?;
            entries.put((j, i), (implied, denominator.clone()));
        }
        entries.put((i, j), (numerator, denominator));
        Ok(())
    }
}

/// A coordinate file. The format has no fractions.
pub(crate) fn write(rows: &Rows) -> Result<String, Unfit> {
    require_integers(rows)?;
    let (lines, count) = triples(rows);
    let (height, width) = (rows.len(), width(rows.sets()));
    Ok(format!("%%MatrixMarket matrix coordinate integer general\n{height} {width} {count}{lines}"))
}
