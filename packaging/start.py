#!/usr/bin/env python3
"""Sets Retract Explorer up in a virtual environment and runs it.

    python3 packaging/start.py [ARGUMENT ...]          the program, with these arguments
    python3 packaging/start.py --test [ARGUMENT ...]   the tests, with these arguments for pytest

The environment is .venv in the checkout, or the folder that EXPLORER_VENV names.
"""

from __future__ import annotations

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
QT_BINARIES = (
    "plugins/platforms/libqxcb.so",
    "plugins/platforms/libqoffscreen.so",
    "lib/libQt6Widgets.so.6",
    "lib/libQt6Svg.so.6",
    "lib/libQt6Test.so.6",
)
# Debian's packages are named after the library and its version, except for these.
IRREGULAR_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def fail(message: str) -> NoReturn:
    sys.exit(f"start.py: {message}")


def tell(message: str) -> None:
    # Standard output belongs to the command that was asked for.
    print(message, file=sys.stderr, flush=True)


def run(*command: object) -> bool:
    return subprocess.call([str(word) for word in command], stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def debian_package(library: str) -> str:
    if library in IRREGULAR_PACKAGES:
        return IRREGULAR_PACKAGES[library]
    name, _, version = library.lower().replace("_", "-").partition(".so.")
    return f"{name}-{version}" if name[-1].isdigit() else name + version


def is_debian() -> bool:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return False
    families = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    return bool({"debian", "ubuntu"} & set(families)) and shutil.which("apt-get") is not None


def install_packages(packages: list[str], reason: str) -> bool:
    """At once as root, otherwise after asking."""
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
    tell(f"{reason} needs these system packages: {' '.join(packages)}")
    if os.geteuid() != 0:
        can_ask = sys.stdin.isatty() and shutil.which("sudo") is not None
        if can_ask:
            tell("Install them now, with sudo? [y/N]")
        if not can_ask or input().strip().lower() not in ("y", "yes"):
            tell(f"Install them as root with: apt-get install {' '.join(packages)}")
            return False
        apt.insert(0, "sudo")
    run(*apt, "update", "-qq")
    return run(*apt, "install", "-y", "-qq", "--no-install-recommends", *packages)


def missing_libraries(environment: Path) -> list[str]:
    folders = list(environment.glob("lib*/python*/site-packages/PySide6/Qt"))
    if sys.platform != "linux" or not folders or shutil.which("ldd") is None:
        return []
    binaries = [folders[0] / name for name in QT_BINARIES]
    listing = subprocess.run(
        ["ldd", *binaries], capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"}
    )
    return sorted(set(re.findall(r"(\S+) => not found", listing.stdout)))


def provide_libraries(environment: Path) -> None:
    missing = missing_libraries(environment)
    if missing and is_debian():
        install_packages(sorted({debian_package(library) for library in missing}), "Qt")
        missing = missing_libraries(environment)
    if missing:
        tell(f"The window needs these system libraries, which are missing: {' '.join(missing)}")


def environment_folder() -> Path:
    if os.environ.get("EXPLORER_VENV"):
        return Path(os.environ["EXPLORER_VENV"]).absolute()
    return (
        ROOT / ".venv" if os.access(ROOT, os.W_OK) else Path.home() / ".cache" / "retract-explorer" / "venv"
    )


def create(environment: Path) -> None:
    tell(f"Making a virtual environment in {environment}")
    command = (sys.executable, "-m", "venv", environment)
    if run(*command):
        return
    # Debian ships Python without the part that puts pip into a new environment.
    package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
    if not (is_debian() and install_packages([package], "Python") and run(*command)):
        fail("the virtual environment could not be made")


def prepare(environment: Path, for_tests: bool) -> Path:
    """The environment's Python, with the project installed as pyproject.toml now describes it."""
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = environment / "installed.txt"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    installed = stamp.read_text().split() if stamp.exists() and python.exists() else []
    if not installed:
        create(environment)
    if wanted not in installed or (for_tests and "test" not in installed):
        tell("Installing Retract Explorer and what it needs; the first time, this takes a minute or two.")
        target = f"{ROOT}[test]" if for_tests else ROOT
        if not run(
            python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target
        ):
            fail("pip could not install the project; its message is above")
        run(python, "-m", "compileall", "-q", ROOT / "explorer")
        stamp.write_text(f"{wanted} test" if for_tests else wanted)
    return python


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        fail(f"Python 3.11 or later is needed, and this is {platform.python_version()}")
    for_tests = arguments[:1] == ["--test"]
    environment = environment_folder()
    python = str(prepare(environment, for_tests))
    provide_libraries(environment)
    if for_tests:
        os.chdir(ROOT)
        # Workers that start far apart in the list seldom compile the same kernel at once.
        workers = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]
        command = [python, "-m", "pytest", "-q", *workers, *arguments[1:]]
    else:
        command = [python, "-P", "-m", "explorer", *arguments]
    if os.name == "nt":
        return subprocess.call(command)
    os.execv(python, command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
