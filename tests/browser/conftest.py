"""Fixtures for tests in a real browser. Every test in this folder is marked `browser`.

    def test_something(lab):                 # a tab on a JupyterLab that serves the folder lab.root
        shutil.copy(some_notebook, lab.root)
        notebook = lab.open("some.ipynb")
        notebook.edit("p7_1", "def p7_1(): ...")
        notebook.run_all()
        notebook.save()

`start_lab(folder)` serves a folder that the test has prepared, such as a course. `page` is a bare tab.
"""

import os
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support.browser import CHROMIUM_FLAGS, CHROMIUM_VARIABLE, PATIENCE, Lab, find_chromium, serve

VIEWPORT = {"width": 1500, "height": 1100}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


def _without_browser(reason):
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"CI never skips the browser tests, but {reason}", pytrace=False)
    pytest.skip(f"browser tests skipped: {reason}")


# Module scope, because Playwright holds an event loop that would break other modules' asyncio.run.
@pytest.fixture(scope="module")
def browser():
    if not (chromium := find_chromium()):
        _without_browser(f"no Chromium or Chrome is on PATH; install one, or set {CHROMIUM_VARIABLE}")
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        _without_browser("Playwright is not installed; install this project's test extra")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield instance
        instance.close()


@pytest.fixture
def expect(browser):
    """Playwright's `expect`. As a fixture, it leaves a test file importable where Playwright is missing."""
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=VIEWPORT) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.new_page()


def _starter(browser, tmp_path_factory):
    with ExitStack() as stack:

        def start(root=None, env=None):
            root = root or tmp_path_factory.mktemp("served")
            server = stack.enter_context(serve(root, tmp_path_factory.mktemp("jupyter"), env))
            context = stack.enter_context(browser.new_context(viewport=VIEWPORT))
            return Lab(context.new_page(), server)

        yield start


@pytest.fixture
def start_lab(browser, tmp_path_factory):
    """Call it with a folder, and any environment variables, to get a Lab that lasts for the test."""
    yield from _starter(browser, tmp_path_factory)


@pytest.fixture(scope="module")
def start_module_lab(browser, tmp_path_factory):
    """As `start_lab`, for a Lab that a module's tests share: starting one takes several seconds."""
    yield from _starter(browser, tmp_path_factory)


@pytest.fixture
def lab(start_lab):
    return start_lab()
