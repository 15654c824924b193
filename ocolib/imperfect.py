"""Networks that are not ideal, as wrappers that stack in any order.

The wrappers in a stack draw independently, even if they have the same seed.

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
from .randomness import RandomRounds, generator, stream_name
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
    name, n = _stream("lost", seed, network), network.agents
    coins = RandomRounds(lambda rng, rounds: rng.random((rounds, n, n)) < probability, seed, name)

    def fails(t: int, listener: Any, speaker: Any) -> Any:
        if on_loss != "one-way":
            listener, speaker = np.minimum(listener, speaker), np.maximum(listener, speaker)
        if n <= _FEW_AGENTS:
            return coins(t)[listener, speaker]
        links, link_of_arc = np.unique(listener * n + speaker, return_inverse=True)
        return (generator(seed, name, t).random(len(links)) < probability)[link_of_arc]

    return _without_links(network, fails, on_loss, (name, seed))


def sleeping_agents(network: Network, probability: float, seed: int = 0) -> Network:
    """In each round, each agent sleeps with this probability: it neither speaks nor listens.

    Only its radio sleeps. It still decides, and learns from its own loss. Every share that cannot
    be delivered stays with its sender.
    """
    probability, seed = number("probability", probability, 0, 1), count("seed", seed, 0)
    name, n = _stream("sleep", seed, network), network.agents
    asleep = RandomRounds(lambda rng, rounds: rng.random((rounds, n)) < probability, seed, name)

    def fails(t: int, listener: Any, speaker: Any) -> Any:
        return asleep(t)[listener] | asleep(t)[speaker]

    return _without_links(network, fails, "keep", (name, seed))


def noisy_messages(
    network: Network, sigma: float, seed: int = 0, *, preserve_sum: bool = False
) -> Network:
    """Each number that an agent broadcasts gets Gaussian noise of deviation `sigma`.

    `preserve_sum` is as for `rounded_messages`, and needs the sender to know its own noise.
    """
    sigma, seed = number("sigma", sigma), count("seed", seed, 0)
    stream = (_stream("messages", seed, network), seed)

    def distort(t: int, values: Array) -> Array:
        rng = _message_rng(stream, t, values / (sigma or 1))
        return values + rng.normal(0, sigma, values.shape)

    return _Distorted(network, distort, preserve_sum, stream)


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
    stream = ("messages", seed)  # the contents tell it from another wrapper's

    def distort(t: int, values: Array) -> Array:
        cells = values / grid
        if unbiased:
            return grid * np.floor(cells + _message_rng(stream, t, cells).random(cells.shape))
        # Mixed grid points often land halfway. The last bit must not decide where they go.
        return grid * cells.round(9).round()

    return _Distorted(network, distort, preserve_sum)


def _stream(kind: str, seed: int, network: Network) -> str:
    instance("network", network, Network, "an oco.Network")
    return stream_name(kind, seed, network._streams)


def _inherit(outer: Network, inner: Network, *streams: tuple[str, int]) -> None:
    outer.nodes, outer.rounding = inner.nodes, inner.rounding
    outer._streams = (*inner._streams, *streams)


def _message_rng(stream: tuple[str, int], t: int, values: Array) -> np.random.Generator:
    # Several messages may go out in one round. Their contents tell them apart, with no counter.
    # Their last bits differ between computers, so we read them on a coarse, irrational scale.
    contents = np.rint(1000 * np.pi * values) + 0.0  # adding zero turns −0 into 0
    return generator(stream[1], stream[0], t, zlib.crc32(contents.tobytes()))


class _Distorted(Network):
    def __init__(
        self,
        network: Network,
        distort: Callable[[int, Array], Array],
        preserve_sum: bool,
        *streams: tuple[str, int],
    ) -> None:
        instance("network", network, Network, "an oco.Network")
        super().__init__(network._cycle if network.period else network.matrix)
        instance("preserve_sum", preserve_sum, bool | np.bool_, "True or False")
        self._inner, self._distort, self._preserve_sum = network, distort, preserve_sum
        self._intended = network._intended
        _inherit(self, network, *streams)

    def mix(self, t: int, values: ArrayLike) -> Array:
        values = np.asarray(values, dtype=float)
        sent = self._distort(t, values)
        mixed = self._inner.mix(t, sent)
        return mixed + (values - sent) if self._preserve_sum else mixed


def _without_links(
    network: Network, fails: Callable[..., Any], on_loss: str, stream: tuple[str, int]
) -> Network:
    """`fails(t, listener, speaker)` says which of round t's messages do not arrive."""
    if isinstance(network, _Distorted):  # links fail underneath the distortion
        inner = _without_links(network._inner, fails, on_loss, stream)
        return _Distorted(inner, network._distort, network._preserve_sum, *network._streams)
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
    _inherit(lossy, network, stream)
    return lossy
