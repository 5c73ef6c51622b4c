//! Matrices and graphs that a program reads from files, against what the files say of their sets.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;
use smol_str::SmolStr;

use super::tables::Role;
use super::{Checker, SetId};
use crate::formats::{self, Column, Key, Request, SavedSet};
use crate::input::{
    Code, Diagnostic, Limits, RawMatrix, Severity, Source, Span, excerpt, join_words,
};
use crate::linkage::IndexSet;
use crate::syntax::ast::{ExprKind, FileRef, Generator, Name};
use crate::syntax::name_key;

/// Which halves of the linkages in JSON files were read, so that none is dropped unnoticed.
#[derive(Default)]
pub(super) struct Halves {
    read: HashSet<(String, Generator)>,
    left_out: Vec<(String, Generator, Span)>,
}

impl Halves {
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let unread = self
            .left_out
            .iter()
            .filter(|(file, half, _)| !self.read.contains(&(file.clone(), *half)));
        unread.map(|(file, half, span)| {
            let half = half.word();
            let message = format!("the linkage in this file also has a {half}, which is left out");
            Diagnostic::error(
                Code::Io,
                message,
                format!("for the whole of it, add `+ {half}[…] from {file}`"),
            )
            .severity(Severity::Warning)
            .label(*span, "reads one half")
        })
    }
}

fn request<'a>(
    file: &'a FileRef,
    columns: &'a [Column],
    part: Generator,
    width: Option<usize>,
) -> Request<'a> {
    let [format, line] =
        [&file.format, &file.line].map(|name| name.as_ref().map(|it| (it.text.as_str(), it.span)));
    let (path, transposed) = (&file.path.text, file.transposed);
    Request { path, format, line, columns, transposed, part, width, is_square: false }
}

