import os
import shutil

import pytest
from hypothesis import settings

from hxsize.properties.library import start_quickly
from tests.serving import served

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
start_quickly()
os.environ.pop("COLUMNS", None)  # which pytest-xdist sets
NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]  # emulating one is slow, and the page needs none


@pytest.fixture(scope="session")
def address():
    """Of a running app."""
    with served() as found:
        yield found


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as driver:
        installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
        try:
            launched = driver.chromium.launch(executable_path=installed, args=NO_GPU)
        except Error:
            if os.environ.get("HXSIZE_NEEDS_BROWSER"):
                raise
            pytest.skip("There is no Chromium. Install it, or run: playwright install chromium")
        yield launched
        launched.close()
