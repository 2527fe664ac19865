import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The workers already use all cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Not the user's cache, and not one that is lost after each run. Tests of the first run set their own.
os.environ.setdefault("EXPLORER_CACHE", str(Path(__file__).parents[1] / ".pytest_cache" / "kernels"))
os.environ.setdefault("EXPLORER_KERNELS", "waiting")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_state(tmp_path_factory, monkeypatch):
    """Keeps settings and autosaves away from the user's own."""
    monkeypatch.setenv("EXPLORER_STATE", str(tmp_path_factory.mktemp("state")))


@pytest.fixture
def corpus():
    folder = os.environ.get("EXPLORER_CORPUS")
    if not folder:
        pytest.skip("EXPLORER_CORPUS is not set")
    return Path(folder)


@pytest.fixture(params=["interpreted", "compiled"])
def both_kernel_modes(request, monkeypatch):
    monkeypatch.setattr("explorer.runtime.compiled.mode", request.param)
