//! Pictures, judged by the geometry that is read back from their SVG and their TikZ.
//!
//! To redraw the pictures of the manual, run `INSTA_UPDATE=always cargo test --test pictures`.
#![cfg(feature = "cli")]

mod common;
#[path = "pictures/figure.rs"]
mod figure;

use std::f64::consts::PI;

use common::{ROOT, lk, on, read};
use figure::{Figure, Point, distance};
use linkages::{Drawing, Medium, Session};
use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Each picture of the manual, with the arguments that draw it.
const GALLERY: [(&str, &[&str]); 8] = [
    ("six_nodes", &["examples/six_nodes.lk"]),
    ("six_nodes_dual", &["examples/six_nodes.lk", "--dual"]),
    ("six_nodes_reduced", &["examples/six_nodes.lk", "--reduce", "K1,K5"]),
    ("gallery/ring", &["docs/gallery/ring.lk"]),
    ("gallery/mesh", &["docs/gallery/mesh.lk"]),
    ("gallery/tree", &["docs/gallery/tree.lk"]),
    ("gallery/linked_e8", &["docs/gallery/linked_e8.lk"]),
    ("gallery/chain", &["docs/gallery/chain.lk", "--compact"]),
];

type Edges = Vec<(usize, usize)>;

fn diagram(arguments: &[&str], more: &[&str]) -> String {
    let run = lk(&[&["diagram"], arguments, more].concat());
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{arguments:?}");
    run.stdout
}

/// Nodes `K_i` with a stub `S_i` each. Edge j is `P_j`, and has j mod 3 arrowheads.
fn program(count: usize, edges: &[(usize, usize)]) -> String {
    let mut sets: Vec<_> = (0..count).map(|i| format!("S_{i}")).collect();
    let mut text: String = sets.iter().map(|set| format!("set {set}\n")).collect();
    let mut directions = String::new();
    for (j, &(a, b)) in edges.iter().enumerate() {
        text += &format!("set P_{j}\n");
        for (i, (tail, head)) in [(a, b), (b, a)].into_iter().enumerate() {
            sets[tail] += &format!(", P_{j}");
            if i < j % 3 && j < 500 {
                directions += &format!("assume K_{tail} -> K_{head} on P_{j}\n");
            }
        }
    }
    text.extend(sets.iter().enumerate().map(|(i, sets)| format!("linkage K_{i}[{sets}]\n")));
    let names: Vec<_> = (0..count).map(|i| format!("K_{i}")).collect();
    format!("{text}{directions}print ↔({})", names.join(", "))
}

fn picture(program: &str, flags: &[&str]) -> String {
    let run = on(program, &[&["diagram"], flags].concat());
    run.json()["picture"].as_str().unwrap_or_else(|| panic!("{}", run.stdout)).to_owned()
}

fn drawn(count: usize, edges: &[(usize, usize)], flags: &[&str]) -> Figure {
    Figure::of_svg(&picture(&program(count, edges), flags))
}

