"""Numbers, matrices and graphs from other packages."""

from decimal import Decimal
from fractions import Fraction

import flint
import networkx
import numpy
import pytest
import scipy.sparse
import sympy

import linkages as lk

WHOLE = [[2, 0, -4], [0, 0, 7]]
EXACT = [[Fraction(-1, 3), 0, 2**200], [0, Fraction(2**100, 3), -1]]


@pytest.mark.parametrize(
    "make",
    [
        list,
        lambda rows: (iter(row) for row in rows),
        lambda rows: [numpy.array(row) for row in rows],
        lambda rows: [[Decimal(x) for x in row] for row in rows],
        *(
            lambda rows, kind=kind: numpy.array(rows, kind)
            for kind in ["b", "q", "f", "d", "g", "O"]
        ),
        numpy.asfortranarray,
        scipy.sparse.csr_array,
        scipy.sparse.csc_matrix,
        scipy.sparse.dok_array,
        lambda rows: scipy.sparse.coo_matrix(rows, dtype=float),
        lambda rows: scipy.sparse.csr_matrix(rows).todense(),
        sympy.Matrix,
        lambda rows: sympy.Matrix(rows) * 1.0,
        sympy.ImmutableSparseMatrix,
        lambda rows: sympy.Matrix(rows).to_DM(),
        flint.fmpz_mat,
    ],
)
def test_integer_matrices(S, make):
    assert lk.rows(S, make(WHOLE)).tolist() == WHOLE


def test_fractions_and_extremes(S):
    fmpq = flint.fmpq_mat([[flint.fmpq(x.numerator, x.denominator) for x in row] for row in EXACT])
    for matrix in EXACT, numpy.array(EXACT), sympy.Matrix(EXACT), sympy.Matrix(EXACT).to_DM(), fmpq:
        assert lk.rows(S, matrix).tolist() == EXACT
    edge = [2**64 - 1, 2**63, 2**63 - 1]
    assert lk.rows(S, numpy.array(edge, "uint64")).tolist() == [edge]
    assert (-lk.rows(S, edge)).tolist() == [[-x for x in edge]]
    assert lk.rows(S, numpy.array([True, False, True])) == lk.rows(S, [1.0, 0, numpy.True_])
    assert numpy.int64(2) * lk.rows(S, WHOLE) == lk.rows(S, 2 * numpy.array(WHOLE))
    assert numpy.array(lk.rows(S, WHOLE)).tolist() == WHOLE


def test_long_numbers_pass_without_decimal_strings(S):
    # Python refuses to write or read more than 4300 digits.
    vector = [-(7**50_000), Fraction(3**20_000, 2**40_001), 0]
    assert lk.rows(S, vector).tolist() == [vector]


def test_empty_matrices_keep_their_width(S, refused):
    for make in lambda *shape: numpy.zeros(shape), sympy.zeros, flint.fmpz_mat:
        assert lk.lattice(S, make(0, 3)) == lk.zero(S)
        with refused("row_width"):
            lk.lattice(S, make(0, 4))


def test_sparse_stays_sparse(refused):
    n = 50_000
    S, twice = lk.IndexSet("S", n), 2 * scipy.sparse.eye_array(n, dtype=int)
    B = lk.lattice(S, twice).dual().basis()
    assert B.shape == (n, n) and B.nonzeros()[-1] == (n - 1, n - 1, Fraction(1, 2))
    assert len(repr(B)) < 2000 and len(B._repr_latex_()) < 2000
    for dense in B.tolist, B.__str__:
        with refused("limit"):
            dense()


def test_repeated_places_are_summed_exactly(S):
    matrix = scipy.sparse.coo_array((numpy.int8([100, 100]), ([0, 0], [1, 1])), shape=(1, 3))
    assert lk.rows(S, matrix).tolist() == [[0, 200, 0]]


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (0.1, "Fraction(1, 10)"),
        (1 / 3, "Fraction(1, 3)"),
        (3.14159, 'Fraction("3.14159")'),
        (numpy.float32(0.5), "Fraction(1, 2)"),
        (sympy.Float("1.00000000000000000000000001", 30), "not whole"),
        (1e23, "rounded"),
        (numpy.float32(2**24 + 1), "rounded"),
        (float("nan"), "not finite"),
        (float("inf"), "not finite"),
    ],
)
def test_a_float_that_may_not_be_what_was_meant(S, number, words, refused):
    for matrix in [[0, 0, 0], [0, 0, number]], numpy.array([[number - number] * 3, [number] * 3]):
        with refused("bad_number", words):
            lk.rows(S, matrix)
    with refused("bad_number"):
        lk.integers(S) * number


def test_what_is_no_rational_matrix(S, L, refused):
    residues = [flint.nmod_mat(WHOLE, 5), sympy.Matrix(WHOLE).to_DM(sympy.GF(5))]
    entries = [[[1, 2, x]] for x in (None, "3", 1j, sympy.sqrt(2), [1], Decimal("1e999999999"))]
    others = [7, None, "123", ["123"], {1, 2, 3}, [{1, 2, 3}], {0: 1}, L, numpy.zeros((1, 1, 3))]
    masked = numpy.ma.masked_equal(WHOLE, 7)
    for matrix in *residues, *entries, *others, masked:
        with refused("type_mismatch"):
            lk.rows(S, matrix)
    with refused("row_width", "the row at index 1 has width 2"):
        lk.rows(S, [[1, 2, 3], [1, 2]])


def test_what_is_no_set(S, P, refused):
    for sets in "S", 3, {S, P}, [S, None]:
        with refused("type_mismatch"):
            lk.zero(sets)
    with refused("repeated_set"):
        lk.zero([S, S])
    for size, code in (
        (0, "bad_number"),
        (10**15, "limit"),
        ("xy", "type_mismatch"),
        (["x", "x"], "redefined"),
    ):
        with refused(code):
            lk.IndexSet("S", size)


def test_graphs(refused):
    for graph in (
        networkx.petersen_graph(),
        networkx.MultiDiGraph([(0, 1), (0, 1), (1, "v"), (1, 1)]),
    ):
        E = lk.IndexSet("E", graph.number_of_edges())
        incidence = networkx.incidence_matrix(graph, oriented=True)
        assert lk.coboundary(E, graph) == lk.space(E, incidence)
    E = lk.IndexSet("E", 15)
    assert (lk.coboundary(E, networkx.petersen_graph()) & lk.integers(E)).det2() == 2000
    with refused("size_mismatch"):
        lk.coboundary(E, [(0, 1)])
    with refused("type_mismatch"):
        lk.coboundary(E, [(0, 1, 2)])
