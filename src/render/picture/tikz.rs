//! TikZ. The file compiles alone, and is only a picture when a document that has TikZ inputs it.

use super::math::{self, Atom, Math, Role};
use super::plane::Point;
use super::scene::{BASELINE, BOLD, DOT_PITCH, LABEL_SIZE, NAME_SIZE, Scene, THIN};
use crate::formats::latex::text as latex_text;

/// The points in a pixel, at which names are in a paper's ten-point type.
const POINTS: f64 = 10.0 / NAME_SIZE;
/// TeX cannot measure much more than this, in points.
const LARGEST: f64 = 7000.0;

pub(super) fn lines(scene: &Scene) -> Vec<String> {
    let size = scene.bounds.size;
    let shrink = (LARGEST / (POINTS * size.x.max(size.y))).min(1.0);
    // Nodes are scaled as a whole, so their measures are not shrunk.
    let unshrunk = |pixels: f64| format!("{:.2}pt", POINTS * pixels);
    let points = |pixels: f64| unshrunk(shrink * pixels);
    let at = |point: Point| {
        let offset = point - scene.bounds.corners()[0];
        format!("({},{})", points(offset.x), points(size.y - offset.y))
    };
    let font = |size: f64| {
        let (size, height) = (unshrunk(size), unshrunk(2.0 * BASELINE * size));
        format!(
            r"font=\fontsize{{{size}}}{{{size}}}\selectfont, text height={height}, text depth=0pt"
        )
    };
    let [width, height] = [size.x, size.y].map(|side| points(side + 16.0 / shrink));
    let (bold, thin, pitch) = (points(BOLD), points(THIN), unshrunk(DOT_PITCH * shrink.max(0.1)));
    let [low, high] = scene.bounds.corners().map(at);
    let mut lines = vec![
        r"\ifdefined\tikzpicture\def\linkagesend{}\else".to_owned(),
        r"\documentclass{article}\usepackage{tikz}\pagestyle{empty}".to_owned(),
        format!(r"\usepackage[paperwidth={width},paperheight={height},margin=4pt]{{geometry}}"),
        r"\def\linkagesend{\end{document}}\begin{document}\noindent\fi".to_owned(),
        format!(r"\begin{{tikzpicture}}[every node/.style={{scale={shrink:.4}, inner sep=0pt}},"),
        format!("  matched/.style={{line width={bold}}}, stub/.style={{line width={thin}}},"),
        format!(
            "  skewed/.style={{line width={bold}, line cap=round, dash pattern=on 0pt off {pitch}}},"
        ),
        format!("  linkage/.style={{line width={thin}, fill=black!5}},"),
        format!("  title/.style={{{}}},", font(NAME_SIZE)),
        format!("  set/.style={{fill=white, {}}}]", font(LABEL_SIZE)),
        format!(r"\useasboundingbox {low} rectangle {high};"),
    ];
    for wire in &scene.wires {
        let [start, control, end] = wire.line.0;
        let [first, second] = [start, end].map(|tip| at(tip + (control - tip) * (2.0 / 3.0)));
        let way = if wire.line.is_straight() {
            "--".into()
        } else {
            format!(".. controls {first} and {second} ..")
        };
        lines.push(format!(r"\draw[{}] {} {way} {};", wire.kind(), at(start), at(end)));
        let heads = wire.heads.iter().map(|corners| corners.map(at).join(" -- "));
        lines.extend(heads.map(|corners| format!(r"\fill {corners} -- cycle;")));
    }
    for node in &scene.nodes {
        let (rect, radius) = (node.outline.rect, points(node.outline.radius));
        let [low, high] = rect.corners().map(at);
        lines.push(if node.outline.core().size.length() < 0.01 {
            format!(r"\draw[linkage] {} circle[radius={radius}];", at(rect.centre))
        } else {
            format!(r"\draw[linkage, rounded corners={radius}] {low} rectangle {high};")
        });
        lines.push(format!(r"\node[title] at {} {{{}}};", at(rect.centre), formula(&node.name)));
    }
    for wire in &scene.wires {
        let (centre, height) = (at(wire.label_rect.centre), unshrunk(wire.label_rect.size.y));
        let label = formula(&wire.label);
        lines.push(format!(r"\node[set, minimum height={height}] at {centre} {{{label}}};"));
    }
    lines.extend([r"\end{tikzpicture}%".to_owned(), r"\linkagesend".to_owned()]);
    lines
}

fn formula(math: &Math) -> String {
    let atom = |Atom { base, role, below, above }: &Atom| {
        let script = |mark: char, text: &str| match symbols(text, true, r"\scriptsize") {
            set if set.is_empty() => set,
            set => format!("{mark}{{{set}}}"),
        };
        symbols(base, *role == Role::Name, "") + &script('_', below) + &script('^', above)
    };
    let text = format!("${}$", math.atoms.iter().map(atom).collect::<String>());
    // A code point is far wider than the letter that it stands for.
    let room = math.width() + 1.0;
    if text.contains("[U+") { format!(r"\resizebox{{{room:.2}em}}{{!}}{{{text}}}") } else { text }
}

/// `text` in math mode. What only text mode can set goes in a box, after the command `size`.
fn symbols(text: &str, italic: bool, size: &str) -> String {
    let shape = if italic { "it" } else { "up" };
    let boxed = |text: &str| format!(r"\mbox{{{size}\{shape}shape {}}}", latex_text(text));
    let symbol = |c: char| match c {
        '0'..='9' | ',' | '(' | ')' | '[' | ']' | '/' | '+' => c.to_string(),
        '−' => "{-}".into(),
        ' ' => r"\,".into(),
        _ => COMMANDS
            .iter()
            .find(|(symbol, _)| *symbol == c)
            .map_or_else(|| boxed(&c.to_string()), |(_, command)| format!(r"\{command} ")),
    };
    let run = |(letters, run): (bool, String)| match latex_text(&run) {
        _ if !letters => run.chars().map(symbol).collect(),
        _ if run.is_ascii() && !italic => format!(r"\mathrm{{{run}}}"),
        _ if run.len() == 1 => run,
        _ if run.is_ascii() => format!(r"\mathit{{{run}}}"),
        // Greek is mathematics already.
        set if run.chars().count() == 1 && set.starts_with('$') => set.replace('$', " "),
        _ => boxed(&run),
    };
    math::runs(text).into_iter().map(run).collect()
}

const COMMANDS: [(char, &str); 13] = [
    ('↔', "leftrightarrow"),
    ('⇌', "rightleftharpoons"),
    ('⊕', "oplus"),
    ('∩', "cap"),
    ('∘', "circ"),
    ('×', "times"),
    ('·', "cdot"),
    ('→', "to"),
    ('⊥', "perp"),
    ('′', "prime"),
    ('…', "ldots"),
    ('⋯', "cdots"),
    ('_', "_"),
];