impl Checker<'_> {
    /// The matrix in a file.
    pub(super) fn file(&mut self, file: &FileRef, role: Role) -> Option<RawMatrix> {
        let columns = &self.chosen_columns(file)?;
        let (request, sets) = match role {
            Role::Numbers => (request(file, columns, Generator::Rows, None), &[][..]),
            Role::Vectors(generator, sets, _) => {
                (request(file, columns, generator, self.known_width(sets)), sets)
            }
            Role::Gram(size) => (
                Request { is_square: true, ..request(file, columns, Generator::Rows, size) },
                &[][..],
            ),
        };
        let (part, limits) = (request.part, self.options.limits);
        let source = self.load(file)?;
        let mut data = self.reported(file, formats::read(&source, &request, &limits))?;

        let line = file.line.as_ref().map(|line| format!(" line {}", line.text));
        let key = format!("\"{}\"{}", file.path.text, line.unwrap_or_default());
        self.halves.left_out.extend(data.left_out.map(|half| (key.clone(), half, file.path.span)));
        self.halves.read.insert((key, part));

        if let Some((names, span)) = &data.columns
            && let Some(sets) = self.sized_for(sets, names.len())
        {
            data.warnings.extend(misplaced(names, *span, &sets, &source.name));
            data.warnings.extend(other_form(data.sets, &sets, &source.name, &limits));
        }
        self.remark(file, data.warnings).then_some(data.matrix)
    }

    /// The columns that are asked for; none if all are.
    fn chosen_columns(&mut self, file: &FileRef) -> Option<Vec<Column>> {
        let Some((columns, list)) = file.columns.clone() else { return Some(Vec::new()) };
        let help =
            "list numbers from 1, or headers in quotes: `columns [4, 2]` or `columns [\"ohms\"]`";
        let columns = self.all(columns, |this, column| {
            let span = this.here(column.span);
            if let ExprKind::Text(header) = column.kind {
                return Some(Column { key: Key::Header(header), span });
            }
            let number = usize::try_from(this.whole(column, "a column")?.to_integer()).ok();
            let place = number.and_then(|number| number.checked_sub(1));
            place.map(|place| Column { key: Key::Place(place), span }).or_else(|| {
                this.fail(
                    Diagnostic::error(Code::BadNumber, "there is no such column", help)
                        .label(span, "here"),
                )
            })
        })?;
        if columns.is_empty() {
            return self.fail(
                Diagnostic::error(Code::Syntax, "no column is chosen", help).label(list, "here"),
            );
        }
        Some(columns)
    }

    pub(super) fn facet_list(&mut self, file: &FileRef) -> Option<Vec<Vec<i64>>> {
        let (columns, limits) = (self.chosen_columns(file)?, self.options.limits);
        let (request, source) = (request(file, &columns, Generator::Rows, None), self.load(file)?);
        let (facets, warnings) =
            self.reported(file, formats::read_facets(&source, &request, &limits))?;
        self.remark(file, warnings).then_some(facets)
    }

    /// The edges in a file, of which so many may be `wanted`.
    pub(super) fn edge_list(
        &mut self,
        file: &FileRef,
        wanted: Option<usize>,
    ) -> Option<Vec<(Name, Name)>> {
        let columns = self.chosen_columns(file)?;
        let request = request(file, &columns, Generator::Rows, wanted);
        let (source, limits) = (self.load(file)?, self.options.limits);
        let list = self.reported(file, formats::read_edges(&source, &request, &limits))?;
        self.remark(file, list.warnings);
        let name = |text: &str| Name { text: text.into(), span: source.span_of(text) };
        Some(list.edges.into_iter().map(|[tail, head]| (name(tail), name(head))).collect())
    }

    pub(super) fn known_width(&self, sets: &[SetId]) -> Option<usize> {
        self.table().width(sets).filter(|_| !sets.is_empty())
    }

    fn load(&mut self, file: &FileRef) -> Option<Arc<Source>> {
        (self.loader)(&file.path).map_or_else(|error| self.fail(error), Some)
    }

    fn reported<T>(&mut self, file: &FileRef, outcome: Result<T, Diagnostic>) -> Option<T> {
        self.or_fail(outcome, file.path.span, "read here")
    }

    /// Reports what was found in a file, and says whether none of it is an error.
    fn remark(&mut self, file: &FileRef, found: Vec<Diagnostic>) -> bool {
        let is_sound = !found.iter().any(Diagnostic::is_error);
        self.diagnostics.extend(found.into_iter().map(|it| it.label(file.path.span, "read here")));
        is_sound
    }

    /// The sets, with the sizes that they get from `width` columns; `None` if those do not fit.
    fn sized_for(&self, sets: &[SetId], width: usize) -> Option<Vec<IndexSet>> {
        let (open, known) = self.split_by_size(sets);
        let size = width.checked_sub(known)?.checked_div(open.len()).unwrap_or(0);
        let sized = |&id: &SetId| match self.table().size(id) {
            Some(_) => self.table()[id].clone(),
            None => self.table()[id].resized(size),
        };
        let fits = known + size * open.len() == width && size <= self.options.limits.set_size;
        fits.then(|| sets.iter().map(sized).collect())
    }
}

