"""Markdown tables, printed a row at a time."""

import os
import platform
from pathlib import Path

from .process import Finished, Outcome

ABSENT = "–"


def print_header(*titles: str) -> None:
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def seconds(outcome: Outcome | None) -> str:
    if isinstance(outcome, Finished):
        return f"{outcome.seconds:.3f}"
    return outcome.value if outcome else ABSENT


def ratio(a: Outcome | None, b: Outcome | None) -> str:
    if isinstance(a, Finished) and isinstance(b, Finished):
        return f"{a.seconds / b.seconds:.2f}"
    return ABSENT


def megabytes(size: float | None) -> str:
    return ABSENT if size is None else f"{size:.0f}"


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2] for line in lines if line.startswith("model name"))
    model = next(models, platform.machine()).strip()
    return f"{model}, {os.cpu_count()} threads, {platform.system()}"
