//! What is asked of a file, and what comes back.

use smol_str::SmolStr;

use crate::input::{Code, Diagnostic, Generator, RawMatrix, Span, count, excerpt, join_words};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    pub path: &'a str,
    /// The format's name, and where it is written.
    pub format: Option<(&'a str, Span)>,
    /// The line that picks among the results in a JSON file, and where it is written.
    pub line: Option<(&'a str, Span)>,
    /// The columns to take, in order; none if all are taken.
    pub columns: &'a [Column],
    /// The file's columns are the rows.
    pub transposed: bool,
    /// What is wanted of a value that was saved as JSON.
    pub part: Generator,
    /// The entries in a vector, or the edges in a list, if the sets have their sizes already.
    pub width: Option<usize>,
    /// It is a Gram matrix.
    pub is_square: bool,
}

/// A column that is asked for, and where.
#[derive(Debug)]
pub(crate) struct Column {
    pub key: Key,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Key {
    /// From 0.
    Place(usize),
    Header(SmolStr),
}

impl Column {
    /// Its place among `width` columns that have these `headers`, if any.
    pub(super) fn place(
        &self,
        headers: &[&str],
        width: usize,
        file: &str,
    ) -> Result<usize, Diagnostic> {
        let (message, help) = match &self.key {
            Key::Place(place) if *place < width => return Ok(*place),
            Key::Place(place) => (
                format!("{file} has no column {}", place + 1),
                format!("it has {}", count(width, "column")),
            ),
            Key::Header(wanted) => {
                let shown = excerpt(wanted, 40);
                let mut places = (0..headers.len()).filter(|&j| headers[j] == wanted);
                match (places.next(), places.next()) {
                    (Some(place), None) => return Ok(place),
                    (Some(_), _) => (
                        format!("{file} has two columns \"{shown}\""),
                        "pick one by its number".into(),
                    ),
                    _ if headers.is_empty() => {
                        (format!("{file} has no header"), "pick columns by their numbers".into())
                    }
                    _ => {
                        let names =
                            headers.iter().map(|header| format!("\"{}\"", excerpt(header, 30)));
                        (
                            format!("{file} has no column \"{shown}\""),
                            format!("it has {}", join_words(names, "and")),
                        )
                    }
                }
            }
        };
        Err(Diagnostic::error(Code::Io, message, help).label(self.span, "asked for here"))
    }
}

impl Request<'_> {
    /// Whether a matrix of this shape in the file would fit the sets; `None` if any would.
    pub(super) fn fits(&self, height: usize, width: usize) -> Option<bool> {
        let found = if self.transposed { height } else { width };
        let is_as_wide = self.width.map(|wanted| wanted == found);
        if self.is_square { Some(height == width && is_as_wide != Some(false)) } else { is_as_wide }
    }

    pub(super) fn names(&self, any_of: &[&str]) -> bool {
        self.format.is_some_and(|(name, _)| any_of.iter().any(|it| it.eq_ignore_ascii_case(name)))
    }

    pub(super) fn has_extension(&self, any_of: &[&str]) -> bool {
        let extension = std::path::Path::new(self.path).extension().unwrap_or_default();
        any_of.iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// Whether the format, or failing that the extension, is one of these.
    pub(super) fn says(&self, any_of: &[&str]) -> bool {
        if self.format.is_some() { self.names(any_of) } else { self.has_extension(any_of) }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Data {
    pub matrix: RawMatrix,
    pub warnings: Vec<Diagnostic>,
    /// The file holds a linkage, and this other half of it is not empty.
    pub left_out: Option<Generator>,
    /// The names that the file gives its columns, and where.
    pub columns: Option<(Vec<SmolStr>, Span)>,
    /// The sets that a value was saved on, if the file states them with their forms.
    pub sets: Vec<SavedSet>,
}

impl From<RawMatrix> for Data {
    fn from(matrix: RawMatrix) -> Data {
        Data { matrix, ..Data::default() }
    }
}

#[derive(Debug)]
pub(crate) struct SavedSet {
    pub size: usize,
    /// A square matrix of that size; `None` for the usual dot product.
    pub gram: Option<RawMatrix>,
    pub span: Span,
}
