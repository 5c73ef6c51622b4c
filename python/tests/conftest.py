import contextlib

import pytest

import linkages as lk


@pytest.fixture
def refused():
    """`with refused("bad_number", "words")` wants an error with that code and those words."""

    @contextlib.contextmanager
    def expect(code, words=""):
        with pytest.raises(lk.Error) as caught:
            yield caught
        assert caught.value.code == f"lk::{code}"
        assert words in f"{caught.value.message} {caught.value.help}"

    return expect


@pytest.fixture
def S():
    return lk.IndexSet("S", 3)


@pytest.fixture
def P(S):
    return lk.IndexSet("P", 3)


@pytest.fixture
def L(S):
    return lk.lattice([S], [[2, 4, 4], [-6, 6, 12], [10, -4, -16]])


@pytest.fixture
def V(S, P):
    return lk.space([S, P], [[1, 0, 0, 1, 2, 0], [0, 1, 0, 0, 1, 3], [0, 0, 2, 1, 1, 1]])
