"""Exact computation with linkages: integer lattices plus rational vector spaces, on named sets.

>>> import linkages as lk
>>> S = lk.IndexSet("S", 2)
>>> L = lk.lattice([S], [[2, 0], [1, 3]])
>>> L.basis().tolist(), L.dual().det2()
([[1, 3], [0, 6]], Fraction(1, 36))

Each function of the `.lk` language is a function here, and a method of its first argument.
A `Session` runs the language itself, and `%load_ext linkages` brings it to a notebook's cells.
"""

import os

from . import _functions, _native
from ._errors import Diagnostic, Error, ProgramWarning
from ._magic import load_ipython_extension
from ._native import (
    IndexSet,
    Linkage,
    Rows,
    boundary,
    coboundary,
    compose,
    diagonal,
    direct_sum,
    explain,
    faces,
    full,
    identity,
    integers,
    lattice,
    map,
    matched,
    max_cells,
    rows,
    skewed,
    space,
    zero,
)
from ._outcome import Outcome
from ._session import Diagram, Session, diagram

__version__ = _native.VERSION

_functions.install(globals())
# `map` is left out, so that `from linkages import *` keeps Python's.
__all__ = sorted(
    {name for name in dir() if name[0] != "_"} - {"load_ipython_extension", "map", "os"}
)

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.after_fork)
