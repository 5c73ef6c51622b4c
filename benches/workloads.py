"""The inputs of the comparison."""

from collections.abc import Callable
from itertools import product
from random import Random

from . import matrices
from .matrices import knapsack, q_ary, uniform
from .problem import Matrix, Node, Problem, Task


def hermite(rows: Matrix) -> Problem:
    return Problem.on_rows(Task.COMPOSE, rows)


def pair(rng: Random, n: int) -> Problem:
    """Two dense full-dimensional lattices that share half of their columns."""
    sets = [{0: n, 1: n}, {1: n, 2: n}]
    nodes = [Node(s, lattice=uniform(rng, 2 * n, 2 * n, 9)) for s in sets]
    return Problem(Task.COMPOSE, nodes)


def chain(rng: Random, length: int) -> Problem:
    """The graphs of unimodular maps of ℤ⁶ in a row; every other one is a space."""
    nodes = []
    for k in range(length):
        graph = matrices.beside(
            matrices.identity(6), matrices.sparse_unimodular(rng, 6)
        )
        sets = {k: 6, k + 1: 6}
        nodes.append(Node(sets, space=graph) if k % 2 else Node(sets, lattice=graph))
    return Problem(Task.COMPOSE, nodes)


def mesh(rng: Random, side: int, spaces: int, lattices: int) -> Problem:
    """Square cells with a set of two columns on each wall. The outer walls stay."""
    nodes = []
    for y, x in product(range(side), repeat=2):
        north = y * (2 * side + 1) + x
        west = north + side
        walls = dict.fromkeys([west, west + 1, north, north + 2 * side + 1], 2)
        space, lattice = uniform(rng, spaces, 8, 2), uniform(rng, lattices, 8, 2)
        nodes.append(Node(walls, space, lattice))
    return Problem(Task.COMPOSE, nodes)


def ports(rng: Random, side: int, count: int) -> Problem:
    """A grid whose edge voltages come in steps, seen from a few more edges."""
    ends = [rng.sample(range(side * side), 2) for _ in range(count)]
    incidence = matrices.grid_with_ports(side, [(a, b) for a, b in ends])
    inner = len(incidence[0]) - count
    steps = matrices.diagonal(rng.choices([2, 3, 4, 6, 10, 15], k=inner))
    graph = Node({0: inner, 1: count}, space=incidence)
    return Problem(Task.COMPOSE, [graph, Node({0: inner}, lattice=steps)])


WORKLOADS: dict[str, Callable[[Random], Problem]] = {
    "hnf-square": lambda rng: hermite(uniform(rng, 300, 300, 100)),
    "hnf-tall": lambda rng: hermite(uniform(rng, 260, 200, 100)),
    "hnf-wide": lambda rng: hermite(uniform(rng, 120, 240, 100)),
    "hnf-big-entries": lambda rng: hermite(uniform(rng, 60, 60, 2**256)),
    "hnf-structured": lambda rng: hermite(matrices.with_many_divisors(rng, 150)),
    "dual": lambda rng: Problem.on_rows(Task.DUAL, uniform(rng, 80, 80, 100)),
    "pair": lambda rng: pair(rng, 50),
    "chain": lambda rng: chain(rng, 3000),
    "mesh-lattices": lambda rng: mesh(rng, 12, spaces=0, lattices=8),
    "mesh-spaces": lambda rng: mesh(rng, 12, spaces=4, lattices=0),
    "mesh-mixed": lambda rng: mesh(rng, 10, spaces=3, lattices=2),
    "ports": lambda rng: ports(rng, 14, 12),
    "lll-knapsack": lambda rng: Problem.on_rows(Task.LLL, knapsack(rng, 80, 1600)),
    "lll-q-ary": lambda rng: Problem.on_rows(Task.LLL, q_ary(rng, 100, 1_048_583)),
    # The comparison reduces these rows before any clock starts.
    "dual-lll": lambda rng: Problem.on_rows(Task.DUAL_LLL, uniform(rng, 70, 70, 2**30)),
    "shortest": lambda rng: Problem.on_rows(Task.SHORTEST, knapsack(rng, 42, 420)),
}
