"""The `.lk` language, run from Python."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ._errors import Diagnostic, Error
from ._native import Engine, IndexSet, Linkage, error
from ._outcome import Outcome

Text = str | os.PathLike[str]
_T = TypeVar("_T")


@dataclass(frozen=True)
class Diagram:
    """The picture of a composition. As a string it is the SVG, DOT or TikZ; a notebook shows SVG."""

    text: str = field(repr=False)
    format: str

    def __str__(self) -> str:
        return self.text

    def _repr_svg_(self) -> str | None:
        return self.text if self.format == "svg" else None


class Session:
    """Runs `.lk` text, and keeps its definitions for the texts that follow.

    `session[name]` is a value or a set. Assigning a `Linkage`, `Rows` or a number defines the name,
    and declares the sets that the value is on. A text is a string, or the `Path` of a file.

    `files` is what `from` and `use` may read: anything, nothing, or what is under one folder.
    `redefine` lets a name be defined again, and `define` replaces static numbers as `lk -D` does.
    The other options are the flags of `lk eval` that have the same names.
    """

    __module__ = "linkages"

    def __init__(
        self,
        *,
        files: bool | Text = True,
        redefine: bool = True,
        define: Mapping[str, object] | None = None,
        strict: bool = False,
        allow_null: bool = False,
        verify: bool = False,
        explain: bool = False,
        seed: int | None = None,
        trials: int | None = None,
        threads: int | None = None,
        max_cells: int | None = None,
        max_depth: int | None = None,
        max_exponent: int | None = None,
        max_file_size: int | None = None,
        max_set_size: int | None = None,
        max_tokens: int | None = None,
    ) -> None:
        options = {**locals(), "define": dict(define or {})}
        del options["self"]
        self._engine = Engine(options)

    def run(self, text: Text, *, check: bool = True) -> list[Outcome]:
        """The result of each `print` and `assert`. In a string, an expression is a `print` too.

        An error raises `Error`, and the text then defines nothing. A false claim raises it too,
        though the definitions stand; with `check=False` it is only a result with its verdict.
        """
        results, diagnostics = self._engine.run(text)
        if not check:
            diagnostics = [each for each in diagnostics if each.code != "lk::assertion"]
        try:
            return _reported(results, diagnostics)
        except Error as raised:
            raised.results = results or []
            raise

    def check(self, text: Text) -> list[Diagnostic]:
        """All the static errors, warnings and advice. Nothing is evaluated, defined or raised."""
        return self._engine.check(text)[1]

    def dual(self, text: Text, *, ascii: bool = False) -> str:
        """The dual program, as `lk dual` writes it."""
        return _reported(*self._engine.dual(text, ascii))

    def plan(self, text: Text, *, line: int | None = None) -> str:
        """The order in which the compositions are evaluated, as `lk plan` prints it."""
        return _reported(*self._engine.plan(text, line))

    def diagram(
        self,
        text: Text,
        *,
        line: int | None = None,
        dual: bool = False,
        reduce: Sequence[Sequence[str]] = (),
        format: str = "svg",
    ) -> Diagram:
        """The picture of a composition, as `lk diagram` draws it: "svg", "dot" or "tex"."""
        return Diagram(_reported(*self._engine.draw(text, line, dual, reduce, format)), format)

    def __getitem__(self, name: str) -> Any:
        value = self._engine.get(name)
        if value is None:
            raise KeyError(f"this session has no value and no sized set called {name!r}")
        return value

    def __setitem__(self, name: str, value: object) -> None:
        if isinstance(value, IndexSet):
            help = "put in a value that is on it, or declare it with `set`"
            raise error("lk::type_mismatch", "a set enters a session with a value", help)
        self._engine.insert(name, value)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._engine.get(name) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def keys(self) -> list[str]:
        """The names that have a value or are sets with a size, sorted."""
        return self._engine.names()

    def __repr__(self) -> str:
        return f"<linkages.Session with {len(self.keys())} names>"


def _reported(result: _T | None, diagnostics: list[Diagnostic]) -> _T:
    """Gives the warnings, and raises the first error, which shows the others too."""
    errors = [each for each in diagnostics if isinstance(each, Error)]
    for each in diagnostics:
        if isinstance(each, Warning):
            warnings.warn(each, stacklevel=3)
    if errors:
        errors[0].diagnostics = diagnostics
        errors[0].args = ("\n\n".join(each.rendered for each in errors),)
        raise errors[0]
    assert result is not None
    return result


def diagram(
    nodes: Mapping[str, Linkage] | Sequence[Linkage], *, dual: bool = False, format: str = "svg"
) -> Diagram:
    """The picture of the matched composition of linkages, which may be given by name."""
    named = nodes if isinstance(nodes, Mapping) else {f"K_{i}": k for i, k in enumerate(nodes, 1)}
    if len(named) < 2:
        raise error("lk::precondition", "there is no composition", "give two linkages or more")
    session = Session(files=False, redefine=False)
    for name, node in named.items():
        session[name] = node
    return session.diagram(f"print ↔({', '.join(named)})", dual=dual, format=format)
