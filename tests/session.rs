//! The language as a library.
#![cfg(feature = "language")]

use std::thread;

use linkages::{
    Agreement, Alphabet, BigRational, Control, Drawing, Event, Files, IndexSet, Linkage, Medium,
    Options, Rows, Session, Text, Value, Verdict,
};

fn session(set: impl FnOnce(&mut Options)) -> Session {
    let mut options = Options::default();
    set(&mut options);
    Session::new(options)
}

fn codes(session: &mut Session, text: &str) -> Vec<&'static str> {
    session.run(text).diagnostics.iter().map(|diagnostic| diagnostic.code()).collect()
}

fn lattice<const N: usize>(sets: &[IndexSet], rows: &[[i64; N]]) -> Linkage {
    Linkage::lattice(&Rows::from_integers(sets, rows.iter().copied()).unwrap())
}

#[test]
fn values_keep_their_sets_whatever_the_order_of_creation() {
    let [s, p, q] = ["S", "P", "Q"].map(|name| IndexSet::new(name, 1));
    let (k, l) = (lattice(&[s, p.clone()], &[[1, 2]]), lattice(&[p, q], &[[1, 5], [0, 7]]));
    let mut session = Session::default();
    session.run("set T = 2; set Q = 1").into_result().unwrap();
    session.insert("L", l.clone()).unwrap();
    session.insert("K", k.clone()).unwrap();
    session.insert("n", BigRational::from_integer(3.into())).unwrap();
    let outcomes = session.run("let M = n * (K ↔ L); print L^d").into_result().unwrap();
    let expected = k.matched(&l);
    let expected = expected.scale(expected.sets(), &BigRational::from_integer(3.into())).unwrap();
    assert_eq!(session.get("M"), Some(expected.into()));
    assert_eq!(outcomes[0].value(), Some(&Value::Linkage(l.dual())));
    assert_eq!(session.index_set("S").as_ref(), Some(&k.sets()[0]));

    let mut program = session.load("print K ↔ L").unwrap();
    let mut agreements = Vec::new();
    program.check_dual(|event| match event {
        Event::Outcome(outcome) => agreements.push(outcome.agreement()),
        other => panic!("{other:?}"),
    });
    assert_eq!(agreements, [Some(Agreement::Agrees)]);
}

#[test]
fn a_value_needs_names_that_are_free_and_can_be_written() {
    let on = |name: &str| Linkage::integers(&[IndexSet::new(name, 1)]).unwrap();
    let mut session = Session::default();
    session.insert("K", on("S")).unwrap();
    let mut code = |name, set| session.insert(name, on(set)).unwrap_err().code();
    assert_eq!([code("K", "T"), code("L", "S")], ["lk::redefined"; 2]);
    assert_eq!([code("let", "T"), code("L", "S] {1}; print [")], ["lk::syntax"; 2]);
    assert_eq!(session.names(), ["K", "S"]);
}

#[test]
fn a_text_with_an_error_defines_nothing_and_a_false_claim_is_no_such_error() {
    let mut session = Session::default();
    assert_eq!(codes(&mut session, "set S = 1; let B = lll(full[S])"), ["lk::precondition"]);
    assert!(session.check("set T = 1").is_empty() && session.names().is_empty());
    assert_eq!(codes(&mut session, "let n = 2; assert n == 3"), ["lk::assertion"]);
    assert_eq!(session.names(), ["n"]);
}

