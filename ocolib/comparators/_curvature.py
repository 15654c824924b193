"""Second derivatives, from differences of gradients.

Agents' functions are separate, so moving one coordinate of every agent at once gives that column of
every agent's Hessian: `dim` gradient calls in all, or two if the coordinates are separate too.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..support.checks import Array
from ._program import Point, Program
from ._rows import NO_ROWS, Rows

_ILL_CONDITIONED = 1e-4  # an eigenvalue this small, with ones on the diagonal, may be FD's error


@dataclass(frozen=True)
class Curvature:
    """The Hessian of the Lagrangian.

    Attributes
    ----------
    entries
        The matrix. Further variables stand for the change in an aggregate.
    links
        Row k gives the k-th of those variables in terms of x.
    roots
        If the Hessian is close to singular, an R for each block such that RRᵀ is its inverse.
    """

    entries: Rows
    diagonal: Array
    symmetric: bool = True
    links: Rows = NO_ROWS
    roots: Array | None = None

    def bulk(self, size: Array) -> Array:
        """|H| size: how much each slope can change when x changes by `size`."""
        extended = np.append(size, self.links.absolute().times(size))
        change = self.entries.absolute().times(extended)
        through_links = self.links.absolute().weighted(change[size.size :], size.size)
        return (change[: size.size] + through_links).reshape(size.shape)

    def solve(self, slope: Array) -> Array:
        assert self.roots is not None
        return np.matvec(self.roots, np.vecmat(slope, self.roots))


def curvature(program: Program, here: Point, prices: Array, bend: Array, span: Array) -> Curvature:
    """`bend` is added to the diagonal. Differences are taken over a small share of `span`."""
    x, region, problem = here.x, program.region, program.problem
    room = np.minimum(x - region.lo, region.hi - x)  # a function may be singular at a bound
    length = np.minimum(region.length(x), np.where(room > 0, room, np.inf))
    share = 1e-4 if program.eps < 1e-10 else 1e-2
    step = np.maximum(share * np.minimum(length, span), 1e3 * program.eps * np.abs(x))
    step = np.minimum(step, region.width / 2) * np.where(x - region.lo <= region.hi - x, 1, -1)

    if program.aggregative:
        nu = problem.aggregate(x)
        held, pull = replace(program, held=nu), _pull(program, x, nu)

        def own_slope(y: Array) -> Array:
            return held.gradient(y) + np.vecmat(pull, problem.feature_jacobian(y))

        return _with_aggregate(_of_blocks(own_slope, program, x, step, bend), held, x)

    def slope(y: Array) -> Array:
        if not prices.any():
            return program.gradient(y)
        return program.gradient(y) + np.tensordot(prices, program.jacobian(y, program.binding), 1)

    return _of_blocks(slope, program, x, step, bend)


def _of_blocks(
    slope: Callable[[Array], Array], program: Program, x: Array, step: Array, bend: Array
) -> Curvature:
    base, moving = slope(x), step != 0
    divisor = np.where(moving, (x + step) - x, np.inf)

    def change(move: Array) -> Array:
        try:
            difference = slope(x + move) - base
        except (ValueError, ArithmeticError):
            return np.zeros_like(x)
        real = np.isfinite(difference) & (np.abs(difference) > 8 * program.eps * np.abs(base))
        return np.where(real & moving, difference, 0)

    shares = 0.6 + 0.4 * np.cos(np.arange(x.shape[1]) ** 2.0)
    whole = change(step)
    if x.shape[1] == 1 or np.allclose(change(shares * step), shares * whole, rtol=1e-3, atol=0):
        diagonal, index = (whole / divisor).clip(0) + bend, np.arange(x.size)
        return Curvature(Rows(index, index, diagonal.ravel(), np.zeros(x.size)), diagonal)

    axes = np.arange(x.shape[1])
    H = np.stack([change(step * (axes == j)) for j in axes], axis=2) / divisor[:, None]
    H *= np.any(H, axis=1, keepdims=True).mT  # a column lost to rounding takes its row with it
    H[:, axes, axes] += bend
    diagonal = H[:, axes, axes].clip(0)
    symmetric = program.has_loss or np.allclose(H, H.mT, rtol=1e-3, atol=0)
    roots = None
    if symmetric:
        H, roots = _convex(H, diagonal, lambda move: change(move) + bend * move, step, program.eps)
    block = np.arange(len(x)).repeat(x.shape[1])
    entries = Rows.blocks(H.reshape(x.size, -1), block, np.zeros(x.size))
    return Curvature(entries, diagonal, symmetric, roots=roots)


def _convex(
    H: Array, diagonal: Array, change: Callable[[Array], Array], step: Array, eps: float
) -> tuple[Array, Array | None]:
    """H without its errors' asymmetry and negative eigenvalues, and `Curvature.roots`."""
    units = np.divide(1, np.sqrt(diagonal), out=np.zeros_like(diagonal), where=diagonal > 0)
    scaled = units[:, :, None] * (H + H.mT) / 2 * units[:, None]
    eye = np.eye(H.shape[1])
    try:
        np.linalg.cholesky(np.where(eye, 1 - _ILL_CONDITIONED, scaled))
        return (H + H.mT) / 2 * (units > 0)[:, None] * (units > 0)[:, :, None], None
    except np.linalg.LinAlgError:
        pass
    # Raw features, such as a year beside an intercept, hide their flat direction in the errors.
    # So measure again along the eigenvectors, the further the flatter they are.
    values, turn = np.linalg.eigh(np.where(eye, 1, scaled))
    basis, inverse = units[:, :, None] * eye, np.sqrt(diagonal)[:, :, None] * eye
    reach = np.min(np.abs(step / units), axis=1, keepdims=True, where=units > 0, initial=1e100)
    for attempt in range(3):
        # No direction is stretched beyond what rounding allows.
        length = np.square(np.sqrt(diagonal)[:, :, None] * basis @ turn).sum(axis=1)
        floor = 1e4 * eps * np.where(length > 0, length, 1 / (1e4 * eps))
        stretch = np.maximum(np.abs(values), floor)[:, None] ** -0.5
        if attempt and stretch.max() < 10:
            break
        basis, inverse = basis @ turn * stretch, inverse @ turn / stretch
        moves = [reach * basis[:, :, k] for k in range(len(eye))]
        columns = [(change(move) - change(-move)) / (2 * reach) for move in moves]
        measured = basis.mT @ np.stack(columns, axis=2)
        values, turn = np.linalg.eigh((measured + measured.mT) / 2)
    factor = inverse @ turn * np.sqrt(values.clip(0))[:, None]
    return factor @ factor.mT, basis @ turn / np.sqrt(values.clip(1e-6))[:, None]


