"""Counting and isometry, against PARI."""

import json
from collections.abc import Callable
from random import Random

from ..matrices import identity, product, transpose, uniform
from ..peers import GP
from ..problem import Matrix
from ..process import Command
from .job import Job, Value


def triangular(rows: Matrix) -> Matrix:
    """A basis of the full-dimensional lattice that the rows generate, by Euclid's algorithm."""
    basis = []
    for j in range(len(rows[0])):
        while (
            len(live := sorted((r for r in rows if r[j]), key=lambda r: abs(r[j]))) > 1
        ):
            for row in live[1:]:
                quotient = row[j] // live[0][j]
                row[:] = [x - quotient * y for x, y in zip(row, live[0])]
        basis += live
        rows = [row for row in rows if not row[j]]
    return basis


def gram(basis: Matrix, divisor: int = 1) -> Matrix:
    return [[x // divisor for x in row] for row in product(basis, transpose(basis))]


def construction_b(code: Matrix) -> Matrix:
    """Generators of the lifts of a binary code whose entries add up to a multiple of 4."""
    first, *others = identity(len(code[0]))
    pairs = [[2 * (x + y) for x, y in zip(first, unit)] for unit in [first, *others]]
    return pairs + code


def barnes_wall() -> Matrix:
    affine = [[1] * 16] + [[x // 2**k % 2 for x in range(16)] for k in range(4)]
    return gram(triangular(construction_b(affine)), 2)


def leech() -> Matrix:
    """From the Golay code, as the extended quadratic residue code of length 23."""
    squares = {x * x % 23 for x in range(1, 23)}
    golay = [[int((x - s) % 23 in squares) for x in range(23)] + [1] for s in range(23)]
    half = [[2 * x for x in row] for row in construction_b(golay)]
    return gram(triangular([*half, [1] * 23 + [-3]]), 8)


def in_another_basis(rng: Random, form: Matrix) -> Matrix:
    change = identity(len(form))
    for _ in range(5 * len(form)):
        (target, source), sign = rng.sample(change, 2), rng.choice([-1, 1])
        target[:] = [x + sign * y for x, y in zip(target, source)]
    return product(product(change, form), transpose(change))


def against_pari(forms: list[Matrix], ours: str, theirs: str) -> Job:
    """The forms are `integers[X_0]`, … to lk, and the reduced `G0`, … to PARI."""
    program, script = "", ""
    for i, form in enumerate(forms):
        entries = "; ".join(", ".join(map(str, row)) for row in form)
        program += f"set X_{i} gram {{{entries}}}\n"
        script += f"G{i} = [{entries}]; U = qflllgram(G{i}); G{i} = U~ * G{i} * U;\n"

    def check(value: Value, outputs: dict[str, str]) -> bool | None:
        found = json.loads(json.dumps(value["value"]).replace('"', ""))
        return bool(found == json.loads(outputs["PARI"])) if outputs else None

    return Job(
        f"{program}print {ours}",
        check,
        {"PARI": Command(GP, f"{script}print({theirs})")},
    )


def theta(rng: Random, n: int, norm: int) -> Job:
    """The integer vectors that meet one random congruence modulo 1009."""
    basis = identity(n)
    for row in basis:
        row[-1] = 1009 if row[-1] else rng.randrange(1009)
    counts = f"my(r = qfrep(G0, {norm})); concat([[0, 1]], [[k, 2 * r[k]] | k <- [1..#r], r[k]])"
    return against_pari([gram(basis)], f"theta(integers[X_0], {norm})", counts)


def isometric(rng: Random, form: Matrix) -> Job:
    forms = [in_another_basis(rng, form), in_another_basis(rng, form)]
    return against_pari(
        forms, "is_isometric(integers[X_0], integers[X_1])", "qfisom(G0, G1) != 0"
    )


def automorphisms(rng: Random, form: Matrix) -> Job:
    forms = [in_another_basis(rng, form)]
    return against_pari(forms, "automorphisms(integers[X_0])", "qfauto(G0)[1]")


def twice_e8() -> Matrix:
    """Construction A on two copies of the extended Hamming code."""
    code = [[1] * 8] + [[x // 2**k % 2 for x in range(8)] for k in range(3)]
    rows = [row + [0] * 8 for row in code] + [[0] * 8 + row for row in code]
    return gram(triangular(rows + [[2 * x for x in row] for row in identity(16)]), 2)


JOBS: dict[str, Callable[[Random], Job]] = {
    "theta": lambda rng: theta(rng, 16, 26),
    "kissing-leech": lambda rng: against_pari(
        [in_another_basis(rng, leech())],
        "kissing(integers[X_0])",
        "qfminim(G0, , 0)[1]",
    ),
    "isometric-barnes-wall": lambda rng: isometric(rng, barnes_wall()),
    "isometric-leech": lambda rng: isometric(rng, leech()),
    "isometric-random": lambda rng: isometric(rng, gram(uniform(rng, 24, 24, 3))),
    "automorphisms-e8-e8": lambda rng: automorphisms(rng, twice_e8()),
    "automorphisms-barnes-wall": lambda rng: automorphisms(rng, barnes_wall()),
    "automorphisms-leech": lambda rng: automorphisms(rng, leech()),
    "automorphisms-random": lambda rng: automorphisms(
        rng, gram(uniform(rng, 24, 24, 3))
    ),
}
