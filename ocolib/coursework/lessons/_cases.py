"""Random sizes and scales, for the cases that a check draws."""

import numpy as np


def scale(rng: np.random.Generator, least: float, most: float) -> float:
    """A number between the two, as likely to be of one order of magnitude as of another."""
    return float(least * (most / least) ** rng.random())


def horizons(least: int, most: int, step: int = 1) -> list[int]:
    """The first few, where rounding matters most, and a spread of others, in order."""
    rng = np.random.default_rng(0)
    drawn = [int(scale(rng, least, most)) // step * step for _ in range(10)]
    return sorted({*range(least, least + 8 * step, step), *drawn, most})
