"""Signals, threads, forks, limits and the command."""

import os
import random
import signal
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import pytest

import linkages as lk

LK = Path(sysconfig.get_path("scripts")) / "lk"
# Searches in both take long. L is small enough to be tried in place first.
HARD = """
import random, linkages as lk
rng = random.Random(1)
S = lk.IndexSet("S", 49)
L = lk.lattice(S, [[rng.randint(-9, 9) for _ in range(49)] for _ in range(49)])
W = lk.IndexSet("W", 90)
H = lk.lattice(W, [[rng.randint(-9, 9) for _ in range(90)] for _ in range(90)])
session = lk.Session()
session["H"] = H
"""
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals or fork")


def python(code):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=120, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@posix
@pytest.mark.parametrize(
    "work", ["H.shortest()", "L.minima2()", "session.run('let a = 1; print shortest(H)')"]
)
def test_ctrl_c_stops_work_that_another_thread_runs_beside(work):
    code = f"""{HARD}
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {work}
except KeyboardInterrupt:
    print("stopped", "a" in session, session.run("dim(H)")[0].value, L.dim())
"""
    assert python(code) == ["stopped", "False", "90", "49"]


@posix
def test_a_forked_process_has_threads_of_its_own():
    code = f"""{HARD}
import os
dual = lambda: session.run("det2(H^d) * det2(lattice(lll(2 * H)))")[0].value
before = dual(), L.det2()
if os.fork() == 0:
    print((dual(), L.dual().dual().det2()) == before, flush=True)
    os._exit(0)
os.wait()
"""
    assert python(code) == ["True"]


def test_threads_share_values_and_a_session(L):
    session, found = lk.Session(), {}

    def work(i):
        session[f"K_{i}"] = i * L
        found[i] = (session.run(f"det2(K_{i})")[0].value, (i * L).det2())

    threads = [threading.Thread(target=work, args=[i]) for i in range(1, 9)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {i: (i**6 * L.det2(),) * 2 for i in range(1, 9)}


def test_the_limit_on_cells(refused):
    S = lk.IndexSet("S", 40)
    line = lk.lattice(S, range(1, 41))
    before = lk.max_cells(100)
    try:
        with refused("limit", "max_cells"):
            lk.rows(S, [[1] * 40] * 3)
        with refused("limit", "max_cells"):
            lk.integers(S).basis().gram_schmidt().tolist()
    finally:
        assert lk.max_cells(before) == 100
    assert line.dual().dual() == line
    with refused("limit"):
        lk.integers(lk.IndexSet("W", 10**5)).basis().tolist()


def test_the_command(tmp_path):
    def run(*arguments, text=""):
        done = subprocess.run(
            [LK, *arguments], input=text, capture_output=True, text=True, cwd=tmp_path, check=False
        )
        return done.returncode, done.stdout

    assert run("-e", "print 2^70") == (0, f"{2**70}\n")
    assert run("repl", text="1 + 1\n") == (0, "2\n")
    assert run("--version") == (0, f"lk {lk.__version__}\n")
    assert [run("-e", "assert 1 == 2")[0], run("--no-such-flag")[0]] == [1, 2]


@posix
def test_ctrl_c_ends_the_command():
    rng = random.Random(1)
    rows = ";".join(" ".join(str(rng.randint(-9, 9)) for _ in range(90)) for _ in range(90))
    program = f"set W = 90; print 1; print shortest(lattice[W] {{ {rows} }})"
    # A job in the background ignores the signal, and so would the command.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([LK, "-e", program], stdout=subprocess.PIPE) as command:
        signal.signal(signal.SIGINT, handler)
        try:
            assert command.stdout.readline() == b"1\n"
            command.send_signal(signal.SIGINT)
            assert command.wait(60) == -signal.SIGINT
        finally:
            command.kill()
