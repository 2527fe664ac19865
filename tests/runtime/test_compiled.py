import json
import os
import queue
import subprocess
import sys
import time
from collections import namedtuple

import numpy as np
import pytest

from explorer.runtime import compiled, storage
from explorer.runtime.compiled import cache
from explorer.runtime.compiled.compiler import by_urgency
from explorer.runtime.compiled.interpreting import Abandoned, interpret_until
from explorer.runtime.progress import Cancelled, Progress

KERNELS = """
from explorer.runtime.compiled import kernel
STEP = {step}

@kernel
def advanced(value):
    return value + STEP

@kernel
def second(values):
    return advanced(values[1])

@kernel
def first(pair):
    return pair.first
"""


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes a kernel that knows nothing but the cache, as in a new process."""
    monkeypatch.setenv("EXPLORER_CACHE", str(tmp_path))
    monkeypatch.setattr(compiled, "mode", "waiting")

    def fresh(name, step=1):
        exec(KERNELS.format(step=step), names := {"__name__": __name__})
        return names[name]

    return fresh


def answer_and_cache_hits(kernel, size=10_000):
    answer = kernel(np.zeros(size, dtype=np.int64))
    return answer, sum(kernel.dispatcher.stats.cache_hits.values()) if kernel.loaded else None


def run_program(cache, program, **variables):
    environment = {**os.environ, "EXPLORER_CACHE": str(cache), "EXPLORER_KERNELS": "auto", **variables}
    command = [sys.executable, "-c", program]
    return json.loads(subprocess.check_output(command, env=environment, timeout=100, start_new_session=True))


def test_kernels_are_interpreted_then_compiled_cached_and_renewed(fresh):
    assert answer_and_cache_hits(fresh("second"), size=10) == (1, None)
    assert answer_and_cache_hits(fresh("second")) == (1, 0)
    assert answer_and_cache_hits(fresh("second")) == (1, 1)
    assert answer_and_cache_hits(fresh("second", step=2)) == (2, 0)


def test_a_small_input_does_not_import_numba(tmp_path):
    program = KERNELS.format(step=1) + "import sys; print([second((0, 0)), int('numba' in sys.modules)])"
    assert run_program(tmp_path, program) == [1, 0]


@pytest.mark.skipif(os.name == "nt", reason="the rules are those of POSIX")
def test_without_a_home_only_a_private_temporary_folder_serves(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EXPLORER_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = storage.cache_folder()
    assert folder.parent == tmp_path
    folder.chmod(0o777)
    assert storage.cache_folder() is None


def test_damaged_machine_code_is_compiled_again(fresh, tmp_path):
    answer_and_cache_hits(fresh("second"))
    for path in tmp_path.glob("kernels/*/*"):
        content = bytearray(path.read_bytes())
        content[content.index(b"\x7fELF") + 12 if b"\x7fELF" in content else len(content) // 2] ^= 1
        path.write_bytes(content)
    assert answer_and_cache_hits(fresh("second")) == (1, 0)


def test_named_tuples_with_other_fields_get_other_code(fresh):
    pairs = [namedtuple("Pair", fields)(1, 2) for fields in ("first second", "second first")]
    assert [fresh("first").compiled(pair) for pair in pairs] == [1, 2]


def test_kernels_run_where_numba_is_not_as_expected(fresh, tmp_path, monkeypatch):
    monkeypatch.delattr("numba.core.compiler.CompileResult._rebuild")
    assert answer_and_cache_hits(fresh("second")) == (1, 0)
    assert not list(tmp_path.glob("kernels/*/*"))


def test_kernels_run_where_numba_is_switched_off(tmp_path):
    program = KERNELS.format(step=1) + "print([second((0, 0)), second.compiled((0, 1))])"
    assert run_program(tmp_path, program, NUMBA_DISABLE_JIT="1") == [1, 2]
    assert not list(tmp_path.glob("kernels/*/*"))


def test_only_what_was_long_unused_is_pruned(tmp_path):
    for name, age in (("old", 2 * cache.SECONDS_KEPT_UNUSED), ("new", 0)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "code").touch()
        os.utime(tmp_path / name / "code", (time.time() - age,) * 2)
    cache.prune(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["new"]


FIRST_RUN = """
import json, os, signal, time
from explorer.algorithms.distances import bfs
from explorer.model.graph import Graph
from explorer.runtime.compiled import compiler

signal.signal(signal.SIGINT, lambda *_: None)
graph, answers = bfs.Adjacency.of(Graph.from_pairs(3000, [(v, v + 1) for v in range(2999)])), []
while not bfs._search.loaded:
    answers.append(int(graph.search(0)[0].sum()))
    time.sleep(0.05)
hits = sum(bfs._search.dispatcher.stats.cache_hits.values())

# Ctrl+C, as a terminal or a notebook sends it.
os.killpg(os.getpid(), signal.SIGINT)
order = compiler.order(bfs._search.py_func, *bfs._search.dispatcher.signatures)
compiler.urge(order)
while not compiler.is_done(order):
    time.sleep(0.01)
print(json.dumps([list(set(answers)), len(answers) > 1, hits]))
"""


def test_python_works_until_a_child_has_compiled_and_ctrl_c_leaves_no_order_unanswered(tmp_path):
    assert run_program(tmp_path, FIRST_RUN) == [[sum(range(3000))], True, 1]


def test_the_compiler_takes_what_was_urged_last_and_in_the_end_all_the_rest():
    orders = queue.SimpleQueue()
    for number, urgent in enumerate([False, True, False, True, False]):
        orders.put((urgent, number, b""))
    orders.put(None)
    assert [number for _, number, _ in by_urgency(orders)] == [3, 1, 4, 2, 0]


def count_for_ever(counter):
    while True:
        counter[0] += 1


def test_a_call_that_is_given_up_leaves_its_arrays_as_they_were():
    counter = np.zeros(1)
    with pytest.raises(Abandoned):
        interpret_until(lambda: count_for_ever(counter), [counter], lambda: counter[0] > 0)
    assert counter[0] == 0
    time.sleep(0.05)
    assert counter[0] == 0


def test_cancel_ends_an_interpreted_call():
    counter, progress = np.zeros(1), Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        interpret_until(lambda: count_for_ever(counter), [counter], progress.check)
