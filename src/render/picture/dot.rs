//! Graphviz. The nodes are pinned where the other pictures have them.

use super::plane::Point;
use super::scene::Scene;
use crate::linkage::Link;

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let pinned = |point: Point| format!("pos=\"{:.2},{:.2}!\"", point.x / 72.0, -point.y / 72.0);
    let mut lines = vec![
        "digraph linkages {".to_owned(),
        "  layout=neato; splines=true;".to_owned(),
        "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=12];".to_owned(),
        "  edge [fontname=Helvetica, fontsize=12];".to_owned(),
    ];
    for (i, node) in scene.nodes.iter().enumerate() {
        let (name, mark, sets) =
            (escaped(&node.name), if node.dual { "^d" } else { "" }, escaped(&node.sets));
        lines.push(format!(
            "  n{i} [label=\"{name}{mark}\\n{sets}\", {}];",
            pinned(node.rect.centre)
        ));
    }
    for (i, wire) in scene.wires.iter().enumerate() {
        let (from, label) = (wire.from, escaped(&wire.label));
        if let Some((to, link)) = wire.to {
            let style = if link == Link::Matched { "bold" } else { "dotted" };
            let direction = ["none", "forward", "both"][wire.heads];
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
