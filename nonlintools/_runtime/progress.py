"""No wait is silent. NONLINTOOLS_QUIET turns all of this off."""

import math
import os
import sys
import threading
import time
from typing import Any, ClassVar, Self

from .threads import cores

DELAY = 2.0  # seconds
_LONG = 60.0


def _quiet() -> bool:
    return bool(os.environ.get("NONLINTOOLS_QUIET")) or sys.stderr is None


def _watched() -> bool:
    """Whether this is a terminal or a notebook."""
    terminal = getattr(sys.stderr, "isatty", bool)
    return not _quiet() and ("ipykernel" in sys.modules or terminal())


def announce(what: str, seconds: float, remedy: str, parallel: bool = True) -> None:
    """Say so beforehand, even to a log, if work of so many seconds on one core will be long."""
    seconds /= cores() if parallel else 1
    if seconds > _LONG and not _quiet():
        minutes = math.ceil(seconds / 60)
        span = f"{minutes} minutes" if minutes < 180 else f"{round(minutes / 60):,} hours"
        print(f"nonlintools: {what} may take about {span}. {remedy}", file=sys.stderr, flush=True)


class Progress:
    """A line that appears if the block lasts two seconds: a bar if there is a `total`, or a clock.

    `shown` forces it on, at once, or off. It is drawn from a thread of its own, so it moves during
    a long step too. Of several at once, only the earliest can be drawn.
    """

    _open: ClassVar[list["Progress"]] = []

    def __init__(
        self, what: str, total: int | None = None, unit: str = "series", shown: bool | None = None
    ) -> None:
        self.what, self.total, self.unit, self.shown, self.done = what, total, unit, shown, 0
        self._thread: threading.Thread | None = None

    def advance(self, count: int = 1) -> None:
        self.done += count

    def __enter__(self) -> Self:
        if self.shown or (self.shown is None and not self._open and _watched()):
            self._finished = threading.Event()
            self._thread = threading.Thread(target=self._draw, args=[time.time()], daemon=True)
            self._thread.start()
        self._open.append(self)
        return self

    def __exit__(self, *error: Any) -> None:
        self._open.remove(self)
        if self._thread:
            self._finished.set()
            self._thread.join()

    def _draw(self, started: float) -> None:
        if not self.shown and self._finished.wait(DELAY):
            return
        from tqdm import tqdm

        look = None if self.total else "{desc} [{elapsed}]"
        unit, scale = f" {self.unit}", (self.total or 0) > 999
        with tqdm(
            None, self.what, self.total, leave=False, unit=unit, unit_scale=scale, bar_format=look
        ) as bar:
            bar.start_t = started
            while not self._finished.wait(0.25):
                bar.n = self.done
                bar.refresh()
