"""Finds the peers that are installed, and puts problems to them.

Each peer's own side is in this folder, in its own language. Those print one vector a
line, after the word `space` or `lattice`.
"""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path

from ..problem import Answer, Matrix, Problem, Rationals, Task
from ..process import Command, output_of

HERE = Path(__file__).parent
# Without recovery, an error ends gp with a failing status.
GP = ["gp", "-q", "-f", "-s", "2G", "-D", "recover=0"]


@dataclass(frozen=True)
class Peer:
    name: str
    version: str
    command: Callable[[Problem], Command | None]
    """None for a problem that this peer has no function for."""
    read: Callable[[str], Answer] | None
    """None for a peer whose answers are not in canonical form."""


def installed(scratch: Path) -> list[Peer]:
    peers = []
    if version := output_of("gp", "--version-short"):
        peers.append(Peer("PARI", version, pari, read_tagged))
    ask_flint = "import flint; print(flint.__FLINT_VERSION__)"
    if version := output_of(sys.executable, "-c", ask_flint):
        peers.append(Peer("FLINT", version, flint, read_tagged))
    if version := output_of("fplll", "--version"):
        peers.append(Peer("fplll", version.split()[1], fplll, read_brackets))
    grid = str(scratch / "grid")
    libraries = ["-lppl", "-lgmpxx", "-lgmp"]
    output_of("c++", "-O2", str(HERE / "grid.cc"), "-o", grid, *libraries)
    if version := output_of(grid, "--version"):
        peers.append(Peer("PPL", version, partial(ppl, grid), None))
    return peers


def pari(problem: Problem) -> Command | None:
    def columns(rows: Matrix, width: int) -> str:
        body = ";".join(",".join(map(str, row)) for row in rows)
        return f"Mat([{body}])~" if rows else f"matrix({width},0)"

    if problem.task is Task.SHORTEST:
        return None
    lines = [(HERE / "linkages.gp").read_text()]
    if problem.task is Task.COMPOSE:
        for numbers, node in zip(problem.column_numbers(), problem.nodes):
            parts = [columns(rows, len(numbers)) for rows in (node.space, node.lattice)]
            lines.append(f"absorb({numbers},{','.join(parts)});")
        lines.append("finish();\n")
    else:
        basis = columns(problem.rows, len(problem.rows[0]))
        lines.append(f"{problem.task.value}_of({basis});\n")
    return Command(GP, "\n".join(lines))


def flint(problem: Problem) -> Command | None:
    if problem.task is Task.SHORTEST:
        return None
    numbered = zip(problem.column_numbers(), problem.nodes)
    nodes = [(numbers, node.space, node.lattice) for numbers, node in numbered]
    return Command(
        [sys.executable, str(HERE / "with_flint.py"), problem.task.value],
        json.dumps(nodes),
        clock=lambda output: float(output.split(maxsplit=2)[1]),
    )


def fplll(problem: Problem) -> Command | None:
    action = {Task.LLL: "lll", Task.SHORTEST: "svp"}.get(problem.task)
    if not action:
        return None
    return Command(["fplll", "-a", action], brackets(problem.rows))


def brackets(rows: Matrix) -> str:
    lines = "\n".join(f"[{' '.join(map(str, row))}]" for row in rows)
    return f"[{lines}]\n"


def ppl(binary: str, problem: Problem) -> Command | None:
    if len(problem.nodes) == 1:
        return None
    lines = []
    for numbers, node in zip(problem.column_numbers(), problem.nodes):
        lines.append([len(numbers), len(node.space), len(node.lattice)])
        lines += [numbers, *node.space, *node.lattice]
    return Command([binary], "\n".join(" ".join(map(str, line)) for line in lines))


def read_tagged(output: str) -> Answer:
    lines = [line.split() for line in output.splitlines()]

    def tagged(tag: str) -> Rationals:
        return [list(map(Fraction, line[1:])) for line in lines if line[:1] == [tag]]

    return Answer(tagged("space"), tagged("lattice"))


def read_brackets(output: str) -> Answer:
    rows = (text.split() for text in output.replace("[", " ").split("]"))
    return Answer([], [list(map(Fraction, row)) for row in rows if row])