def _pull(program: Program, x: Array, nu: Array) -> Array:
    """The agents' mean ∇₂f."""
    return np.mean([program.problem.aggregate_gradient(t, x, nu) for t in program.scored], (0, 1))


def _with_aggregate(own: Curvature, held: Program, x: Array) -> Curvature:
    """Add what passes through ν. With u = J dx for its change, that is dxᵀ C u + ½ uᵀ E u."""
    nu, problem, n = np.asarray(held.held), held.problem, len(x)
    J = problem.feature_jacobian(x).swapaxes(0, 1).reshape(-1, x.size) / n
    length = np.abs(problem.feature(x)).mean(axis=0)
    length = np.where(length > 0, length, np.abs(J) @ held.region.length(x).ravel())
    steps = (1e-4 if held.eps < 1e-10 else 1e-2) * np.where(length > 0, length, 1)
    gradient, pull = held.gradient(x), _pull(held, x, nu)
    C, E = np.zeros_like(J), np.zeros((len(J), len(J)))
    for k, move in enumerate(np.diag(steps)):
        C[k] = (replace(held, held=nu + move).gradient(x) - gradient).ravel() / steps[k]
        E[k] = n * (_pull(held, x, nu + move) - pull) / steps[k]
    C, E = np.nan_to_num(C, posinf=0, neginf=0), np.nan_to_num(E, posinf=0, neginf=0)
    # The part of C that is a multiple of J depends on u alone, which keeps congestion convex.
    multiple = C @ J.T @ np.linalg.pinv(J @ J.T, hermitian=True)
    rest = C - multiple @ J
    rest[np.abs(rest) <= 1e-6 * np.abs(C).max(axis=1, keepdims=True)] = 0
    E = (E + E.T) / 2 + multiple + multiple.T
    lower, links = (
        Rows.dense(np.hstack([rest, E]), np.zeros(len(J))),
        Rows.dense(J, np.zeros(len(J))),
    )
    cross = lower.column < x.size
    entries = Rows.stack(own.entries, lower)
    entries = entries.with_entries(
        lower.column[cross], x.size + lower.row[cross], lower.value[cross]
    )
    diagonal = own.diagonal + (J * (E @ J + 2 * rest)).sum(axis=0).reshape(x.shape).clip(0)
    return Curvature(entries, diagonal, links=links)