/// Entries are read by position, so a column that the file names must not land under another name
/// while the sets have one of its own. If all have one, only the order is wrong, and that is an
/// error. Otherwise the sets may have been renamed on purpose.
fn misplaced(names: &[SmolStr], span: Span, sets: &[IndexSet], file: &str) -> Option<Diagnostic> {
    let columns: Vec<_> = sets.iter().flat_map(IndexSet::column_names).collect();
    // A header may also give a named column without its set.
    let is_labelled = sets.iter().flat_map(|set| vec![!set.labels().is_empty(); set.size()]);
    let bare = columns.iter().zip(is_labelled).map(|(name, is_labelled)| {
        name.split_once('.').filter(|_| is_labelled).map(|(_, label)| name_key(label))
    });
    let own: Vec<_> =
        columns.iter().map(|name| Some(name_key(name))).zip(bare).map(<[_; 2]>::from).collect();
    let known: HashSet<_> = own.iter().flatten().flatten().collect();
    let is_known = |name: &SmolStr| known.contains(&name_key(name));
    let is_astray =
        |&j: &usize| is_known(&names[j]) && !own[j].contains(&Some(name_key(&names[j])));
    let j = (0..names.len()).find(is_astray)?;

    let (name, column) = (excerpt(&names[j], 40), &columns[j]);
    let message = format!("{file}: the column {name} would be read as {column}");
    let mut saved: Vec<_> = names.iter().filter_map(|it| Some(it.split_once('.')?.0)).collect();
    saved.dedup();
    let help = if saved.len() > 1 && saved.iter().copied().ne(sets.iter().map(IndexSet::name)) {
        let saved = join_words(saved.iter().map(|name| excerpt(name, 40)), "and");
        format!(
            "list the sets in the file's order, {saved}; to rename them, add subscripts or `as` afterwards"
        )
    } else {
        let names = join_words(names.iter().map(|name| excerpt(name, 40)), "and");
        format!("give the sets the file's columns, in its order: {names}")
    };
    let severity = if names.iter().all(is_known) { Severity::Error } else { Severity::Warning };
    let error = Diagnostic::error(Code::SetMismatch, message, help).severity(severity);
    Some(error.label(span, "the file's columns"))
}

/// The entries of a Gram matrix that differ from the identity's, by row and column.
type Departures = HashMap<(usize, usize), BigRational>;

/// The same coordinates under another dot product are another lattice.
fn other_form(
    saved: Vec<SavedSet>,
    sets: &[IndexSet],
    file: &str,
    limits: &Limits,
) -> Option<Diagnostic> {
    let note = |all: &mut Departures, start: usize, (i, j), entry: BigRational| {
        if entry != BigRational::from_integer(u8::from(i == j).into()) {
            all.insert((start + i, start + j), entry);
        }
    };
    let (mut theirs, mut start, mut places) = (Departures::new(), 0, Vec::new());
    for SavedSet { size, gram, span } in saved {
        if let Some(gram) = gram {
            let rows = match gram.into_rows(&[IndexSet::new("", size)], |_| false, limits) {
                Ok(rows) => rows,
                Err(error) => return Some(error.label(span, "in this Gram matrix")),
            };
            for i in 0..size {
                rows.nonzeros(i).for_each(|(j, entry)| note(&mut theirs, start, (i, j), entry));
            }
        }
        start += size;
        places.push((start, span));
    }
    places.first()?;
    let (mut ours, mut start) = (Departures::new(), 0);
    for set in sets {
        if let Some(weights) = set.form().and_then(|form| form.as_diagonal()) {
            (0..).zip(weights).for_each(|(i, weight)| note(&mut ours, start, (i, i), weight));
        } else {
            for (i, row) in (0..).zip(set.gram().unwrap_or_default()) {
                (0..).zip(row).for_each(|(j, entry)| note(&mut ours, start, (i, j), entry));
            }
        }
        start += set.size();
    }
    let differs = |place: &&(usize, usize)| ours.get(place) != theirs.get(place);
    let &(i, j) = ours.keys().chain(theirs.keys()).filter(differs).min()?;
    let [was, is] = [&theirs, &ours].map(|all| {
        let usual = if i == j { BigRational::one() } else { BigRational::default() };
        excerpt(&all.get(&(i, j)).unwrap_or(&usual).to_string(), 30)
    });
    let name = |j| sets.iter().flat_map(IndexSet::column_names).nth(j).unwrap_or_default();
    let message = format!(
        "{file}: the value was saved under another form, where {} · {} is {was} and not {is}",
        name(i),
        name(j)
    );
    let help =
        "read it on a set with the file's `gram`; `identity[X -> Y]` then moves it to another form";
    let (_, span) = places[places.partition_point(|(end, _)| *end <= i)];
    Some(Diagnostic::error(Code::FormMismatch, message, help).label(span, "saved on this set"))
}
