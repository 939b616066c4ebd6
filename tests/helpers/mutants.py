"""Wrong answers that nobody chose: a solution with one index, sign or term changed."""

import ast
from contextlib import contextmanager

OPPOSITE = {ast.Add: ast.Sub, ast.Sub: ast.Add}
COMPARED = {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.GtE, ast.GtE: ast.LtE}
COMPARED |= {ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
SWAPPED = {"max": "min", "min": "max", "t": "a", "a": "s", "s": "t"}


def mutants(statement):
    """Change a statement in place, one way at a time. Yields each change in words."""
    for parent in list(ast.walk(statement)):
        for field, value in ast.iter_fields(parent):
            children = value if isinstance(value, list) else [value]
            for n, child in enumerate(children):
                for new in changes(child, parent, field):
                    with replaced(parent, field, n, new):
                        yield f"line {child.lineno}: {ast.unparse(child)} -> {ast.unparse(new)}"


@contextmanager
def replaced(parent, field, n, new):
    old = getattr(parent, field)
    setattr(parent, field, [*old[:n], new, *old[n + 1 :]] if isinstance(old, list) else new)
    try:
        yield
    finally:
        setattr(parent, field, old)


def changes(node, parent, field):
    """What might be written in place of one node."""
    if field == "slice":  # an index
        if isinstance(node, ast.Tuple):
            for n, index in enumerate(node.elts):
                for near in neighbours(index):
                    yield ast.Tuple([*node.elts[:n], near, *node.elts[n + 1 :]], ast.Load())
            yield ast.Tuple(node.elts[::-1], ast.Load())
        elif not isinstance(node, ast.Slice):
            yield from neighbours(node)
    if isinstance(parent, ast.Call) and field == "args" and ast.unparse(parent.func) == "range":
        yield from neighbours(node)

    match node:
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int() | float()):
            yield from neighbours(node)
        case ast.BinOp(left, op, right):  # a sign, and a term left out
            if type(op) in OPPOSITE:
                yield ast.BinOp(left, OPPOSITE[type(op)](), right)
            yield from (left, right)
        case ast.UnaryOp(ast.USub(), operand):
            yield operand
        case ast.AugAssign(target, op, value) if type(op) in OPPOSITE:
            yield ast.copy_location(ast.AugAssign(target, OPPOSITE[type(op)](), value), node)
        case ast.Compare(left, [op], right) if type(op) in COMPARED:
            yield ast.Compare(left, [COMPARED[type(op)]()], right)
        case ast.Name(name, ast.Load()) if name in SWAPPED:
            yield ast.Name(SWAPPED[name], ast.Load())
        case ast.Call(ast.Name("max" | "min") as function, terms, []) if len(terms) > 1:
            for n in range(len(terms)):
                rest = terms[:n] + terms[n + 1 :]
                yield ast.Call(function, rest, []) if len(rest) > 1 else rest[0]


def neighbours(node):
    return [ast.BinOp(node, sign(), ast.Constant(1)) for sign in (ast.Add, ast.Sub)]
