import numpy  # noqa: F401
import threadpoolctl
from hypothesis import settings

# The matrices are small, so one thread is quicker, and two test processes do not fight for cores.
# This reaches only libraries that are loaded, hence the import of NumPy.
threadpoolctl.threadpool_limits(1)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30)
settings.load_profile("seeded")
