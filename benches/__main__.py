"""Times lk beside the peers that are installed, and prints Markdown tables.

From the top of the repository, after `cargo build --release`:

    python3 -m benches compare [WORKLOAD...]
    python3 -m benches large [WORKLOAD...]
    python3 -m benches growth

The peers are python-flint, gp, fplll, and PPL (with a C++ compiler); and for `large`,
the commands `flatter` and `blaster`, which filter a matrix in fplll's format, and
`linbox-smith`, which takes an SMS file, as LinBox's example smithvalence does. Peak memory
needs GNU time. The exit status is 1 if lk fails or gives a wrong answer.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from . import comparison, growth, large, peers
from .lk import Lk
from .process import Timer
from .report import describe_machine
from .workloads import WORKLOADS


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m benches",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("job", choices=["compare", "large", "growth"])
    parser.add_argument(
        "workloads", nargs="*", help=", ".join([*WORKLOADS, *large.JOBS])
    )
    parser.add_argument("--lk", default="target/release/lk", help="the binary")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=3, help="runs for each median")
    parser.add_argument("--limit", type=float, default=60, help="seconds for a run")
    options = parser.parse_intermixed_args()
    known = list(large.JOBS if options.job == "large" else WORKLOADS)
    if unknown := [name for name in options.workloads if name not in known]:
        parser.error(f"no workload is called {unknown[0]}")
    if options.job == "growth" and options.workloads:
        parser.error("growth takes no workloads")
    if options.runs < 1 or options.limit <= 0:
        parser.error("--runs and --limit must be positive")
    if not (binary := shutil.which(options.lk)):
        parser.error(f"cannot run {options.lk}; build it, or name it with --lk")

    # Entries run to tens of thousands of digits.
    sys.set_int_max_str_digits(0)
    lk, timer = Lk(str(Path(binary).resolve())), Timer(options.runs, options.limit)
    print(f"{describe_machine()}. {lk.version()}.")
    print(f"Seed {options.seed}; median wall-clock seconds of {timer.runs} runs.\n")
    if options.job == "growth":
        return 0 if growth.run(lk, timer, options.seed) else 1
    names = options.workloads or known
    if options.job == "large":
        return 0 if large.run(lk, names, timer, options.seed) else 1
    with tempfile.TemporaryDirectory() as scratch:
        installed = peers.installed(Path(scratch))
        return 0 if comparison.run(lk, installed, names, timer, options.seed) else 1


if __name__ == "__main__":
    sys.exit(main())
