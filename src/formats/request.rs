//! What is asked of a file, and what comes back.

use smol_str::SmolStr;

use crate::input::{Diagnostic, RawMatrix, Span};

/// What is wanted of a value that was saved as JSON.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Lattice,
    Space,
    #[default]
    Rows,
}

impl Part {
    pub fn word(self) -> &'static str {
        match self {
            Part::Lattice => "lattice",
            Part::Space => "space",
            Part::Rows => "rows",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    pub path: &'a str,
    /// The format's name, and where it is written.
    pub format: Option<(&'a str, Span)>,
    /// The line that picks among the results in a JSON file, and where it is written.
    pub line: Option<(&'a str, Span)>,
    /// The file's columns are the rows.
    pub transposed: bool,
    pub part: Part,
    /// The entries in a vector, or the edges in a list, if the sets have their sizes already.
    pub width: Option<usize>,
    /// It is a Gram matrix.
    pub is_square: bool,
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
    pub left_out: Option<Part>,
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
