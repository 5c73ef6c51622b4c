"""Large reductions, against flatter, BLASter and fplll."""

from collections.abc import Callable
from decimal import localcontext
from math import comb
from random import Random

from ..check import Orthogonalization
from ..lk import literal
from ..matrices import diagonal, knapsack, q_ary
from ..peers import brackets, read_brackets
from ..problem import Matrix
from ..process import Command
from .job import Job, Value

PRIME = 2**61 - 1


def call(function: str, rows: Matrix, more: str = "") -> str:
    return (
        f"set S = {len(rows[0])}\nprint {function}({literal('rows', 'S', rows)}{more})"
    )


def rows_of(value: Value) -> Matrix:
    return [[int(entry) for entry in row] for row in value["rows"]]


def coefficients(basis: Matrix, vector: list[int]) -> list[int] | None:
    """For a basis in which each row ends further right, or starts so, than the one before."""
    supports = [[j for j, x in enumerate(row) if x] for row in basis]
    is_lower = len({support[-1] for support in supports}) == len(basis)
    rest, found = list(vector), [0] * len(basis)
    for i in reversed(range(len(basis))) if is_lower else range(len(basis)):
        pivot = supports[i][-1 if is_lower else 0]
        found[i] = rest[pivot] // basis[i][pivot]
        for j in supports[i]:
            rest[j] -= found[i] * basis[i][j]
    return None if any(rest) else found


def seems_unimodular(matrix: Matrix) -> bool:
    """Whether the determinant is ±1 modulo a large prime."""
    rows, determinant = [[x % PRIME for x in row] for row in matrix], 1
    while rows:
        lead, *source = rows.pop(max(range(len(rows)), key=lambda i: rows[i][0]))
        if not lead:
            return False
        determinant, inverse = determinant * lead % PRIME, pow(lead, -1, PRIME)
        source = [y * inverse % PRIME for y in source]
        rows = [
            [(x - a * y) % PRIME for x, y in zip(rest, source)] for a, *rest in rows
        ]
    return determinant in (1, PRIME - 1)


def is_reduced_basis(basis: Matrix, value: Value) -> bool:
    rows = rows_of(value)
    change = [found for row in rows if (found := coefficients(basis, row))]
    with localcontext(prec=60 + len(rows) // 2):
        is_reduced = Orthogonalization(rows).is_reduced()
    return is_reduced and len(change) == len(basis) and seems_unimodular(change)


def lll(basis: Matrix, peer: str) -> Job:
    peers = {peer: Command([peer.lower()], brackets(basis))}
    return Job(
        call("lll", basis), lambda value, _: is_reduced_basis(basis, value), peers
    )


def bkz(basis: Matrix, block: int) -> Job:
    peers = {
        "fplll": Command(["fplll", "-a", "bkz", "-b", str(block)], brackets(basis))
    }
    return Job(
        call("bkz", basis, f", {block}"), lambda v, _: is_reduced_basis(basis, v), peers
    )


def coppersmith(rng: Random, m: int) -> Matrix:
    """The lattice that factors a 2048-bit number, given all but 480 bits of a factor."""
    n, a, x = rng.getrandbits(2047) + 2**2047, rng.getrandbits(1024), 2**480

    def shifted(power: int, shift: int, factor: int) -> list[int]:
        """The coefficients of factor · tˢʰⁱᶠᵗ · (t + a)ᵖᵒʷᵉʳ, with x·t for t."""
        terms = [comb(power, k) * a ** (power - k) for k in range(power + 1)]
        padded = [0] * shift + terms + [0] * (2 * m - power - shift)
        return [factor * term * x**j for j, term in enumerate(padded)]

    low = [shifted(i, 0, n ** (m - i)) for i in range(m)]
    return low + [shifted(m, i, 1) for i in range(m + 1)]


def planted(rng: Random, n: int) -> Job:
    """A hidden number problem modulo 160 bits, with five bits of each multiple known."""
    q, bound = rng.getrandbits(159) + 2**159, 2**154
    secret, basis = rng.randrange(bound), diagonal([q] * (n - 2) + [1, bound])
    for j in range(n - 2):
        basis[-2][j] = rng.randrange(q)
        basis[-1][j] = (secret * basis[-2][j] + rng.randint(-bound, bound)) % q

    def check(value: Value, outputs: dict[str, str]) -> bool | None:
        if not outputs:
            return None
        [ours], [theirs] = rows_of(value), read_brackets(outputs["fplll"]).lattice
        is_as_short = sum(x * x for x in ours) == sum(x * x for x in theirs)
        return is_as_short and coefficients(basis, ours) is not None

    peers = {"fplll": Command(["fplll", "-a", "svp"], brackets(basis))}
    return Job(call("shortest", basis), check, peers)


JOBS: dict[str, Callable[[Random], Job]] = {
    "lll-coppersmith": lambda rng: lll(coppersmith(rng, 20), "flatter"),
    "lll-q-ary-256": lambda rng: lll(q_ary(rng, 256, 829_561), "BLASter"),
    "lll-q-ary-384": lambda rng: lll(q_ary(rng, 384, 968_665_207), "BLASter"),
    "lll-knapsack-128": lambda rng: lll(knapsack(rng, 128, 20_000), "flatter"),
    "shortest-planted": lambda rng: planted(rng, 61),
    "bkz-20": lambda rng: bkz(q_ary(rng, 100, 1_048_583), 20),
}
