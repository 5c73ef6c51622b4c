"""Operators, hashing and pickles."""

import base64
import copy
import multiprocessing
import pickle
import random
from fractions import Fraction

import flint
import pytest

import linkages as lk


def test_implicit_duality(S, P, L, V):
    assert lk.matched(V, L).dual() == lk.skewed(V.dual(), L.dual())
    assert V.matched(L) == lk.matched([L, V]) == lk.compose(k for k in (V, L))
    assert V.matched(L).sets == (P,)
    assert (L.basis().tolist(), L.det2()) == ([[2, 4, 4], [0, 6, 0], [0, 0, 12]], 144**2)
    assert type(L.det2()) is int and L.dual().det2() == Fraction(1, 144**2)


def test_a_shuffled_chain_composes_with_each_link_as_asked(refused):
    X = [lk.IndexSet(f"X_{i}", 1) for i in range(41)]
    chain = [lk.map(X[i], X[i + 1], [[2]]) for i in range(40)]
    random.Random(1).shuffle(chain)
    assert lk.matched(*chain) == lk.map(X[0], X[40], [[2**40]])
    assert lk.skewed(chain) == lk.compose(chain, skewed=X[7]) == lk.map(X[0], X[40], [[-(2**40)]])
    with refused("overused_set"):
        lk.matched(chain, chain)
    with refused("null_subexpression"):
        lk.matched(chain[0], chain[0])
    with refused("precondition"):
        lk.matched()


def test_the_hermite_form_is_flints():
    rng = random.Random(2)
    matrix = [[rng.randint(-99, 99) for _ in range(60)] for _ in range(60)]
    ours = lk.lattice(lk.IndexSet("S", 60), matrix).basis()
    assert ours.tolist() == flint.fmpz_mat(matrix).hnf().tolist()


def test_operators(S, P, L, refused):
    Z = lk.integers(S)
    assert 4 * Z + 6 * Z == Z * 2 and 4 * Z & 6 * Z == 12 * Z == Z / Fraction(1, 12)
    assert L <= Z and L < Z and Z >= L and Z > L and L <= -L and L != Z
    assert not (Z <= L or L < -L or L >= Z or L > -L or L == Z)
    assert L != lk.integers(P) and L != 3 and L != L.basis() and L.basis() != L
    assert [2, 10, 4] in L and L.basis() in L and [1, 0, 0] not in L
    assert [[2, 4, 4], [0, 3, 0]] not in L
    assert lk.zero(S) < lk.full(S) == lk.zero(S).complement()
    assert lk.direct_sum(Z, lk.integers(P)) == lk.integers([P, S]) == Z + lk.integers(P)
    assert Z.lacks(L) is None and L.lacks(Z) not in L
    with refused("set_mismatch"):
        assert L <= lk.integers(P)
    with refused("repeated_set"):
        lk.direct_sum(L, Z)
    with refused("precondition"):
        L / 0
    with pytest.raises(TypeError):
        L + 1


def test_a_sum_that_doubles_stays_small(L):
    total = L
    for _ in range(60):
        total += total
    assert total == L


def test_subscripts_and_minors_are_the_languages(S, P, V):
    K, W = V + lk.integers([S, P]), lk.IndexSet("W", 6)
    session = lk.Session()
    session["K"], session["V"], session["w"] = K, V, lk.zero(W)
    same = {
        "K ∘ S": K.restrict(S),
        "K × P": K.contract([P]),
        "K[-P]": K.negate(P),
        "K[2/3 * P]": K.scale(P, Fraction(2, 3)),
        "K[S -> P, P -> S]": K.copy({S: P, P: S}),
        "K as [W]": K.repartition(W),
        "V^perp": V.complement(),
        "identity[S -> P]": lk.identity(S, P),
        "map[P -> S] diagonal { 2 3 5 }": lk.map(P, S, lk.diagonal(S, [2, 3, 5])),
        "coboundary[S] { a -> b; b -> c; a -> c }": lk.coboundary(S, ["ab", "bc", "ac"]),
    }
    assert {text: session.run(text)[0].value for text in same} == same
    assert V.is_directed_to(lk.integers(S)) and not lk.zero([S, P]).is_directed_to(K, on=S)


def test_rows_are_a_sequence(S, P):
    B = lk.rows([P, S], [[1, 2, 3, 0, 0, Fraction(1, 2)], [0, 0, 0, 7, 0, 0]])
    assert B.sets == (S, P) and B.shape == (2, 6) and len(B) == 2
    assert list(B) == [B[0], B[-1]] == [(0, 0, Fraction(1, 2), 1, 2, 3), (7, 0, 0, 0, 0, 0)]
    assert B[0, -1] == B.row(1).entry(6) == 3 and B[1:] == B.row(2)
    assert B[::-1].tolist() == B.tolist()[::-1]
    assert B.restrict(S).nonzeros() == [(0, 2, Fraction(1, 2)), (1, 0, 7)]
    assert B + B == 2 * B == 3 * B - B
    assert lk.diagonal([P, S], range(1, 7))[0] == (0, 0, 0, 1, 0, 0)
    with pytest.raises(IndexError):
        B[2]


