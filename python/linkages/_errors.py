"""Errors and warnings."""

import re
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._native import Rows
    from ._outcome import Outcome


class Diagnostic(Exception):
    """What errors and warnings have in common. As a string, it is what `lk` shows."""

    __module__ = "linkages"

    code: str
    """The stable name of its kind, such as "lk::precondition"; `explain` says more of it."""
    severity: str
    """One of "error", "warning" and "advice"."""
    message: str
    help: str
    rendered: str
    line: int | None = None
    column: int | None = None
    witness: "Rows | None" = None
    """A vector that shows the failure, where there is one."""


class Error(Diagnostic):
    """Why there is no result: `code`, `message`, `help`, `rendered`, `line`, `column`, `witness`.

    From `Session.run`, it also has all the text's `diagnostics` and the `results` that came of it.
    """

    __module__ = "linkages"

    diagnostics: Sequence[Diagnostic] = ()
    results: "Sequence[Outcome]" = ()


class TypeMismatch(Error, TypeError):
    """An `Error` that is also what Python raises for an argument of the wrong type."""


class ProgramWarning(Diagnostic, UserWarning):
    """A result may not be what was meant, or a text could be clearer."""

    __module__ = "linkages"


def of(
    rendered: str,
    code: str,
    severity: str,
    message: str,
    help: str,
    place: tuple[int, int] | None,
    witness: "Rows | None",
) -> Diagnostic:
    """The native module's way to make one."""
    error = TypeMismatch if code == "lk::type_mismatch" else Error
    rendered = rendered.rstrip()
    if code == "lk::limit":
        rendered, help = (re.sub(r"--max-([a-z-]+) N", _option, text) for text in (rendered, help))
    made = error(rendered) if severity == "error" else ProgramWarning(rendered)
    made.rendered, made.code, made.severity = rendered, code, severity
    made.message, made.help, made.witness = message, help, witness
    if place:
        made.line, made.column = place
    return made


def warn(code: str, message: str, help: str) -> None:
    """Warns of an argument, at the line that called into the native module."""
    made = of(f"{message}\nhelp: {help}", code, "warning", message, help, None, None)
    assert isinstance(made, ProgramWarning)
    warnings.warn(made, stacklevel=3)


def _option(flag: re.Match[str]) -> str:
    """How Python spells a flag that lifts a limit."""
    option = f"Session(max_{flag[1].replace('-', '_')}=N)"
    return f"linkages.max_cells(N) or {option}" if flag[1] == "cells" else option
