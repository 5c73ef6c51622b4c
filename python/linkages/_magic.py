"""`%load_ext linkages`: the `%%lk` cell magic, and `%lk`."""

import importlib
from typing import Any

from ._errors import Error
from ._session import Session

_FLAGS = {"--diagram", "--dual"}


def load_ipython_extension(shell: Any) -> None:
    """Gives an IPython shell the magic, with one session for all its cells."""
    display = importlib.import_module("IPython.display").display
    usage_error = importlib.import_module("IPython.core.error").UsageError
    session = Session()

    def lk(line: str, cell: str | None = None) -> object:
        """Runs the `.lk` language, in one session.

        %%lk                     runs the cell, and shows each result
        %%lk --diagram [--dual]  also draws its composition, or the dual diagram
        %lk EXPRESSION           gives the value
        %lk                      gives the Session, to pass values in and out by name
        """
        if cell is None:
            results = session.run(line) if line.strip() else None
            if not results:
                return session if results is None else None
            return results[-1] if results[-1].value is None else results[-1].value
        flags = set(line.split())
        if flags - _FLAGS or flags == {"--dual"}:
            raise usage_error("write `%%lk`, `%%lk --diagram` or `%%lk --diagram --dual`")
        try:
            # The picture is drawn first, since the cell may redefine the names that it uses.
            pictures = [session.diagram(cell, dual="--dual" in flags)] if flags else []
            display(*session.run(cell), *pictures)
        except Error as error:
            display(*error.results)
            # IPython shows these lines in place of a traceback, which would say nothing of the cell.
            vars(error)["_render_traceback_"] = str(error).splitlines
            raise
        return None

    shell.register_magic_function(lk, magic_kind="line_cell")
