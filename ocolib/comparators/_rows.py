"""Sparse linear inequalities. SciPy's sparse arrays cost more to make than a small solve does."""

from typing import Any, NamedTuple

import numpy as np

from ..support.checks import Array


class Rows(NamedTuple):
    """A v ≤ limit, where A has the entry `value[k]` in `row[k]` and `column[k]`."""

    row: Any
    column: Any
    value: Array
    limit: Array

    @staticmethod
    def dense(A: Array, limit: Array) -> "Rows":
        row, column = A.nonzero()
        return Rows(row, column, A[row, column], limit)

    @staticmethod
    def blocks(A: Array, block: Any, limit: Array) -> "Rows":
        """Row k reads only the variables of block `block[k]`, and has the entries A[k] there."""
        rows = Rows.dense(A, limit)
        return rows._replace(column=rows.column + A.shape[1] * block[rows.row])

    @staticmethod
    def stack(*parts: "Rows") -> "Rows":
        firsts = np.cumsum([0] + [len(part.limit) for part in parts])
        shifted = [part._replace(row=part.row + first) for part, first in zip(parts, firsts)]
        return Rows(*map(np.concatenate, zip(*shifted)))

    def matrix(self, columns: int) -> Array:
        """A, as a dense array."""
        height = len(self.limit)
        return sums(self.row * columns + self.column, self.value, height * columns).reshape(
            height, columns
        )

    def times(self, v: Array) -> Array:
        """A v"""
        return sums(self.row, self.value * v.ravel()[self.column], len(self.limit))

    def weighted(self, weights: Array, size: int) -> Array:
        """Aᵀ weights"""
        return sums(self.column, self.value * weights[self.row], size)

    def absolute(self) -> "Rows":
        return self._replace(value=np.abs(self.value))

    def seen_from(self, x: Array) -> "Rows":
        """The same inequalities, for a step from x."""
        return self._replace(limit=self.limit - self.times(x))

    def with_entries(self, row: Any, column: Any, value: Any) -> "Rows":
        new = np.broadcast_arrays(row, column, value)
        i, j, entries = (np.append(old, more) for old, more in zip(self, new))
        return Rows(i, j, entries, self.limit)

    def only(self, kept: Any) -> "Rows":
        """The rows where `kept` is true."""
        entry, number = kept[self.row], np.cumsum(kept) - 1
        return Rows(
            number[self.row[entry]], self.column[entry], self.value[entry], self.limit[kept]
        )


NO_ROWS = Rows.dense(np.zeros((0, 0)), np.zeros(0))


def sums(group: Any, values: Array, groups: int) -> Array:
    return np.bincount(group, values, groups).astype(float, copy=False)
