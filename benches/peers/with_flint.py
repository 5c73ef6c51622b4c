"""Solves a problem with python-flint, and prints the time that took before the answer.

The argument is the task. Standard input is a JSON list of nodes, each with its column
numbers, its space rows and its lattice rows.
"""

import json
import sys
import time
from functools import reduce
from typing import NamedTuple

# The types are checked against python-flint where it is installed.
from flint import (  # type: ignore[import-not-found, unused-ignore]
    fmpq,
    fmpq_mat,
    fmpz_mat,
)

Rows = list[list[fmpq]]


class Linkage(NamedTuple):
    columns: list[int]
    space: Rows
    lattice: Rows


def hermite(matrix: fmpq_mat) -> fmpq_mat:
    numerators, denominator = matrix.numer_denom()
    return fmpq_mat(numerators.hnf()) / denominator


def nonzero(matrix: fmpq_mat) -> Rows:
    return [row for row in matrix.tolist() if any(row)]


def compose(a: Linkage, b: Linkage) -> Linkage:
    """With the shared columns first, the canonical form shows the rows zero there."""
    shared = set(a.columns) & set(b.columns)
    kept = sorted(set(a.columns) ^ set(b.columns))
    place = {column: j for j, column in enumerate([*sorted(shared), *kept])}

    def spread(columns: list[int], rows: Rows, negated: set[int]) -> Rows:
        result = [[fmpq()] * len(place) for _ in rows]
        for wide, row in zip(result, rows):
            for column, entry in zip(columns, row):
                wide[place[column]] = -entry if column in negated else entry
        return result

    def surviving(rows: Rows) -> Rows:
        return [row[len(shared) :] for row in rows if not any(row[: len(shared)])]

    space = spread(a.columns, a.space, set()) + spread(b.columns, b.space, shared)
    lattice = spread(a.columns, a.lattice, set()) + spread(b.columns, b.lattice, shared)
    space = nonzero(fmpq_mat(space).rref()[0]) if space else []
    if lattice:
        generators = fmpq_mat(lattice)
        if space:
            pivots = [row.index(next(filter(None, row))) for row in space]
            weights = fmpq_mat([[row[j] for j in pivots] for row in lattice])
            generators -= weights * fmpq_mat(space)
        lattice = nonzero(hermite(generators))
    return Linkage(kept, surviving(space), surviving(lattice))


def main() -> None:
    sys.set_int_max_str_digits(0)
    task, nodes = sys.argv[1], json.load(sys.stdin)
    if len(nodes) > 1:
        linkages = [
            Linkage(columns, fmpq_mat(space).tolist(), fmpq_mat(lattice).tolist())
            for columns, space, lattice in nodes
        ]
        start = time.perf_counter()
        _, space, lattice = reduce(compose, linkages)
        seconds = time.perf_counter() - start
    else:
        matrix = fmpz_mat(nodes[0][2])
        start = time.perf_counter()
        if task == "dual":
            result = hermite(fmpq_mat(matrix).inv().transpose())
        else:
            result = fmpq_mat(matrix.lll() if task == "lll" else matrix.hnf())
        seconds = time.perf_counter() - start
        space, lattice = [], nonzero(result)
    print("seconds", seconds)
    for tag, rows in [("space", space), ("lattice", lattice)]:
        for row in rows:
            print(tag, *row)


if __name__ == "__main__":
    main()
