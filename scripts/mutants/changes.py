"""The mutants: one small change to one number, operator, truth value, branch or statement."""

import ast
import copy
import difflib
import random
from typing import NamedTuple

_PAIRS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.And, ast.Or), (ast.BitAnd, ast.BitOr)]
_PAIRS += [(ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq)]
_PAIRS += [(ast.Is, ast.IsNot), (ast.In, ast.NotIn)]
_OPERATORS = dict(_PAIRS) | {b: a for a, b in _PAIRS}
_OPERATORS |= {ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult}
_NAMES = {"min": "max", "minimum": "maximum", "argmin": "argmax", "any": "all"}
_NAMES |= {b: a for a, b in _NAMES.items()}


class Mutant(NamedTuple):
    """The file at `path`, `before` and `after` a change on `line`."""

    path: str
    line: int
    before: str
    after: str

    def diff(self):
        sides = self.before.splitlines(), self.after.splitlines()
        return "\n".join(list(difflib.unified_diff(*sides, n=0, lineterm=""))[2:])


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _replacements(node):
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + max(1, value // 10))
        case ast.Constant(float(value)):
            yield ast.Constant(1.5 * value or 1.0)
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in _OPERATORS:
            yield _with(node, op=_OPERATORS[type(node.op)]())
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield _with(node, ops=[*ops[:i], _OPERATORS[type(op)](), *ops[i + 1 :]])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.IfExp():
            yield _with(node, body=node.orelse, orelse=node.body)
        case ast.Call(func=ast.Name(id=name)) if name in _NAMES:
            yield _with(node, func=_with(node.func, id=_NAMES[name]))
        case ast.Call(func=ast.Attribute(attr=name)) if name in _NAMES:
            yield _with(node, func=_with(node.func, attr=_NAMES[name]))
        case ast.Expr(ast.Call()) | ast.Raise() | ast.Break() | ast.Continue():
            yield ast.Pass()


def _sites(node, string=None):
    """Each node, what may replace it, and the f-string that holds it. Annotations never run."""
    if isinstance(node, ast.Assert):
        return
    string = string or (node if isinstance(node, ast.JoinedStr) else None)
    yield from ((node, new, string) for new in _replacements(node))
    if isinstance(node, ast.If) and ast.unparse(node.test) != "TYPE_CHECKING":
        yield node.test, ast.UnaryOp(ast.Not(), node.test), None
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                yield from _sites(child, string)


def _mutant(path, text, tree, node, new, string):
    """Rewrite the node's text alone, so that the rest of the file keeps its form."""
    old = string or node  # before Python 3.12, the parts of an f-string have no true positions
    lines = text.encode().splitlines(keepends=True)
    head = (b"".join(lines[: old.lineno - 1]) + lines[old.lineno - 1][: old.col_offset]).decode()
    tail = b"".join(lines[old.end_lineno - 1 :])[old.end_col_offset :].decode()
    wanted = ast.dump(copy.deepcopy(tree, {id(node): new}))
    try:
        words = ast.unparse(copy.deepcopy(old, {id(node): new}))
        for after in (head + words + tail, f"{head}({words}){tail}"):
            if ast.dump(ast.parse(after)) == wanted:
                return Mutant(path, old.lineno, text, after)
    except (SyntaxError, ValueError):
        pass
    return None


def shuffled(sources, seed):
    """Every mutant of these files, in a uniformly random order."""
    sites = []
    for path, text in sorted(sources.items()):
        tree = ast.parse(text)
        sites += [(path, text, tree, *site) for site in _sites(tree)]
    random.Random(seed).shuffle(sites)
    return filter(None, (_mutant(*site) for site in sites))
