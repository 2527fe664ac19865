import json
import os
import subprocess
import sys
import time

import numpy as np
import pytest

from explorer.runtime import storage
from explorer.runtime.compiled import cache
from explorer.runtime.compiled.interpreting import Abandoned, interpret_until
from explorer.runtime.progress import Cancelled, Progress

PROGRAM = """
import json, sys
import numpy as np
from explorer.runtime.compiled import kernel
STEP = {step}

@kernel
def advanced(value):
    return value + STEP

@kernel
def total(values):
    result = 0
    for value in values:
        result += advanced(value)
    return result

answer = int(total(np.zeros({size}, dtype=np.int64)))
hits = sum(total.dispatcher.stats.cache_hits.values()) if total.loaded else None
print(json.dumps([answer, "numba" in sys.modules, hits]))
"""


def test_kernels_are_interpreted_then_compiled_cached_and_renewed(tmp_path):
    def run(step, size):
        return run_program(tmp_path, PROGRAM.format(step=step, size=size))

    assert run(1, 10) == [10, False, None]
    assert run(1, 10_000) == [10_000, True, 0]
    assert run(1, 10_000) == [10_000, True, 1]
    assert run(2, 10_000) == [20_000, True, 0]


@pytest.mark.skipif(os.name == "nt", reason="the rules are those of POSIX")
def test_without_a_home_only_a_private_temporary_folder_serves(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EXPLORER_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = storage.cache_folder()
    assert folder.parent == tmp_path
    folder.chmod(0o777)
    assert storage.cache_folder() is None


def run_program(cache, program, **variables):
    environment = {**os.environ, "EXPLORER_CACHE": str(cache), "EXPLORER_KERNELS": "waiting", **variables}
    return json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment, timeout=100))


def test_damaged_machine_code_is_compiled_again(tmp_path):
    program = PROGRAM.format(step=1, size=10_000)
    run_program(tmp_path, program)
    for path in tmp_path.glob("kernels/*/*"):
        content = bytearray(path.read_bytes())
        content[content.index(b"\x7fELF") + 12 if b"\x7fELF" in content else len(content) // 2] ^= 1
        path.write_bytes(content)
    assert run_program(tmp_path, program) == [10_000, True, 0]


FIELDS = """
import collections, numpy as np
from explorer.runtime.compiled import kernel

@kernel
def first(pair):
    return pair.first

def main():
    for fields in ("first second", "second first"):
        yield first.compiled(collections.namedtuple("Pair", fields)(1, 2))

print(list(main()))
"""


def test_named_tuples_with_other_fields_get_other_code(tmp_path):
    assert run_program(tmp_path, FIELDS) == [1, 2]


@pytest.mark.parametrize(
    ("change", "variables"),
    [
        ("", {"NUMBA_DISABLE_JIT": "1"}),
        ("from numba.core import compiler; del compiler.CompileResult._rebuild", {}),
    ],
)
def test_kernels_run_where_numba_is_not_as_expected(tmp_path, change, variables):
    assert run_program(tmp_path, change + FIELDS, **variables) == [1, 2]
    assert not list(tmp_path.glob("kernels/*/*"))


def test_only_what_was_long_unused_is_pruned(tmp_path):
    for name, age in (("old", 2 * cache.SECONDS_KEPT_UNUSED), ("new", 0)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "code").touch()
        os.utime(tmp_path / name / "code", (time.time() - age,) * 2)
    cache.prune(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["new"]


FIRST_RUN = """
import json, numpy as np
from explorer.algorithms.distances import bfs
from explorer.model.graph import Graph
graph, answers = bfs.Adjacency.of(Graph.from_pairs(3000, [(v, v + 1) for v in range(2999)])), set()
interpreted = 0
while not bfs._search.loaded:
    answers.add(int(graph.search(0)[0].sum()))
    interpreted += 1
print(json.dumps([list(answers), interpreted > 1, sum(bfs._search.dispatcher.stats.cache_hits.values())]))
"""


def test_python_works_until_a_child_has_compiled(tmp_path):
    assert run_program(tmp_path, FIRST_RUN, EXPLORER_KERNELS="auto") == [[sum(range(3000))], True, 1]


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
