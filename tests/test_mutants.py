"""The tool behind `make mutants`: what it changes, and which tests it picks."""

from pathlib import Path

from scripts.mutants.changes import Mutant, shuffled
from scripts.mutants.choice import Chooser
from scripts.mutants.planted import FAULTS, planted

ROOT = Path(__file__).resolve().parents[1]


def test_each_mutant_changes_one_thing_and_leaves_the_rest_as_written():
    text = 'def f(x: int | None):  # é\n    return f"é{-x}" if x < 2 else x - y * z\n'
    mutants = list(shuffled({"a.py": text}, seed=0))
    assert {mutant.after.splitlines()[0] for mutant in mutants} == {text.splitlines()[0]}
    assert sorted(mutant.after.split("return ")[1].strip() for mutant in mutants) == [
        'f"é{-x}" if x < 2 else x + y * z',
        'f"é{-x}" if x < 2 else x - y / z',
        'f"é{-x}" if x < 3 else x - y * z',
        'f"é{-x}" if x <= 2 else x - y * z',
        "f'é{x}' if x < 2 else x - y * z",
        "x - y * z if x < 2 else f'é{-x}'",
    ]
    assert mutants == list(shuffled({"a.py": text}, 0)) != list(shuffled({"a.py": text}, 1))


def test_a_constant_in_a_kernel_meets_the_tests_of_the_kernels_callers_first():
    text = "K = 1\ndef kernel():\n    return K\ndef caller():\n    kernel()\ndef other():\n    pass"
    runs = {"slow": (3, 5), "quick": (1, 5), "unrelated": (0.1, 7), "too slow": (99, 5)}
    tests = {name: {"seconds": s, "lines": {"p/a.py": [line]}} for name, (s, line) in runs.items()}
    chosen = Chooser({"p/a.py": text}, tests, {}).tests_for(Mutant("p/a.py", 1, "", ""), 10)
    assert chosen == ["quick", "slow", "unrelated"]


def test_every_planted_fault_still_has_its_place():
    paths = [f"nonlintools/{name}" for name, *_ in FAULTS]
    mutants = list(planted({path: (ROOT / path).read_text("utf-8") for path in paths}))
    assert [mutant.path for mutant in mutants if mutant.before != mutant.after] == paths
