"""Graphs and other sparse matrices."""

import json
import sys
from collections.abc import Callable, Iterable
from math import prod
from pathlib import Path
from random import Random

from ..peers import HERE
from ..process import Command
from .job import Job, Value

Edge = tuple[int, int]
MATRIX = "matrix.sms"


def save(height: int, width: int, entries: Iterable[tuple[int, int, int]]) -> None:
    triples = "".join(f"{i + 1} {j + 1} {x}\n" for i, j, x in sorted(entries))
    Path(MATRIX).write_text(f"{height} {width} M\n{triples}0 0 0\n")


def grid(side: int) -> list[Edge]:
    cells = [(y * side + x, x, y) for y in range(side) for x in range(side)]
    return [(v - 1, v) for v, x, _ in cells if x] + [
        (v - side, v) for v, _, y in cells if y
    ]


class Forest:
    """The components of a graph that grows by an edge at a time."""

    def __init__(self) -> None:
        self.parents: dict[int, int] = {}

    def root(self, vertex: int) -> int:
        path = []
        while vertex in self.parents:
            path.append(vertex)
            vertex = self.parents[vertex]
        self.parents.update(dict.fromkeys(path, vertex))
        return vertex

    def closes_cycle(self, edge: Edge) -> bool:
        a, b = map(self.root, edge)
        if a != b:
            self.parents[a] = b
        return a == b


def ports(rng: Random, side: int) -> Job:
    """The voltages at twelve ports of a grid whose edge voltages come in steps."""
    inner = grid(side)
    steps = rng.choices([2, 3, 5, 6, 10, 15], k=len(inner))
    ends = rng.sample(range(side * side), 24)
    outer = list(zip(ends[:12], ends[12:]))
    save(len(inner), len(inner), ((i, i, step) for i, step in enumerate(steps)))

    def constraints(p: int) -> int:
        """Modulo p, the voltages obey one law for each cycle that a port closes."""
        forest = Forest()
        for edge in (edge for edge, step in zip(inner, steps) if step % p == 0):
            forest.closes_cycle(edge)
        return sum(map(forest.closes_cycle, outer))

    edges = "\n".join(f"{a} -> {b}" for a, b in inner + outer)
    program = f"""set E = {len(inner)}; set P = 12
        let V = coboundary[E, P] {{{edges}}}
        print index(integers[P], V ↔ lattice[E] from "{MATRIX}")"""
    index = str(prod(p ** constraints(p) for p in (2, 3, 5)))
    return Job(program, lambda value, _: value["value"] == index)


def wide(rng: Random, width: int) -> Job:
    """The index of one long row in its saturation, which is the gcd of its entries."""
    save(1, width, ((0, j, 6 * (rng.randint(1, 9) if j else 1)) for j in range(width)))
    program = f"""set S = {width}; let L = lattice[S] from "{MATRIX}"
        print index(span(L) ∩ integers[S], L)"""
    return Job(program, lambda value, _: value["value"] == "6")


def fractions(rng: Random, height: int, width: int) -> Job:
    """The echelon form of 40-bit fractions, seven in ten of them zero."""

    def entry() -> tuple[int, int]:
        return rng.choices([0, rng.getrandbits(40)], [7, 3])[0], rng.randint(1, 2**40)

    def check(value: Value, outputs: dict[str, str]) -> bool | None:
        return (
            bool(value["space"] == json.loads(outputs["FLINT"].split("\n")[1]))
            if outputs
            else None
        )

    rows = [[entry() for _ in range(width)] for _ in range(height)]
    body = "\n".join(" ".join(f"{a}/{b}" for a, b in row) for row in rows)
    script = [sys.executable, str(HERE / "echelon.py")]
    flint = Command(
        script, json.dumps(rows), clock=lambda output: float(output.split()[0])
    )
    return Job(f"set S = {width}; print space[S] {{{body}}}", check, {"FLINT": flint})


JOBS: dict[str, Callable[[Random], Job]] = {
    "ports-30": lambda rng: ports(rng, 30),
    "ports-100": lambda rng: ports(rng, 100),
    "ports-316": lambda rng: ports(rng, 316),
    "wide": lambda rng: wide(rng, 100_000),
    "rref-fractions": lambda rng: fractions(rng, 60, 70),
}
