"""How lk's time grows, and what the paper's routes to a reduced basis save."""

from collections.abc import Callable
from functools import partial
from random import Random

from . import report
from .lk import Lk, literal, program
from .matrices import grid_with_ports, uniform
from .problem import Problem
from .process import Outcome, Timer, Unfinished
from .workloads import chain, mesh

# Each family, with a size and the size that has ten times the nodes.
DIAGRAMS: dict[str, tuple[Callable[[Random, int], Problem], list[int]]] = {
    "chain": (chain, [3000, 30_000]),
    "mesh-lattices": (partial(mesh, spaces=0, lattices=8), [12, 38]),
    "mesh-spaces": (partial(mesh, spaces=4, lattices=0), [12, 38]),
    "mesh-mixed": (partial(mesh, spaces=3, lattices=2), [10, 32]),
}


def run(lk: Lk, timer: Timer, seed: int) -> bool:
    """Prints both tables. Succeeds unless lk fails or contradicts itself."""
    consistent = diagrams(lk, timer, seed)
    print()
    return routes(lk, timer, seed) and consistent


def diagrams(lk: Lk, timer: Timer, seed: int) -> bool:
    print("The planner gets the nodes shuffled. The written order is a sweep.\n")
    report.print_header(
        "diagram", "nodes", "planned", "one thread", "MB", "written", "same answer"
    )
    good = True
    for name, (build, sizes) in DIAGRAMS.items():
        for size in sizes:
            rng = Random(f"{name} {size} {seed}")
            problem = build(rng, size)
            shuffled = program(problem, shuffle=rng)
            planned = timer.measure(lk.command(shuffled))
            single = timer.measure(lk.command(shuffled, "--threads", "1"))
            written = timer.measure(lk.command(program(problem), "--order", "written"))
            same = same_output(planned, single, written)
            good &= same is not False and Unfinished.FAILED not in (planned, single)
            report.print_row(
                name,
                str(len(problem.nodes)),
                report.seconds(planned),
                report.seconds(single),
                report.megabytes(timer.megabytes(lk.command(shuffled))),
                report.seconds(written),
                {True: "yes", False: "**NO**", None: report.ABSENT}[same],
            )
    return good


def same_output(*outcomes: Outcome) -> bool | None:
    outputs = [out.stdout for out in outcomes if not isinstance(out, Unfinished)]
    return len(set(outputs)) == 1 if len(outputs) > 1 else None


def routes(lk: Lk, timer: Timer, seed: int) -> bool:
    print("B is an LLL-reduced basis, and V is a grid graph with a port for each of")
    print("B's columns. From scratch is `lll` of the lattice that the route reduces.\n")
    report.print_header("route", "rank", "by the route", "from scratch", "ratio")
    good = True
    for rank in [20, 40, 70]:
        rng = Random(f"routes {rank} {seed}")
        basis = lk.reduced(uniform(rng, rank, rank, 2**30))
        # Ports with no end in common contain no cycle, so V can carry any vector.
        ends = rng.sample(range(12 * 12), 2 * rank)
        graph = grid_with_ports(12, list(zip(ends[:rank], ends[rank:])))
        given = f"set S\nset P = {rank}\nlet B = {literal('rows', 'P', basis)}\n"
        network = f"{given}let V = {literal('space', 'S, P', graph)}\n"
        for prelude, route, lattice in [
            (given, "dual_lll(B)", "lattice(B)^d"),
            (network, "transfer(V, B)", "lattice_part(V ↔ lattice(B))"),
        ]:
            direct = timer.measure(lk.command(f"{prelude}print {route}"))
            scratch = timer.measure(lk.command(f"{prelude}print lll({lattice})"))
            good &= Unfinished.FAILED not in (direct, scratch)
            times = [report.seconds(direct), report.seconds(scratch)]
            cells = [f"`{route}`", str(rank), *times, report.ratio(direct, scratch)]
            report.print_row(*cells)
    return good
