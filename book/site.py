"""Run Sphinx, and put its pages into the book's folder. Only files that we wrote are replaced."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from book.sources import ROOT, BookError, digest
from ocolib.support.files import write_whole

_RECORD = ".ocolib-book.json"
_TOOLS = "sphinx myst-nb myst-parser sphinx-book-theme django-static-mathjax".split()


def claim(folder: Path) -> None:
    """Make the folder, unless it holds something that is no book."""
    if (folder / _RECORD).exists():
        return
    if folder.is_file() or any(not file.name.startswith(".") for file in folder.glob("*")):
        raise BookError(f"{folder} exists, and is not a book that we built. Move it away.")
    folder.mkdir(parents=True, exist_ok=True)
    _record(folder, "", [])


def write(folder: Path, sources: Mapping[str, bytes]) -> None:
    """Make the pages from Sphinx's `sources`. If that fails, the old pages stay."""
    code = [*ROOT.glob("book/*.py"), *ROOT.glob("book/static/*"), *ROOT.glob("ocolib/**/*.py")]
    tools: list[str | bytes] = [*map(Path.read_bytes, sorted(code)), *map(version, _TOOLS)]
    tools.append(os.environ.get("GITHUB_REPOSITORY", ""))  # conf.py links to it
    wanted = digest([*tools, *sources, *sources.values()])
    built, old = _recorded(folder)
    if built == wanted and all((folder / name).exists() for name in old):
        print("The pages are up to date.")
        return
    print("Writing the pages, which takes about half a minute.", flush=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        pages = _run_sphinx(sources, Path(scratch))
        new = {file.relative_to(pages).as_posix() for file in pages.rglob("*") if file.is_file()}
        _record(folder, "", new | old)  # so that a build cut short here leaves nothing behind
        shutil.copytree(pages, folder, dirs_exist_ok=True)
    for name in old - new:
        (folder / name).unlink(missing_ok=True)
        with suppress(OSError):
            (folder / name).parent.rmdir()  # if that was its last file
    _record(folder, wanted, new)


def _run_sphinx(sources: Mapping[str, bytes], scratch: Path) -> Path:
    """Always afresh: an old page, such as a solution, must not live on in the search index."""
    source, pages = scratch / "source", scratch / "pages"
    for name, content in sources.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes(content)
    options = ["--quiet", "--fail-on-warning", "--jobs=auto", f"--doctree-dir={scratch / 'trees'}"]
    result = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "sphinx", *options, "-c", "book", source, pages],
        cwd=ROOT,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        said = result.stderr.replace(str(source), str(ROOT)).replace("index.md", "README.md")
        said = re.sub(r"(?<=\.ipynb):\d+", "", said)  # no line of the user's file has that number
        raise BookError(f"Sphinx objects.\n{said.strip()}")
    return pages


def _record(folder: Path, built: str, files: Iterable[str]) -> None:
    write_whole(folder / _RECORD, json.dumps({"built": built, "files": sorted(files)}).encode())


def _recorded(folder: Path) -> tuple[str, set[str]]:
    try:
        record = json.loads((folder / _RECORD).read_bytes())
        return record["built"], set(record["files"])
    except (ValueError, KeyError, TypeError):
        raise BookError(f"{folder / _RECORD} is damaged. Delete {folder} to start anew.") from None
