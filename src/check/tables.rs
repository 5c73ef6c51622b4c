//! The entries of a matrix, from wherever they come.

use super::formula::Gap;
use super::{Checker, ExprId, SetId, Type};
use crate::input::{Code, Diagnostic, Fraction, RawMatrix, RawRow, Span, count, excerpt};
use crate::matrix::{Int, ratio};
use crate::syntax::ast::{Entries, Entry, Expr, ExprKind, Generator, Layout, Repeated, Row, Table};
use crate::value::{Value, parts};

/// What a matrix is for.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    /// Its columns follow these sets as listed. With no sets, nothing is known of the columns. A
    /// map may need some number of rows.
    Vectors(Generator, &'a [SetId], Option<usize>),
    /// The Gram matrix of a set, with its size if it has one.
    Gram(Option<usize>),
    /// Numbers that are yet to be laid out, or the vertices of facets.
    Numbers,
}

/// The static entries, and the places of the others.
#[derive(Default)]
pub(super) struct Draft {
    pub fixed: RawMatrix,
    pub gaps: Vec<Gap>,
}

impl Checker<'_> {
    /// The entries of a table that must be static, since they are `what`.
    pub(super) fn static_entries(
        &mut self,
        table: Table,
        role: Role,
        what: &str,
    ) -> Option<RawMatrix> {
        let (layout, transposed) = (table.layout, table.transposed);
        let Draft { fixed, gaps } = self.draft(table, role)?;
        if let Some(gap) = gaps.first() {
            let help = "make it of literals, loop variables and the entries of files";
            return self.not_static(gap.value, &format!("{what} must be a static number"), help);
        }
        self.laid_out(fixed, layout, transposed)
    }

    /// The matrix that a draft's static entries stand for.
    pub(super) fn laid_out(
        &mut self,
        raw: RawMatrix,
        layout: Layout,
        transposed: bool,
    ) -> Option<RawMatrix> {
        match layout {
            Layout::Diagonal => Some(RawMatrix::diagonal(&raw.rows[0])),
            Layout::Rows if transposed => {
                self.require_even_rows(&raw)?;
                raw.transposed(&self.options.limits)
                    .map_err(|error| self.diagnostics.push(error))
                    .ok()
            }
            _ => Some(raw),
        }
    }

    /// A diagonal comes as one row, and a sparse matrix in its final shape.
    pub(super) fn draft(&mut self, table: Table, role: Role) -> Option<Draft> {
        let outer = std::mem::replace(&mut self.in_formula, true);
        let own = if table.layout == Layout::Rows { role } else { Role::Numbers };
        let draft = self.written(table.entries, own, table.span);
        self.in_formula = outer;
        let mut draft = draft?;
        if self.iteration != 0 {
            self.spend_cells(
                draft.fixed.rows.iter().map(|row| row.stored().max(1)).sum(),
                table.span,
            )?;
        }
        match table.layout {
            Layout::Sparse => return self.sparse(draft, role, table.transposed, table.span),
            Layout::Diagonal => draft.fixed = self.one_line(draft.fixed, table.span)?,
            Layout::Rows => {}
        }
        Some(draft)
    }

    fn written(&mut self, entries: Entries, role: Role, span: Span) -> Option<Draft> {
        let mut draft = Draft::default();
        match entries {
            Entries::Written(raw) => draft.fixed = raw,
            Entries::File(file) => draft.fixed = self.file(&file, role)?,
            Entries::Computed(rows) => {
                self.all(rows, |this, Row { entries, bars, span }| {
                    this.warn_of_joined_lists(&entries, span);
                    draft.fixed.rows.push(RawRow::zeros(0, this.here(span)));
                    let mut bars = bars.into_iter().peekable();
                    for (number, entry) in entries.into_iter().map(Some).chain([None]).enumerate() {
                        let row = draft.fixed.rows.last_mut()?;
                        while let Some((_, bar)) = bars.next_if(|(before, _)| *before == number) {
                            row.bars.push((row.width(), bar));
                        }
                        entry.map_or(Some(()), |entry| this.entry(entry, &mut draft))?;
                    }
                    Some(())
                })?;
            }
            Entries::Listed(entries) => {
                draft.fixed.rows.push(RawRow::zeros(0, span));
                self.all(entries, |this, entry| this.entry(entry, &mut draft))?;
            }
            Entries::Invalid => return None,
        }
        Some(draft)
    }

    /// Other tools write a whole matrix as `{[1, 2], [3, 4]}`, which here is one row.
    fn warn_of_joined_lists(&mut self, entries: &[Entry], span: Span) {
        let is_plain = |member: &Repeated<Expr>| member.family.is_none();
        let is_written_list = |entry: &Entry| matches!(entry, Entry::Computed(expr) if matches!(&expr.kind, ExprKind::List(all) if all.iter().all(is_plain)));
        if self.iteration == 0 && entries.len() > 1 && entries.iter().all(is_written_list) {
            let message = format!("these {} lists are joined into one row", entries.len());
            let help =
                "put `;` between rows, as in `{1 2; 3 4}`; for one row, leave the brackets out";
            self.warn(Diagnostic::error(Code::RowWidth, message, help).label(span, "one row"));
        }
    }

    /// Adds a number, or the members of a list, to the last row.
    fn entry(&mut self, entry: Entry, Draft { fixed, gaps }: &mut Draft) -> Option<()> {
        let (number, row) = (fixed.rows.len() - 1, fixed.rows.last_mut()?);
        let (mark, expr) = match entry {
            Entry::Number(fraction) => {
                row.push(fraction);
                return Some(());
            }
            Entry::Computed(expr) => (self.program().mark(), *expr),
        };
        let (span, id) = (expr.span, self.expr(expr)?);
        let is_list = self.require_entry(id)?;
        let Some(value) = self.program().static_value(id) else {
            gaps.push(Gap { row: number, column: row.width(), value: id, is_list });
            row.insert_zeros(row.width(), usize::from(!is_list));
            return Some(());
        };
        self.forget(mark);
        if let Value::List(items) = &*value {
            let (before, long) =
                (row.stored(), items.iter().map(|item| item.extent().0 - 4).sum::<usize>());
            items.iter().for_each(|item| row.push(parts(item.number())));
            self.spend_words(items.len() / 16, span)?;
            return self.spend_cells(row.stored() - before + long, span);
        }
        self.spend_on(value.number(), span)?;
        row.push(parts(value.number()));
        Some(())
    }

    /// Whether it is a list of numbers, and not a number.
    fn require_entry(&mut self, id: ExprId) -> Option<bool> {
        let help = match self.program()[id].ty {
            Type::Number => return Some(false),
            Type::List(members) if members.are_numbers() => return Some(true),
            Type::List(_) => "for a row from each list in it, write `{ (r) for r in list }`",
            Type::Rows(_) => {
                "for the entries of row i of B, write `[entry(B, i, j) for j in 1..n]`"
            }
            Type::Truth => "for 1 if a claim c holds and 0 if not, write `if(c, 1, 0)`",
            Type::Linkage(_) => "`dim(K)` and `det2(K)` are numbers",
        };
        self.fail(self.wrong_type(id, "a number or a list of numbers as an entry", help))
    }

    /// The one row or the one column of a matrix, as a row.
    fn one_line(&mut self, raw: RawMatrix, span: Span) -> Option<RawMatrix> {
        if raw.rows.len() == 1 {
            return Some(raw);
        } else if !raw.rows.is_empty() && raw.rows.iter().all(|row| row.width() == 1) {
            return self.laid_out(raw, Layout::Rows, true);
        }
        let shape = format!("{} × {}", raw.rows.len(), raw.width().map_or(0, |(width, _)| width));
        let message =
            format!("a diagonal is one row or one column, but the file has {shape} entries");
        let help = "pick one, with `columns [3]` or `columns [\"ohms\"]` after the file's name";
        self.fail(Diagnostic::error(Code::RowWidth, message, help).label(span, "here"))
    }

    pub(super) fn require_even_rows(&mut self, raw: &RawMatrix) -> Option<()> {
        let uneven = raw.rows.windows(2).find(|pair| pair[0].width() != pair[1].width());
        let Some([before, row]) = uneven else { return Some(()) };
        let error = row.wrong_width(before.width(), "give all the rows one length");
        self.fail(error.label(before.span, count(before.width(), "entry")))
    }

    /// The matrix whose entries the rows of `triples` list.
    fn sparse(
        &mut self,
        triples: Draft,
        role: Role,
        transposed: bool,
        span: Span,
    ) -> Option<Draft> {
        let (height, width) = match role {
            Role::Vectors(_, sets, height) => (height, self.known_width(sets)),
            Role::Gram(size) => (size, size),
            Role::Numbers => (None, None),
        };
        let help = "each row of a sparse matrix is a static row number, a static column number and a value";
        if let Some(gap) = triples.gaps.iter().find(|gap| gap.column < 2 || gap.is_list) {
            return self.not_static(gap.value, "the place of an entry must be static", help);
        }
        let mut entries = Vec::with_capacity(triples.fixed.rows.len());
        for row in triples.fixed.rows {
            let values = (row.width() == 3).then(|| row.values());
            let Some([i, j, value]) = values.and_then(|values| <[_; 3]>::try_from(values).ok())
            else {
                return self.fail(row.wrong_width(3, help));
            };
            let (i, j) = if transposed { (j, i) } else { (i, j) };
            let i = self.index(i, "row", height, row.span)?;
            entries.push((i, self.index(j, "column", width, row.span)?, value));
        }
        let extent = |of: fn(&(usize, usize, Fraction)) -> usize| {
            entries.iter().map(of).max().map(|last| last + 1)
        };
        let (mut height, mut width) = (height.or(extent(|it| it.0)), width.or(extent(|it| it.1)));
        if let Role::Gram(_) = role {
            (height, width) = (height.max(width), height.max(width));
        }
        self.or_fail(self.options.limits.allow_rows(height.unwrap_or(0)), span, "in this matrix")?;
        self.spend_cells(height.unwrap_or(0), span)?;
        let mut rows = vec![RawRow::zeros(width.unwrap_or(0), span); height.unwrap_or(0)];
        let placed =
            |gap: &Gap| Gap { row: entries[gap.row].0, column: entries[gap.row].1, ..*gap };
        let gaps = triples.gaps.iter().map(placed).collect();
        entries.into_iter().for_each(|(i, j, value)| rows[i].set(j, value));
        Some(Draft {
            fixed: RawMatrix { rows, declared_width: width.map(|width| (width, span)) },
            gaps,
        })
    }

    /// The place from 0 of a row or a column of a sparse matrix that has so many, if that is known.
    fn index(
        &mut self,
        (n, d): Fraction,
        noun: &str,
        total: Option<usize>,
        span: Span,
    ) -> Option<usize> {
        let number = match n.div_mod_floor(&d) {
            (Int::Small(number @ 1..), Int::Small(0)) => usize::try_from(number).ok(),
            _ => None,
        };
        if let Some(number) = number.filter(|&number| total.is_none_or(|total| number <= total)) {
            return Some(number - 1);
        }
        let message = format!("there is no {noun} {}", excerpt(&ratio(&n, &d).to_string(), 40));
        let end = total.map(|total| format!(" to {total}")).unwrap_or_default();
        let help = format!("{noun}s count from 1{end}; to wrap i round, write `(i mod n + 1)`");
        let code = if number.is_some() { Code::RowWidth } else { Code::BadNumber };
        self.fail(Diagnostic::error(code, message, help).label(span, "in this entry"))
    }
}
