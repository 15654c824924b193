"""A progress bar that appears only once a loop has turned out to be slow."""

import time
from collections.abc import Iterator

PATIENCE_SECONDS = 1.5


def progress(total: int, label: str, show: bool = True) -> Iterator[int]:
    """Count like `range(total)`. The environment variable TQDM_DISABLE=1 hides the bar."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    for done in range(total):
        if show and time.monotonic() > deadline:
            from tqdm import tqdm

            yield from tqdm(range(done, total), label, total, leave=False, initial=done)
            return
        yield done
