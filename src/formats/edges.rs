//! Edge lists: a tail and a head on each line, as networkx and spreadsheets write them.

use std::collections::HashSet;

use super::reader::{CELLS_PER_EDGE, Parsed, Reader, as_natural, is_damaged, is_date};
use super::records::{Dialect, Record, declared_delimiter, records};
use super::request::{Key, Request};
use super::{dimacs, graph_formats};
use crate::input::{Code, Diagnostic, Limits, Source, count, excerpt};

pub(crate) struct Edges<'a> {
    /// Tails and heads, as slices of the source.
    pub edges: Vec<[&'a str; 2]>,
    pub warnings: Vec<Diagnostic>,
}

const TAILS: &str =
    "source src from tail start origin node1 vertex1 node_1 vertex_1 fromnodeid fbus from_bus";
const HEADS: &str =
    "target dst dest destination to head end node2 vertex2 node_2 vertex_2 tonodeid tbus to_bus";

const NAME_IT: &str = "add `format \"edgelist\"` after the file's name";

pub(crate) fn read<'a>(
    source: &'a Source,
    request: &'a Request,
    limits: &'a Limits,
) -> Parsed<Edges<'a>> {
    let mut reader = Reader::open(source, request, limits)?;
    reader.refuse_line()?;
    let is_dimacs = request.format.is_none() && dimacs::problem_line(&reader).is_some();
    if (is_dimacs || request.names(&["dimacs"])) && request.columns.is_empty() {
        return Ok(Edges { edges: dimacs::read(&mut reader)?, warnings: reader.warnings });
    }
    refuse_other_formats(&reader)?;
    let (delimiter, text) =
        declared_delimiter(reader.text()).unwrap_or_else(|| (delimiter(&reader), reader.text()));
    let all = records(text, Dialect { delimiter, has_groups: true }).filter(|it| !it.is_comment());
    let layout = Layout::of(all.clone()).with_columns(&reader, all.clone())?;
    if layout.skipped == 0 && layout.ends == [0, 1] && request.columns.is_empty() {
        graph_formats::check_first_column(&mut reader, all.clone());
    }
    let mut edges = layout.edges(&mut reader, all.skip(layout.skipped))?;
    if edges.is_empty() {
        let help = "give a tail and a head on each line";
        return Err(reader.fault(reader.end(), "there is no edge in the file", help));
    }
    if !request.names(&["edgelist"]) {
        if layout.skipped == 0 {
            check_first_line(&mut reader, &mut edges);
        }
        check_names(&mut reader, &edges);
    }
    Ok(Edges { edges, warnings: reader.warnings })
}

fn refuse_other_formats(reader: &Reader) -> Parsed<()> {
    let request = reader.request;
    if let Some((_, span)) =
        request.format.filter(|_| !request.names(&["edgelist", "csv", "tsv", "plain"]))
    {
        let help = "the formats of an edge list are edgelist, dimacs, csv, tsv and plain";
        let error = Diagnostic::error(Code::Io, "this is no format of an edge list", help);
        return Err(error.label(span, "here"));
    }
    let start = reader.text().trim_start();
    if request.transposed {
        let help = "to turn every edge round, write `[-E]`";
        return Err(reader.fault(&start[..0], "an edge list cannot be transposed", help));
    }
    graph_formats::refuse(reader)
}

/// The delimiter that the last line has outside its quotes, tuples and dictionary. Tabs that repeat
/// or are missing on some line are only blanks.
fn delimiter(reader: &Reader) -> Option<char> {
    let last = reader.lines().last()?;
    let last = last.split_once(" #").map_or(last, |(before, _)| before);
    let (mut depth, mut is_quoted) = (0, false);
    let outside = last.chars().filter(move |&c| {
        is_quoted ^= c == '"';
        depth +=
            i64::from(!is_quoted && "({".contains(c)) - i64::from(!is_quoted && ")}".contains(c));
        depth == 0 && !is_quoted
    });
    let is_tabbed = || reader.lines().skip(1).all(|it| it.contains('\t') && !it.contains("\t\t"));
    let separates = |it: &char| outside.clone().any(|c| c == *it) && (*it != '\t' || is_tabbed());
    ['\t', ';', ','].into_iter().find(separates)
}

fn is_arrow(text: &str) -> bool {
    ["->", "→", "-->", "--"].contains(&text)
}

/// Whether a name is part of some other notation: it has an arrow or half of a bracket, or it is a
/// sign with more words after it.
fn is_punctuated(name: &str, has_more: bool) -> bool {
    let times = |marks: [char; 3]| name.matches(marks).count();
    let is_sign = name.chars().all(|c| "-–—<>=:→←↔".contains(c));
    ["->", "<-", " -- ", "→"].iter().any(|arrow| name.contains(arrow))
        || times(['(', '[', '{']) != times([')', ']', '}'])
        || (has_more && (is_sign || name.ends_with(':')))
}

