"""The language from Python."""

from fractions import Fraction
from xml.etree import ElementTree

import pytest

import linkages as lk


def test_values_pass_in_and_out(S, L):
    session = lk.Session()
    session["L"], session["q"] = L, Fraction(1, 2)
    results = session.run("let M = L^d\nprint q * det2(L); assert M^d == L; minima2(L)")
    assert [each.value for each in results] == [10368, None, L.minima2()]
    assert [(each.line, each.verdict) for each in results[:2]] == [(2, None), (2, "holds")]
    assert session["M"] == L.dual() and session["S"] == S
    session["L"] = 2 * L
    assert list(session) == ["L", "M", "S", "q"] and dict(session)["L"] == 2 * L
    assert "M" in session and "N" not in session
    with pytest.raises(KeyError):
        session["N"]


def test_an_error_has_its_place_and_defines_nothing(refused):
    session = lk.Session()
    with refused("unknown_name") as caught:
        session.run("let a = 1\nprint  b\nprint c")
    error = caught.value
    assert (error.line, error.column, len(error.diagnostics)) == (2, 8, 2)
    assert "print  b" in error.rendered and "`c`" in str(error)
    assert list(session) == []
    assert [each.code for each in session.check("print b")] == ["lk::unknown_name"]
    with refused("redefined"):
        lk.Session(redefine=False).run("let a = 1; let a = 2")


def test_a_false_claim_has_a_witness_on_the_callers_sets(S, L, refused):
    session = lk.Session()
    session.run("set S = 3")
    session["L"] = L
    with refused("assertion") as caught:
        session.run("print 1; assert integers[S] ⊆ L")
    assert caught.value.witness not in L
    assert [each.verdict for each in caught.value.results] == [None, "fails"]
    [failed] = session.run("assert integers[S] ⊆ L", check=False)
    assert failed.witness == caught.value.witness


def test_proofs_duals_and_plans():
    session = lk.Session(explain=True)
    session.run("set S, P, Q; linkage K[S, P]; linkage L[P, Q]")
    text = "assert (K ↔ L)^d == K^d ⇌ L^d; assert (K ↔ L)^d == K^d ↔ L^d; K^d^d"
    proved, refuted, printed = session.run(text, check=False)
    assert proved.verdict == "proved" and proved.proof
    assert refuted.verdict == "refuted" and "assert" in refuted.counterexample
    assert printed.expression == "K" and "K" not in session
    assert "⇌" in session.dual("K ↔ L") and session.dual("K ↔ L", ascii=True).isascii()
    assert "K" in session.plan("K ↔ L")


def test_diagrams(L, V, refused):
    picture = lk.diagram({"Left": L, "Right": V})
    assert "Left" in "".join(ElementTree.fromstring(picture._repr_svg_()).itertext())
    assert str(lk.diagram([L, V], dual=True)) != str(lk.diagram([L, V]))
    assert lk.diagram([L, V], format="dot")._repr_svg_() is None
    with refused("unknown_name", "svg"):
        lk.diagram([L, V], format="png")


def test_files_and_options(tmp_path, refused):
    (tmp_path / "m.csv").write_text("2,0\n0,3\n")
    program = tmp_path / "p.lk"
    program.write_text('let n = 1; set S = 2; print n * det2(lattice[S] from "m.csv")')
    assert lk.Session().run(program)[0].value == 36
    assert lk.Session(files=tmp_path, define={"n": 2}).run(program.read_text())[0].value == 72
    for session, text in (lk.Session(files=False), program), (lk.Session(), tmp_path / "no.lk"):
        with refused("io"):
            session.run(text)
    with refused("limit"):
        lk.Session(max_set_size=1).run(program)


def test_exports_and_their_warnings(L, refused):
    assert L.export("csv").split() == ["S.1,S.2,S.3", "2,4,4", "0,6,0", "0,0,12"]
    with pytest.warns(lk.ProgramWarning, match="form"):
        lk.integers(lk.IndexSet("X", 1, gram=2)).export("csv")
    odd = lk.integers(lk.IndexSet('a,"b_%', 1))
    assert r"}\_\text{\%" in odd._repr_latex_()
    with refused("syntax"):
        odd.export("csv")
