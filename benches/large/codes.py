"""Distances and weight enumerators. The peers are qLDPC, dist-m4ri and PlanqTN."""

import sys
from collections.abc import Callable
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from random import Random

from ..process import Command
from .job import Job, Value
from .recipes import PAGE, prints
from .sparse import MATRIX, save

Supports = list[set[int]]


def in_python(package: str, program: str) -> dict[str, Command]:
    """Its time includes the import."""
    command = Command([sys.executable, "-c", program])
    return {package: command} if find_spec(package) else {}


def binary(rows: Supports, width: int, question: str) -> str:
    save(len(rows), width, ((i, j, 1) for i, row in enumerate(rows) for j in row))
    return f"""set X = {width}
        let even = 2 * integers[X]
        print {question}(lattice[X] from "{MATRIX}" + even, even)"""


def counts(program: str, size: int, known: dict[int, int]) -> Job:
    """The counts add up to `size`, and some are `known`."""

    def check(value: Value, _: dict[str, str]) -> bool:
        found = {int(weight): int(count) for weight, count in value["value"]}
        agrees = all(found.get(weight, 0) == count for weight, count in known.items())
        return agrees and sum(found.values()) == size

    return Job(program, check)


def random_code(rng: Random, n: int) -> Job:
    bits = [[rng.getrandbits(1) for _ in range(n)] for _ in range(n // 2)]
    rows = [{j for j in range(n) if row[j]} for row in bits]
    peer = f"import qldpc.codes.distance as d; print(d.get_distance_classical({bits}))"

    def check(value: Value, peers: dict[str, str]) -> bool | None:
        return int(peers["qldpc"]) == int(value["value"]) if peers else None

    return Job(binary(rows, n, "distance"), check, in_python("qldpc", peer))


def bicycle(rng: Random) -> Job:
    """The code [[144, 12, 12]], with its qubits shuffled."""
    places = rng.sample(range(1, 145), 144)
    terms = [(3, 0, 0), (0, 1, 0), (0, 2, 0), (0, 3, 1), (1, 0, 1), (2, 0, 1)]
    for name, sign in ("x.mtx", 1), ("z.mtx", -1):
        lines = ["%%MatrixMarket matrix coordinate integer general", "72 144 432"]
        for i, j, (a, b, half) in product(range(12), range(6), terms):
            qubit = 6 * ((i + sign * a) % 12) + (j + sign * b) % 6
            lines.append(
                f"{6 * i + j + 1} {places[qubit + 72 * (half ^ (sign < 0))]} 1"
            )
        Path(name).write_text("\n".join([*lines, ""]))
    job = prints(
        """set Q = 144
        let X = lattice[Q] from "x.mtx" + 2 * integers[Q]
        let Z = lattice[Q] from "z.mtx" + 2 * integers[Q]
        print distance(2 * Z^d, X)""",
        "12",
    )
    flags = ["method=2", "finH=z.mtx", "finG=x.mtx", "wmax=20", "smax=0", "debug=0"]
    job.peers["dist-m4ri"] = Command(["dist_m4ri", *flags])
    return job


def bch() -> Job:
    """The code [63, 36, 11]."""
    generator = [j for j in range(28) if 0o1033500423 >> j & 1]
    rows = [{i + j for j in generator} for i in range(36)]
    return counts(binary(rows, 63, "weights"), 2**36, {10: 0, 11: 5670, 12: 24570})


def surface(rng: Random, side: int) -> Job:
    """The stabilisers of the rotated surface code, with its qubits shuffled."""
    n = side * side
    places, rows = rng.sample(range(n), n), []
    for i, j in product(range(-1, side), repeat=2):
        corners = product((i, i + 1), (j, j + 1))
        face = [a * side + b for a, b in corners if 0 <= a < side and 0 <= b < side]
        kind = (i + j) % 2
        if len(face) == 4 or (len(face) == 2 and kind == (i in (-1, side - 1))):
            rows.append([2 * places[qubit] + kind for qubit in face])
    save(n - 1, 2 * n, ((i, j, 1) for i, row in enumerate(rows) for j in row))
    qubits = f"Q_{{i}} for i in 1..{n}"
    program = f"""set Q_{{i}} = 2 for i in 1..{n}
        let even = 2 * integers[{qubits}]
        print weights(lattice[{qubits}] from "{MATRIX}" + even, even, by_set)"""
    job = counts(program, 2 ** (n - 1), {1: 0, 2: 2 * (side - 1)})
    peer = f"""from planqtn.networks import RotatedSurfaceCodeTN as Code
print(Code({side}).stabilizer_enumerator_polynomial(cotengra=False))"""
    job.peers = in_python("planqtn", peer)
    return job


def ring(n: int) -> Job:
    """The example, whose code has 11 words of weight 10 for each section."""
    text = (PAGE.parents[1] / "examples" / "tail_biting.lk").read_text(encoding="utf-8")
    program = text.replace("let n = 8", f"let n = {n}").split("print")[0]
    program += "print weights(C, 2 * integers[X_{i} for i in 1..n])"
    return counts(program, 2**n, {9: 0, 10: 11 * n})


JOBS: dict[str, Callable[[Random], Job]] = {
    "distance-random": lambda rng: random_code(rng, 110),
    "distance-bicycle": bicycle,
    "weights-bch": lambda _: bch(),
    "weights-surface-9": lambda rng: surface(rng, 9),
    "weights-surface-13": lambda rng: surface(rng, 13),
    "weights-ring": lambda _: ring(200),
}