fn random(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// The same graph, with its nodes written in another order.
fn shuffled(count: usize, edges: &[(usize, usize)], rng: &mut impl Rng) -> Edges {
    let mut order: Vec<_> = (0..count).collect();
    (1..count).for_each(|i| order.swap(i, rng.random_range(0..=i)));
    edges.iter().map(|&(a, b)| (order[a], order[b])).collect()
}

fn chain(count: usize) -> Edges {
    (1..count).map(|i| (i - 1, i)).collect()
}

fn ring(count: usize) -> Edges {
    (0..count).map(|i| (i, (i + 1) % count)).collect()
}

fn mesh(rows: usize, columns: usize) -> Edges {
    let across = (1..rows * columns).filter(|i| i % columns > 0).map(|i| (i - 1, i));
    across.chain((columns..rows * columns).map(|i| (i - columns, i))).collect()
}

fn tree(count: usize) -> Edges {
    (1..count).map(|i| ((i - 1) / 2, i)).collect()
}

/// A random part of a random triangulation of the sphere.
fn planar(count: usize, rng: &mut impl Rng) -> Edges {
    let mut faces = vec![[0, 1, 2], [2, 1, 0]];
    for new in 3..count {
        let [a, b, c] = faces.swap_remove(rng.random_range(0..faces.len()));
        faces.extend([[a, b, new], [b, c, new], [c, a, new]]);
    }
    let sides = |&[a, b, c]: &[usize; 3]| [(a, b, c), (b, c, a), (c, a, b)];
    for _ in 0..3 * count {
        let i = rng.random_range(0..faces.len());
        let (a, b, c) = sides(&faces[i])[rng.random_range(0..3)];
        let opposite = |from, to| {
            let on = |face| sides(face).into_iter().find(|side| (side.0, side.1) == (from, to));
            faces.iter().enumerate().find_map(|(j, face)| on(face).map(|side| (j, side.2)))
        };
        let (j, d) = opposite(b, a).unwrap();
        if c != d && opposite(c, d).is_none() {
            (faces[i], faces[j]) = ([a, d, c], [d, b, c]);
        }
    }
    let share = rng.random_range(0.4..1.1f64).min(1.0);
    let edges = faces.iter().flat_map(sides).map(|(a, b, _)| (a, b));
    let edges: Edges = edges.filter(|(a, b)| a < b && rng.random_bool(share)).collect();
    shuffled(count, &edges, rng)
}

fn is_ruled(figure: &Figure, edges: &[(usize, usize)]) -> bool {
    let centres = figure.centres();
    edges.iter().all(|&(a, b)| centres[a][0] == centres[b][0] || centres[a][1] == centres[b][1])
}

fn is_on_a_circle(centres: &[Point]) -> bool {
    let mean = |axis: usize| centres.iter().map(|p| p[axis]).sum::<f64>() / centres.len() as f64;
    let radius = |point: &Point| distance(*point, [mean(0), mean(1)]);
    centres.iter().all(|point| (radius(point) - radius(&centres[0])).abs() < 0.5)
}

#[test]
fn the_gallery_is_current_and_shown() {
    for (name, arguments) in GALLERY {
        let (path, svg) = (format!("docs/{name}.svg"), diagram(arguments, &[]));
        if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
            std::fs::write(format!("{ROOT}/{path}"), &svg).unwrap();
        }
        assert_eq!(svg, read(&path), "{path}");
        assert!(read("docs/diagrams.md").contains(&format!("]({name}.svg)")), "{name}");
    }
}

#[test]
fn the_gallery_has_no_crossing_overlap_or_clipped_mark() {
    for (name, arguments) in GALLERY {
        let figure = Figure::of_svg(&diagram(arguments, &[]));
        assert_eq!(figure.faults(), [""; 0], "{name}");
        assert!(!figure.has_a_label_on_a_line(), "{name}");
        // No line is nearly level or nearly plumb.
        for line in figure.lines.iter().filter(|line| line.kind != "stub") {
            let [from, to] = line.points[..] else { panic!("{name} has a bent edge") };
            let tilt = ((to[1] - from[1]).atan2(to[0] - from[0]) * 2.0).sin().abs();
            assert!(tilt < 1e-9 || tilt > (PI / 12.0).sin(), "{name}: {from:?} to {to:?}");
        }
    }
}

#[test]
fn the_judge_sees_each_kind_of_fault() {
    let sound = drawn(3, &ring(3), &[]);
    let spoilt = |spoil: &dyn Fn(&mut Figure)| {
        let mut figure = sound.clone();
        spoil(&mut figure);
        figure.faults().join("\n")
    };
    assert_eq!(sound.faults(), [""; 0]);
    assert!(spoilt(&|f| f.frame.half[0] -= 20.0).contains("clipped"));
    assert!(spoilt(&|f| f.labels[0].centre = f.nodes[0].centre).contains("overlap"));
    assert!(spoilt(&|f| f.heads[0][0] = f.nodes[0].centre).contains("covers arrowhead"));
    assert!(spoilt(&|f| f.lines[0].points[0] = f.nodes[2].centre).contains("covers line"));
    let complete: Edges = (0..5).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    assert!(drawn(5, &complete, &[]).faults().join("\n").contains("cross"));
}

