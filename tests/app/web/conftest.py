import runpy
import shutil
from pathlib import Path

import pytest

BENCHMARK = Path(__file__).parents[3] / "benchmark" / "site.py"


@pytest.fixture(scope="session")
def site_benchmark():
    return runpy.run_path(str(BENCHMARK))


@pytest.fixture(scope="session")
def site(site_benchmark):
    """The address of a real `perno serve`."""
    with site_benchmark["running_site"]() as port:
        yield f"http://127.0.0.1:{port}"


# Not for the session: Playwright keeps an event loop running, and other tests start their own.
@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("there is no chromium on PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()