/// Where the edges are.
struct Layout {
    /// The header and the titles above it.
    skipped: usize,
    /// The columns of the tail and of the head.
    ends: [usize; 2],
    /// A column that says nothing: the arrows, or the row numbers of pandas and R.
    index: Option<usize>,
}

impl Layout {
    fn of<'a>(all: impl Iterator<Item = Record<'a>> + Clone) -> Layout {
        let filled = |record: Record<'a>| record.cells().filter(|cell| !cell.text.is_empty());
        let is_title = |it: &Record<'a>| it.dialect.delimiter.is_some() && filled(*it).count() < 2;
        let titles = all.clone().take_while(is_title).count();
        let mut rest = all.clone().skip(titles);
        let headed = rest.next().and_then(|header| {
            let column = |names: &str| {
                let is_named =
                    |text: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(text));
                header.cells().position(|cell| is_named(cell.text))
            };
            let ends = [column(TAILS)?, column(HEADS)?];
            // Vertices may be called `start` and `end`, and then they come again.
            let names = ends.map(|j| header.cells().nth(j).map(|cell| cell.text));
            if rest.clone().flat_map(Record::cells).any(|cell| names.contains(&Some(cell.text))) {
                return None;
            }
            // R leaves out the header of the row numbers altogether.
            let first =
                rest.clone().next().filter(|it| it.cells().count() == header.cells().count() + 1);
            let label = first.and_then(|first| first.cells().next());
            let shift = usize::from(label.is_some_and(|it| it.is_quoted && it.text == "1"));
            let is_unnamed = shift == 1 || header.cells().next()?.text.is_empty();
            Some(Layout {
                skipped: titles + 1,
                ends: ends.map(|j| j + shift),
                index: is_unnamed.then_some(0),
            })
        });
        headed.unwrap_or_else(|| {
            let has_arrow = |line: Record| line.cells().nth(1).is_some_and(|it| is_arrow(it.text));
            if all.clone().all(|line| has_arrow(line) && line.cells().nth(2).is_some()) {
                return Layout { skipped: 0, ends: [0, 2], index: Some(1) };
            }
            let margin =
                all.clone().map(|it| it.cells().take_while(|it| it.text.is_empty()).count());
            let margin = margin.min().unwrap_or(0);
            Layout { skipped: 0, ends: [margin, margin + 1], index: None }
        })
    }

    /// The same, with the tails and the heads in the columns that are asked for, if any are.
    fn with_columns<'a>(
        self,
        reader: &Reader,
        mut all: impl Iterator<Item = Record<'a>>,
    ) -> Parsed<Layout> {
        let (tail, head) = match reader.request.columns {
            [] => return Ok(self),
            [tail, head] => (tail, head),
            [first, ..] => {
                let help = "list two: the column of the tails, and that of the heads";
                let error = Diagnostic::error(Code::Io, "an edge takes two columns", help);
                return Err(error.label(first.span, "here"));
            }
        };
        let is_named = [tail, head].iter().any(|column| matches!(column.key, Key::Header(_)));
        let skipped = self.skipped.max(is_named.into());
        let first = all.nth(skipped.saturating_sub(1));
        let cells: Vec<_> =
            first.into_iter().flat_map(Record::cells).map(|cell| cell.text).collect();
        let [tail, head] =
            [tail, head].map(|column| column.place(&cells, cells.len(), &reader.source.name));
        Ok(Layout { skipped, ends: [tail?, head?], index: None })
    }

    fn edges<'a>(
        &self,
        reader: &mut Reader,
        lines: impl Iterator<Item = Record<'a>>,
    ) -> Parsed<Vec<[&'a str; 2]>> {
        let is_named = reader.request.names(&["edgelist"]);
        let (mut edges, mut extra, mut usual) = (Vec::new(), None, None);
        for line in lines {
            crate::progress::checkpoint();
            reader.spend(CELLS_PER_EDGE, reader.source.span_of(line.text))?;
            let is_remark = |text: &str| {
                line.dialect.delimiter.is_none() && text.starts_with('#') && !is_damaged(text)
            };
            let cells = line.cells().map(|cell| cell.text).take_while(|text| !is_remark(text));
            let [tail, head] = self
                .ends
                .map(|j| cells.clone().nth(j).filter(|it| !it.is_empty() && !it.starts_with('{')));
            let (Some(tail), Some(head)) = (tail, head) else {
                let help = "give a tail and a head on each line, and start a title with `# `; a vertex with no edge needs no line";
                return Err(reader.fault(line.text, "this line does not name two vertices", help));
            };
            if let Some(name) =
                [tail, head].into_iter().find(|it| is_damaged(it) || it.contains('\u{FFFD}'))
            {
                let help = "mend the cell, and save the file as UTF-8";
                return Err(reader.fault(name, "this vertex has a damaged name", help));
            }
            let has_more = cells.clone().nth(self.ends[1] + 1).is_some();
            if let Some(name) = [tail, head].into_iter().find(|it| is_punctuated(it, has_more)) {
                let problem = format!("`{}` is no vertex", excerpt(name, 30));
                let help = "give one edge on each line, as `a b` or all as `a -> b`";
                return Err(reader.fault(name, &problem, help));
            }
            let is_data = |(j, text): &(usize, &str)| {
                !self.ends.contains(j) && self.index != Some(*j) && !["", "{}"].contains(text)
            };
            let data = cells.enumerate().filter(is_data).map(|(_, text)| text);
            extra = extra.or(data.clone().next());
            let bare = data.filter(|text| !text.starts_with('{')).count();
            if self.skipped == 0 && !is_named && *usual.get_or_insert(bare) != bare {
                let problem = format!(
                    "this line has {}, and the first has {}",
                    count(bare + 2, "word"),
                    usual.unwrap_or(0) + 2
                );
                let help = "give one edge on each line, and not a vertex with all its neighbours; put quotes around a name with blanks, and start a title with `# `";
                return Err(reader.fault(line.text, &problem, help));
            }
            edges.push([tail, head]);
        }
        if let Some(extra) = extra.filter(|_| !is_named && reader.request.columns.is_empty()) {
            let problem = format!(
                "only tails and heads are read, so `{}` and its like are left out",
                excerpt(extra, 30)
            );
            let help = format!(
                "if each line is one edge and the rest is data about it, such as a weight, {NAME_IT}"
            );
            reader.warn(extra, &problem, &help);
        }
        Ok(edges)
    }
}

