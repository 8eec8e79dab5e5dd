"""Whatever the first release offered still works as it did. Additions are allowed.

scripts/record_interface.py made the record, from that release's own code.
"""

import json
from pathlib import Path

import pytest

from scripts import record_interface as today

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))


def keeps(old, new):
    """Whether every use of a name that was `old` still means the same."""
    if new is None or isinstance(old, str) or isinstance(new, str):
        return old == new or (old, new) == ("attribute", "field")
    by_position = [p for p in old if p[1].startswith("POSITIONAL")]
    added = [p for p in new if p not in old]
    return (
        new[: len(by_position)] == by_position
        and all(p in new for p in old)
        and all(len(p) == 3 or p[1].startswith("VAR") for p in added)
    )


def test_the_rule_tells_a_break_from_an_addition():
    y, k = ["y", "POSITIONAL_OR_KEYWORD"], ["k", "POSITIONAL_OR_KEYWORD", "1"]
    lags, new = ["lags", "KEYWORD_ONLY", "'bic'"], ["new", "KEYWORD_ONLY", "None"]
    assert keeps([y, k, lags], [y, k, new, lags])
    breaks = None, [k, y, lags], [y, k], [y, k, [*lags[:2], "0"]], [y, k, lags, new[:2]]
    assert not any(keeps([y, k, lags], broken) for broken in breaks)


def test_names_and_signatures():
    found = today.names()
    assert [
        name for name, old in RELEASED["names"].items() if not keeps(old, found.get(name))
    ] == []


def test_flags():
    found = today.flags()
    for name, old in RELEASED["flags"].items():
        new = found[name]
        if new.get("choices"):
            assert old["choices"], name
            new = new | {"choices": [word for word in new["choices"] if word in old["choices"]]}
        assert new == old, name


def test_columns_and_json_keys():
    found = today.exports()
    for name, old in RELEASED["columns"].items():
        assert found["columns"][name][: len(old)] == old, name
    for name, old in RELEASED["json"].items():
        assert set(old) <= set(found["json"][name]), name


@pytest.mark.parametrize("name", RELEASED["figures"])
def test_statistics_bootstraps_and_seeded_samples(name):
    found = today.FIGURES[name]()
    for key, old in RELEASED["figures"][name].items():
        same = old if isinstance(old, str) else pytest.approx(old, rel=1e-8, abs=1e-8)
        assert found[key] == same, key
