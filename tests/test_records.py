"""A test's record, and the help that is completed as it is entered."""

import inspect
from functools import partial
from unittest import mock

import pytest

import nonlintools as nt
from nonlintools._procedures import record as module
from nonlintools._procedures.help import sharing, summary
from nonlintools._procedures.record import Flag, Hypothesis, record, record_of, records

SHARED = (
    "\na : int\n    Shared.\nb : str\n    Shared too,\n    on two lines.\nunused : int\n    No.\n"
)
HEADING = "Parameters\n----------\n"
B = "b : str\n    Shared too,\n    on two lines."
RETURNS = "Returns\n-------\nint\n\nExamples\n--------\n>>> 1"


def with_help(text):
    def function(b, a, *more):
        pass

    function.__doc__ = text
    return function


@pytest.mark.parametrize("after", ["", RETURNS])
def test_help_follows_the_signature_and_a_functions_own_entry_wins(after):
    more, a = "*more : int\n    One.\n\n    Two.", "a : float\n    Its own."
    function = sharing(SHARED)(with_help(f"Do it.\n\n{HEADING}{more}\n{a}\n\n{after}"))
    assert function.__doc__ == f"Do it.\n\n{HEADING}{B}\n{a}\n{more}\n\n{after}\n"


def test_a_parameter_without_help_is_refused_unless_another_will_supply_it():
    with pytest.raises(TypeError, match="Describe b in the docstring of function"):
        sharing("")(with_help("Do it."))
    with pytest.raises(TypeError, match="Describe more in"):
        sharing(SHARED)(with_help("Do it."))
    function = sharing(SHARED, partly=True)(with_help(f"Do it.\n\n{RETURNS}"))
    assert function.__doc__ == f"Do it.\n\n{HEADING}{B}\na : int\n    Shared.\n\n{RETURNS}\n"


def test_python_may_drop_the_docstrings():
    function = sharing(SHARED)(with_help(None))
    assert (function.__doc__, summary(function, "a")) == (None, "")


def test_a_summary_is_the_first_sentence_in_plain_text():
    entries = "a : int\n    From 0.5 to\n    ``b``. More.\nb : int\n    All of it."
    function = with_help(f"Do it.\n\n{HEADING}{entries}")
    assert [summary(function, name) for name in "abc"] == ["From 0.5 to b", "All of it", ""]


@pytest.fixture
def enter(monkeypatch):
    monkeypatch.setattr(module, "_RECORDS", {})

    def enter(name, **facts):
        def function(y, *, delay, trend="c", lags=1, bootstrap=0, rng=None):
            """Test it."""

        function.__name__ = name
        procedure = mock.Mock(configure=lambda nobs, **options: (nobs, options))
        return record_of(record(procedure, Hypothesis.LINEARITY, chapter="", **facts)(function))

    return enter


def test_the_batterys_tests_come_first_in_its_order_and_the_rest_by_name(enter):
    for name, place in {"b": None, "x": 2, "a": None, "y": 1, "z": 0}.items():
        enter(name, battery=place)
    assert list(records()) == ["z", "y", "x", "a", "b"]


def test_a_record_knows_the_options_and_which_are_hidden(enter):
    found = enter("test", flags={"lags": None, "delay": Flag("", int)})
    assert found.options == ("delay", "trend", "bootstrap", "rng")
    assert (found.defaults["delay"], found.defaults["lags"]) == (inspect.Parameter.empty, 1)
    assert found.configure(50, delay=2, lags=3, rng=0) == (
        50,
        {"delay": 2, "trend": "c", "lags": 3},
    )
    assert summary(found.function, "rng") == "The bootstrap's seed"
    assert not found.linear and found in {found}


def test_only_the_librarys_own_function_has_its_record():
    def adf(y):
        pass

    assert record_of(nt.adf).function is nt.adf
    assert [record_of(other) for other in (adf, partial(nt.adf), len, 3)] == [None] * 4
