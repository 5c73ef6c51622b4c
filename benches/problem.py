"""Problems and answers, in no tool's syntax. Vectors are rows."""

from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction

Matrix = list[list[int]]
Rationals = list[list[Fraction]]


class Task(Enum):
    COMPOSE = "compose"
    """The canonical form of the nodes' matched composition; of one node, its HNF."""
    DUAL = "dual"
    """The canonical form of the dual of a full-dimensional lattice."""
    LLL = "lll"
    DUAL_LLL = "dual_lll"
    SHORTEST = "shortest"


@dataclass
class Node:
    """A linkage. `sets` maps each set's number to its size, in column order."""

    sets: dict[int, int]
    space: Matrix = field(default_factory=list)
    lattice: Matrix = field(default_factory=list)

    def columns(self) -> list[tuple[int, int]]:
        return [(s, i) for s, size in self.sets.items() for i in range(size)]


@dataclass
class Problem:
    """The nodes of a diagram come in an order that is good to compose them in."""

    task: Task
    nodes: list[Node]

    @staticmethod
    def on_rows(task: Task, rows: Matrix) -> "Problem":
        return Problem(task, [Node({0: len(rows[0])}, lattice=rows)])

    @property
    def rows(self) -> Matrix:
        return self.nodes[0].lattice

    def column_numbers(self) -> list[list[int]]:
        """Each node's columns, numbered across the diagram in lk's printed order."""
        everything = sorted({c for node in self.nodes for c in node.columns()})
        number = {column: j for j, column in enumerate(everything)}
        return [[number[c] for c in node.columns()] for node in self.nodes]


@dataclass
class Answer:
    """A linkage's generators. A basis or a vector is in `lattice`."""

    space: Rationals
    lattice: Rationals
