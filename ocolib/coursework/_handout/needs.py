"""Which statements of a notebook some of its cells rely on. Nothing is run to find out."""

import ast
import builtins
import copy
import functools
from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple

from ocolib.coursework._cells import NOT_PYTHON, names_in, parsed, split_imports

_ONLY_READ = {*dir(builtins), "check", "hint", "display"}


class Statement(NamedTuple):
    text: str
    defines: set[str]
    changes: set[str]  # in place, as `append` does
    reads: set[str]
    is_import: bool
    is_conditional: bool
    reads_later: bool  # as a function does, when it is called


def needed(roots: Set[int], code: Mapping[int, str]) -> dict[int, list[str]]:
    """What the cells `roots` need of the other cells. Cells go by their positions."""
    lines = [(position, each) for position in sorted(code) for each in statements(code[position])]
    modules = {name for _, each in lines if each.is_import for name in each.defines}
    late: set[str] = set()
    while True:
        wanted, chosen = set(late), []
        for position, each in reversed(lines):
            touched = each.defines | (each.changes - modules)
            if position in roots or touched & wanted or each.text.endswith("import *"):
                chosen.append((position, each))
                wanted = each.reads | (wanted if each.is_conditional else wanted - each.defines)
        # A function may use a helper that is defined further down.
        more = {name for _, each in chosen if each.reads_later for name in each.reads}
        if more <= late:
            break
        late |= more
    found: dict[int, list[str]] = {}
    for position, each in reversed(chosen):
        if position not in roots:
            found.setdefault(position, []).append(each.text)
    return found


@functools.lru_cache(4096)
def statements(source: str) -> list[Statement]:
    """A cell's statements, with one for each name imported. None if it is not Python."""
    try:
        return [_statement(part) for node in parsed(source) for part in _split(node)]
    except NOT_PYTHON:
        return []


def _split(node: ast.stmt) -> Iterator[ast.stmt]:
    match node:
        # Our import cell, whose handler only says how to install the library.
        case ast.Try(body, [ast.ExceptHandler(body=[*_, ast.Raise()])]):
            yield from (part for each in body for part in _split(each))
        case _:
            yield from split_imports(node)


def _statement(node: ast.stmt) -> Statement:
    text = ast.unparse(node)
    names = names_in(text)
    changed: list[ast.expr] = []
    for part in ast.walk(node):
        match part:
            case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                changed.append(part.value)
            case ast.Expr(ast.Call(ast.Attribute(owner), arguments)):
                changed += [owner, *arguments[:1]]
            case ast.Expr(ast.Call(ast.Name(name), arguments)) if name not in _ONLY_READ:
                changed += arguments
    functions = ast.FunctionDef, ast.Lambda
    return Statement(
        text,
        defines=names.defined | names.imported,
        changes={_root(part) for part in changed} & names.used,
        reads=_reads([node]),
        is_import=isinstance(node, ast.Import | ast.ImportFrom),
        is_conditional=isinstance(node, ast.If | ast.Try | ast.While),
        reads_later=any(isinstance(part, functions) for part in ast.walk(node)),
    )


def _root(node: ast.expr) -> str:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _reads(block: list[ast.stmt]) -> set[str]:
    """The names that a block reads before it defines them."""
    reads: set[str] = set()
    for node in reversed(block):
        if isinstance(node, ast.For | ast.With):
            reads |= _reads(node.body)
            node = copy.copy(node)
            node.body = [ast.Pass()]
        names = names_in(ast.unparse(node))
        reads = reads - names.defined | names.used
        if isinstance(node, ast.AugAssign):
            reads.add(_root(node.target))
    return reads
