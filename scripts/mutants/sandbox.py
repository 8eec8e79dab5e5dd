"""One run of pytest, in a process, a copy of the project and a cache folder of its own."""

import json
import multiprocessing
import os
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

_CPU_LIMIT, _WALL_LIMIT = 240, 900  # the seconds after which a mutant is taken to hang
_MEMORY_LIMIT = 8 * 2**30
_OPTIONS = ["-q", "--assert=plain", "--tb=short", "-p", "no:cacheprovider", "-m", "not slow"]

_SERVER = multiprocessing.get_context("forkserver")
_SERVER.set_forkserver_preload([f"{__package__}.preloaded"])


class Baseline:
    """A pytest plugin that finds the tests that pass, their times, and the lines that they run."""

    def __init__(self, target):
        self.arguments = [target]

    def pytest_sessionstart(self, session):
        from coverage import Coverage

        self.coverage = Coverage(data_file=None, config_file=False, include=["nonlintools/*"])
        self.seconds, self.failed, self.skipped = {}, set(), set()

    def pytest_collectreport(self, report):
        if report.failed:
            self.failed.add(report.nodeid)

    def pytest_runtestloop(self, session):
        from numba.core.event import install_timer

        self.coverage.start()
        for item, following in zip(session.items, [*session.items[1:], None], strict=False):
            self.coverage.switch_context(item.nodeid)
            compiling, start = [], _cpu_seconds()
            with install_timer("numba:compiler_lock", compiling.append):
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            self.seconds[item.nodeid] = max(0.002, _cpu_seconds() - start - sum(compiling))
        self.coverage.stop()
        return True

    def pytest_runtest_logreport(self, report):
        if not report.passed:
            (self.failed if report.failed else self.skipped).add(report.nodeid)

    def pytest_sessionfinish(self):
        data, lines = self.coverage.get_data(), defaultdict(lambda: defaultdict(list))
        for path in data.measured_files():
            for line, names in data.contexts_by_lineno(path).items():
                for name in names:
                    lines[name][os.path.relpath(path)].append(line)
        passed = self.seconds.keys() - self.failed - self.skipped
        tests = {name: {"seconds": self.seconds[name], "lines": lines[name]} for name in passed}
        _tell(tests=tests, failed=sorted(self.failed), skipped=len(self.skipped))


class Trial:
    """A pytest plugin that runs the named tests in order, until one fails."""

    def __init__(self, names):
        self.names, self.killer = names, None
        self.arguments = ["-x", *dict.fromkeys(name.partition("::")[0] for name in names)]

    def pytest_collection_modifyitems(self, items):
        found = {item.nodeid: item for item in items}
        items[:] = [found[name] for name in self.names if name in found]

    def pytest_runtest_logstart(self, nodeid):
        _tell(killer=nodeid)  # in case it crashes

    def pytest_collectreport(self, report):
        if report.failed and not self.killer:
            self.killer = next(
                (n for n in self.names if n.startswith(report.nodeid)), self.names[0]
            )

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.killer = self.killer or report.nodeid

    def pytest_sessionfinish(self, exitstatus):
        if self.killer or exitstatus == 0:
            _tell(killer=self.killer)


def _cpu_seconds():
    return time.process_time() + sum(os.times()[2:4])


def _tell(**report):
    Path(os.environ["MUTANTS_REPORT"]).write_text(json.dumps(report))


def _pytest(folder, plugin):
    import pytest

    os.setsid()
    log = os.open(folder / "log", os.O_WRONLY | os.O_CREAT)
    for stream in (1, 2):
        os.dup2(log, stream)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    if isinstance(plugin, Trial):
        resource.setrlimit(resource.RLIMIT_CPU, (_CPU_LIMIT, _CPU_LIMIT + 5))
    project = str(folder / "project")
    os.chdir(project)
    sys.path[0] = os.environ["PYTHONPATH"] = project
    del sys.modules["scripts"]  # the working tree's
    os.environ |= {
        "NONLINTOOLS_CACHE": str(folder / "cache"),
        "XDG_CACHE_HOME": str(folder / "xdg"),
        "MUTANTS_REPORT": str(folder / "report"),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }
    if isinstance(plugin, Trial):
        _tell(killer=plugin.names[0])  # in case the library cannot be imported
    pytest.main([*_OPTIONS, f"--basetemp={folder / 'tmp'}", *plugin.arguments], [plugin])
    sys.stdout.flush()
    (folder / "seconds").write_text(str(_cpu_seconds()))
    os._exit(0)  # a mutant may have left threads that never end


def copy_kernels(source, target):
    """An entry is replaced and never rewritten, so a link will do."""
    target.mkdir(parents=True, exist_ok=True)
    for path in source.glob("*.nbc"):
        if not (target / path.name).exists():
            try:
                os.link(path, target / path.name)
            except OSError:
                with suppress(OSError):
                    shutil.copy(path, target)


def run(project, kernels, plugin, mutant=None):
    """The plugin's report, with the ``log``, the CPU ``seconds``, and whether the run ``hung``."""
    with tempfile.TemporaryDirectory(prefix="mutant-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        shutil.copytree(project, folder / "project")
        copy_kernels(kernels, folder / "cache/kernels")
        if mutant:
            (path := folder / "project" / mutant.path).write_text(mutant.after, encoding="utf-8")
            Path(cache_from_source(path)).unlink(missing_ok=True)
        process = _SERVER.Process(target=_pytest, args=(folder, plugin))
        process.start()
        try:
            process.join(_WALL_LIMIT)
            hung = process.exitcode in (None, -signal.SIGXCPU)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)  # with whatever its tests started
        if not mutant:
            copy_kernels(folder / "cache/kernels", kernels)
        log, timed = (folder / "log").read_text(errors="replace"), folder / "seconds"
        if not (folder / "report").exists():
            raise SystemExit(f"pytest did not finish:\n{log}")
        seconds = float(timed.read_text()) if timed.exists() else 0.0
        report = json.loads((folder / "report").read_text())
        return report | {"log": log, "hung": hung, "seconds": seconds}