#[test]
fn verdicts_plans_pictures_and_duals_are_values() {
    let mut session = session(|options| options.explain = true);
    let text = "set S, P, Q; linkage K[S, P]; linkage L[P, Q]; assume K -> L
        assert K ↔ (K ↔ L) == L
        assert (K ↔ L)^d == K^d ↔ L^d";
    let outcomes = session.run(text).outcomes;
    assert!(outcomes[0].verdict() == Some(Verdict::Proved) && !outcomes[0].proof().is_empty());
    let replayed = Session::default().run(outcomes[1].counterexample().unwrap()).outcomes;
    assert_eq!(replayed.last().unwrap().verdict(), Some(Verdict::Fails));

    let mut program = session.load("print K ↔ L; assert K ↔ (K ↔ L) == L").unwrap();
    let plan = program.plans(None).next().unwrap().unwrap();
    assert!(plan.nodes == ["K", "L"] && plan.steps[0].eliminated[0].name() == "P");
    let mut drawing = Drawing::default();
    drawing.medium = Medium::Dot;
    assert!(program.draw(&drawing).unwrap().text.contains("graph"));
    // The dual program has the earlier assumption that its claim rests on.
    let dual = Session::default().run(program.dual(Alphabet::Ascii).unwrap()).outcomes;
    assert_eq!(dual[0].expression(), Some("K^d ⇌ L^d"));
    assert_eq!(dual[1].verdict(), Some(Verdict::Proved));
}

#[test]
fn diagnostics_have_places_and_draw_with_miette() {
    let error = Session::default().check(Text::new("a.lk", "set S = 1\nprint full[Ś]")).remove(0);
    let place = &error.labels()[0].place;
    assert_eq!((place.file.as_str(), place.line, place.column), ("a.lk", 2, 12));
    let mut drawn = String::new();
    miette::NarratableReportHandler::new().render_report(&mut drawn, &error).unwrap();
    assert!(drawn.contains("print full[Ś]") && drawn.contains("lk::unknown_set"), "{drawn}");
}

#[test]
fn the_caller_decides_which_files_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let inside = folder.path().join("inside");
    std::fs::create_dir(&inside).unwrap();
    for path in [inside.join("a.txt"), folder.path().join("b.txt")] {
        std::fs::write(path, "5").unwrap();
    }
    let read = |files: Files, path: &str| {
        let text = format!("set S = 1; print lattice[S] from \"{path}\"");
        codes(&mut session(|options| options.files = files), &text)
    };
    let whole = inside.join("a.txt").display().to_string();
    assert_eq!(read(Files::none(), &whole), ["lk::io"]);
    assert!(read(Files::any(), &whole).is_empty());
    assert!(read(Files::under(&inside), "a.txt").is_empty());
    assert_eq!(read(Files::under(&inside), "../b.txt"), ["lk::io"]);
    assert!(read(Files::with(|_| Ok(&b"7"[..])), "anything").is_empty());
}

#[test]
fn limits_belong_to_one_session() {
    let text = "set S = 200; print dim(full[S])";
    assert_eq!(codes(&mut session(|options| options.limits.set_size = 100), text), ["lk::limit"]);
    assert!(codes(&mut Session::default(), text).is_empty());
}

#[test]
fn stopping_one_session_leaves_another_running_and_itself_usable() {
    // The prover has no argument for this, so the trials go on until they are stopped.
    const ENDLESS: &str = "set S; linkage K[S]\nassert dim(K) * dim(K) >= dim(K)";
    let start = || {
        let mut session = session(|options| options.trials = Some(usize::MAX));
        session.run("let n = 7").into_result().unwrap();
        let control = session.control();
        (control, thread::spawn(move || (session.run(ENDLESS), session)))
    };
    let is_busy = |control: &Control| control.progress().is_some_and(|at| at.statement.line == 2);
    let [(first, first_thread), (second, second_thread)] = [start(), start()];
    while !(is_busy(&first) && is_busy(&second)) {
        thread::yield_now();
    }
    first.stop();
    let (run, mut stopped) = first_thread.join().unwrap();
    assert!(run.diagnostics[0].is_stop() && stopped.names() == ["n"]);
    assert_eq!(stopped.run("print n * n").into_result().unwrap()[0].to_string(), "49");
    assert!(is_busy(&second) && !second_thread.is_finished());
    second.stop();
    assert!(second_thread.join().unwrap().0.diagnostics[0].is_stop());
}
