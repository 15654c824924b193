"""Adjacency matrices: Matrix Market, and tables with or without labels."""

import io
import re

import networkx as nx
import numpy as np
import scipy

from ._edge_columns import named_ends
from ._names import distinct, numbered
from ._numbers import MISSING, is_number, numbers
from ._rows import Rows


def matrix_market(text: str) -> nx.Graph:
    """The nodes are numbered from 1, as in the file."""
    if odd := re.search(r"(?m)^(?! *%).*[^-+.\deE\s].*", text):  # SciPy would read 1,5 as 1
        raise ValueError(f"{odd[0]!r} is not plain numbers")
    entries = scipy.sparse.coo_array(scipy.io.mmread(io.StringIO(text.strip() + "\n")))
    names = numbered(entries.shape[0], first=1)
    if len(names) != entries.shape[1] or np.iscomplexobj(entries):
        raise ValueError("it is not a square matrix of real numbers")
    kind = nx.DiGraph if (entries != entries.T).nnz else nx.Graph
    graph = nx.from_scipy_sparse_array(entries, create_using=kind)
    if "pattern" in text.split()[:5]:  # SciPy fills it with ones
        nx.remove_edge_attributes(graph, "weight")
    return nx.relabel_nodes(graph, names.__getitem__)


def matrix(
    rows: Rows, header: bool | None, layout: str | None, decimal: str | None, separator: str
) -> nx.Graph | None:
    """The graph, if the rows are an adjacency matrix. Entry (i, j) is the arc from i to j."""
    if not (found := _square([*rows.values()], header)):
        return None
    side, top, cells = found
    lines = [*rows][-len(cells) :]
    if separator and set(np.diff([len(rows[n]) for n in lines])) not in ({0}, {1}, set()):
        line = min(lines, key=lambda n: len(rows[n]))
        raise ValueError(f"line {line} is shorter than the other rows of the matrix")
    filled = {
        f"{line}, entry {n}": cell  # the keys are for messages
        for line, row in zip(lines, cells)
        for n, cell in enumerate(row, 1)
        if cell.lower() not in MISSING and cell != "0"
    }
    value = dict(zip(filled.values(), numbers(filled, decimal, separator).values()))
    entries = np.array([[value.get(cell, 0.0) for cell in row] for row in cells])

    names = distinct(side or top or numbered(len(cells)))
    if side and top:
        entries = entries[:, [*map(distinct(top).index, names)]]
    elif not layout and len(cells) <= 5 and not _small_matrix(entries):
        return None
    written = np.array(cells) != ""
    is_half = not (np.triu(written, 1).any() and np.tril(written, -1).any())
    kind = nx.Graph if is_half or np.allclose(entries, entries.T, atol=0) else nx.DiGraph
    return nx.from_numpy_array(entries, create_using=kind, nodelist=names)


def _square(rows: list[list[str]], header: bool | None) -> tuple[list, ...] | None:
    """Row labels and column labels, if any, and the entries."""
    top, side, width = rows[0], [row[0] for row in rows], max(map(len, rows))
    if abs(width - len(rows)) > 1 or not any(is_number(c) for row in rows[1:] for c in row[1:]):
        return None
    padded = [row + [""] * (width - len(row)) for row in rows]
    has_words = not all(map(is_number, top))
    # Numbers in the corner and all along the top are entries, unless they count the nodes.
    counts = top in (numbered(width), numbered(width, 1))
    for labels in (top[1:], top):
        if sorted(labels) == sorted(side[1:]) and width == len(rows) and header is not False:
            if header or has_words or labels is top or (counts and width > 4):
                return side[1:], labels, [row[1:] for row in padded[1:]]

    if len(rows) - 1 == width == len(top) and header is not False and not named_ends(top):
        side, cells = [], padded[1:] if header or has_words or (counts and width > 2) else []
    elif not header and {len(row) for row in rows} == {len(rows)}:
        side, top, cells = [], [], rows
    elif not header and len(rows) + 1 == width and not any(map(is_number, side)):
        top, cells = [], [row[1:] for row in padded]
    else:
        return None
    are_entries = all(is_number(c) or c.lower() in MISSING for c in set().union(*cells))
    return (side, top, cells) if cells and are_entries else None


def _small_matrix(entries: np.ndarray) -> bool:
    """A few rows of as many numbers might be edges instead."""
    symmetric, hollow = np.array_equal(entries, entries.T), not entries.diagonal().any()
    signs = symmetric + hollow + (len(entries) > 3)
    if signs > 1 or np.isin(entries, (0, 1)).all() or (entries[:, :2] % 1).any():
        return True
    if hollow or (signs and len(entries) > 2):
        raise ValueError("the rows may be a matrix or edges; set layout='matrix', or their ends=")
    return False
