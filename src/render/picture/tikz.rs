//! TikZ. The file compiles alone, and is only a picture when a document that has TikZ inputs it.

use super::plane::Point;
use super::scene::Scene;
use crate::linkage::Link;
use crate::render::export::latex_text;

/// TeX cannot measure much more than this, in points.
const LARGEST: f64 = 7000.0;

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let size = scene.bounds.size;
    let shrink = (LARGEST / (0.75 * size.x.max(size.y))).min(1.0);
    let points = |pixels: f64| format!("{:.1}pt", 0.75 * shrink * pixels);
    let at = |point: Point| {
        format!(
            "({},{})",
            points(point.x - scene.bounds.centre.x),
            points(scene.bounds.centre.y - point.y)
        )
    };
    let (width, height) = (points(size.x + 20.0 / shrink), points(size.y + 20.0 / shrink));
    let mut lines = vec![
        r"\ifdefined\tikzpicture\def\linkagesend{}\else".to_owned(),
        r"\documentclass{article}\usepackage{tikz}\pagestyle{empty}".to_owned(),
        format!(r"\usepackage[paperwidth={width},paperheight={height},margin=4pt]{{geometry}}"),
        r"\def\linkagesend{\end{document}}\begin{document}\noindent\fi".to_owned(),
        format!(r"\begin{{tikzpicture}}[>=latex, every node/.style={{scale={shrink:.4}}},"),
        r"  matched/.style={very thick}, skewed/.style={very thick, dotted}, stub/.style={thin},"
            .to_owned(),
        r"  linkage/.style={draw, rounded corners, fill=black!5, align=center, inner sep=1pt},"
            .to_owned(),
        r"  set/.style={fill=white, inner sep=1.5pt, font=\small}]".to_owned(),
        format!(
            r"\useasboundingbox {} rectangle {};",
            at(scene.bounds.corners()[0]),
            at(scene.bounds.corners()[1])
        ),
    ];
    for wire in &scene.wires {
        let style = wire
            .to
            .map_or("stub", |(_, link)| if link == Link::Matched { "matched" } else { "skewed" });
        let [start, control, end] = wire.curve.0;
        let [first, second] = [start, end].map(|tip| at(tip + (control - tip) * (2.0 / 3.0)));
        let heads = ["", ", ->", ", <->"][wire.heads];
        lines.push(format!(
            r"\draw[{style}{heads}] {} .. controls {first} and {second} .. {};",
            at(start),
            at(end)
        ));
    }
    for node in &scene.nodes {
        let [width, height] = [node.rect.size.x, node.rect.size.y].map(|pixels| 0.75 * pixels);
        let name = latex_text(&format!("{}{}", node.name, if node.dual { "^d" } else { "" }));
        lines.push(format!(
            r"\node[linkage, minimum width={width:.1}pt, minimum height={height:.1}pt] at {} {{{name}\\{{\scriptsize {}}}}};",
            at(node.rect.centre),
            latex_text(&node.sets),
        ));
    }
    lines.extend(scene.wires.iter().map(|wire| {
        format!(r"\node[set] at {} {{{}}};", at(wire.label_rect.centre), latex_text(&wire.label))
    }));
    lines.extend([r"\end{tikzpicture}%".to_owned(), r"\linkagesend".to_owned()]);
    lines
}
