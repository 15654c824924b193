"""Share out the frames that are missing among the cores."""

import contextlib
import itertools
import multiprocessing
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

from tqdm import tqdm

from book import worker
from book.reels import FRAMES, Reel
from book.sources import BookError
from ocolib.support.cores import usable_cores

_BATCH = 40  # frames a task: a few seconds' work


def draw(reels: Sequence[Reel]) -> None:
    """Draw what the reels lack."""
    unfinished = [reel for reel in reels if not reel.is_whole()]
    print(f"{len(unfinished)} of {len(reels)} explorers need drawing.", flush=True)
    if not unfinished:
        return
    with _workers() as pool:
        # How many frames an explorer has is known only once its sitting has run.
        sittings = itertools.groupby(unfinished, lambda reel: reel.sitting)
        started = [pool.submit(_start, list(of_sitting)) for _, of_sitting in sittings]
        for task in tqdm(as_completed(started), "Running", len(started), unit=" sittings"):
            task.result()
        batches = {}
        for reel in unfinished:
            missing = reel.missing()
            for first in range(0, len(missing), _BATCH):
                batch = missing[first : first + _BATCH]
                batches[pool.submit(worker.draw, reel, batch)] = len(batch)
        if not batches:
            return
        with tqdm(None, "Drawing", sum(batches.values()), unit=" frames", smoothing=0) as bar:
            for task in as_completed(batches):
                task.result()
                bar.update(batches[task])


def _start(reels: Sequence[Reel]) -> None:
    """Most explorers need one batch, and drawing it now spares running their sitting again."""
    for reel in reels:
        worker.describe(reel)
        worker.draw(reel, reel.missing()[:_BATCH])


@contextlib.contextmanager
def _workers() -> Iterator[ProcessPoolExecutor]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        spawn = multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(usable_cores(), spawn, worker.prepare, (scratch,))
        try:
            yield pool
        except BrokenProcessPool:
            raise BookError(
                "a drawing process died, perhaps for lack of memory. Build again to carry on."
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)


def remove_all_but(reels: Sequence[Reel], book: Path) -> None:
    """Delete the frames of explorers that have changed or gone."""
    for folder in set((book / FRAMES).glob("*")) - {reel.folder for reel in reels}:
        if re.fullmatch(r"\w+-\d+-[0-9a-f]{10}", folder.name):
            shutil.rmtree(folder)
