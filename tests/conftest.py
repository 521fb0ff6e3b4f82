import os

from hypothesis import settings

from hxsize.properties.library import start_quickly

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
start_quickly()
os.environ.pop("COLUMNS", None)  # which pytest-xdist sets
