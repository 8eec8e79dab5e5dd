"""When a wait is announced or drawn, and in what words. No test here waits for a clock."""

import sys
from unittest import mock

import pytest

from nonlintools._runtime import progress
from nonlintools._runtime.progress import Progress, announce


@pytest.fixture(autouse=True)
def four_cores_and_no_quiet(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_QUIET")
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.setattr(progress, "cores", lambda: 4)


@pytest.mark.parametrize(
    ("seconds", "span"),
    [
        (60, None),
        (61, "2 minutes"),
        (179 * 60, "179 minutes"),
        (180 * 60, "3 hours"),
        (200 * 60, "3 hours"),
        (1_234 * 3_600, "1,234 hours"),
    ],
)
def test_more_than_a_minute_is_announced(seconds, span, capsys):
    said = f"nonlintools: this may take about {span}. Do less.\n" if span else ""
    announce("this", seconds, "Do less.", parallel=False)
    assert capsys.readouterr() == ("", said)
    announce("this", 4 * seconds, "Do less.")
    assert capsys.readouterr() == ("", said)


def test_an_announcement_reaches_a_log_before_the_work_starts(monkeypatch):
    monkeypatch.setattr("sys.stderr", log := mock.Mock())
    announce("this", 1e6, "")
    assert log.method_calls[-1] == mock.call.flush()


def test_nothing_is_announced_if_quiet_or_without_a_console(monkeypatch, capsys):
    with mock.patch("sys.stderr", None):
        announce("this", 1e6, "")
    monkeypatch.setenv("NONLINTOOLS_QUIET", "1")
    announce("this", 1e6, "")
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("place", "shown", "drawn"),
    [
        ("terminal", None, True),
        ("notebook", None, True),
        ("log", None, False),
        ("bare stream", None, False),
        ("quiet terminal", None, False),
        ("terminal", False, False),
        ("log", True, True),
    ],
)
def test_a_line_is_drawn_only_where_someone_is_watching(place, shown, drawn, monkeypatch):
    stream = object() if place == "bare stream" else mock.Mock(isatty=lambda: "terminal" in place)
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setenv("NONLINTOOLS_QUIET", "1" * ("quiet" in place))
    if place == "notebook":
        monkeypatch.setitem(sys.modules, "ipykernel", mock.Mock())
    monkeypatch.setattr(progress.threading, "Thread", thread := mock.Mock())
    for _ in range(2):  # the first must not stand in the way of the second
        with Progress("Work", shown=shown) as line:
            pass
    assert thread.return_value.method_calls == [mock.call.start(), mock.call.join()] * 2 * drawn
    if drawn:
        assert line._finished.is_set() and thread.call_args.kwargs["daemon"]


def drawing(monkeypatch, line, ticks):
    """The mock of tqdm, and the waits, of a line whose work lasts for so many of them."""
    monkeypatch.setattr("tqdm.tqdm", tqdm := mock.MagicMock())
    line._finished = mock.Mock(wait=mock.Mock(side_effect=[False] * ticks + [True]))
    line._draw(started=123.0)
    return tqdm, [call.args[0] for call in line._finished.wait.call_args_list]


def test_a_line_appears_after_two_seconds_or_at_once_if_asked_for(monkeypatch):
    tqdm, waits = drawing(monkeypatch, Progress("Work"), 0)
    assert (tqdm.called, waits) == (False, [2])
    tqdm, waits = drawing(monkeypatch, Progress("Work", shown=True), 0)
    assert (tqdm.called, waits) == (True, [0.25])


@pytest.mark.parametrize(
    ("total", "look", "abbreviated"),
    [(None, "{desc} [{elapsed}]", False), (999, None, False), (1_000, None, True)],
)
def test_it_is_a_bar_or_a_clock_that_counts_from_the_start(total, look, abbreviated, monkeypatch):
    line = Progress("Work", total, "draws")
    line.advance()
    line.advance(5)
    tqdm, _ = drawing(monkeypatch, line, 3)
    tqdm.assert_called_once_with(
        None, "Work", total, leave=False, unit=" draws", unit_scale=abbreviated, bar_format=look
    )
    bar = tqdm.return_value.__enter__.return_value
    assert (bar.n, bar.start_t, bar.refresh.call_count) == (6, 123, 2)
