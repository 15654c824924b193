"""Checks on the network."""

from collections.abc import Iterator

import numpy as np

from ..network import Network
from ._report import Finding


def check_network(network: Network, rounds: int, rng: np.random.Generator) -> Iterator[Finding]:
    n, exact = network.agents, network.period is not None
    faults: dict[str, str] = {}
    for t in range(network.period or rounds):
        W = network.matrix(t)
        for line, sums in (("column", np.ones(n) @ W), ("row", W @ np.ones(n))):
            # The first, since several may tie for the worst, and then rounding would choose.
            for first in np.flatnonzero(np.abs(sums - 1) > network.rounding)[:1]:
                faults.setdefault(line, f"in round {t}, {line} {first} sums to {sums[first]:.9g}")
        if W.diagonal().min() <= 0:
            faults.setdefault("own", f"in round {t}, agent {W.diagonal().argmin()} ignores itself")
    seen = "every round" if exact else f"rounds 0 to {rounds - 1}"
    for name, fault, good in (
        ("column-stochastic", faults.get("column"), "columns sum to 1"),
        (
            "doubly stochastic",
            faults.get("column") or faults.get("row"),
            "rows and columns sum to 1",
        ),
        ("self-weights", faults.get("own"), "each agent counts its own value"),
    ):
        yield Finding(name, not fault, fault or f"{good} in {seen}", exact)

    window = network.connectivity(rounds)
    if window is None:
        yield Finding("B-connected", False, f"the links of {seen} together do not connect", exact)
    else:
        # A window that fills most of the sample may just be a network that has fallen apart.
        holds = True if exact or window <= max(1, rounds // 2) else None
        yield Finding("B-connected", holds, f"B = {window}, over {seen}", exact)

    values = rng.normal(size=(n, 8))
    faithful = np.allclose(network.mix(0, values), network.matrix(0) @ values, rtol=0, atol=1e-12)
    detail = "mixing multiplies by W" if faithful else "messages are changed on their way"
    yield Finding("exact messages", faithful, detail)
