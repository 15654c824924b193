"""Random data as a pure function of the seed and the round."""

import zlib
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from .support.checks import count

__all__ = ["RandomRounds", "generator"]

_CACHE_BYTES = 2**26


def generator(seed: int, *keys: int | str) -> np.random.Generator:
    """An independent random stream for each `seed` and list of `keys`."""
    words = [zlib.crc32(key.encode()) if isinstance(key, str) else key for key in keys]
    return np.random.default_rng(np.random.SeedSequence(count("seed", seed, 0), spawn_key=words))


def stream_name(kind: str, seed: int, taken: Collection[tuple[str, int]]) -> str:
    """A name for a wrapper's stream, which no wrapper underneath it uses with the same seed."""
    while (kind, seed) in taken:
        kind += " again"
    return kind


class RandomRounds:
    """Round `t`'s random data: the same whenever, and in whatever order, it is asked for.

    Parameters
    ----------
    draw
        `draw(rng, rounds)` returns an array, or a tuple of arrays, with `rounds` as first axis.
    seed, name
        Together they choose the stream, so give each source of randomness its own name.
    block
        Rounds drawn at a time: starting a generator costs more than a small round does.

    Examples
    --------
    >>> prices = RandomRounds(lambda rng, rounds: rng.uniform(0, 10, (rounds, 24)), 0, "prices")
    >>> prices(500).shape
    (24,)
    """

    def __init__(
        self, draw: Callable[[np.random.Generator, int], Any], seed: int, name: str, block: int = 64
    ) -> None:
        self._draw, self._name = draw, name
        self._seed, self._block = count("seed", seed, 0), count("block", block)
        self._cache: dict[int, Any] = {}
        self._furthest = -1

    def __call__(self, t: int) -> Any:
        index, row = divmod(t, self._block)
        data = self._cache.get(index)
        if data is None:
            data = self._draw_block(index)
        return tuple([part[row] for part in data]) if isinstance(data, tuple) else data[row]

    def _draw_block(self, index: int) -> Any:
        data = self._draw(generator(self._seed, self._name, index), self._block)
        parts = data if isinstance(data, tuple) else (data,)
        for part in parts:
            part.flags.writeable = False
        if index > self._furthest:  # an endless run never looks back, so keep only what is redrawn
            self._cache.pop(index - 2, None)
            self._furthest = index
        if len(self._cache) * sum(part.nbytes for part in parts) > _CACHE_BYTES:
            self._cache = {}
        self._cache[index] = data
        return data
