import threadpoolctl
from hypothesis import settings

# The matrices are small, so one thread is quicker, and it leaves a core for the browser.
threadpoolctl.threadpool_limits(1)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30)
settings.load_profile("seeded")
