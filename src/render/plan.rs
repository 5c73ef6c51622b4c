//! A plan as a table, and as JSON.

use std::collections::{HashMap, HashSet};

use serde_json::{Value as Json, json};
use unicode_width::UnicodeWidthStr;

use crate::eval::Composition;
use crate::input::{count, join_words};
use crate::linkage::{IndexSet, Link};
use crate::plan::{Direction, Edge, Method, Plan, RouteStep, Step};

/// An edge whose direction, if it has just one, is from `from` to `to`.
pub(super) struct Arrow<'a> {
    pub from: usize,
    pub to: usize,
    pub edge: &'a Edge,
    /// The number of arrowheads.
    pub heads: usize,
}

pub(super) fn arrows(composition: &Composition) -> Vec<Arrow<'_>> {
    let edges = composition.diagram.graph.raw_edges().iter();
    let arrows = edges.zip(composition.diagram.directions()).map(
        |(edge, Direction { forward, backward })| {
            let (source, target) = (edge.source().index(), edge.target().index());
            let (from, to) = if backward && !forward { (target, source) } else { (source, target) };
            Arrow {
                from,
                to,
                edge: &edge.weight,
                heads: usize::from(forward) + usize::from(backward),
            }
        },
    );
    arrows.collect()
}

/// By the number of arrowheads. Graphviz has the same words.
pub(super) const DIRECTIONS: [&str; 3] = ["none", "forward", "both"];

pub(super) fn link_word(link: Link) -> &'static str {
    match link {
        Link::Matched => "matched",
        Link::Skewed => "skewed",
    }
}

fn method_word(method: Method) -> &'static str {
    match method {
        Method::Transport => "transport",
        Method::Eliminate => "eliminate",
        Method::DirectSum => "direct_sum",
    }
}

pub(crate) fn text(composition: &Composition, plan: &Plan, line: usize) -> String {
    let (captions, arrows) = (&composition.captions, arrows(composition));
    let mut uses = HashMap::new();
    captions.iter().for_each(|caption| *uses.entry(caption.short()).or_insert(0) += 1);
    let name = |i: usize| match captions.get(i) {
        Some(caption) if uses[&caption.short()] > 1 => caption.to_string(),
        Some(caption) => caption.short(),
        None => format!("#{}", i - captions.len() + 1),
    };
    let edge = |Arrow { from, to, edge, heads }: &Arrow| {
        vec![
            edge.set.to_string(),
            name(*from),
            name(*to),
            link_word(edge.link).into(),
            DIRECTIONS[*heads].into(),
        ]
    };
    let step = |(step, number): (&Step, usize)| {
        let sets = if step.eliminated.is_empty() {
            "-".into()
        } else {
            join_words(&step.eliminated, "and")
        };
        let operands = step.operands.map(name).join(", ");
        vec![
            format!("#{number}"),
            operands,
            sets,
            method_word(step.method).into(),
            step.columns.to_string(),
            step.reason.clone(),
        ]
    };
    format!(
        "line {line}: {}, {}\n\n{}\n{}\nestimated cost {:.1e}; in written order {:.1e}\n",
        count(captions.len(), "node"),
        count(arrows.len(), "edge"),
        table(&["edge", "from", "to", "link", "direction"], arrows.iter().map(edge)),
        table(
            &["step", "operands", "eliminates", "method", "width", "why"],
            plan.steps.iter().zip(1..).map(step)
        ),
        plan.cost,
        plan.written_cost,
    )
}

/// Left-aligned columns under a header; nothing if there are no rows.
pub(crate) fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<_> =
        [header.iter().map(|&word| word.to_owned()).collect()].into_iter().chain(rows).collect();
    let widths: Vec<_> = (0..header.len())
        .map(|j| rows.iter().map(|row| row[j].width()).max().unwrap_or(0).min(60))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().filter(|_| rows.len() > 1).map(line).collect()
}

pub(crate) fn json(composition: &Composition, plan: &Plan, line: usize) -> Json {
    fn names(sets: &[IndexSet]) -> Json {
        sets.iter().map(IndexSet::name).collect()
    }
    let nodes = composition.captions.iter().zip(composition.diagram.graph.node_weights());
    let nodes = nodes.map(|(caption, node)| json!({"name": caption.short(), "label": caption.to_string(), "sets": names(&node.sets)}));
    let edges = arrows(composition).into_iter().map(|Arrow { from, to, edge, heads }| {
        json!({"set": edge.set.name(), "from": from, "to": to, "link": link_word(edge.link), "direction": DIRECTIONS[heads]})
    });
    let steps = plan.steps.iter().map(|step| {
        json!({
            "operands": step.operands, "eliminated": names(&step.eliminated),
            "method": method_word(step.method), "columns": step.columns, "why": step.reason,
        })
    });
    // `json!` would copy the lists.
    Json::from_iter([
        ("line", Json::from(line)),
        ("kind", "plan".into()),
        ("nodes", nodes.collect()),
        ("edges", edges.collect()),
        ("steps", steps.collect()),
        ("cost", plan.cost.into()),
        ("written_cost", plan.written_cost.into()),
    ])
}

/// Each step comes with the text of its expression. The laws are stated once each, below.
pub(crate) fn route_text(steps: &[(String, &RouteStep)], line: usize) -> String {
    if steps.is_empty() {
        return format!("line {line}: evaluated as written, with no elimination\n");
    }
    let row = |(text, step): &(String, &RouteStep)| {
        vec![text.clone(), step.law.name.into(), step.detail.clone()]
    };
    let mut seen = HashSet::new();
    let laws = steps.iter().map(|(_, step)| step.law).filter(|law| seen.insert(law.name));
    format!(
        "line {line}: a route of {}\n\n{}\n{}\nG × S is a system: generators G, with equations on the columns H. t is the order of a cokernel's torsion.\n",
        count(steps.len(), "step"),
        table(&["expression", "law", "result"], steps.iter().map(row)),
        table(&["law", "statement"], laws.map(|law| vec![law.name.into(), law.statement.into()])),
    )
}

pub(crate) fn route_json(steps: &[(String, &RouteStep)], line: usize) -> Json {
    let step = |(text, step): &(String, &RouteStep)| json!({"expression": text, "law": step.law.name, "statement": step.law.statement, "result": step.detail});
    Json::from_iter([
        ("line", Json::from(line)),
        ("kind", "route".into()),
        ("steps", steps.iter().map(step).collect()),
    ])
}
