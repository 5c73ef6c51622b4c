//! Files about graphs that are no edge lists, though their lines could pass for edges.

use std::collections::HashSet;

use super::dimacs;
use super::reader::{Parsed, Reader, all_lines, words};
use super::records::Record;
use crate::input::Diagnostic;

const AS_EDGES: &str = "give a tail and a head on each line, as networkx's `write_edgelist` does";

/// Refuses a file that shows its own format, whatever format is named.
pub(super) fn refuse(reader: &Reader) -> Parsed<()> {
    let is_unnamed = reader.request.format.is_none();
    let first = [all_lines(reader.text()).next(), reader.lines().next()];
    for line in first.into_iter().flatten() {
        let starts = |any: &[&str]| any.iter().any(|start| line.starts_with(start));
        let is_graph = starts(&["graph", "digraph", "strict "]) && line.contains(['{', '[']);
        let others = ["%%MatrixMarket", "<?xml", "<graphml", "*Vertices", "*Network", "LEDA.GRAPH"];
        if starts(&others)
            || (is_graph && !line.contains("{}") && !line.contains("{'"))
            || (is_unnamed && starts(&["{", "[", "digraph"]))
        {
            return Err(reader.fault(line, "this is no edge list", AS_EDGES));
        }
    }
    if let Some(line) = dimacs::problem_line(reader) {
        let help = "name the format `dimacs`, or none";
        return Err(reader.fault(line, "this is a DIMACS file, and no edge list", help));
    }
    netlist(reader).map_or(Ok(()), Err)
}

/// The refusal of a SPICE netlist, if the file is one.
pub(super) fn netlist(reader: &Reader) -> Option<Diagnostic> {
    let help = "give its resistors as a table, with the header `from,to,ohms` and a line for each: two \
                nodes and a plain number. Read it with `coboundary[E] from` and `diagonal from … columns [\"ohms\"]`";
    Some(reader.fault(netlist_element(reader)?, "this is a SPICE netlist, which is not read", help))
}

/// The first element, if the file is a netlist: each line but a title is a comment, a directive, or
/// an element with a name of its own, two nodes and a value.
fn netlist_element<'a>(reader: &Reader<'a>) -> Option<&'a str> {
    let is_element = |line: &&str| {
        let kind = line.starts_with(|c: char| "RCLVIEFGHDQMXK".contains(c.to_ascii_uppercase()));
        kind && words(line).nth(3).is_some() && !line.contains(['{', ','])
    };
    let is_directive = |line: &&str| {
        line.strip_prefix('.').is_some_and(|word| word.starts_with(char::is_alphabetic))
    };
    let body = reader.lines().filter(|line| !line.starts_with(['*', '+']) && !is_directive(line));
    let elements = body.clone().filter(is_element);
    if reader.lines().any(|line| is_directive(&line)) {
        return elements.clone().next();
    }
    if !body.skip(1).all(|line| is_element(&line)) {
        return None;
    }
    let nodes: HashSet<_> = elements.clone().flat_map(|line| words(line).skip(1).take(2)).collect();
    let mut names = HashSet::new();
    let mut own = elements.clone().filter_map(|line| words(line).next());
    let are_names = own.all(|name| name.len() > 1 && !nodes.contains(name) && names.insert(name));
    let has_resistor = names.iter().any(|name| name.starts_with(['R', 'r']));
    elements.clone().next().filter(|_| are_names && has_resistor)
}

/// Warns if the first word of each line may be the edge's name or a tag such as `e`: those words
/// all differ or are all the same, none is a head, and the third words are like the second.
pub(super) fn check_first_column<'a>(
    reader: &mut Reader,
    lines: impl Iterator<Item = Record<'a>> + Clone,
) {
    let column = |j| lines.clone().map_while(move |line| Some(line.cells().nth(j)?.text));
    let height = column(2).count();
    if height < 2 || height < lines.clone().count() {
        return;
    }
    let [first, second] = [0, 1].map(|j| column(j).collect::<HashSet<_>>());
    let alike = column(2).filter(|word| second.contains(word)).count();
    if [1, height].contains(&first.len()) && first.is_disjoint(&second) && 2 * alike >= height {
        let problem = "the first word of each line is read as a tail, but could name the edge";
        let help = "put a header above the lines, such as `name from to` or `from to weight`";
        reader.warn(column(0).next().unwrap_or(reader.end()), problem, help);
    }
}
