"""Signals, child processes, and errors that cross from one process to another."""

import errno
import os
import pickle
import signal
import subprocess
import sys

import networkx as nx
import pycard
import pytest

import explorer
from explorer import cli
from explorer.algorithms.basic.sat import at_most, satisfy
from explorer.runtime import child, errors
from explorer.runtime.progress import UNWATCHED

INTERRUPTED_SOLVER = """
import os, signal, threading, time
import networkx as nx, explorer
from pysat.solvers import Minisat22

def interrupt():
    solving = 0
    while solving < 20:
        time.sleep(0.01)
        solving = solving + 1 if any(thread.name == "SAT solver" for thread in threading.enumerate()) else 0
    os.kill(os.getpid(), signal.SIGINT)

Minisat22.prop_budget = lambda solver, effort: None  # so that the first hard question takes minutes
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
try:
    explorer.colour(nx.mycielski_graph(7), time_limit=80)
except KeyboardInterrupt:
    time.sleep(0.3)
    print(explorer.colour(nx.mycielski_graph(4)).colours)
"""


def test_python_lives_on_after_ctrl_c_in_the_solver():
    command = [sys.executable, "-c", INTERRUPTED_SOLVER]
    environment = {**os.environ, "EXPLORER_KERNELS": "interpreted"}
    assert subprocess.check_output(command, env=environment, timeout=100) == b"4\n"


def test_pysat_never_gets_to_handle_ctrl_c(monkeypatch):
    """Its last argument says whether it may."""
    handles, encode = [], pycard.encode_atmost
    monkeypatch.setattr(pycard, "encode_atmost", lambda *given: handles.append(given[-1]) or encode(*given))
    few, variables = at_most([1, 2, 3], 2, 3, UNWATCHED)
    assert handles == [0]
    assert satisfy(variables, [few, [[1], [2]]], UNWATCHED)[1:4].tolist() == [True, True, False]
    assert satisfy(variables, [few, [[1], [2], [3]]], UNWATCHED) is None


INTERRUPTED_START = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, of: event == "import" and of[0] == "numpy" and os.kill(os.getpid(), 2))
from explorer.cli import main
sys.exit(main(["--version"]))
"""


def test_ctrl_c_while_a_command_starts_is_silent():
    ended = subprocess.run([sys.executable, "-c", INTERRUPTED_START], capture_output=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (130, b"", b"")


def test_sigterm_ends_a_command_tidily(monkeypatch):
    monkeypatch.setattr("explorer.cli.dispatch.dispatch", lambda words: signal.raise_signal(signal.SIGTERM))
    with pytest.raises(SystemExit, match="143"):
        cli.main([])
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch):
    closed, bad_name = OSError(errno.EINVAL, "Invalid"), OSError(errno.EINVAL, "Invalid", "a?.gml")
    assert not cli._is_closed_pipe(closed)
    monkeypatch.setattr(sys, "platform", "win32")
    assert cli._is_closed_pipe(closed)
    assert not cli._is_closed_pipe(bad_name)


@pytest.mark.parametrize("content", ["graph [ node [ id", None])
def test_errors_survive_pickling(tmp_path, content):
    (path := tmp_path / "bad.gml").write_text(content or "")
    with pytest.raises(explorer.ExplorerError) as caught:
        explorer.read(path, format="gml") if content else explorer.planar_retract(nx.complete_graph(5))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), vars(copy).keys()) == (
        caught.type,
        str(caught.value),
        vars(caught.value).keys(),
    )


def test_a_child_passes_on_what_went_wrong(tmp_path):
    with pytest.raises(errors.LimitError, match=r"^1,000,000,000 vertices"):
        child.call(errors.check_size, 10**9, progress=UNWATCHED)
    with pytest.raises(explorer.ExplorerError, match=r"status 1: FileNotFoundError.*absent"):
        child.call(os.stat, tmp_path / "absent", progress=UNWATCHED)


def test_what_a_child_prints_is_no_part_of_its_answer():
    assert child.call(os.write, 1, b"noise", progress=UNWATCHED) == 5
