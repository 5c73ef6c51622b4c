"""Every function of the language, against the language."""

import ast
import inspect
import itertools
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import linkages as lk

TABLE = subprocess.run(
    [sys.executable, "-m", "linkages", "explain", "functions"], capture_output=True, check=True
)
# Python has its own functions on numbers and lists.
OWN = {
    "abs",
    "binomial",
    "column",
    "count",
    "floor",
    "gcd",
    "inverse",
    "lcm",
    "max",
    "min",
    "product",
    "sum",
}
NAMES = re.findall(r"^(\w+)[(\[]", TABLE.stdout.decode(), re.MULTILINE)
NAMES = [name for name in NAMES if name not in OWN]

PROGRAM = """
set S, P, C = 2
let B = rows[S] { 5 1; 1 -1 }
let L = lattice(B)
let R = lll(L)
let Z = integers[S]
let E = 2 * Z
let V = space[S, P] { 1 0 | 1 1; 0 1 | 0 1 }
let K = lattice[S, P] { 1 0 | 1 1; 0 1 | 0 2; 0 0 | 3 0 }
let U = space[S] { 1 0 }
let x = rows[S] { 6 0 }
let y = rows[P] { 5 6 }
let M = V ↔ L
"""
# The arguments of those that do not take the lattice L alone.
ARGUMENTS = {
    "babai closest": "L x",
    "bkz summand theta vectors": "L 2",
    "coordinates": "B x",
    "distance lightest weights": "Z E",
    "dual_lll": "R",
    "entry": "x 1",
    "dot": "x x",
    "det gram gram_schmidt is_lll lattice space": "B",
    "index invariants is_isometric is_same_genus smith_basis torsion": "Z L",
    "is_regular standard": "V",
    "norm2": "x",
    "row": "B 2",
    "shortest_extension": "K y",
    "shortest_linked": "V L y",
    "shortest_preimage": "L U x",
    "solve": "V M",
    "apply transfer": "V B",
}


@pytest.fixture(scope="module")
def session():
    session = lk.Session()
    session.run(PROGRAM)
    return session


def stubs(file):
    tree = ast.parse((Path(lk.__file__).parent / file).read_text())
    return {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}


def test_the_table_was_read():
    assert {"lattice", "standard", "shortest_linked"} < set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_function_has_a_docstring_stubs_and_the_languages_value(name, session):
    function = getattr(lk, name)
    assert len(function.__doc__) > 20 and name in lk.__all__
    assert name in stubs("_native.pyi") and (
        name in stubs("__init__.pyi") or inspect.isbuiltin(function)
    )
    words = next((v for k, v in ARGUMENTS.items() if name in k.split()), "L").split()
    arguments = [int(word) if word.isdigit() else session[word] for word in words]
    brackets = {"coordinates": "C", "standard": "P"}.get(name)
    [printed] = session.run(f"{name}{f'[{brackets}]' if brackets else ''}({', '.join(words)})")
    arguments += [[session[brackets]]] if brackets else []
    assert function(*arguments) == printed.value == getattr(arguments[0], name)(*arguments[1:])


def test_the_projective_plane_has_torsion():
    facets = [[1, 2, 3], [1, 3, 4], [1, 4, 5], [1, 5, 6], [1, 2, 6]]
    facets += [[2, 3, 5], [3, 4, 6], [2, 4, 5], [3, 5, 6], [2, 4, 6]]
    C2, C1 = (lk.IndexSet(f"C{k}", len(lk.faces(facets, k))) for k in (2, 1))
    boundaries = lk.matched(lk.boundary([C2], [C1], facets, 2), lk.integers([C2]))
    assert lk.torsion(lk.integers([C1]), boundaries) == [2]
    assert not OWN & set(lk.__all__)


def test_the_words_of_a_code_are_keywords():
    A, B = lk.IndexSet("A", 2), lk.IndexSet("B", 2)
    even = 2 * lk.integers([A, B])
    code = lk.lattice([A, B], [[1, 1, 1, 0], [0, 1, 1, 1]]) + even
    assert code.weights(even) == [[0, 1], [2, 1], [3, 2]]
    assert lk.weights(code, even, 2) == [[0, 1], [2, 1]]
    assert lk.weights(code, even, by_set=True) == [[0, 1], [2, 3]]
    assert code.distance(even, by_set=True) == code.distance(even, approx=True) == 2
    assert code.lightest(even).tolist() == [[1, 0, 0, 1]]


def test_a_negative_form_has_automorphisms_and_vectors_around_a_point():
    L = lk.integers([lk.IndexSet("X", 2, gram=[[-2, 1], [1, -2]])])
    assert (L.signature(), L.automorphisms()) == ([0, 2], 12)
    for matrix in L.automorphism_generators():
        assert lk.rows(L.sets, matrix).gram() == L.basis().gram()
    assert len(L.automorphism_generators()) >= 2
    assert L.vectors(1, x=[Fraction(1, 2), 0]).tolist() == [[1, 0], [0, 0]]


def test_everything_public_has_a_docstring():
    owners = [lk, lk.IndexSet, lk.Linkage, lk.Rows, lk.Session, lk.Outcome]
    public = [(owner, name) for owner in owners for name in dir(owner) if name[0] != "_"]
    assert [name for owner, name in public if not getattr(owner, name).__doc__] == []


def test_further_arguments(session, refused):
    B = lk.rows(session["S"], [[10, 0], [0, 9]])
    assert not B.is_lll() and B.is_lll(Fraction(3, 4)) and lk.is_lll(B, delta=Fraction(3, 4))
    assert B.lll(delta=Fraction(3, 4)) == B != B.lll()
    K, y = session["K"], session["y"]
    assert (
        K.shortest_extension(y, approx=True)
        == session.run("shortest_extension(K, y, approx)")[0].value
    )
    assert lk.closest(B, [Fraction(11, 2), 4]).tolist() == [[10, 0]]
    with refused("precondition"):
        B.lll(7)
    with pytest.raises(TypeError, match=r"closest\(L, x, /\)"):
        lk.closest(B)


def test_errors_have_a_code_a_rendering_and_a_witness(S, L, V, refused):
    with refused("precondition", "swap") as caught:
        lk.index(L, lk.integers(S))
    assert caught.value.witness not in L and caught.value.witness in lk.integers(S)
    assert "lk::precondition" in str(caught.value) == caught.value.rendered
    with refused("type_mismatch", "lattice(B)") as caught:
        lk.det2(L.basis())
    assert isinstance(caught.value, TypeError)
    with refused("set_mismatch"):
        lk.index(L, V)
    assert "witness" in lk.explain("lk::precondition")


@pytest.mark.parametrize("name", NAMES)
def test_any_arguments_give_a_value_or_an_error(name, session):
    function = getattr(lk, name)
    empty = lk.rows(session["S"], [])
    values = [*(session[each] for each in "BLVUy"), empty, lk.zero([]), -1, [1, 2], None]
    count = sum(p.default is p.empty for p in inspect.signature(function).parameters.values())
    for arguments in itertools.product(values + [session["C"]], repeat=count):
        try:
            assert repr(function(*arguments))
        except lk.Error as error:
            assert error.help
