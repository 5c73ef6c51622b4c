//! Numbers in a table that may be labels: of rows, of columns, or the indices of a sparse matrix.

use super::headings::Columns;
use crate::formats::reader::{Parsed, Reader, as_natural, is_natural};
use crate::formats::records::{Cell, Record};

const REMOVE: &str = "save the table without its row labels (`index=False` in pandas, \
    `row.names = FALSE` in R), or give the column a header";
const SAY_PLAIN: &str = "add `format \"plain\"` after the file's name";

/// What spreadsheets, pandas and R put above row numbers.
const INDEX_NAMES: [&str; 11] =
    ["#", "id", "index", "idx", "row", "no", "no.", "nr", "nr.", "unnamed: 0", "rowid"];

pub(super) struct Table<'a, R> {
    /// The last line above the rows, which may be a comment.
    pub above: Option<Record<'a>>,
    pub first: Record<'a>,
    pub columns: Columns,
    /// All rows, with the first.
    pub rows: R,
}

/// Whether the cells are `start`, `start + 1` and so on.
fn count_from<'a>(start: usize, cells: impl Iterator<Item = Cell<'a>>) -> bool {
    cells.zip(start..).all(|(cell, number)| as_natural(cell.text) == Some(number))
}

impl<'a, R: Iterator<Item = Record<'a>> + Clone> Table<'a, R> {
    fn column(&self, j: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        let j = self.columns.margin + j;
        self.rows.clone().filter_map(move |row| row.cells().nth(j))
    }

    fn header(&self) -> Option<Record<'a>> {
        self.above.filter(|above| !above.is_comment())
    }

    fn is_delimited(&self) -> bool {
        self.first.dialect.delimiter.is_some()
    }

    /// Refuses a first column that the file itself marks as labels.
    pub fn refuse_labels(&self, reader: &Reader) -> Parsed<()> {
        let Columns { margin, width } = self.columns;
        let corner = self.column(0).next().map_or(self.first.text, |cell| cell.text);
        let is_unnamed = |header: Record| {
            header.cells().count() == margin + width
                && header.cells().nth(margin).is_some_and(|cell| cell.text.is_empty())
        };
        // pandas numbers the columns from 0, and leaves the cell above the labels empty.
        let second = self.rows.clone().nth(1).filter(|row| Columns::of(*row).width == width + 1);
        let is_frame = second.is_some() && count_from(0, self.first.cells().skip(margin));
        let is_quoted = |row: Record| {
            let mut cells = row.cells().skip(margin);
            cells.next().is_some_and(|cell| cell.is_quoted && is_natural(cell.text))
                && cells.all(|cell| !cell.is_quoted)
        };
        // Only text is quoted in a file from R. Other tools quote a number that is long.
        let is_from_r = width > 1 && corner.len() < 10 && self.rows.clone().all(is_quoted);
        let is_short = self.has_short_header() && self.is_header_of_names(reader);
        if self.header().is_some_and(is_unnamed)
            || is_short
            || is_frame
            || (is_from_r && !reader.request.names(&["plain"]))
        {
            let label = second.filter(|_| is_frame).and_then(|row| row.cells().next());
            let problem = "the first column has no header, so it may hold row labels";
            return Err(reader.fault(label.map_or(corner, |cell| cell.text), problem, REMOVE));
        }
        Ok(())
    }

    /// R leaves out the header of the labels altogether, and so does any printed data frame.
    fn has_short_header(&self) -> bool {
        self.header().is_some_and(|header| {
            header.cells().count() + 1 == self.columns.end()
                && header.cells().all(|cell| !cell.text.contains([' ', '=']))
        })
    }

    /// Whether the line above is surely a header, where a title might have as many words by chance.
    fn is_header_of_names(&self, reader: &Reader) -> bool {
        let Some(header) = self.header() else { return false };
        if self.is_delimited() {
            return header.cells().count() > 1;
        }
        let is_name = |cell: Cell| {
            let is_short = cell.text.chars().nth(1).is_none();
            cell.is_quoted || is_short || cell.text.ends_with(|c: char| c.is_ascii_digit())
        };
        let fits = reader.request.fits(self.rows.clone().count(), self.columns.width);
        header.cells().all(is_name)
            && self.is_increasing()
            && fits != Some(true)
            && !reader.request.names(&["plain"])
    }

    /// Whether the first column could be the row numbers of a data frame, or of a part of one.
    fn is_increasing(&self) -> bool {
        let numbers = || self.column(0).map(|cell| as_natural(cell.text));
        numbers().all(|it| it.is_some()) && numbers().is_sorted_by(|a, b| a < b)
    }

    /// Warns of numbers that are read as entries, but look like labels.
    pub fn warn_of_labels(&self, reader: &mut Reader) {
        let (width, height) = (self.columns.width, self.rows.clone().count());
        if reader.request.names(&["plain"]) {
            return;
        }
        let least = match self.is_delimited() {
            _ if reader.request.says(&["csv", "tsv"]) => 1,
            true => 2,
            false => 3,
        };
        let is_numbered = count_from(0, self.first.cells().skip(self.columns.margin));
        let has_header = self.header().is_some_and(|it| it.cells().count() == self.columns.end());
        if !has_header && height > 1 && width >= least && is_numbered {
            let problem = "this line is read as a row, but could be the header that pandas writes";
            let help = format!(
                "if it is a header, start it with `# ` or save with `header=False`; if not, {SAY_PLAIN}"
            );
            reader.warn(self.first.text, problem, &help);
        }
        // Sets that have a place for every column say that none holds labels, unless a header does.
        let is_open = reader.request.width.is_none() || reader.request.transposed;
        if width == 3 && is_open && self.may_list_entries(height) {
            let problem =
                "these lines are read as rows, but could be `row column value` of a sparse matrix";
            let help = format!(
                "for a sparse matrix, put `rows columns count` above them and add `format \"triples\"`; for rows, {SAY_PLAIN}"
            );
            reader.warn(self.first.text, problem, &help);
        } else if width > 1 && self.may_number_rows(height, is_open) {
            let corner = self.column(0).next().map_or(self.first.text, |cell| cell.text);
            let problem = "the first column is read as entries, but could be row numbers";
            reader.warn(corner, problem, &format!("remove it; if it holds entries, {SAY_PLAIN}"));
        }
    }

    fn may_number_rows(&self, height: usize, is_open: bool) -> bool {
        let from = |start| count_from(start, self.column(0));
        let names = self.above.filter(|above| above.cells().count() == self.columns.end());
        let name = names.and_then(|names| names.cells().nth(self.columns.margin));
        match name.map(|name| name.text.to_lowercase()) {
            Some(name) if INDEX_NAMES.contains(&name.as_str()) => self.is_increasing(),
            Some(name) if self.header().is_some() && self.is_delimited() => {
                // R calls a column with no name X, when it reads its own file back.
                name == "x" && from(1) && names.is_some_and(|it| it.text.contains("V1"))
            }
            _ if self.has_short_header() && height > 1 => from(0) || from(1),
            _ => {
                is_open
                    && ((height > 2 - usize::from(self.is_delimited()) && from(0))
                        || (height > 3 && from(1)))
            }
        }
    }

    fn may_list_entries(&self, height: usize) -> bool {
        if let Some(header) = self.header().filter(|it| it.cells().count() == self.columns.end()) {
            let names = header.cells().skip(self.columns.margin).map(|it| it.text.to_lowercase());
            let names: Vec<_> = names.collect();
            let is_index = |pair: &[&str; 2]| names[0] == pair[0] && names[1].starts_with(pair[1]);
            return [["i", "j"], ["row", "col"]].iter().any(is_index) && names[2] != "k";
        }
        let index = |j| self.column(j).map(|cell| as_natural(cell.text));
        let is_sorted = |a, b| index(a).zip(index(b)).is_sorted_by(|a, b| a < b);
        let are_indices =
            || index(0).chain(index(1)).all(|it| it.is_some_and(|it| it <= 2 * height));
        height > 4 && are_indices() && (is_sorted(0, 1) || is_sorted(1, 0))
    }
}
