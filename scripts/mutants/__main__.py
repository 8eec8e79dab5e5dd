"""Run the tests on the planted faults and on a random sample of mutants, and list the survivors.

The tests not marked ``slow`` are first run on the unchanged code, to find which pass, how long they
take and which lines they reach. Each mutant then meets the likeliest of those, up to a cap on their
time. Results are kept in _build/mutants, and are reused for as long as their code is unchanged.
"""

import argparse
import compileall
import hashlib
import json
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from itertools import islice
from pathlib import Path

import platformdirs

from . import sandbox
from .changes import shuffled
from .choice import Chooser
from .planted import planted

ROOT = Path(__file__).resolve().parents[2]
KEPT = ROOT / "_build/mutants"
# These test the book, the packaging and this tool.
LEFT_OUT = ("chapters", "mutants", "notebook_tools", "own_series", "project", "site")


def _digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def _recalled(key):
    path = KEPT / f"{key}.json"
    return json.loads(path.read_text()) if path.exists() else None


def _keep(key, value):
    (partial_file := KEPT / f"{key}.part").write_text(json.dumps(value))
    partial_file.replace(KEPT / f"{key}.json")
    return value


def _snapshot(folder):
    """Copy the project as it now stands, and return the text of its Python files."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    texts = {}
    for name in sorted(subprocess.check_output(command, cwd=ROOT, text=True).split("\0")):
        if (ROOT / name).is_file() and not name.endswith(".ipynb"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
            if name.endswith(".py"):
                texts[name] = (folder / name).read_text(encoding="utf-8")
    compileall.compile_dir(folder, quiet=2)
    return texts


class Session:
    def __init__(self, project, cap):
        texts, self.cap = _snapshot(project), cap
        self.run = partial(sandbox.run, project, KEPT / "kernels")
        self.sources = {k: v for k, v in texts.items() if k.startswith("nonlintools/")}
        suite = {k: v for k, v in texts.items() if k.startswith(("tests/", "conftest"))}
        shared = [text for name, text in suite.items() if not name.startswith("tests/test_")]
        self.code = _digest(self.sources, shared, bool(os.environ.get("NONLINTOOLS_DATA")))
        skipped = [f"tests/test_{name}.py" for name in LEFT_OUT]
        self.suite = {
            k: v for k, v in suite.items() if k.startswith("tests/test_") and k not in skipped
        }
        self.passes_alone = cache(self._passes_alone)

    def stamp(self, test):
        """What changes if the outcome of this test, or file of tests, may have."""
        return _digest(self.code, self.suite.get(test.partition("::")[0]))

    def baseline(self, target):
        key = f"baseline-{self.stamp(target)}"
        if not (found := _recalled(key)):
            found = _keep(key, self.run(sandbox.Baseline(target)))
            counts = f"{len(found['tests'])} pass, {found['skipped']} skipped"
            print(f"{target}: {counts}, {found['seconds']:.0f} s", flush=True)
        for name in found["failed"]:
            print(f"  left out, since it fails on the unchanged code: {name}", flush=True)
        return found["tests"]

    def _passes_alone(self, test):
        return not self.run(sandbox.Trial([test]))["killer"]

    def judge(self, chooser, mutant):
        key, whole = f"mutant-{_digest(mutant)}", _digest(self.code, self.suite, self.cap)

        def stamp(killer):
            return self.stamp(killer) if killer else whole

        found = _recalled(key)
        if not found or found["stamp"] != stamp(found["killer"]):
            names = chooser.tests_for(mutant, self.cap)
            found = {"killer": None, "hung": False, "seconds": 0.0}
            while names:
                found = self.run(sandbox.Trial(names), mutant)
                if not found["killer"] or self.passes_alone(found["killer"]):
                    break
                names.remove(found["killer"])
                found["killer"] = None
            _keep(key, found | {"stamp": stamp(found["killer"])})
        verb = "hung in" if found["hung"] else "killed by"
        fate = f"{verb} {found['killer']}" if found["killer"] else "SURVIVED"
        print(f"{mutant.path}:{mutant.line} ({found['seconds']:.0f} s) {fate}", flush=True)
        return bool(found["killer"])


def main():
    parser = argparse.ArgumentParser(prog="python -m scripts.mutants", description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=0, help="of the sample (default: 0)")
    add("--count", type=int, default=70, help="the mutants in the sample (default: 70)")
    add("--jobs", type=int, default=1, help="the runs at a time (default: 1)")
    add("--cap", type=float, default=20, help="the seconds of tests for a mutant (default: 20)")
    add("--within", default="", metavar="PATH", help="sample only from this file or folder")
    add("--no-planted", action="store_true", help="leave out the planted faults")
    args = parser.parse_args()
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg"}
    usual = os.environ.get("NONLINTOOLS_CACHE") or platformdirs.user_cache_path("nonlintools")
    sandbox.copy_kernels(Path(usual, "kernels"), KEPT / "kernels")
    with tempfile.TemporaryDirectory(prefix="mutants-") as folder:
        session, pool = Session(Path(folder), args.cap), ThreadPoolExecutor(args.jobs)
        within = {k: v for k, v in session.sources.items() if k.startswith(args.within)}
        groups = {
            "planted faults": [] if args.no_planted else list(planted(session.sources)),
            f"mutants of seed {args.seed}": list(islice(shuffled(within, args.seed), args.count)),
        }
        try:
            passing = pool.map(session.baseline, [*session.suite, "nonlintools"])
            tests = {name: test for found in passing for name, test in found.items()}
            judge = partial(session.judge, Chooser(session.sources, tests, session.suite))
            killed = {name: list(pool.map(judge, mutants)) for name, mutants in groups.items()}
        finally:
            pool.shutdown(cancel_futures=True)
    for name, mutants in groups.items():
        print(f"\n{sum(killed[name])} of {len(mutants)} {name} were killed.")
        for mutant, dead in zip(mutants, killed[name], strict=True):
            if not dead:
                print(f"\n{mutant.path}:{mutant.line}\n{mutant.diff()}")
    # A random mutant may change nothing, so only a planted fault's survival is a failure.
    return int(not all(killed["planted faults"]))


if __name__ == "__main__":
    raise SystemExit(main())
