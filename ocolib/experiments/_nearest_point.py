"""The point of a box that is nearest to a given one and meets many rounds' linear constraints."""

from collections.abc import Callable

import numpy as np

from ..sets.quadratic import shortest_vector
from ..support.checks import Array

_TOLERANCE = 1e-7
_BATCH = 64  # violated rounds that are added between two solves


def nearest_point(
    centre: Array, upper: float, halfspaces: Callable[[int], tuple[Array, Array]], rounds: int
) -> Array:
    """argmin ‖x − centre‖ over 0 ≤ x ≤ upper, with A x ≤ b for each round's (A, b).

    Rounds and faces of the box join the program only once they are violated, early rounds first.
    So an empty set is found after a few small solves, however many rounds there are.
    """
    x = centre.clip(0, upper)
    A, b, latest = np.zeros((0, x.size)), np.zeros(0), 0
    while True:
        outside = np.flatnonzero((x < -_TOLERANCE) | (x > upper + _TOLERANCE))
        faces = np.zeros((len(outside), x.size))
        faces[np.arange(len(outside)), outside] = np.sign(x[outside])
        violated = [(faces, upper * (x[outside] > 0))]
        for t in range(rounds):
            rows, limits = halfspaces(t)
            if (broken := rows @ x - limits > _TOLERANCE).any():
                violated.append((rows[broken], limits[broken]))
                latest = max(latest, t)
                if len(violated) > _BATCH:
                    break
        if len(violated) == 1 and not len(outside):
            return x.clip(0, upper)
        A = np.vstack([A, *(rows for rows, _ in violated)])
        b = np.concatenate([b, *(limits for _, limits in violated)])
        x = centre + shortest_vector(A, b - A @ centre)
        if (A @ x - b).max() > _TOLERANCE:
            raise ValueError(
                f"the feasible set is empty: no fixed decision meets the constraints of the first "
                f"{latest + 1} rounds at once, so there is no static comparator for {rounds} "
                "rounds. Use 'dynamic', or fewer rounds"
            )
