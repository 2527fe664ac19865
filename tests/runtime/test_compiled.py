import json
import os
import subprocess
import sys

import pytest

from explorer.runtime import storage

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
        environment = {**os.environ, "EXPLORER_CACHE": str(tmp_path), "EXPLORER_KERNELS": "auto"}
        program = PROGRAM.format(step=step, size=size)
        return json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment))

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
