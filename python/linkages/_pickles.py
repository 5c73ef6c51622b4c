"""Pickles in which an index set keeps its identity, and its order among those made with it.

A process numbers its sets as it makes them. A pickle names a set by the process that made it, its
origin, and by that number. The first set that arrives from an origin reserves a stretch of this
process's order for all of them. So values that travel one by one still meet on the same sets,
with their columns in the same order, and are on the original sets when they come home.

Stored pickles name `index_set`, `rows` and `linkage`, so these keep their names and arguments.
"""

import os
import sys
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _native
from ._matrices import Sparse
from ._native import IndexSet, Linkage, Rows

# More sets than one process makes, and few enough for millions of origins to have room.
_ROOM = 1 << 40


class _Stretch(NamedTuple):
    """The places from `start` up to the next stretch are for an origin's numbers from `first` on."""

    start: int
    origin: bytes
    first: int


# The last stretch is always this process's own.
_stretches = [_Stretch(0, os.urandom(16), 0)]
_lock = threading.Lock()


def _become_an_origin() -> None:
    global _lock
    _lock = threading.Lock()
    _stretches.append(_Stretch(IndexSet._reserve(0), os.urandom(16), 0))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_become_an_origin)


def _place(origin: bytes, number: int) -> int:
    ends = [stretch.start for stretch in _stretches[1:]] + [sys.maxsize]
    for (start, known, first), end in zip(_stretches, ends, strict=True):
        if known == origin and first <= number < first + end - start:
            return start + number - first
    own, start = _stretches[-1], IndexSet._reserve(_ROOM)
    resumed = _Stretch(start + _ROOM, own.origin, own.first + start - own.start)
    _stretches.extend([_Stretch(start, origin, 0), resumed])
    return start + number


def reduce_set(place: int, name: str, size: object, gram: object) -> tuple[object, ...]:
    with _lock:
        start, origin, first = next(s for s in reversed(_stretches) if s.start <= place)
    return index_set, (origin, first + place - start, name, size, gram)


def index_set(origin: bytes, number: int, name: str, size: Any, gram: Any) -> IndexSet:
    with _lock:
        place = _place(origin, number)
    return IndexSet(name, size, gram=gram)._at(place)


def reduce_value(value: Linkage | Rows) -> tuple[object, ...]:
    if isinstance(value, Linkage):
        return linkage, tuple(value._generators())
    return rows, (value.sets, len(value), value.nonzeros())


def rows(sets: Sequence[IndexSet], height: int, entries: list[tuple[int, int, object]]) -> Rows:
    return _native.rows(sets, Sparse(height, sum(map(len, sets)), entries))


def linkage(space: Rows, lattice: Rows) -> Linkage:
    return _native.space(space) + _native.lattice(lattice)
