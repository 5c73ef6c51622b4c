"""Integer matrices, random and otherwise."""

from random import Random

from .problem import Matrix


def diagonal(entries: list[int]) -> Matrix:
    n = len(entries)
    return [[0] * i + [entry] + [0] * (n - i - 1) for i, entry in enumerate(entries)]


def identity(n: int) -> Matrix:
    return diagonal([1] * n)


def transpose(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix)]


def product(a: Matrix, b: Matrix) -> Matrix:
    columns = transpose(b)
    return [[sum(x * y for x, y in zip(row, c)) for c in columns] for row in a]


def beside(left: Matrix, right: Matrix) -> Matrix:
    return [a + b for a, b in zip(left, right, strict=True)]


def scaled_inverse(matrix: Matrix) -> tuple[Matrix, int]:
    """X and d with `matrix`·X = d·I, by fraction-free Gauss–Jordan elimination."""
    n, previous = len(matrix), 1
    rows = beside(matrix, identity(n))
    for k in range(n):
        # Each step drops the column that it clears, so the pivot is always first.
        found = next(i for i in range(k, n) if rows[i][0])
        rows[k], rows[found] = rows[found], rows[k]
        pivot, *source = rows[k]
        rows = [
            [(pivot * x - lead * y) // previous for x, y in zip(rest, source)]
            for lead, *rest in rows
        ]
        rows[k], previous = source, pivot
    return rows, previous


def uniform(rng: Random, height: int, width: int, bound: int) -> Matrix:
    return [[rng.randint(-bound, bound) for _ in range(width)] for _ in range(height)]


def unit_triangular(rng: Random, n: int) -> Matrix:
    below = uniform(rng, n, n, 1)
    return [below[i][:i] + unit[i:] for i, unit in enumerate(identity(n))]


def with_many_divisors(rng: Random, n: int) -> Matrix:
    """A diagonal of small composite numbers between two unimodular matrices."""
    middle = diagonal(rng.choices([1, 2, 6, 12, 60], k=n))
    left, right = unit_triangular(rng, n), transpose(unit_triangular(rng, n))
    return rng.sample(product(product(left, middle), right), n)


def sparse_unimodular(rng: Random, n: int) -> Matrix:
    """A permutation matrix after three additions or subtractions of rows."""
    rows = rng.sample(identity(n), n)
    for sign in rng.choices([-1, 1], k=3):
        target, source = rng.sample(rows, 2)
        target[:] = [x + sign * y for x, y in zip(target, source)]
    return rows


def knapsack(rng: Random, n: int, bits: int) -> Matrix:
    return beside([[rng.getrandbits(bits)] for _ in range(n)], identity(n))


def q_ary(rng: Random, n: int, q: int) -> Matrix:
    """The lifts to ℤⁿ of a random code of rate ½ modulo q."""
    half = n // 2
    rows = diagonal([1] * half + [q] * (n - half))
    for row in rows[:half]:
        row[half:] = [rng.randrange(q) for _ in range(half, n)]
    return rows


def grid_with_ports(side: int, ports: list[tuple[int, int]]) -> Matrix:
    """The reduced incidence matrix of a square grid graph, then the port edges."""
    vertices = range(side * side)
    across = [(v, v + 1) for v in vertices if v % side < side - 1]
    down = [(v - side, v) for v in vertices[side:]]
    edges = across + down + ports
    return [[(tail == v) - (head == v) for tail, head in edges] for v in vertices[1:]]
