"""Decides whether lk's answer agrees with a peer's."""

from decimal import Decimal, localcontext
from fractions import Fraction
from math import lcm
from typing import TypeVar

from .matrices import product
from .problem import Answer, Matrix, Problem, Rationals, Task

Number = TypeVar("Number", Decimal, Fraction)

DIGITS = 120
TOLERANCE = Decimal(10) ** -60
DELTA = Decimal("0.99")


def agrees(problem: Problem, ours: Answer, theirs: Answer) -> bool:
    if problem.task in (Task.COMPOSE, Task.DUAL):
        return ours == theirs
    if problem.task is Task.SHORTEST:
        [a], [b] = ours.lattice, theirs.lattice
        return dot(a, a) == dot(b, b) and contains(problem.rows, ours.lattice)
    rows = ours.lattice + theirs.lattice
    scale = lcm(*{entry.denominator for row in rows for entry in row})
    a_rows, b_rows = cleared(ours.lattice, scale), cleared(theirs.lattice, scale)
    with localcontext(prec=DIGITS):
        if len(a_rows) != len(b_rows) or not Orthogonalization(a_rows).is_reduced():
            return False
        return generates(a_rows, b_rows) and generates(b_rows, a_rows)


def dot(a: list[Number], b: list[Number]) -> Number:
    return sum((x * y for x, y in zip(a[1:], b[1:])), a[0] * b[0])


def cleared(rows: Rationals, scale: int) -> Matrix:
    return [[x.numerator * (scale // x.denominator) for x in row] for row in rows]


def contains(basis: Matrix, vectors: Rationals) -> bool:
    """For a basis that need not be reduced, and so needs more digits."""
    if any(entry.denominator != 1 for row in vectors for entry in row):
        return False
    bits = max(entry.bit_length() for row in basis for entry in row)
    with localcontext(prec=DIGITS + bits):
        return generates(basis, cleared(vectors, 1))


def generates(basis: Matrix, vectors: Matrix) -> bool:
    """Decimals only suggest the coefficients, so a yes is exact."""
    suggest = Orthogonalization(basis).coefficients
    return product([suggest(vector) for vector in vectors], basis) == vectors


class Orthogonalization:
    """Gram–Schmidt data at the current decimal precision."""

    def __init__(self, rows: Matrix) -> None:
        self.stars: list[list[Decimal]] = []
        self.norms: list[Decimal] = []
        self.mu: list[list[Decimal]] = []
        for row in rows:
            mu, star = self.resolve(row)
            self.mu.append(mu)
            self.stars.append(star)
            self.norms.append(dot(star, star))

    def resolve(self, vector: list[int]) -> tuple[list[Decimal], list[Decimal]]:
        """The vector's μ against each row so far, and what is left of it."""
        rest, mu = [+Decimal(entry) for entry in vector], []
        for star, norm in zip(self.stars, self.norms):
            mu.append(dot(rest, star) / norm if norm else Decimal(0))
            rest = [x - mu[-1] * y for x, y in zip(rest, star)]
        return mu, rest

    def coefficients(self, vector: list[int]) -> list[int]:
        mu, _ = self.resolve(vector)
        found = []
        for row in reversed(self.mu):
            found.append(round(mu.pop()))
            mu = [x - found[-1] * y for x, y in zip(mu, row)]
        return found[::-1]

    def is_reduced(self) -> bool:
        small = all(2 * abs(x) <= 1 + TOLERANCE for row in self.mu for x in row)
        steps = zip(self.norms, self.norms[1:], self.mu[1:])
        return small and all(
            after >= (DELTA - mu[-1] ** 2 - TOLERANCE) * before
            for before, after, mu in steps
        )
