import os
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from explorer.runtime import storage
from explorer.runtime.errors import ExplorerError


@pytest.fixture(params=["nameless", "named"])
def write(request, monkeypatch):
    if request.param == "named":
        monkeypatch.setattr(storage, "_nameless_file", lambda folder: None)

    def write(path, content):
        with storage.atomic_write(path) as stream:
            stream.write(content)

    return write


@pytest.mark.parametrize("content", [b"", b"new", b"new and longer"])
def test_hard_links_stay_one_file(tmp_path, write, content):
    (tmp_path / "a").write_bytes(b"older")
    os.link(tmp_path / "a", tmp_path / "b")
    write(tmp_path / "a", content)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": content, "b": content}


def test_a_linked_file_that_cannot_grow_is_unharmed(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    (tmp_path / "new").write_bytes(bytes(5000))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            storage._overwrite(tmp_path / "a", tmp_path / "new")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (tmp_path / "a").read_bytes() == b"old"


def test_ctrl_c_leaves_no_linked_file_half_written(tmp_path, write, monkeypatch):
    def interrupted(source, target):
        monkeypatch.undo()
        target.write(source.read(2))
        raise KeyboardInterrupt

    (tmp_path / "a").write_bytes(b"older")
    os.link(tmp_path / "a", tmp_path / "b")
    monkeypatch.setattr("shutil.copyfileobj", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path / "a", b"new")
    assert (tmp_path / "b").read_bytes() in (b"new", b"older")


def test_a_pipe_is_written_into(tmp_path, write):
    os.mkfifo(tmp_path / "pipe")
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit((tmp_path / "pipe").read_bytes)
        write(tmp_path / "pipe", b"graph")
    assert received.result() == b"graph"
    assert (tmp_path / "pipe").is_fifo()


def test_a_long_name_and_a_folder(tmp_path, write):
    write(tmp_path / ("é" * 120), b"graph")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"graph"]
    with pytest.raises(ExplorerError, match="directory"):
        write(tmp_path, b"graph")


KILLED = """
import os, sys
from explorer.runtime.storage import atomic_write
with atomic_write(sys.argv[1]) as stream:
    stream.write(bytes(100_000))
    os.kill(os.getpid(), 9)
"""


def test_a_killed_write_leaves_nothing(tmp_path):
    if (trial := storage._nameless_file(tmp_path)) is None:
        pytest.skip("this file system has no nameless files")
    trial.close()
    assert subprocess.call([sys.executable, "-c", KILLED, tmp_path / "a"]) == -signal.SIGKILL
    assert not list(tmp_path.iterdir())


def test_elsewhere_the_next_write_removes_what_was_left(tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "_nameless_file", lambda folder: None)
    for name in (".a.0123abcd.part", ".a.notes.part", ".b.0123abcd.part"):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    (tmp_path / ".a.89abcdef.part").touch()
    with storage.atomic_write(tmp_path / "a"):
        pass
    assert set(os.listdir(tmp_path)) == {"a", ".a.89abcdef.part", ".a.notes.part", ".b.0123abcd.part"}
