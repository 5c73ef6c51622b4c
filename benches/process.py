"""Runs commands under a time limit, and measures them."""

import os
import shutil
import signal
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from statistics import median


@dataclass(frozen=True)
class Command:
    arguments: list[str]
    stdin: str = ""
    clock: Callable[[str], float] | None = None
    """Reads the time from the output, for a command that times itself."""


@dataclass(frozen=True)
class Finished:
    seconds: float
    stdout: str
    stderr: str


class Unfinished(Enum):
    STOPPED = "stopped"
    FAILED = "failed"


Outcome = Finished | Unfinished


def run(command: Command, limit: float) -> Outcome:
    start = time.perf_counter()
    with subprocess.Popen(
        command.arguments,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    ) as child:
        try:
            stdout, stderr = child.communicate(command.stdin, limit)
        except subprocess.TimeoutExpired:
            return Unfinished.STOPPED
        finally:
            # The whole group, because the command may be a wrapper such as time.
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    elapsed = time.perf_counter() - start
    if child.returncode != 0:
        return Unfinished.FAILED
    return Finished(command.clock(stdout) if command.clock else elapsed, stdout, stderr)


def output_of(*arguments: str) -> str | None:
    """What a quick command prints, unless it is missing or fails."""
    if not shutil.which(arguments[0]):
        return None
    outcome = run(Command(list(arguments)), 120)
    return outcome.stdout.strip() if isinstance(outcome, Finished) else None


@dataclass(frozen=True)
class Timer:
    runs: int
    limit: float

    def measure(self, command: Command) -> Outcome:
        """The last run, with the median time of all of them."""
        finished = []
        for _ in range(self.runs):
            outcome = run(command, self.limit)
            if isinstance(outcome, Unfinished):
                return outcome
            finished.append(outcome)
        return replace(finished[-1], seconds=median(f.seconds for f in finished))

    def measure_with_memory(self, command: Command) -> tuple[Outcome, float | None]:
        """Also the peak resident megabytes, if GNU time is installed.

        The figure that Python could read itself would start from Python's own size.
        """
        if not shutil.which("time"):
            return self.measure(command), None
        wrapped = Command(["time", "-f", "%M", *command.arguments], command.stdin)
        outcome = self.measure(wrapped)
        if isinstance(outcome, Unfinished):
            return outcome, None
        return outcome, int(outcome.stderr.split()[-1]) * 1024 / 1e6

    def megabytes(self, command: Command) -> float | None:
        return replace(self, runs=1).measure_with_memory(command)[1]
