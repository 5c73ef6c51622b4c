//! The matrix that each shape stands for, and the conditions that a grammar cannot state.

use pest::iterators::{Pair, Pairs};

use super::entries::{Reading, RowEnd, entries};
use super::tools::Tool;
use super::{Rule, TRANSPOSE};
use crate::formats::reader::{Parsed, Shape};
use crate::input::{RawMatrix, RawRow, count, is_blank};

/// The parts of `pair` that match `rule`.
fn parts<'a>(pair: &Pair<'a, Rule>, rule: Rule) -> impl Iterator<Item = Pair<'a, Rule>> + use<'a> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

fn text_of<'a>(pair: &Pair<'a, Rule>, rule: Rule) -> Option<&'a str> {
    parts(pair, rule).next().map(|part| part.as_str())
}

/// The text between a list's brackets.
fn inside<'a>(list: &Pair<'a, Rule>) -> &'a str {
    text_of(list, Rule::entries).expect("a list has entries")
}

/// What stands between two rows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Blanks,
    LineBreak,
    EmptyLine,
}

/// Each list of `shape` but the first, with the gap in front of it.
fn gaps<'a>(shape: &Pair<'a, Rule>) -> impl Iterator<Item = (&'a str, Gap)> + use<'a> {
    parts(shape, Rule::list).zip(parts(shape, Rule::list).skip(1)).map(|(above, list)| {
        let gap = &list.get_input()[above.as_span().end()..list.as_span().start()];
        let lines: Vec<_> = gap.split(if gap.contains('\n') { '\n' } else { '\r' }).collect();
        let kind = match &lines[..] {
            [_, inner @ .., _] if inner.iter().any(|it| it.chars().all(is_blank)) => Gap::EmptyLine,
            [_, _, ..] => Gap::LineBreak,
            _ => Gap::Blanks,
        };
        (list.as_str(), kind)
    })
}

impl<'a> Reading<'_, 'a> {
    pub fn read(mut self, file: Pairs<'a, Rule>) -> Parsed<RawMatrix> {
        let has_label = file.clone().any(|part| part.as_rule() == Rule::label);
        for part in file {
            let text = part.as_str();
            match part.as_rule() {
                Rule::command if !has_label && could_be_row(text) => {
                    return Err(self.refusal(text, "this line could be a command or a row"));
                }
                // Magma and Mathematica use the extension `m` too.
                Rule::assignment if text.ends_with(":=") => self.tool = Tool::Magma,
                Rule::assignment => self.is_assigned = true,
                Rule::element_type => self.tool = Tool::Julia,
                Rule::list => {
                    let end = self.row_end(inside(&part))?;
                    self.rows_of(inside(&part), end)?;
                }
                Rule::column if self.matrix.rows.len() > 1 => {
                    let problem = "expected the end of the matrix, found `~`";
                    return Err(self.reader.fault(text, problem, TRANSPOSE));
                }
                Rule::rows | Rule::stack | Rule::display => self.lists(&part)?,
                Rule::gp_call => {
                    let list = parts(&part, Rule::list).next();
                    self.rows_of(inside(&list.unwrap_or(part)), RowEnd::BareBreak)?;
                }
                Rule::vector | Rule::matrix => self.call(&part)?,
                _ => {}
            }
        }
        Ok(self.matrix)
    }

    /// A shape in which each list is a row.
    fn lists(&mut self, shape: &Pair<'a, Rule>) -> Parsed<()> {
        self.require_one_matrix(shape)?;
        for list in parts(shape, Rule::list) {
            let height = self.matrix.rows.len();
            self.rows_of(inside(&list), RowEnd::Never)?;
            // `[[]]` has no rows, but an empty row among others is kept, to be reported.
            if self.matrix.rows.len() == height && gaps(shape).next().is_some() {
                let row = RawRow::zeros(0, self.reader.source.span_of(list.as_str()));
                self.reader.finish(row, &mut self.matrix.rows)?;
            }
        }
        Ok(())
    }

    fn require_one_matrix(&mut self, shape: &Pair<'a, Rule>) -> Parsed<()> {
        let first = gaps(shape).next().map(|(_, gap)| gap);
        let beside = gaps(shape).find(|(_, gap)| *gap == Gap::Blanks).map(|(list, _)| list);
        let has_comma = |list| entries(inside(&list), self.tool).any(|it| it.commas > 0);
        let has_commas = || parts(shape, Rule::list).any(has_comma);
        let joined =
            "Matlab and Julia join lists that stand together, and do not take them as rows";
        let fault = match shape.as_rule() {
            Rule::display if text_of(shape, Rule::comma).is_none() => {
                let other = gaps(shape).find(|(_, gap)| Some(*gap) != first);
                other.map(|(list, _)| (list, "this row is set apart, as in a second matrix"))
            }
            Rule::stack if self.tool == Tool::Julia && has_commas() => {
                gaps(shape).next().map(|(list, _)| (list, joined))
            }
            Rule::stack => beside
                .filter(|_| self.tool.concatenates() || has_commas())
                .map(|list| (list, joined)),
            _ => None,
        };
        if let Some((place, problem)) = fault {
            return Err(self.refusal(place, problem));
        }
        let could_be_joined = match shape.as_rule() {
            Rule::stack => self.is_assigned && self.reader.request.format.is_none(),
            Rule::rows => self.tool == Tool::Matlab && shape.as_str().starts_with('['),
            _ => false,
        };
        if let Some(list) = beside.filter(|_| could_be_joined) {
            let help = "if they are rows, add `format \"fplll\"` after the file's name";
            self.reader.warn(list, &format!("each list is read as a row, but {joined}"), help);
        }
        Ok(())
    }

    /// `matrix(…)`, `vector(…)` and their kin.
    fn call(&mut self, call: &Pair<'a, Rule>) -> Parsed<()> {
        let name = text_of(call, Rule::matrix_name).unwrap_or_default();
        let mut body = call.clone().into_inner().filter(|part| {
            matches!(part.as_rule(), Rule::rows | Rule::stack | Rule::arguments | Rule::list)
        });
        let body = body.next();
        let flat = body.as_ref().filter(|body| body.as_rule() == Rule::list).map(inside);
        let shape = self.shape(call, flat)?;
        match (&body, flat) {
            (_, Some(flat)) => {
                self.rows_of(flat, shape.map_or(RowEnd::Never, |it| RowEnd::Width(it.width)))?;
            }
            (Some(body), _) if body.as_rule() == Rule::arguments => match gaps(body).next() {
                Some((list, _)) if name != "matrix" => {
                    return Err(self.refusal(list, "this argument is no row of the matrix"));
                }
                Some(_) => self.lists(body)?,
                None => parts(body, Rule::list)
                    .try_for_each(|list| self.rows_of(inside(&list), RowEnd::BareBreak))?,
            },
            (Some(body), _) => self.lists(body)?,
            _ => {}
        }
        if let Some(dtype) = text_of(call, Rule::dtype) {
            let keeps_fractions = dtype.contains("float") || dtype.contains("object");
            let keeps_all = keeps_fractions || (dtype.contains("int") && self.matrix.is_whole());
            if !keeps_all {
                return Err(self.refusal(dtype, "this type would change the entries"));
            }
        }
        let Some(Shape { height, width, span }) = shape else { return Ok(()) };
        self.matrix.declared_width = Some((width, span));
        let found = self.matrix.rows.len();
        if found == height {
            return Ok(());
        }
        let problem = format!("this promises {}, but the list has {found}", count(height, "row"));
        Err(self.reader.fault_at(span, &problem, "correct the sizes"))
    }

    /// The shape that a call states. A lone size counts the rows of the `flat` list in Sage, and
    /// its columns in Magma.
    fn shape(&self, call: &Pair<'a, Rule>, flat: Option<&str>) -> Parsed<Option<Shape>> {
        let stated = parts(call, Rule::shape).next().unwrap_or_else(|| call.clone());
        let sizes: Vec<_> = parts(&stated, Rule::size).map(|size| size.as_str()).collect();
        let size = match sizes[..] {
            [height, width] => return self.reader.shape(height, width).map(Some),
            [size] => size,
            _ => return Ok(None),
        };
        let (given, span) =
            (self.reader.natural(size, "a size")?, self.reader.source.span_of(size));
        let items = flat.map_or(0, |flat| entries(flat, self.tool).count());
        let other = items / given.max(1);
        let is_sage = matches!(self.tool, Tool::Sage | Tool::Python)
            || text_of(call, Rule::matrix_name) == Some("matrix");
        let is_magma = matches!(self.tool, Tool::Magma | Tool::Matlab) && !is_sage;
        let has_sage_ring = text_of(call, Rule::ring).is_some_and(|ring| !ring.contains('('));
        let problem = if flat.is_none() || given * other != items {
            "this size does not divide a flat list"
        } else if call.as_rule() == Rule::vector {
            return self.reader.allowed(1, given, span).map(Some);
        } else if is_magma {
            return self.reader.allowed(other, given, span).map(Some);
        } else if is_sage || has_sage_ring || given == other {
            return self.reader.allowed(given, other, span).map(Some);
        } else {
            "this counts the rows in Sage, and the columns in Magma"
        };
        Err(self.reader.fault(size, problem, "give both sizes: the rows, then the columns"))
    }
}

/// Whether a line that starts with a prompt has a list next, or leaves one open.
fn could_be_row(command: &str) -> bool {
    let typed = command.split_once(' ').map_or("", |(_, typed)| typed.trim_start());
    let times = |marks: [char; 3]| command.matches(marks).count();
    typed.starts_with(['[', '(', '{']) || times(['[', '(', '{']) != times([']', ')', '}'])
}
