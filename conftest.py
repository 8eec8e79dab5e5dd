import os

import matplotlib
import pytest

matplotlib.use("agg")
os.environ["NONLINTOOLS_QUIET"] = "1"


@pytest.fixture(autouse=True)
def close_figures():
    import matplotlib.pyplot as plt

    yield
    plt.close("all")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Continuous integration has everything that a test needs, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("NONLINTOOLS_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr}"
    return report


def pytest_collection_modifyitems(items):
    """Start the longest files first, so that the workers finish together."""
    longest = ("test_site.py", "test_project.py", "test_chapters.py", "test_replication.py")
    items.sort(key=lambda item: (item.path.name not in longest, item.path.suffix != ".ipynb"))