def test_forms(refused):
    X = lk.IndexSet("X", ["a", "b"], gram=[[2, -1], [-1, 2]])
    assert (X.columns, X.gram, len(X)) == (("X.a", "X.b"), [[2, -1], [-1, 2]], 2)
    assert lk.integers(X).dual().index(lk.integers(X)) == 3
    assert lk.IndexSet("Y", 2, gram=Fraction(1, 8)).gram == [
        [Fraction(1, 8), 0],
        [0, Fraction(1, 8)],
    ]
    assert lk.integers(lk.IndexSet("Y", 2, gram=[2, 3])).det2() == 6
    assert lk.IndexSet("Y", 2, gram=[[1, 0], [0, 1]]).gram is None
    assert lk.integers(lk.IndexSet("Y", 2, gram=[[1, 2], [2, 1]])).det2() == -3
    for gram in [[1, 2], [2, 4]], [1, 2, 3], 0, [[1, 0], [0, 1], [0, 0]], []:
        with refused("bad_form"):
            lk.IndexSet("Y", 2, gram=gram)
    with refused("form_mismatch"):
        lk.integers(X).copy({X: lk.IndexSet("Y", 2)})


def test_two_sets_of_one_name_do_not_meet(V, refused):
    other = lk.integers(lk.IndexSet("S", 3))
    for operation in lk.matched, lk.solve, lk.Linkage.__add__:
        with refused("set_mismatch", "two different sets are called S"):
            operation(V, other)


def test_equal_values_hash_alike_and_none_can_change(S, L):
    assert len({L, lk.lattice(L.lll()), L.dual().dual()}) == 1
    assert hash(L) != hash(2 * L) and hash(L.basis()) == hash(lk.rows(S, L.basis().tolist()))
    for value in S, L, L.basis():
        with pytest.raises(AttributeError):
            value.anything = 1


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickles(S, L, V, protocol):
    X = lk.IndexSet("X", ["a", "b"], gram=[[2, -1], [-1, 2]])
    values = [S, X, L.dual(), V + L, V.standard(), lk.rows(S, []), lk.integers(X).dual(), lk.det2]
    for value in values:
        assert pickle.loads(pickle.dumps(value, protocol)) == value == copy.deepcopy(value)
    assert pickle.loads(pickle.dumps(X, protocol)).gram == X.gram


def test_a_pickle_keeps_the_generators_that_a_reduction_starts_from(S):
    reduced = lk.rows(S, [[0, -1, 0], [0, 0, 1], [1, 0, 0]])
    assert pickle.loads(pickle.dumps(reduced.lattice())).lll() == reduced != reduced.basis()


def on_a_new_set(linkage):
    return linkage + lk.integers(lk.IndexSet("N", 1))


@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_sets_keep_their_identity_and_order_in_other_processes(method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        S, P = lk.IndexSet("S", 1), lk.IndexSet("P", 1)
        K = lk.lattice([S, P], [[2, 1], [0, 3]])
        assert pool.apply(lk.span, [lk.integers(P)]) == lk.full(P)
        assert pool.apply(lk.basis, [K]) == K.basis()
        wider = pool.apply(on_a_new_set, [K])
        later = lk.IndexSet("Q", 1)
        assert [each.name for each in (wider + lk.zero(later)).sets] == ["S", "P", "N", "Q"]
        assert pool.apply(lk.span, [wider + lk.zero(later)]) == wider.span() + lk.zero(later)
        with pytest.raises(lk.Error) as caught:
            pool.apply(lk.index, [K, lk.integers([S, P])])
        assert caught.value.witness not in K


def test_a_stored_pickle_opens():
    stored = base64.b64decode(
        "gASVnwAAAAAAAACMEWxpbmthZ2VzLl9waWNrbGVzlIwHbGlua2FnZZNoAIwEcm93c5OUaACMCWluZGV4X3NldJOU"
        "KEMQK40QMKtgIKOEtDJQawjh25RLAIwBU5RLAk50UoVLAF2HUmgBaAIoaANLAGgESwJOdFKFSwFdKEsASwCMCWZy"
        "YWN0aW9uc4wIRnJhY3Rpb26TSwFLAoZSh0sASwFLA4dlh1KGUi4="
    )
    assert str(pickle.loads(stored)) == "lattice[S] { 1/2 3 }"
