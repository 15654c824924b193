"""Build the course as a web book in _book/, and open it."""

import argparse
import os
import sys
import time
import webbrowser
from collections.abc import Sequence
from pathlib import Path

from book import drawing, pages, site
from book.reels import reels_of
from book.sources import ROOT, BookError, lesson_paths, read_sitting


def build(folder: Path, lessons: Sequence[str] = (), solutions: bool = False) -> None:
    """Write the book into `folder`. Only the `lessons` get new frames; by default, all do."""
    wanted = lesson_paths(lessons)
    site.claim(folder)
    sittings = {path: read_sitting(path) for path in lesson_paths()}
    reels = {path: reels_of(path.stem, notebook, folder) for path, notebook in sittings.items()}
    every_reel = [reel for of_sitting in reels.values() for reel in of_sitting]
    drawing.draw([reel for path in wanted for reel in reels[path]])
    site.write(folder, pages.sources(sittings, reels, solutions))
    drawing.remove_all_but(every_reel, folder)
    if still := sum(not reel.is_whole() for reel in every_reel):
        print(f"{still} explorers of other lessons are still pictures. Drop --lesson to draw them.")


def main(arguments: Sequence[str] | None = None, folder: Path = ROOT / "_book") -> int:
    parser = argparse.ArgumentParser("python start.py book", description=__doc__)
    parser.add_argument(
        "--lesson",
        nargs="+",
        action="extend",
        default=[],
        metavar="NN",
        help="draw the sliders' frames only for this lesson (05) or sitting (05b)",
    )
    parser.add_argument("--solutions", action="store_true", help="include the worked solutions")
    parser.add_argument("--no-browser", action="store_true", help="do not open the book")
    options = parser.parse_args(arguments)
    try:
        lesson_paths(options.lesson)
    except ValueError as error:
        parser.error(str(error))
    # The workers inherit this. Each has a core to itself, where threads would only fight.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    start = time.monotonic()
    try:
        build(folder, options.lesson, options.solutions)
    except (BookError, OSError) as error:
        print(f"The book was not built: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to carry on.", file=sys.stderr)
        return 130
    front = folder.resolve() / "index.html"
    size = sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    print(f"The book has {size / 1e6:.0f} MB, and took {time.monotonic() - start:.0f} s: {front}")
    if not options.no_browser:
        webbrowser.open(front.as_uri())
    return 0
