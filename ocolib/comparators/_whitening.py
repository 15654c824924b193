"""A change of variables that makes a narrow valley round.

Features such as 1, year and year² are almost parallel. The loss is then a million times flatter
along one slanting direction than across it, which no choice of each coordinate's unit can mend.
"""

import numpy as np

from ..support.checks import Array
from . import _qp
from ._rows import Rows


def minimize(
    cuts: Rows, size: int,
    P: Rows, cost: Array, rows: Rows, lo: Array, hi: Array, scale: Array, unit: float,
) -> _qp.Solution | None:  # fmt: skip
    """`_qp.minimize`, with the first `size` variables along axes in which `cuts` are equally steep.

    P, the spring, acts along the new axes, so it is weak where the loss is flat.
    """
    _, steepness, turn = np.linalg.svd(cuts.matrix(size) * scale[:size])
    seen = steepness[steepness > 1e-12 * steepness[0]]
    stretch = np.append(seen[:1] / seen, np.ones(size - len(seen)))
    change = np.eye(len(cost))
    change[:size, :size] = scale[:size, None] * turn.T * stretch

    eye, free = np.eye(size, len(cost)), np.full(len(cost), np.inf)
    A = np.vstack([rows.matrix(len(cost)), eye, -eye]) @ change  # bounds are now slanting rows
    turned = Rows.dense(A, np.concatenate([rows.limit, hi[:size], -lo[:size]]))
    spring = P._replace(value=np.full(size, (P.value * scale[:size] ** 2).max()))
    units = np.append(np.ones(size), scale[size:])
    if (found := _qp.minimize(spring, cost @ change, turned, -free, free, units, unit)) is None:
        return None
    return _qp.Solution(change @ found.v, found.multipliers[: len(rows.limit)])
