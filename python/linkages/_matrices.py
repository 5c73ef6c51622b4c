"""Other packages' matrices and graphs as plain data. None of the packages is imported."""

import contextlib
import sys
from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, NamedTuple

from ._errors import warn
from ._native import Linkage, error
from ._numbers import is_number


class Sparse(NamedTuple):
    height: int
    width: int
    entries: Iterable[tuple[int, int, object]]
    """Row, column and value. Those in one place are summed."""


def plain(matrix: Any) -> Sparse | list[list[object]]:
    """The rows of a matrix, or one vector as a row. A sparse matrix stays sparse."""
    if isinstance(matrix, Sparse):
        return matrix
    if hasattr(matrix, "tocoo"):
        return _of_scipy(matrix.tocoo())
    if hasattr(matrix, "todok") or hasattr(matrix, "to_dok"):
        sympy = matrix.todok() if hasattr(matrix, "todok") else matrix.to_dok()
        return _of_places(*matrix.shape, places=sympy)
    if callable(getattr(matrix, "nrows", None)):
        height, width = int(matrix.nrows()), int(matrix.ncols())
        if hasattr(matrix, "is_sparse"):
            return _of_places(height, width, places=matrix.dict())
        return matrix.tolist() if height else Sparse(0, width, ())
    numpy = sys.modules.get("numpy")
    if numpy and (isinstance(matrix, numpy.ndarray) or hasattr(matrix, "to_numpy")):
        return _of_numpy(numpy.asanyarray(matrix))
    rows = _listed(matrix, "a matrix")
    return [rows] if rows and is_number(rows[0]) else [_listed(row, "a row") for row in rows]


def _of_places(height: int, width: int, *, places: Mapping[tuple[int, int], object]) -> Sparse:
    return Sparse(int(height), int(width), ((i, j, x) for (i, j), x in places.items()))


def _of_scipy(coo: Any) -> Sparse:
    height, width = _shape(coo)
    entries = zip(coo.row.tolist(), coo.col.tolist(), _entries(coo.data), strict=True)
    if coo.data.dtype.kind == "b":
        # True twice in one place is still True.
        return Sparse(height, width, {entry for entry in entries if entry[2]})
    return Sparse(height, width, entries)


def check_labels(frame: Any, columns: list[str]) -> None:
    """Warns if a DataFrame or a Series has labels, since entries go to `columns` by position."""

    def is_numbered(labels: Any) -> bool:
        return list(labels) == list(range(len(labels)))

    axes = getattr(frame, "axes", None) or [[], getattr(frame, "columns", [])]
    names = [str(label) for label in axes[-1]]
    is_own = names in (columns, [column.partition(".")[2] for column in columns])
    if not is_own and not is_numbered(axes[-1]):
        lost = (
            f"the column labels {', '.join(names[:5])} are not the sets' {', '.join(columns[:5])}"
        )
    elif len(axes) > 1 and not is_numbered(axes[0]):
        lost = "the row labels are left out"
    else:
        return
    help = "put the columns in the sets' order, and give `frame.to_numpy()`"
    warn("lk::set_mismatch", f"entries are read by position: {lost}", help)


def _of_numpy(array: Any) -> Sparse | list[list[object]]:
    height, width = _shape(array)
    entries = _entries(getattr(array, "A", array).reshape(-1))
    rows = [entries[i * width : (i + 1) * width] for i in range(height)]
    return rows or Sparse(0, width, ())


def _shape(array: Any) -> tuple[int, int]:
    if len(array.shape) not in (1, 2):
        message = f"expected a matrix or a vector, found an array of shape {array.shape}"
        raise error("lk::type_mismatch", message, "give an array with one axis or two")
    return (1, *array.shape)[-2], array.shape[-1]


def _entries(vector: Any) -> list[Any]:
    # A short float stays one, since it is exact over a shorter range than Python's.
    is_short = vector.dtype.kind == "f" and vector.dtype.itemsize < 8
    return list(vector) if is_short else list(vector.tolist())


def _listed(things: Any, expected: str) -> list[Any]:
    items = None
    # One of Sage's modules would list its vectors for ever.
    is_set = isinstance(things, set | frozenset) or hasattr(things, "cardinality")
    if not is_set and not isinstance(things, str | bytes | Mapping):
        with contextlib.suppress(TypeError):
            items = iter(things)
    if items is None:
        message = f"expected {expected}, found {type(things).__name__}"
        help = "give a list of rows, each a list of numbers"
        if isinstance(things, Linkage):
            help = "`K.basis()` gives rows, and `<=` compares linkages"
        elif hasattr(things, "basis_matrix"):
            help = "give its `basis_matrix()`"
        raise error("lk::type_mismatch", message, help)
    return list(items)


def edges(graph: Any) -> list[tuple[int, int]]:
    """Each edge's tail and head, with the vertices numbered."""
    help = "give pairs (tail, head), or a graph of networkx or Sage"
    data = None
    if hasattr(graph, "edge_iterator"):
        data = next((x for *_, x in graph.edges(sort=False) if x is not None), None)
        graph = graph.edges(labels=False, sort=False)
    elif hasattr(graph, "to_numpy") and hasattr(graph, "columns"):
        help = 'give its two columns of vertices: `frame[["source", "target"]].to_numpy()`'
        raise error("lk::type_mismatch", "expected edges, found a table", help)
    elif hasattr(graph, "edges"):
        data = next((x for *_, x in graph.edges(data=True) if x), None)
        graph = graph.edges()
    elif isinstance(graph, Mapping) and not isinstance(graph, AbstractSet):
        help = "list the pairs (tail, head): `list(d)` if the keys are edges"
        raise error("lk::type_mismatch", "expected edges, found a dict", help)
    elif isinstance(graph, set | frozenset):
        message = "a set has no order, so which edge is which column is left to chance"
        warn("lk::type_mismatch", message, "give a list, such as `sorted(edges)`")
    if data is not None:
        message = f"only tails and heads are read, so {data!r:.60} and its like are left out"
        warn("lk::io", message, "if that is meant, give the pairs alone: `list(graph.edges())`")
    numbers: dict[Hashable, int] = {}

    def number(vertex: Hashable) -> int:
        return numbers.setdefault(vertex, len(numbers))

    try:
        return [(number(tail), number(head)) for tail, head in graph]
    except (TypeError, ValueError) as cause:
        raise error("lk::type_mismatch", f"expected edges: {cause}", help) from None
