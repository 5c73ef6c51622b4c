//! Graphviz. The nodes are pinned where the other pictures have them, and names are as typed.

use super::plane::Point;
use super::scene::Scene;
use crate::linkage::Link;
use crate::render::plan::DIRECTIONS;

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let pinned = |point: Point| format!("pos=\"{:.2},{:.2}!\"", point.x / 72.0, -point.y / 72.0);
    let mut lines = vec![
        "digraph linkages {".to_owned(),
        "  layout=neato; splines=true;".to_owned(),
        "  node [shape=box, style=rounded, width=0.4, height=0.4, margin=0.04, fontname=Helvetica, fontsize=12];".to_owned(),
        "  edge [fontname=Helvetica, fontsize=12];".to_owned(),
    ];
    for (i, node) in scene.nodes.iter().enumerate() {
        let (name, place) = (escaped(&node.name.source), pinned(node.outline.rect.centre));
        lines.push(format!("  n{i} [label=\"{name}\", {place}];"));
    }
    for (i, wire) in scene.wires.iter().enumerate() {
        let (from, label) = (wire.from, escaped(&wire.label.source));
        if let Some((to, link)) = wire.to {
            let style = if link == Link::Matched { "bold" } else { "dotted" };
            let direction = DIRECTIONS[wire.heads.len()];
            lines.push(format!(
                "  n{from} -> n{to} [label=\"{label}\", style={style}, dir={direction}];"
            ));
        } else {
            lines.push(format!(
                "  s{i} [label=\"{label}\", shape=plain, {}];",
                pinned(wire.label_rect.centre)
            ));
            lines.push(format!("  n{from} -> s{i} [dir=none];"));
        }
    }
    lines.push("}".to_owned());
    lines
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}
