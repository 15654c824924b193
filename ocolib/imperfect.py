"""Networks that are not ideal, as wrappers that stack in any order.

Give each wrapper in a stack its own seed: two of a kind with one seed draw the same numbers.

These models are ours: none of the five theorems covers them. `oco.run` checks the weights that the
network was *meant* to have, so a wrapped network runs even where it breaks an assumption.
"""

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .graphs import Matrix
from .network import Network
from .randomness import RandomRounds, generator
from .support.checks import Array, count, instance, number, one_of

__all__ = ["lost_links", "noisy_messages", "rounded_messages", "sleeping_agents"]

_FEW_AGENTS = 40  # up to here it is quickest to toss a coin for every pair, many rounds at a time


def lost_links(
    network: Network, probability: float, seed: int = 0, *, on_loss: str = "keep"
) -> Network:
    """In each round, each link fails with this probability.

    Parameters
    ----------
    on_loss
        "keep": the link fails both ways, and each end keeps the share that it would have sent.
        Columns still sum to 1, and so do rows if the weights are symmetric.
        "zero": the link fails both ways, and the missing message counts as zero. Mass is lost.
        "one-way": each direction fails alone, and the listener uses its own value instead.
        Rows keep their sums, but columns do not.
    """
    probability, seed = number("probability", probability, 0, 1), count("seed", seed, 0)
    one_of("on_loss", on_loss, "keep", "zero", "one-way")
    n = _agents(network)
    coins = RandomRounds(lambda rng, rounds: rng.random((rounds, n, n)) < probability, seed, "lost")

    def fails(t: int, listener: Any, speaker: Any) -> Any:
        if on_loss != "one-way":
            listener, speaker = np.minimum(listener, speaker), np.maximum(listener, speaker)
        if n <= _FEW_AGENTS:
            return coins(t)[listener, speaker]
        links, link_of_arc = np.unique(listener * n + speaker, return_inverse=True)
        return (generator(seed, "lost", t).random(len(links)) < probability)[link_of_arc]

    return _without_links(network, fails, on_loss)


def sleeping_agents(network: Network, probability: float, seed: int = 0) -> Network:
    """In each round, each agent sleeps with this probability: it neither speaks nor listens.

    Only its radio sleeps. It still decides, and learns from its own loss. Every share that cannot
    be delivered stays with its sender.
    """
    probability, seed = number("probability", probability, 0, 1), count("seed", seed, 0)
    n = _agents(network)
    asleep = RandomRounds(lambda rng, rounds: rng.random((rounds, n)) < probability, seed, "sleep")

    def fails(t: int, listener: Any, speaker: Any) -> Any:
        return asleep(t)[listener] | asleep(t)[speaker]

    return _without_links(network, fails, "keep")


def noisy_messages(
    network: Network, sigma: float, seed: int = 0, *, preserve_sum: bool = False
) -> Network:
    """Each number that an agent broadcasts gets Gaussian noise of deviation `sigma`.

    `preserve_sum` is as for `rounded_messages`, and needs the sender to know its own noise.
    """
    sigma, seed = number("sigma", sigma), count("seed", seed, 0)

    def distort(t: int, values: Array) -> Array:
        return values + _message_rng(seed, t, values / (sigma or 1)).normal(0, sigma, values.shape)

    return _Distorted(network, distort, preserve_sum)


def rounded_messages(
    network: Network,
    grid: float,
    seed: int = 0,
    *,
    preserve_sum: bool = False,
    unbiased: bool = False,
) -> Network:
    """Each number that an agent broadcasts is rounded, by Q, to a multiple of `grid`.

    Nothing is clipped: k bits a number suffice only while the values span 2^k grid points.

    Parameters
    ----------
    preserve_sum
        False mixes W Q(v). True mixes v + (W − I) Q(v): each agent keeps its own rounding error,
        so the network's sum is exact. The result need not lie between the values mixed.
    unbiased
        Round up or down at random, so that the mean is right, instead of to the nearest.
    """
    grid, seed = number("grid", grid, strict=True), count("seed", seed, 0)
    instance("unbiased", unbiased, bool | np.bool_, "True or False")

    def distort(t: int, values: Array) -> Array:
        cells = values / grid
        if unbiased:
            return grid * np.floor(cells + _message_rng(seed, t, cells).random(cells.shape))
        # Mixed grid points often land halfway. The last bit must not decide where they go.
        return grid * cells.round(9).round()

    return _Distorted(network, distort, preserve_sum)


def _agents(network: Network) -> int:
    instance("network", network, Network, "an oco.Network")
    return network.agents


def _message_rng(seed: int, t: int, values: Array) -> np.random.Generator:
    # Several messages may go out in one round. Their contents tell them apart, with no counter.
    # Their last bits differ between computers, so we read them on a coarse, irrational scale.
    contents = np.rint(1000 * np.pi * values) + 0.0  # adding zero turns −0 into 0
    return generator(seed, "messages", t, zlib.crc32(contents.tobytes()))


class _Distorted(Network):
    def __init__(
        self, network: Network, distort: Callable[[int, Array], Array], preserve_sum: bool
    ) -> None:
        instance("network", network, Network, "an oco.Network")
        super().__init__(network._cycle if network.period else network.matrix)
        instance("preserve_sum", preserve_sum, bool | np.bool_, "True or False")
        self._inner, self._distort, self._preserve_sum = network, distort, preserve_sum
        self._intended = network._intended

    def mix(self, t: int, values: ArrayLike) -> Array:
        values = np.asarray(values, dtype=float)
        sent = self._distort(t, values)
        mixed = self._inner.mix(t, sent)
        return mixed + (values - sent) if self._preserve_sum else mixed


def _without_links(network: Network, fails: Callable[..., Any], on_loss: str) -> Network:
    """`fails(t, listener, speaker)` says which of round t's messages do not arrive."""
    if isinstance(network, _Distorted):  # links fail underneath the distortion
        inner = _without_links(network._inner, fails, on_loss)
        return _Distorted(inner, network._distort, network._preserve_sum)
    n = network.agents

    def matrix(t: int) -> Matrix:
        W = network.matrix(t)
        listener, speaker = (index.astype(np.int64) for index in W.nonzero())
        lost = (listener != speaker) & fails(t, listener, speaker)
        listener, speaker = listener[lost], speaker[lost]
        if not lost.any():
            return W
        shares, keeper = W[listener, speaker], speaker if on_loss == "keep" else listener
        returned = np.bincount(keeper, shares, minlength=n) * (on_loss != "zero")
        if sparse.issparse(W):
            missing = sparse.csr_array((shares, (listener, speaker)), W.shape)
            return W - missing + sparse.diags_array(returned)
        W = W + np.diag(returned)
        W[listener, speaker] = 0
        return W

    lossy = Network(matrix)
    lossy._intended = network._intended or network
    return lossy
