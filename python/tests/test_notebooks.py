"""The example notebook, the magic, and the snippets in the manual."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

import linkages as lk

ROOT = Path(__file__).parents[2]


def test_the_tour_runs_and_the_magic_survives_an_error():
    notebook = nbformat.read(ROOT / "python/tour.ipynb", as_version=4)
    wrong = nbformat.v4.new_code_cell("%%lk\nprint 7\nassert V == 2 * V + integers[S, P]")
    wrong.metadata.tags = ["raises-exception"]
    notebook.cells += [wrong, nbformat.v4.new_code_cell("%lk dim(M)")]
    nbclient.execute(notebook)
    *tour, wrong, last = (cell.outputs for cell in notebook.cells if cell.cell_type == "code")

    def shown(kind):
        return "\n".join(output.data.get(kind, "") for outputs in tour for output in outputs)

    assert "2 & 4 & 4" in shown("text/latex") and r"\ddots" in shown("text/latex")
    assert "<svg" in shown("image/svg+xml") and "proved" in shown("text/plain")
    assert wrong[0].data["text/plain"] == "7" and wrong[-1].traceback[0] == "lk::assertion"
    assert last[0].data["text/plain"] == "3"


def test_a_long_number_shows_its_ends():
    latex = lk.lattice(lk.IndexSet("S", 2), [10**9000 + 7, 1])._repr_latex_()
    assert r"100000{\ldots}000007 & 1" in latex and len(latex) < 200


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_snippets_run(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    snippets = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})
