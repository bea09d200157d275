import os

import pytest

os.environ.pop("GITHUB_ACTIONS", None)
pytest.register_assert_rewrite("determinism", "dos", "harness", "reference", "wine")

import wine  # noqa: E402
from harness import Project  # noqa: E402

ONLY_WITH_ALL = {"install", "long", "openmsx", "tools"}


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help=f"also run the tests marked {', '.join(sorted(ONLY_WITH_ALL))}")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--all"):
        items[:] = [item for item in items if not ONLY_WITH_ALL & {mark.name for mark in item.iter_markers()}]


def pytest_runtest_setup(item):
    if item.get_closest_marker("windows") and (reason := wine.why_unusable()):
        if os.environ.get("MSXTEST_REQUIRE_WINDOWS"):
            pytest.fail(reason)
        pytest.skip(reason)


def pytest_terminal_summary(terminalreporter, config):
    if not config.getoption("--all"):
        terminalreporter.write_line("The tests that need openMSX, a browser or other tools run only with ci/test --all.")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture
def windows(tmp_path):
    """A project that runs msxtest.exe. It has the same folder as `project`, which runs the Linux build."""
    return wine.WindowsProject(tmp_path)


@pytest.fixture
def game(project):
    """A project with the example game as game.rom."""
    project.starfall()
    return project


@pytest.fixture
def miner(project):
    project.miner()
    return project


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (len(reporter.stats.get(kind, []))
                                           for kind in ("passed", "failed", "error", "skipped"))
        print(f"{passed} passed, {failed + errors} failed" + (f", {skipped} skipped" if skipped else ""))
