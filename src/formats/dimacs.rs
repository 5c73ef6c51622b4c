//! A graph in the DIMACS format: comments `c`, the line `p edge n m`, and m lines `e u v`.

use foldhash::HashSet;

use super::reader::{CELLS_PER_EDGE, Parsed, Reader, all_lines, exactly, is_natural, words};

fn lines<'a>(reader: &Reader<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    reader.lines().filter(|line| !line.starts_with('c'))
}

/// The line `p edge 11 20`, if the file starts with one.
pub(super) fn problem_line<'a>(reader: &Reader<'a>) -> Option<&'a str> {
    lines(reader).next().filter(|line| {
        exactly(words(line)).is_some_and(|[p, kind, vertices, edges]| {
            p == "p" && !is_natural(kind) && is_natural(vertices) && is_natural(edges)
        })
    })
}

pub(super) fn read<'a>(reader: &mut Reader<'a>) -> Parsed<Vec<[&'a str; 2]>> {
    let header = problem_line(reader).and_then(|line| Some((line, exactly(words(line))?)));
    let Some((first, [_, "edge" | "edges" | "col", vertices, promised])) = header else {
        let first = lines(reader).chain(all_lines(reader.text())).next().unwrap_or(reader.end());
        let help = "start with `p edge` and the numbers of vertices and edges; give any other problem as a table";
        return Err(reader.fault(first, "this is no DIMACS graph", help));
    };
    let (vertices, promised) =
        (reader.natural(vertices, "a count")?, reader.natural(promised, "a count")?);
    let mut edges = Vec::new();
    for line in lines(reader).skip(1) {
        reader.spend(CELLS_PER_EDGE, reader.source.span_of(line))?;
        let Some(["e", tail, head]) = exactly(words(line)) else {
            let help =
                "write `e` and two vertices; weights, and lines of other kinds, are not read";
            return Err(reader.fault(line, "this is no edge", help));
        };
        for end in [tail, head] {
            if !(1..=vertices).contains(&reader.natural(end, "a vertex")?) {
                let help = format!("vertices count from 1 to {vertices}, as the `p` line says");
                return Err(reader.fault(end, "there is no such vertex", &help));
            }
        }
        edges.push([tail, head].map(|end| end.trim_start_matches('0')));
    }
    let all: HashSet<_> = edges.iter().collect();
    let is_doubled = !edges.is_empty()
        && edges.iter().all(|&[tail, head]| tail != head && all.contains(&[head, tail]));
    if is_doubled {
        let help = "if each edge is meant once, keep the lines whose first vertex is the smaller";
        reader.warn(first, "each edge is listed in both directions, and is read as two", help);
    }
    let problem = format!("the `p` line promises {promised} edges, but {} follow", edges.len());
    if edges.is_empty() || edges.len() != promised && 2 * edges.len() != promised && !is_doubled {
        return Err(reader.fault(
            first,
            &problem,
            "correct the count; the file may have been cut short",
        ));
    } else if edges.len() != promised {
        reader.warn(
            first,
            &problem,
            "some files count each edge twice; if this is not one, it was cut short",
        );
    }
    Ok(edges)
}