#[test]
fn small_planar_diagrams_are_flawless() {
    for seed in 0..36 {
        let (rng, count) = (&mut random(seed), 4 + usize::from(seed) % 12);
        let mut edges = planar(count, rng);
        if seed % 4 == 0 && count < 9 {
            edges.extend(edges.first().copied());
        }
        let flags: &[_] = if seed % 5 == 0 { &["--compact"] } else { &[] };
        assert_eq!(drawn(count, &edges, flags).faults(), [""; 0], "seed {seed}: {edges:?}");
    }
}

#[test]
fn any_diagram_in_any_layout_keeps_its_texts_apart_and_shares_its_layout_with_its_dual() {
    for (seed, layout) in (0..24).zip(["auto", "circle", "grid", "tree"].iter().cycle()) {
        let (rng, count) = (&mut random(seed), 2 + usize::from(seed) / 2);
        let pairs =
            (0..2 * count).map(|_| (rng.random_range(0..count), rng.random_range(0..count)));
        let edges: Edges = pairs.filter(|(a, b)| a != b).collect();
        let text = program(count, &edges).replace("↔(K_0, K_1", "↔(K_0[2 * S_0], K_1^d");
        let [figure, dual] = [&[][..], &["--dual"]]
            .map(|more| Figure::of_svg(&picture(&text, &[&["--layout", layout], more].concat())));
        let is_grave = |fault: &&String| fault.contains("overlap") || fault.contains("clipped");
        assert_eq!(figure.faults().iter().find(is_grave), None, "seed {seed}");
        assert!(figure.is_like(&dual, 1e-9), "seed {seed}");
        assert!(dual.lines[..edges.len()].iter().all(|line| line.kind == "skewed"));
    }
}

#[test]
fn shapes_are_recognised_in_any_written_order() {
    let rng = &mut random(0);
    let row = drawn(7, &shuffled(7, &chain(7), rng), &[]).centres();
    assert!(row.iter().all(|centre| centre[1] == row[0][1]));
    for count in [3, 8, 13] {
        assert!(is_on_a_circle(&drawn(count, &shuffled(count, &ring(count), rng), &[]).centres()));
    }
    let ragged: Edges = mesh(4, 4).into_iter().filter(|&(_, b)| b < 13).collect();
    for (count, edges) in [(25, mesh(5, 5)), (12, mesh(6, 2)), (13, ragged)] {
        let edges = shuffled(count, &edges, rng);
        assert!(is_ruled(&drawn(count, &edges, &[]), &edges));
    }
    for count in [15, 31] {
        let figure = drawn(count, &shuffled(count, &tree(count), rng), &[]);
        let mut levels: Vec<_> = figure.centres().iter().map(|centre| centre[1] as i64).collect();
        levels.sort_unstable();
        let sizes: Vec<_> = levels.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
        assert_eq!(sizes, [1, 2, 4, 8, 16][..sizes.len().max(4)]);
        assert!(figure.frame.half[0] < 2.0 * figure.frame.half[1]);
    }
}

#[test]
fn a_layout_can_be_chosen() {
    assert!(is_on_a_circle(&drawn(9, &mesh(3, 3), &["--layout", "circle"]).centres()));
    assert!(is_ruled(&drawn(8, &ring(8), &["--layout", "grid"]), &ring(8)));
    let star = drawn(4, &[(0, 1), (0, 2), (0, 3)], &["--layout", "tree"]).centres();
    assert!(star[1..].iter().all(|leaf| leaf[1] == star[1][1] && leaf[1] > star[0][1]));
}

#[test]
fn two_hundred_nodes_stay_legible() {
    let rows = [chain(200), ring(200), ring(199), mesh(10, 20)].map(|edges| (edges, 2300.0));
    for (edges, pixels) in rows.into_iter().chain([(tree(200), 3600.0)]) {
        let figure = drawn(200, &edges, &[]);
        assert_eq!(figure.faults(), [""; 0]);
        assert!(figure.frame.half.iter().all(|&half| 2.0 * half < pixels), "{:?}", figure.frame);
    }
}

