"""What comes of a statement."""

from dataclasses import dataclass
from typing import Any

from ._native import Rows


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """The result of a `print` or an `assert`. As a string, it is what `lk` prints."""

    line: int
    """The line of the statement."""
    value: Any
    """What a `print` printed; None for a claim or an abstract linkage."""
    expression: str | None
    """The simplified expression of an abstract linkage that was printed."""
    verdict: str | None
    """For a claim: "holds", "fails", "proved", "refuted" or "unrefuted", which is no proof."""
    witness: Rows | None
    """A vector that shows a claim to be false."""
    counterexample: str | None
    """For a refuted claim, a program in which it fails."""
    proof: list[str]
    """The steps of a proved claim's proof, in a session with `explain=True`."""
    _text: str | None
    """None for a linkage or rows, which are written out on demand."""

    def __str__(self) -> str:
        return str(self.value) if self._text is None else self._text

    def __repr__(self) -> str:
        return repr(self.value) if self._text is None else self._text

    def _repr_latex_(self) -> str | None:
        return self.value._repr_latex_() if self._text is None else None


Outcome.__module__ = "linkages"
