"""The rules of book/contributing.md that a program can check. `make lint` checks the layers."""

import ast
import importlib
import inspect
import re
import typing
from pathlib import Path

import pytest

import nonlintools as nt
from nonlintools._procedures.record import records

PACKAGE = Path(nt.__file__).parent
MODULES = ["", ".dgp", ".datasets", ".models", ".replication", ".display"]
_NAMED_TUPLES = {"_asdict", "_replace", "_fields"}


def private(name):
    return name.startswith("_") and not name.endswith("_")


def trespasses(source, place):
    """What the module at `place`, a tuple of folders, uses that is private to something else."""
    nodes = list(ast.walk(ast.parse(source)))
    own = {n.name for n in nodes if isinstance(n, ast.FunctionDef)} | _NAMED_TUPLES
    own |= {n.target.id for n in nodes if isinstance(n, ast.AnnAssign) and hasattr(n.target, "id")}
    for node in nodes:
        if isinstance(node, ast.Attribute) and private(node.attr) and node.attr not in own:
            if getattr(node.value, "id", "") not in ("self", "cls"):
                yield node.attr
        elif isinstance(node, ast.ImportFrom) and node.level:
            base = place[: len(place) - node.level + 1]
            for alias in node.names:
                path = (*base, *filter(None, (node.module or "").split(".")), alias.name)
                if any(private(part) and path[:i] != place[:i] for i, part in enumerate(path)):
                    yield ".".join(path)


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from ._base import X; from .._runtime.jit import kernel; from . import _base", []),
        ("from ..linearity._base import X", ["linearity._base.X"]),
        ("from .adf import _adf", ["unitroot.adf._adf"]),
        ("result._null, self._null", ["_null"]),
    ],
)
def test_a_trespass_is_seen(source, found):
    assert list(trespasses(source, ("unitroot",))) == found


def test_what_is_private_is_used_only_by_its_holder():
    found = [
        (path.name, name)
        for path in PACKAGE.rglob("*.py")
        for name in trespasses(path.read_text("utf-8"), path.relative_to(PACKAGE).parts[:-1])
    ]
    assert found == []


@pytest.mark.parametrize(
    "pattern",
    [
        "_battery/*.py",
        "cli/*.py",
        "montecarlo/*.py",
        "../scripts/*/levels.py",
        "../tests/catalogue.py",
    ],
)
def test_those_who_read_the_records_name_no_test(pattern):
    names = {*records(), *(test.procedure.__name__ for test in records().values())}
    names |= set(nt.battery(nt.dgp.RandomWalk().sample(99, rng=0)).to_frame().index)
    paths = list(PACKAGE.glob(pattern))
    assert paths
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))):
        assert not {getattr(node, field, "") for field in ("id", "attr", "name")} & names
        assert not (isinstance(node, ast.Constant) and node.value in names)


def public_functions():
    for module in (importlib.import_module(f"nonlintools{name}") for name in MODULES):
        for name in module.__all__:
            found = getattr(module, name)
            methods = inspect.getmembers(found) if inspect.isclass(found) else [(name, found)]
            yield from (f for n, f in methods if inspect.isfunction(f) and not n.startswith("_"))


@pytest.mark.parametrize(
    "function", dict.fromkeys(public_functions()), ids=lambda f: f.__qualname__
)
def test_help_explains_every_parameter_behind_a_short_signature(function):
    signature, text = inspect.signature(function), inspect.getdoc(function)
    entries = dict(re.findall(r"(?m)^\*{0,2}(\w+) : (.*)\n {4}\S", text))
    assert [name for name in signature.parameters if name not in ("self", *entries)] == []
    assert "As for" not in text
    assert len(str(signature)) <= 60 + 30 * len(signature.parameters)
    hints = typing.get_type_hints(function, localns={"Axes": object, "Figure": object})
    for name, kind in entries.items():
        if name in hints and (listed := re.search(r"\{(.*?)\}", kind)):
            parts = [hints[name], *typing.get_args(hints[name])]
            literals = [p for p in parts if typing.get_origin(p) is typing.Literal]
            words = {word for literal in literals for word in typing.get_args(literal)}
            assert words == set(re.findall(r'"(.*?)"', listed[1])), name


@pytest.mark.parametrize("test", records().values(), ids=records())
def test_a_tests_help_gives_its_equation_and_hypotheses(test):
    text = " ".join(test.function.__doc__.split())
    assert all(words in text for words in ("::", "null hypothesis is", "alternative is", ">>>"))
    assert getattr(nt, test.name) is test.function


def test_no_dataclass_can_change_since_threads_and_caches_share_them():
    """But for the file reader's, which hold its work in progress."""
    paths = [path for path in PACKAGE.rglob("*.py") if path.parent.name != "_reading"]
    sources = "".join(path.read_text("utf-8") for path in paths)
    decorators = re.findall(r"(?m)^@dataclass.*", sources)
    assert decorators and all("frozen=True" in decorator for decorator in decorators)
