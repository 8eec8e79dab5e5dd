import hypothesis
import pytest

from nonlintools._procedures import simulated

hypothesis.settings.register_profile(
    "quick", max_examples=25, deadline=None, derandomize=True, database=None
)
hypothesis.settings.load_profile("quick")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes several seconds, so `make mutants` omits it")


@pytest.fixture
def own_nulls(monkeypatch, tmp_path):
    """Keep the null distributions that a test simulates apart from every other's."""
    monkeypatch.setattr(simulated, "cache_folder", lambda: tmp_path)
    simulated._slot.cache_clear()
    yield
    simulated._slot.cache_clear()


@pytest.fixture
def simulate_nulls_with(own_nulls, monkeypatch):
    """A function that sets the number of draws in a simulated null distribution."""

    def use(draws):
        for name in ("_MOST_DRAWS", "_FEWEST_DRAWS", "_FEWEST_IF_LONG"):
            monkeypatch.setattr(simulated, name, draws)

    return use


@pytest.fixture
def shown(monkeypatch):
    """What is sent to a notebook's display, with its options."""
    calls = []
    monkeypatch.setattr("IPython.display.display", lambda data, **how: calls.append((data, how)))
    return calls
