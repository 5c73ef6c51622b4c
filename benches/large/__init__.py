"""Problems of research size: the recipes, sparse matrices, forms, reductions and codes."""

import json
import tempfile
from contextlib import chdir
from random import Random

from .. import report
from ..lk import Lk
from ..process import Finished, Timer
from . import codes, forms, recipes, reduction, sparse
from .job import Job

JOBS = recipes.JOBS | sparse.JOBS | forms.JOBS | reduction.JOBS | codes.JOBS


def run(lk: Lk, names: list[str], timer: Timer, seed: int) -> bool:
    """Prints the table. Succeeds if lk always finishes and is never found wrong."""
    report.print_header("workload", "lk", "MB", "peers", "ratio", "answer")
    outcomes = []
    for name in names:
        # A job may write its data files to the current folder.
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            outcomes.append(row(lk, name, JOBS[name](Random(f"{name} {seed}")), timer))
    return all(outcomes)


def row(lk: Lk, name: str, job: Job, timer: Timer) -> bool:
    ours, megabytes = timer.measure_with_memory(lk.command(job.program))
    theirs = {peer: timer.measure(it) for peer, it in job.installed_peers().items()}
    finished = {p: out for p, out in theirs.items() if isinstance(out, Finished)}
    fastest = min(finished.values(), key=lambda out: out.seconds, default=None)
    right: bool | None = False
    if isinstance(ours, Finished):
        value = json.loads(ours.stdout)["results"][0]["value"]
        right = job.check(value, {p: out.stdout for p, out in finished.items()})
    report.print_row(
        name,
        report.seconds(ours),
        report.megabytes(megabytes),
        ", ".join(f"{p} {report.seconds(out)}" for p, out in theirs.items()),
        report.ratio(ours, fastest),
        {True: "right", False: "**NONE OR WRONG**", None: "unchecked"}[right],
    )
    return right is not False
