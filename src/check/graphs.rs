//! Graphs and simplicial complexes against the sizes of their sets.

use std::sync::Arc;

use foldhash::HashSet;

use super::tables::Role;
use super::{Checker, ExprId, ExprKind, SetId, Type};
use crate::geometry::Complex;
use crate::input::{Code, Diagnostic, RawMatrix, RawRow, Span, count, excerpt};
use crate::linkage::{Rows, number_text};
use crate::matrix::Int;
use crate::progress::within_limit;
use crate::syntax::ast::{
    self, Edges, Entries, Generator, Name, SetList, Subscripts, Table, Vertex,
};
use crate::syntax::name_key;

impl Checker<'_> {
    pub(super) fn coboundary(&mut self, list: SetList, edges: Edges, span: Span) -> Option<ExprId> {
        let (place, listed) = (list.span, self.set_list(list));
        let edges = self.edges(edges, listed.as_ref().map_or(&[], |listed| &listed.sets));
        self.damaged |= edges.is_none();
        let (listed, edges) = (listed?, edges?);
        if self.iteration != 0 {
            self.spend_cells(2 * edges.len(), span)?;
        }
        if let Err(expected) = self.fit_width(&listed.sets, edges.len(), place)? {
            let message =
                format!("expected {expected} edges, one for each column, found {}", edges.len());
            let error = Diagnostic::error(
                Code::SizeMismatch,
                message,
                "list as many edges as the sets have columns",
            );
            let graph = edges
                .first()
                .zip(edges.last())
                .map_or(span, |(first, last)| Span::new(first.0.span.start, last.1.span.end));
            return self.fail(
                error
                    .label(graph, count(edges.len(), "edge"))
                    .label(place, self.sizes(&listed.sets)),
            );
        }
        let edges =
            edges.iter().map(|(tail, head)| (name_key(&tail.text), name_key(&head.text))).collect();
        let id = self.add_linkage(
            ExprKind::Coboundary(listed.sets.clone(), edges),
            listed.sorted(),
            span,
        )?;
        self.negated(id, &listed.negative)
    }

    fn edges(
        &mut self,
        Edges { file, written }: Edges,
        sets: &[SetId],
    ) -> Option<Vec<(Name, Name)>> {
        let written =
            self.all(written, |this, [tail, head]| Some((this.vertex(tail)?, this.vertex(head)?)))?;
        let Some(file) = file else { return Some(written) };
        let wanted = self.known_width(sets).and_then(|width| width.checked_sub(written.len()));
        let mut edges = self.edge_list(&file, wanted)?;
        let ends =
            |edges: &[(Name, Name)]| Vec::from_iter(edges.iter().cloned().flat_map(<[_; 2]>::from));
        if !written.is_empty() {
            let mut known: HashSet<_> =
                ends(&edges).iter().map(|end| name_key(&end.text)).collect();
            for end in
                ends(&written).into_iter().filter(|end| known.insert(name_key(&end.text))).take(5)
            {
                let message =
                    format!("{} has no vertex `{}`", file.path.text, excerpt(&end.text, 40));
                let help = "names are compared as text, so `01` is not `1`; this one is added as a new vertex";
                let warning = Diagnostic::error(Code::UnknownName, message, help);
                self.warn(warning.label(end.span, "not in the file"));
            }
        }
        edges.extend(written);
        Some(edges)
    }

    fn vertex(&mut self, vertex: Vertex) -> Option<Name> {
        match vertex {
            Vertex::Name(name) => self.resolve(name),
            Vertex::Number(expr) => {
                let span = self.here(expr.span);
                Some(Name { text: number_text(&self.whole(*expr, "a vertex")?).into(), span })
            }
        }
    }

    pub(super) fn boundary(
        &mut self,
        sides: Subscripts,
        facets: Table,
        degree: Option<Box<ast::Expr>>,
        span: Span,
    ) -> Option<ExprId> {
        // Until the sizes are fixed, any fault keeps them open.
        let damaged = std::mem::replace(&mut self.damaged, true);
        let (sides, place) = (self.sides(sides)?, facets.span);
        let (degree, degree_span) = self.degree(degree, span)?;
        let facets = match &facets.entries {
            Entries::File(file) => self.facet_list(file)?,
            _ => {
                let raw = self.static_entries(facets, Role::Numbers, "a vertex")?;
                self.vertices(&raw)?
            }
        };
        let found = within_limit(|| {
            Complex::new(facets).and_then(|complex| complex.boundary_matrix(degree))
        });
        let found = found.map_err(|large| self.options.limits.past_cells(large));
        let matrix = self.or_fail(found, place, "the faces of these")?;
        let matrix = matrix.map_err(|error| Diagnostic::from(error).label(place, "these facets"));
        let matrix = self.or_fail(matrix, degree_span, "this degree")?;
        self.damaged = damaged;
        self.spend_cells(if self.iteration == 0 { 0 } else { matrix.height() }, span)?;
        for (sets, faces, less) in
            [(&sides.from, matrix.height(), 0), (&sides.to, matrix.width(), 1)]
        {
            if let Err(columns) = self.fit_width(sets, faces, sides.span)? {
                let (words, degree) = (self.table().words(sets), degree as i64 - less);
                let message = format!(
                    "the complex has {} of degree {degree}, but {words} has {columns}",
                    count(faces, "face")
                );
                let help = "leave the sizes open, as in `set C2, C1`; a face of degree k has k + 1 vertices";
                let error = Diagnostic::error(Code::SizeMismatch, message, help);
                return self.fail(error.label(sides.span, self.sizes(sets)));
            }
        }
        let rows = Rows::listed_sparse(&self.table().index_sets(&sides.to), &matrix).ok()?;
        let ty = Type::Rows(SetId::sorted(sides.to.iter().copied()).into());
        let images = self.add(ExprKind::Literal(Generator::Rows, Arc::new(rows)), ty, span)?;
        self.graph(ExprKind::Map(sides.from.clone(), images), sides, span)
    }

    fn degree(&mut self, degree: Option<Box<ast::Expr>>, whole: Span) -> Option<(usize, Span)> {
        let help =
            "write `degree 2` after the facets, for the map from the triangles to their edges";
        let Some(degree) = degree else {
            let error = Diagnostic::error(Code::Syntax, "this boundary map has no degree", help);
            return self.fail(error.label(whole, "expected `degree` after this"));
        };
        let span = degree.span;
        let Ok(degree) = u32::try_from(self.whole(*degree, "a degree")?.to_integer()) else {
            let error = Diagnostic::error(Code::BadNumber, "no face has this degree", help);
            return self.fail(error.label(span, "expected 0, 1, 2 or the like"));
        };
        Some((degree as usize, span))
    }

    fn vertices(&mut self, facets: &RawMatrix) -> Option<Vec<Vec<i64>>> {
        let vertex = |(n, d): (Int, Int)| match n.div_mod_floor(&d) {
            (Int::Small(vertex), Int::Small(0)) => Some(vertex),
            _ => None,
        };
        let facet = |row: &RawRow| {
            row.values().into_iter().map(vertex).collect::<Option<_>>().or_else(|| {
                let help = "number the vertices with whole numbers of up to 18 digits";
                let error = Diagnostic::error(Code::BadNumber, "a vertex is a whole number", help);
                self.fail(error.label(row.span, "in this facet"))
            })
        };
        facets.rows.iter().map(facet).collect()
    }
}
