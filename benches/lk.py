"""Writes problems as `.lk` programs, and reads lk's answers."""

import json
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from .problem import Answer, Matrix, Node, Problem, Rationals, Task
from .process import Command, Finished, output_of, run


@dataclass(frozen=True)
class Lk:
    binary: str

    def version(self) -> str:
        return output_of(self.binary, "--version") or "lk"

    def command(self, source: str, *flags: str) -> Command:
        return Command([self.binary, "eval", "--format", "json", *flags, "-"], source)

    def reduced(self, rows: Matrix) -> Matrix:
        """An LLL-reduced basis, for the problems that start from one."""
        source = f"set S = {len(rows[0])}\nprint lll({literal('rows', 'S', rows)})"
        outcome = run(self.command(source), 600)
        if not isinstance(outcome, Finished):
            raise SystemExit(f"lk {outcome.value} while it prepared a reduced basis")
        return [[int(x) for x in row] for row in answer(outcome.stdout).lattice]


def literal(kind: str, sets: str, rows: Matrix) -> str:
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    return f"{kind}[{sets}] {{\n{body}\n}}"


def linkage(node: Node) -> str:
    sets = ", ".join(f"S{s}" for s in node.sets)
    parts = {"space": node.space, "lattice": node.lattice}
    return " + ".join(literal(kind, sets, rows) for kind, rows in parts.items() if rows)


def program(problem: Problem, shuffle: Random | None = None) -> str:
    """With `shuffle`, lk has to find a good order for the nodes by itself."""
    sizes = {s: size for node in problem.nodes for s, size in node.sets.items()}
    lines = [f"set S{s} = {size}" for s, size in sorted(sizes.items())]
    if problem.task is Task.DUAL:
        expression = f"{linkage(problem.nodes[0])}^d"
    elif problem.task is not Task.COMPOSE:
        expression = f"{problem.task.value}({literal('rows', 'S0', problem.rows)})"
    else:
        named = {f"K{k}": node for k, node in enumerate(problem.nodes)}
        lines += [f"let {name} = {linkage(node)}" for name, node in named.items()]
        names = list(named)
        if shuffle:
            shuffle.shuffle(names)
        expression = f"↔({', '.join(names)})" if len(names) > 1 else names[0]
    return "\n".join([*lines, f"print {expression}\n"])


def answer(output: str) -> Answer:
    value = json.loads(output)["results"][0]["value"]

    def read(key: str) -> Rationals:
        return [[Fraction(entry) for entry in row] for row in value.get(key, [])]

    return Answer(read("space"), read("lattice") + read("rows"))
