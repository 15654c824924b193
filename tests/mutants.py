"""Small slips in a piece of Python, made one at a time."""

import ast
import copy

from ocolib.coursework.authoring import Mistake

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.FloorDiv: [ast.Div],
    ast.MatMult: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.BitOr: [ast.BitAnd],
    ast.BitAnd: [ast.BitOr],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
}
CONFUSED = [
    ("min", "max"),
    ("minimum", "maximum"),
    ("argmin", "argmax"),
    ("sum", "mean"),
    ("any", "all"),
    ("ceil", "floor"),
    ("zeros", "ones"),
    ("zeros_like", "ones_like"),
    ("log", "log2"),
]
OTHER_NAME = dict(CONFUSED) | {second: first for first, second in CONFUSED}


def mutants(source):
    """Each mutant's source. Run it with `passes` among its names: its loops then always end."""
    tree = ast.parse(source)
    tree.body.pop()  # the call of `check`
    seen = {ast.unparse(_Bounded().visit(copy.deepcopy(tree)))}
    for index, node in enumerate(ast.walk(tree)):
        for slip in _slips(node):
            mutant = copy.deepcopy(tree)
            mutant = _Replace(list(ast.walk(mutant))[index], copy.deepcopy(slip)).visit(mutant)
            text = ast.unparse(ast.fix_missing_locations(_Bounded().visit(mutant)))
            if text not in seen:
                seen.add(text)
                yield text


def passes():
    yield from range(1, 10_000)
    raise Mistake("The loop never ends.")


def _slips(node):
    """What might have been written in the node's place."""
    match node:
        case ast.BinOp(left, op, right):
            yield from (left, right)  # a dropped term, factor or square
            yield from (ast.BinOp(left, other(), right) for other in OPERATORS.get(type(op), []))
            if isinstance(op, ast.Sub | ast.Div | ast.MatMult):
                yield ast.BinOp(right, op, left)
        case ast.AugAssign(target, op, value):
            yield ast.Assign([target], value, lineno=0)
            for other in OPERATORS.get(type(op), []):
                yield ast.AugAssign(target, other(), value)
        case ast.BoolOp(op, values):
            yield from values
            yield ast.BoolOp(OPERATORS[type(op)][0](), values)
        case ast.Compare(left, ops, comparators):
            for k, op in enumerate(ops):
                for other in OPERATORS.get(type(op), []):
                    yield ast.Compare(left, [*ops[:k], other(), *ops[k + 1 :]], comparators)
        case ast.UnaryOp(_, operand) | ast.Attribute(operand, "T"):
            yield operand
        case ast.Subscript(value, ctx=ast.Load()):
            yield value
        case ast.IfExp(_, body, orelse):
            yield from (body, orelse)
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            for other in (value + 1, value - 1, 2 * value):
                yield _expression(repr(other))
        case ast.Attribute(value, name) if name in OTHER_NAME:
            yield ast.Attribute(value, OTHER_NAME[name])
        case ast.Name(name, ast.Load()) if name in OTHER_NAME:
            yield ast.Name(OTHER_NAME[name])
        case ast.Call():
            yield from _slips_in_call(node)
        case ast.For(target, steps, body, orelse):
            fewer = _expression(f"list({ast.unparse(steps)})[:-1]")
            yield ast.For(target, fewer, body, orelse, lineno=0)
        case ast.While():
            yield from (_cut_short(node, count) for count in (1, 2, 3))
    if isinstance(node, ast.Assign | ast.AugAssign | ast.If | ast.For | ast.While):
        yield ast.Pass()
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        yield ast.Pass()


def _slips_in_call(call):
    yield from (each for each in call.args if not isinstance(each, ast.Starred))  # no sqrt, no clip
    if isinstance(call.func, ast.Attribute) and ast.unparse(call.func.value) != "np":
        yield call.func.value
    for keyword in call.keywords:  # no axis
        yield ast.Call(call.func, call.args, [k for k in call.keywords if k is not keyword])
    if ast.unparse(call.func).endswith("linalg.norm"):
        yield ast.BinOp(call, ast.Pow(), ast.Constant(2))
    if ast.unparse(call.func).endswith("clip"):  # on one side only
        for k in range(len(call.args))[-2:]:
            arguments = [*call.args[:k], ast.Constant(None), *call.args[k + 1 :]]
            yield ast.Call(call.func, arguments, call.keywords)


def _cut_short(loop, count):
    """The loop, leaving by its usual exit after `count` passes at the latest."""
    loop = copy.deepcopy(loop)
    loop.test = _expression(f"({ast.unparse(loop.test)}) and _pass <= {count}")
    for node in loop.body:
        if isinstance(node, ast.If) and isinstance(node.body[-1], ast.Return | ast.Break):
            node.test = _expression(f"({ast.unparse(node.test)}) or _pass == {count}")
    return loop


def _expression(text):
    return ast.parse(text, mode="eval").body


class _Replace(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


class _Bounded(ast.NodeTransformer):
    def visit_While(self, node):
        self.generic_visit(node)
        [loop] = ast.parse(
            f"for _pass in passes():\n if not ({ast.unparse(node.test)}): break"
        ).body
        loop.body += node.body
        return loop
