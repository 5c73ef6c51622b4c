"""lk beside its peers, one workload a row."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from . import report
from .check import agrees
from .lk import Lk, answer, program
from .matrices import scaled_inverse, transpose
from .peers import Peer
from .problem import Answer, Problem, Task
from .process import Finished, Outcome, Timer
from .workloads import WORKLOADS

NOTES = """
FLINT is timed from matrices in memory to its result, the others as whole processes.
In a diagram the peers are given a good order, and lk gets the nodes shuffled. For
dual-lll the peers are given the dual basis, and reduce it. A peer is stopped at the
time limit, or at ten times the best time so far. The ratio is lk over the fastest peer.
"""


def run(lk: Lk, peers: list[Peer], names: list[str], timer: Timer, seed: int) -> bool:
    """Prints the table. Succeeds if lk always finishes and is never found wrong."""
    versions = ", ".join(f"{peer.name} {peer.version}" for peer in peers)
    print(f"Peers: {versions or 'none is installed'}.{NOTES}")
    ours = ["lk", "ratio", "lk, one thread", "lk, MB", "checked against"]
    report.print_header("workload", *(peer.name for peer in peers), *ours)
    outcomes = [row(lk, peers, name, timer, Random(f"{name} {seed}")) for name in names]
    return all(outcomes)


def row(lk: Lk, peers: list[Peer], name: str, timer: Timer, rng: Random) -> bool:
    problem = posed = WORKLOADS[name](rng)
    divisor = 1
    if problem.task is Task.DUAL_LLL:
        problem = Problem.on_rows(Task.DUAL_LLL, lk.reduced(problem.rows))
        inverse, divisor = scaled_inverse(problem.rows)
        posed = Problem.on_rows(Task.LLL, transpose(inverse))

    theirs = time_peers(peers, posed, timer)
    finished = {p: out for p, out in theirs.items() if isinstance(out, Finished)}
    fastest = min(finished.values(), key=lambda out: out.seconds, default=None)
    source = program(problem, shuffle=rng)
    ours = timer.measure(lk.command(source))
    single = timer.measure(lk.command(source, "--threads", "1"))

    right, verdict = isinstance(ours, Finished), report.ABSENT
    if isinstance(ours, Finished) and isinstance(single, Finished):
        right = ours.stdout == single.stdout
        if reference := first_answer(finished, divisor):
            verdict, expected = reference
            right = right and agrees(problem, answer(ours.stdout), expected)
        verdict = verdict if right else "**WRONG**"
    report.print_row(
        name,
        *(report.seconds(theirs.get(peer)) for peer in peers),
        report.seconds(ours),
        report.ratio(ours, fastest),
        report.seconds(single),
        report.megabytes(timer.megabytes(lk.command(source))),
        verdict,
    )
    return right


def time_peers(
    peers: list[Peer], problem: Problem, timer: Timer
) -> dict[Peer, Outcome]:
    outcomes = {}
    for peer in peers:
        if command := peer.command(problem):
            outcome = outcomes[peer] = timer.measure(command)
            if isinstance(outcome, Finished):
                timer = replace(timer, limit=min(timer.limit, 10 * outcome.seconds + 1))
    return outcomes


def first_answer(
    finished: dict[Peer, Finished], divisor: int
) -> tuple[str, Answer] | None:
    """A peer's name, and its answer with the lattice divided by `divisor`."""
    for peer, outcome in finished.items():
        if peer.read:
            found = peer.read(outcome.stdout)
            rows = [[Fraction(x, divisor) for x in row] for row in found.lattice]
            return peer.name, Answer(found.space, rows)
    return None
