from ._errors import Diagnostic, Error, ProgramWarning
from ._magic import load_ipython_extension as load_ipython_extension
from ._native import (
    IndexSet,
    Linkage,
    Outcome,
    Rows,
    _Lattice,
    _Matrix,
    _Number,
    _Scalar,
    _Sets,
    coboundary,
    compose,
    diagonal,
    direct_sum,
    explain,
    full,
    identity,
    integers,
    lattice,
    matched,
    max_cells,
    rows,
    skewed,
    space,
    zero,
)
from ._native import map as map
from ._session import Diagram, Session, diagram

__version__: str
__all__ = [
    "Diagnostic",
    "Diagram",
    "Error",
    "IndexSet",
    "Linkage",
    "Outcome",
    "ProgramWarning",
    "Rows",
    "Session",
    "babai",
    "basis",
    "closest",
    "coboundary",
    "compose",
    "det2",
    "diagonal",
    "diagram",
    "dim",
    "direct_sum",
    "dual_lll",
    "entry",
    "explain",
    "full",
    "gram",
    "gram_schmidt",
    "identity",
    "index",
    "integers",
    "invariants",
    "is_even",
    "is_full",
    "is_integral",
    "is_isometric",
    "is_lattice",
    "is_lll",
    "is_regular",
    "is_self_dual",
    "is_space",
    "kissing",
    "lattice",
    "lattice_part",
    "lattice_rank",
    "lll",
    "matched",
    "max_cells",
    "minima2",
    "norm2",
    "root_system",
    "row",
    "rows",
    "saturate",
    "separators",
    "shortest",
    "shortest_extension",
    "shortest_linked",
    "shortest_preimage",
    "skewed",
    "solve",
    "space",
    "span",
    "standard",
    "summand",
    "summands",
    "theta",
    "torsion",
    "transfer",
    "vector_part",
    "vectors",
    "zero",
]

def dim(K: Linkage, /) -> int: ...
def lattice_rank(K: Linkage, /) -> int: ...
def det2(K: Linkage, /) -> _Number: ...
def span(K: Linkage, /) -> Linkage: ...
def vector_part(K: Linkage, /) -> Linkage: ...
def lattice_part(K: Linkage, /) -> Linkage: ...
def is_space(K: Linkage, /) -> bool: ...
def is_lattice(K: Linkage, /) -> bool: ...
def is_full(K: Linkage, /) -> bool: ...
def solve(K: Linkage, M: Linkage, /) -> Linkage: ...
def basis(L: _Lattice, /) -> Rows: ...
def row(B: Rows, i: _Scalar, /) -> Rows: ...
def entry(x: Rows, j: _Scalar, /) -> _Number: ...
def norm2(x: Rows, /) -> _Number: ...
def gram_schmidt(B: Rows, /) -> Rows: ...
def index(K: Linkage, M: Linkage, /) -> int: ...
def invariants(K: Linkage, M: Linkage, /) -> list[int]: ...
def torsion(K: Linkage, M: Linkage, /) -> list[int]: ...
def saturate(L: Linkage, /) -> Linkage: ...
def separators(K: Linkage, /) -> list[list[str]]: ...
def is_self_dual(K: Linkage, /) -> bool: ...
def is_regular(V: Linkage, /) -> bool: ...
def standard(V: Linkage, /, priority: _Sets = ()) -> Rows: ...
def lll(L: _Lattice, /, delta: _Scalar | None = None) -> Rows: ...
def is_lll(B: Rows, /, delta: _Scalar | None = None) -> bool: ...
def dual_lll(B: Rows, /, delta: _Scalar | None = None) -> Rows: ...
def transfer(V: Linkage, B: Rows, /) -> Rows: ...
def shortest(L: _Lattice, /) -> Rows: ...
def minima2(L: _Lattice, /) -> list[_Number]: ...
def closest(L: _Lattice, x: _Matrix, /) -> Rows: ...
def babai(L: _Lattice, x: _Matrix, /) -> Rows: ...
def shortest_extension(L: _Lattice, x: Rows, /, approx: bool = False) -> Rows: ...
def shortest_preimage(L: _Lattice, V: Linkage, x: _Matrix, /, approx: bool = False) -> Rows: ...
def shortest_linked(V: Linkage, L: _Lattice, x: Rows, /, approx: bool = False) -> Rows: ...
def gram(B: Rows, /) -> list[list[_Number]]: ...
def is_integral(L: _Lattice, /) -> bool: ...
def is_even(L: _Lattice, /) -> bool: ...
def theta(L: _Lattice, n: _Scalar, /) -> list[list[_Number]]: ...
def kissing(L: _Lattice, /) -> int: ...
def vectors(L: _Lattice, n: _Scalar, /) -> Rows: ...
def root_system(L: _Lattice, /) -> list[str]: ...
def summands(L: _Lattice, /) -> list[int]: ...
def summand(L: _Lattice, i: _Scalar, /) -> Linkage: ...
def is_isometric(L: _Lattice, M: _Lattice, /) -> bool: ...
