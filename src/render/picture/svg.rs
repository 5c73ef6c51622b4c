//! SVG. It brings its own background, so it reads on any page, and turns dark with the screen.

use super::math::{self, Math, Role, SCRIPT};
use super::plane::{Point, Rect};
use super::scene::{BASELINE, BOLD, DOT_PITCH, Glyph, LABEL_SIZE, NAME_SIZE, Scene, THIN, Wire};
use crate::linkage::Link;

const FONTS: &str = "'Latin Modern Roman', 'Times New Roman', 'Nimbus Roman', Times, serif";
const DARK: &str = "@media screen and (prefers-color-scheme: dark) { \
    .linkages { color: #e6edf3 } .linkages .paper { fill: #0d1117 } .linkages .node rect { fill: #21262d } }";

/// How far the scripts are from the baseline, in ems.
const BELOW: f64 = 0.22;
const ABOVE: f64 = -0.38;

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let ([corner, _], size) = (scene.bounds.corners(), scene.bounds.size);
    let [x, y] = [corner.x, corner.y].map(f64::round);
    let [width, height] = [size.x, size.y].map(f64::ceil);
    let mut lines = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" class="linkages" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" font-family="{FONTS}" text-anchor="middle" color="#111111">"##
        ),
        format!("<style>{DARK}</style>"),
        format!(
            r##"<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" fill="#ffffff"/>"##
        ),
    ];
    lines.extend(scene.wires.iter().map(wire));
    lines.extend(scene.wires.iter().flat_map(|wire| &wire.heads).map(head));
    lines.extend(scene.nodes.iter().map(node));
    lines.extend(scene.wires.iter().map(label));
    lines.push("</svg>".into());
    lines
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn pair(point: Point) -> String {
    format!("{:.1} {:.1}", point.x, point.y)
}

fn rectangle(rect: Rect, style: &str) -> String {
    let ([corner, _], size) = (rect.corners(), rect.size);
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" {style}/>"#,
        corner.x, corner.y, size.x, size.y
    )
}

/// Mathematics in the middle of `rect`.
fn text(rect: Rect, size: f64, math: &Math) -> String {
    let (mut markup, mut level) = (String::new(), 0.0);
    let mut put = |text: &str, italic: bool, height: f64, mut skip: f64| {
        for (letters, run) in math::runs(text) {
            let moves = [("dx", std::mem::take(&mut skip)), ("dy", height - level)];
            let moves = moves.into_iter().filter(|(_, ems)| *ems != 0.0);
            let mut style: String =
                moves.map(|(way, ems)| format!(r#" {way}="{:.1}""#, ems * size)).collect();
            if height != 0.0 {
                style += &format!(r#" font-size="{:.1}""#, SCRIPT * size);
            }
            if letters && italic {
                style += r#" font-style="italic""#;
            }
            markup += &format!("<tspan{style}>{}</tspan>", escaped(&run).replace(' ', "\u{a0}"));
            level = height;
        }
    };
    for (i, atom) in math.atoms.iter().enumerate() {
        let is_spaced = i > 0 && math.atoms[i - 1..=i].iter().any(|a| a.role == Role::Operator);
        put(&atom.base, atom.role == Role::Name, 0.0, if is_spaced { 0.25 } else { 0.0 });
        // Each script with its height, its start and its end. An italic letter leans over its superscript.
        let lean = if atom.above.is_empty() { 0.0 } else { 0.12 };
        // A font's prime is small and raised already.
        let above = if atom.above.chars().all(|c| c == '′') { 0.0 } else { ABOVE };
        let mut scripts = [(&atom.above, above, lean), (&atom.below, BELOW, 0.0)]
            .map(|(text, height, start)| (text, height, start, start + SCRIPT * math::width(text)));
        // The one that ends later comes last, so that what follows clears both.
        scripts.sort_by(|a, b| a.3.total_cmp(&b.3));
        let mut pen = 0.0;
        for (text, height, start, end) in scripts {
            put(text, true, height, start - pen);
            pen = end;
        }
    }
    format!(
        r#"<text x="{:.1}" y="{:.1}" font-size="{size}" fill="currentColor">{markup}</text>"#,
        rect.centre.x,
        rect.centre.y + BASELINE * size
    )
}

fn wire(wire: &Wire) -> String {
    let stroke = match wire.to {
        Some((_, Link::Matched)) => format!(r#"stroke-width="{BOLD}""#),
        Some((_, Link::Skewed)) => format!(
            r#"stroke-width="{BOLD}" stroke-dasharray="0.01 {DOT_PITCH}" stroke-linecap="round""#
        ),
        None => format!(r#"stroke-width="{THIN}""#),
    };
    let [start, control, end] = wire.line.0.map(pair);
    let way = if wire.line.is_straight() { "L".to_owned() } else { format!("Q{control} ") };
    format!(
        r#"<path class="{}" d="M{start}{way}{end}" fill="none" stroke="currentColor" {stroke}/>"#,
        wire.kind()
    )
}

fn head(corners: &[Point; 4]) -> String {
    let points = corners.map(pair).join(" ");
    format!(r#"<polygon class="head" points="{points}" fill="currentColor"/>"#)
}

fn node(Glyph { outline, name }: &Glyph) -> String {
    let style = format!(
        r##"rx="{:.1}" fill="#f2f2f2" stroke="currentColor" stroke-width="{THIN}""##,
        outline.radius
    );
    let (shape, text) = (rectangle(outline.rect, &style), text(outline.rect, NAME_SIZE, name));
    format!(r#"<g class="node" aria-label="{}">{shape}{text}</g>"#, escaped(&name.source))
}

/// In a crowd, the label hides the lines that pass behind it.
fn label(Wire { label, label_rect, .. }: &Wire) -> String {
    let backing = rectangle(*label_rect, r##"class="paper" fill="#ffffff""##);
    let text = text(*label_rect, LABEL_SIZE, label);
    format!(r#"<g class="label" aria-label="{}">{backing}{text}</g>"#, escaped(&label.source))
}
