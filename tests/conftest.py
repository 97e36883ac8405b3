import numpy  # noqa: F401
import pytest
import threadpoolctl
from hypothesis import settings

# The matrices are small, so one thread is quicker, and two test processes do not fight for cores.
# This reaches only libraries that are loaded, hence the import of NumPy.
threadpoolctl.threadpool_limits(1)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep together the tests that share a cache, and start with the browser's, which share a server."""

    def group(item):
        folder = item.path.parent.name
        return folder if folder in ("browser", "grain") else f"{folder}-{item.path.stem}"

    items.sort(key=lambda item: group(item) != "browser")
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))
