//! SVG.

use super::plane::Rect;
use super::scene::{LABEL_SIZE, NAME_SIZE, Node, SETS_SIZE, Scene, Wire};
use crate::linkage::Link;

const INK: &str = "#1f2933";

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let ([corner, _], size) = (scene.bounds.corners(), scene.bounds.size);
    let marker = |id: &str, tip: u8, path: &str| {
        format!(
            r#"<marker id="{id}" markerUnits="userSpaceOnUse" markerWidth="14" markerHeight="12" refX="{tip}" refY="6" orient="auto"><path d="{path}" fill="{INK}"/></marker>"#
        )
    };
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{2:.0}" height="{3:.0}" viewBox="{0:.1} {1:.1} {2:.0} {3:.0}" font-family="Helvetica, Arial, DejaVu Sans, sans-serif" text-anchor="middle">"#,
            corner.x, corner.y, size.x, size.y
        ),
        format!(
            "<defs>{}{}</defs>",
            marker("head", 11, "M0 0L14 6L0 12z"),
            marker("tail", 3, "M14 0L0 6L14 12z")
        ),
        rectangle(scene.bounds, r#"fill="white""#),
    ];
    lines.extend(scene.wires.iter().map(wire));
    lines.extend(scene.nodes.iter().map(node));
    lines.extend(scene.wires.iter().map(label));
    lines.push("</svg>".into());
    lines
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn rectangle(rect: Rect, style: &str) -> String {
    let ([corner, _], size) = (rect.corners(), rect.size);
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" {style}/>"#,
        corner.x, corner.y, size.x, size.y
    )
}

/// `markup`, with its baseline `drop` below the middle of `rect`.
fn text(rect: Rect, drop: f64, size: f64, markup: &str) -> String {
    format!(
        r#"<text x="{:.1}" y="{:.1}" font-size="{size}" fill="{INK}">{markup}</text>"#,
        rect.centre.x,
        rect.centre.y + drop
    )
}

fn wire(wire: &Wire) -> String {
    let (class, stroke) = match wire.to {
        Some((_, Link::Matched)) => ("matched", r#"stroke-width="3""#),
        Some((_, Link::Skewed)) => {
            ("skewed", r#"stroke-width="2.4" stroke-dasharray="0.1 5.5" stroke-linecap="round""#)
        }
        None => ("stub", r#"stroke-width="1""#),
    };
    let heads = [
        "",
        r#" marker-end="url(#head)""#,
        r#" marker-start="url(#tail)" marker-end="url(#head)""#,
    ][wire.heads];
    // The line stops short of an arrow's tip, which it would blunt.
    let [mut start, control, mut end] = wire.curve.0;
    for tip in [&mut end, &mut start].into_iter().take(wire.heads) {
        *tip = *tip + (control - *tip) * (3.0 / (control - *tip).length().max(3.0));
    }
    format!(
        r#"<path class="{class}" d="M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}" fill="none" stroke="{INK}" {stroke}{heads}/>"#,
        start.x, start.y, control.x, control.y, end.x, end.y
    )
}

fn node(node: &Node) -> String {
    let mark = if node.dual { r#"<tspan dy="-6" font-size="11">d</tspan>"# } else { "" };
    format!(
        r#"<g class="node">{}{}{}</g>"#,
        rectangle(node.rect, &format!(r##"rx="8" fill="#eef3f8" stroke="{INK}""##)),
        text(node.rect, -2.0, NAME_SIZE, &(escaped(&node.name) + mark)),
        text(node.rect, 14.0, SETS_SIZE, &escaped(&node.sets)),
    )
}

fn label(wire: &Wire) -> String {
    let backing = rectangle(wire.label_rect, r#"rx="4" fill="white""#);
    format!(
        r#"<g class="label">{backing}{}</g>"#,
        text(wire.label_rect, 4.5, LABEL_SIZE, &escaped(&wire.label))
    )
}
