"""Times a call on a small matrix, and a 300 × 300 Hermite form beside python-flint's."""

import importlib
import random
import timeit
from collections.abc import Callable

import linkages as lk


def best(work: Callable[[], object], calls: int) -> float:
    return min(timeit.repeat(work, number=calls, repeat=5)) / calls


def main() -> None:
    S, small = lk.IndexSet("S", 3), [[2, 4, 4], [-6, 6, 12], [10, -4, -16]]
    L = lk.lattice([S], small)
    B = L.basis()
    # A call's whole time bounds what Python adds to it.
    calls: dict[str, Callable[[], object]] = {
        "lattice([S], matrix)": lambda: lk.lattice([S], small),
        "L.dim()": L.dim,
        "L.det2()": L.det2,
        "L.dual()": L.dual,
        "L.basis()": L.basis,
        "B.tolist()": B.tolist,
    }
    for name, call in calls.items():
        print(f"{name:22}{best(call, 2000) * 1e6:6.1f} µs")

    rng, W = random.Random(1), lk.IndexSet("W", 300)
    large = [[rng.randint(-100, 100) for _ in range(300)] for _ in range(300)]
    flint = importlib.import_module("flint")
    assert lk.lattice([W], large).basis().tolist() == flint.fmpz_mat(large).hnf().tolist()
    ours = best(lambda: lk.lattice([W], large).basis().tolist(), 1)
    theirs = best(lambda: flint.fmpz_mat(large).hnf().tolist(), 1)
    print(f"Hermite form, lists to lists: {ours:.3f} s, {ours / theirs:.2f} of python-flint's")


if __name__ == "__main__":
    main()
