import os

import pytest
from hypothesis import settings

from hxsize.properties.library import start_quickly
from tests.serving import served

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
start_quickly()
os.environ.pop("COLUMNS", None)  # which pytest-xdist sets


@pytest.fixture(scope="session")
def address():
    """Of a running app."""
    with served() as found:
        yield found
