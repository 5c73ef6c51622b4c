"""The recipes of the manual, as they stand there, at the sizes that people bring."""

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from math import comb, cos, isclose, lcm, log, pi, prod
from pathlib import Path
from random import Random
from typing import Any

from ..process import Command
from .job import Job, Value
from .sparse import MATRIX, Edge, grid, save

PAGE = Path(__file__).resolve().parents[2] / "docs" / "recipes.md"


def recipe(heading: str, **values: int) -> str:
    """The program under a heading, with other values for some of its names."""
    section = PAGE.read_text(encoding="utf-8").split(f"## {heading}\n")[1]
    program = section.split("```")[1].removeprefix("lk\n")
    for name, value in values.items():
        program = re.sub(f"(?m)^let {name} = .*", f"let {name} = {value}", program)
    return program


def write(name: str, lines: list[str]) -> None:
    """The data file of this name, where the recipes look for it."""
    path = Path("examples/data") / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([*lines, ""]))


def prints(program: str, expected: Any) -> Job:
    return Job(program, lambda value, _: bool(value["value"] == expected))


def eigenvalues(side: int) -> list[float]:
    """Those of the Laplacian of a path."""
    return [2 - 2 * cos(pi * k / side) for k in range(side)]


def kernel(n: int) -> Job:
    """The last row is an n-th difference."""
    signed = [0, *((-1) ** k * comb(n, k) for k in range(n + 1))]
    program = recipe("An integer kernel", n=n)
    return Job(program, lambda value, _: value["lattice"][1] == list(map(str, signed)))


def congruences(n: int) -> Job:
    solution = lcm(*range(3, 2 * n + 2, 2)) // 2
    return prints(recipe("A system of congruences", n=n), str(solution))


def hamming(n: int) -> Job:
    sizes = [str(2 ** (2**n - 1 - n)), str(2**n)]
    return prints(recipe("A code from its parity checks", n=n), sizes)


def resistance(side: int) -> Job:
    values = eigenvalues(side)
    squares = [(2 if k else 1) / side * (1 - x / 4) for k, x in enumerate(values)]
    pairs = [(j, k) for j in range(side) for k in range(side) if (j + k) % 2]
    ohms = sum(4 * squares[j] * squares[k] / (values[j] + values[k]) for j, k in pairs)
    program = recipe("Effective resistance", n=side)
    return Job(program, lambda value, _: isclose(Fraction(value["value"]), ohms))


def kron(rng: Random, side: int, buses: int) -> Job:
    """A grid of resistors from 1 to 100 ohms. The result must be reciprocal and passive."""
    names = rng.sample(range(1, side * side + 1), side * side)
    lines = [f"{names[a]},{names[b]},{rng.randint(1, 100)}" for a, b in grid(side)]
    write("lines.csv", ["from,to,ohms", *lines])

    def check(value: Value, _: dict[str, str]) -> bool:
        y = [[Fraction(x) for x in row[buses - 1 :]] for row in value["rows"]]
        is_symmetric = y == [list(column) for column in zip(*y)]
        return len(y) == buses - 1 and is_symmetric and all(sum(r) < 0 for r in y)

    return Job(recipe("Kron reduction", n=buses), check)


def sandpile(side: int) -> Job:
    """The number of trees is the product of the eigenvalues, over that of vertices."""

    def check(value: Value, _: dict[str, str]) -> bool:
        trees, orders = int(value["value"][0]), list(map(int, value["value"][1]))
        path = eigenvalues(side)
        expected = sum(log(a + b) for a in path for b in path if a + b) - log(side**2)
        divides = all(b % a == 0 for a, b in pairwise(orders))
        return divides and prod(orders) == trees and isclose(log(trees), expected)

    return Job(recipe("Spanning trees and the sandpile group", n=side), check)


def chessboard(rng: Random, board: Edge, degree: int, torsion: list[int]) -> Job:
    """The faces are placings of rooks that do not attack. LinBox gets one boundary map."""

    def placings(rooks: int) -> list[tuple[int, ...]]:
        ranks = combinations(range(board[0]), rooks)
        files = list(permutations(range(board[1]), rooks))
        found = [tuple(a * 9 + b for a, b in zip(r, f)) for r in ranks for f in files]
        return rng.sample(found, len(found))

    faces = placings(degree + 2)
    column = {face: j for j, face in enumerate(placings(degree + 1))}
    entries = (
        (i, column[side], 1 - 2 * (k % 2))
        for i, face in enumerate(faces)
        for k, side in enumerate(combinations(face, degree + 1))
    )
    save(len(faces), len(column), entries)
    facets = [" ".join(map(str, facet)) for facet in placings(min(board))]
    write("projective_plane.txt", facets)
    return Job(
        recipe("Homology from facets", n=degree),
        lambda value, _: value["value"][1] == [str(order) for order in torsion],
        {"LinBox": Command(["linbox-smith", MATRIX])},
    )


def signatures(rng: Random, n: int, bits: int) -> Job:
    q = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141
    key = rng.randrange(q)

    def line() -> str:
        nonce, r, digest = rng.getrandbits(bits), rng.randrange(q), rng.randrange(q)
        return f"{r:#x},{(digest + r * key) * pow(nonce, -1, q) % q:#x},{digest:#x}"

    write("signatures.csv", ["r,s,hash", *(line() for _ in range(n))])
    return prints(recipe("A key from biased signatures", n=n, bound=2**bits), str(key))


def coppersmith(rng: Random, n: int, bits: int, unknown: int) -> Job:
    """The method does not need the factors to be prime."""
    q, p = sorted(rng.getrandbits(bits) | 1 << (bits - 1) for _ in range(2))
    values = {"N": p * q, "a": p >> unknown << unknown, "X": 2**unknown}
    return prints(recipe("Coppersmith's lattice", n=n, **values), str(p))


JOBS: dict[str, Callable[[Random], Job]] = {
    "kernel-100": lambda _: kernel(100),
    "transform-100": lambda _: prints(
        recipe("The transform of a reduction", n=100), "1"
    ),
    "congruences-200": lambda _: congruences(200),
    "hamming-16": lambda _: hamming(16),
    "resistance-100": lambda _: resistance(100),
    "kron-40": lambda rng: kron(rng, 40, 10),
    "kron-122": lambda rng: kron(rng, 122, 2),
    "sandpile-100": lambda _: sandpile(100),
    "homology-6-6-3": lambda rng: chessboard(rng, (6, 6), 3, [3] * 10),
    "homology-7-7-2": lambda rng: chessboard(rng, (7, 7), 2, []),
    "homology-7-6-3": lambda rng: chessboard(rng, (7, 6), 3, [3]),
    "signatures-48": lambda rng: signatures(rng, 48, 250),
    "coppersmith-30": lambda rng: coppersmith(rng, 30, 1024, 480),
}