#[test]
fn large_diagrams_are_drawn_whole() {
    let (count, rng) = (4000, &mut random(0));
    let star: Edges = (1..count).map(|leaf| (0, leaf)).collect();
    let tangle = [ring(count), shuffled(count, &ring(count), rng)].concat();
    for edges in [star, tangle] {
        let figure = drawn(count, &edges, &[]);
        assert_eq!([figure.nodes.len(), figure.labels.len()], [count, count + edges.len()]);
    }
}

#[test]
fn the_tikz_has_the_shapes_of_the_svg() {
    let bent = &["examples/six_nodes.lk", "--layout", "grid"][..];
    for arguments in GALLERY.map(|(_, arguments)| arguments).into_iter().chain([bent]) {
        let svg = Figure::of_svg(&diagram(arguments, &[]));
        let tikz = Figure::of_tikz(&diagram(arguments, &["--to", "tex"]), svg.frame.clone());
        assert!(svg.is_like(&tikz, 1.2), "{arguments:?}");
        assert!(svg.lines.iter().zip(&tikz.lines).all(|(a, b)| a.kind == b.kind));
    }
}

#[test]
fn names_are_mathematics_and_stay_text() {
    let text = "set S_1', Ω, 名, T_3_4, A₂, P1, P_1, S_ = 1\nlet K_é = full[S_1', Ω, T_3_4, A₂]\n\
        print K_é^d ↔ zero[Ω, 名, P1, P_1, S_]";
    let tikz = picture(text, &["--to", "tex"]);
    let names = [r"$S_{1}^{\prime }$", "$T_{3,4}$", "$A_{2}$", r"\Omega", "[U+540D]", r"\'{e}"];
    for name in names.into_iter().chain(["$P1$", r"$P\_ 1$", r"$S\_ $", r"$\mathrm{zero}$"]) {
        assert!(tikz.is_ascii() && tikz.contains(name), "{name} in {tikz}");
    }
    let svg = picture(text, &[]);
    assert!(svg.contains(r#"italic">T</tspan><tspan dy="3.2" font-size="10.1">3,4</tspan>"#));
    assert!(svg.contains(">名</tspan>"));
    assert!(picture(text, &["--to", "dot"]).contains(r#"label="K_é^d""#));
}

#[test]
fn a_node_says_only_what_its_edges_do_not() {
    let names = |operands: &str, flags: &[&str]| {
        let text =
            format!("set S, P, Q, R = 1; linkage K[S, P, R]; linkage L[P, Q]; print {operands}");
        let figure = Figure::of_svg(&picture(&text, flags));
        figure.nodes.into_iter().map(|node| node.name).collect::<Vec<_>>()
    };
    assert_eq!(names("K[-P] ↔ L[2 * Q]", &[]), ["K[-P]", "L[2Q]"]);
    assert_eq!(names("K[-P] ↔ L[2 * Q]", &["--dual"]), ["K^d[-P]", "L^d[1/2 Q]"]);
    assert_eq!(names("K[-P] ↔ L[2 * Q]", &["--compact"]), ["K", "L"]);
    assert_eq!(names("(K ∘ (S, P))^d ↔ (L + L^⊥)", &[]), ["(K ∘ (S, P))^d", "L + L^⊥"]);
    assert_eq!(names("(K as [S, Q, R]) ↔ span(2 * L)", &[]), ["K", "span(2 · L)"]);
    assert_eq!(names("K ↔ (L ∩ L ∩ L ∩ L ∩ L)", &[]), ["K", "L ∩ ⋯ ∩ L"]);
}

#[test]
fn the_library_draws_what_the_command_does() {
    let (text, mut drawing) = (program(5, &ring(5)), Drawing::default());
    (drawing.compact, drawing.medium) = (true, Medium::Tex);
    let drawn = Session::default().load(text.as_str()).unwrap().draw(&drawing).unwrap().text;
    assert_eq!(drawn, picture(&text, &["--compact", "--to", "tex"]));
}