/// The first line may be a header with unknown names, or the numbers of vertices and edges. The
/// sets' sizes decide if they can.
fn check_first_line(reader: &mut Reader, edges: &mut Vec<[&str; 2]>) {
    let ([tail, head], rest) = (edges[0], &edges[1..]);
    if rest.is_empty() || reader.request.width == Some(edges.len()) {
        return;
    }
    let names = || rest.iter().flatten();
    let is_apart = names().all(|name| ![tail, head].contains(name));
    let is_number = |name: &str| as_natural(name).is_some();
    let counts = as_natural(head) == Some(rest.len())
        && as_natural(tail)
            .is_some_and(|n| names().all(|it| as_natural(it).is_some_and(|it| it <= n)));
    let is_unlike = !is_number(tail) && !is_number(head) && names().all(|name| is_number(name));
    let is_header = is_apart && (is_unlike || reader.request.width == Some(rest.len()));
    let problem = match is_header {
        true => "this line is skipped as a header, but could be an edge",
        false if is_apart => "this line is read as an edge, but could be a header",
        false if counts => "this line is read as an edge, but could count the vertices and edges",
        false => return,
    };
    let help = format!(
        "for a header, name the two ends after the file, as in `columns [\"a\", \"b\"]`, or start it with `# `; for an edge, {NAME_IT}"
    );
    reader.warn(tail, problem, &help);
    if is_header {
        edges.remove(0);
    }
}

/// Names are compared as text, and spreadsheets and pandas respell those that look like numbers.
fn check_names(reader: &mut Reader, edges: &[[&str; 2]]) {
    let names = || edges.iter().flatten().copied();
    let help = format!("give each vertex one name; if the names are meant, {NAME_IT}");
    let is_missing = |name: &&str| {
        ["NA", "NaN", "nan", "NULL"].contains(name)
            || (name.contains('-') && name.contains(char::is_alphabetic) && is_date(name))
    };
    if let Some(name) = names().find(is_missing) {
        reader.warn(
            name,
            &format!("`{name}` is read as a vertex, but could be a damaged cell"),
            &help,
        );
    }
    let respelt = names().filter_map(|name| {
        Some((name, name.strip_suffix(".0").filter(|whole| as_natural(whole).is_some())?))
    });
    if respelt.clone().next().is_some() {
        let all: HashSet<_> = names().collect();
        if let Some((name, whole)) = respelt.clone().find(|(_, whole)| all.contains(whole)) {
            reader.warn(name, &format!("`{name}` and `{whole}` are read as two vertices"), &help);
        }
    }
}
