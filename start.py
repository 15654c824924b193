"""Set the course up in .venv, and open it, test it or make a web book of it.

python start.py          open your working copy, my-course/; options go to JupyterLab
python start.py test     run the tests, on every core; options go to pytest
python start.py book     build the web book in _book/, and open it; --help lists the options
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

# Keep this file's syntax plain, so that an old Python gets as far as this message.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"The course needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
        "Get one from https://www.python.org/downloads/ and run start.py with it."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
UNFINISHED = VENV / "ocolib-unfinished"


def succeeds(*command: object, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call(list(map(str, command)), cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def make_environment() -> None:
    """Make .venv, afresh if its first installation was cut short or its Python has gone."""
    if not UNFINISHED.exists() and succeeds(PYTHON, "-c", "", quiet=True):
        return
    is_environment = UNFINISHED.exists() or (VENV / "pyvenv.cfg").exists()
    if VENV.exists() and not is_environment and (VENV.is_file() or any(VENV.iterdir())):
        sys.exit(f"{VENV} is not a virtual environment. Move it away and try again.")
    print(f"Making a virtual environment in {VENV}", flush=True)
    try:
        made = succeeds(sys.executable, "-m", "venv", "--clear", VENV)
    finally:
        VENV.mkdir(exist_ok=True)
        UNFINISHED.touch()
    if not made:
        sys.exit("That failed. On Debian or Ubuntu, first run: sudo apt install python3-venv")


def install(name: str, *arguments: str) -> None:
    """Run pip, unless it has already installed these same requirements from this same folder."""
    sources = [(ROOT / file).read_bytes() for file in ("requirements.txt", "pyproject.toml")]
    fingerprint = hashlib.sha256(b"".join([os.fsencode(ROOT), *sources])).hexdigest().encode()
    stamp = VENV / f"ocolib-{name}"
    if stamp.exists() and stamp.read_bytes() == fingerprint:
        return
    print(f"Installing the {name}. This takes a few minutes, the first time only.", flush=True)
    if not succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        succeeds(PYTHON, "-m", "ensurepip")
    if not succeeds(PYTHON, "-m", "pip", "install", "--disable-pip-version-check", *arguments):
        sys.exit("The installation failed: see above. It needs the internet; then try again.")
    stamp.write_bytes(fingerprint)
    UNFINISHED.unlink(missing_ok=True)


def hand_over(*arguments: str) -> int:
    """Give the terminal, and with it Ctrl-C, to the environment's Python."""
    command = [str(PYTHON), *arguments]
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def workers() -> list[str]:
    """The options that give pytest a worker for each core. A later `-n` overrides them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Each worker has kernels of its own, and a container may see cores that it cannot use.
    os.environ.setdefault("PYTEST_XDIST_AUTO_NUM_WORKERS", str(min(cores or 1, 8)))
    # loadscope keeps a notebook's cells in one worker.
    return ["-n", "auto", "--dist", "loadscope"]


def main(arguments: list[str]) -> int:
    word = arguments[0] if arguments else "-"
    if word in ("-h", "--help") or not (word in ("test", "book") or word.startswith("-")):
        print(__doc__)
        return 0 if word.startswith("-") else 2
    make_environment()
    install("course", "-r", "requirements.txt")
    if word == "test":
        install("tests", "-e", ".[test]")
        shared_out = [] if "no:xdist" in " ".join(arguments) else workers()
        return hand_over("-m", "pytest", *shared_out, *arguments[1:])
    if word == "book":
        install("book", "-e", ".[book]")
        return hand_over("-m", "book", *arguments[1:])
    return hand_over("-m", "ocolib", "lab", "my-course", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to carry on.")
