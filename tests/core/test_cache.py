"""The shared cache, and stopping a solver."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from hemilab import _cache, hemisphere
from hemilab._interrupt import Interrupted, interruptible


def test_what_is_shared_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        hemisphere.coefficients(3, terms=5).outer[1] = 0
    hemisphere.polarizability([3.0]).axial[0] = 0
    assert hemisphere.polarizability([3.0]).axial[0] != 0


def test_it_forgets_the_oldest_to_stay_within_its_budget():
    block = _cache.cached(lambda _: np.zeros(_cache.BUDGET_BYTES // 8 // 4))
    for key in range(6):
        block(key)
    assert [block.holds(key) for key in range(6)] == [False] * 3 + [True] * 3


def test_cheap_results_do_not_push_out_a_kept_one():
    dear, cheap = (
        _cache.kept(lambda: np.zeros(9)),
        _cache.cached(lambda _: np.zeros(_cache.BUDGET_BYTES // 32)),
    )
    dear()
    for key in range(6):
        cheap(key)
    assert dear.holds()
    _cache.clear()
    assert not dear.holds()


def test_threads_share_one_call():
    calls = []

    @_cache.cached
    def slow(key):
        calls.append(key)
        time.sleep(0.1)
        return np.arange(3)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(slow, [0] * 4))
    assert calls == [0]
    assert all(result is results[0] for result in results)


def test_an_interrupted_solve_can_be_repeated():
    stop = threading.Event()
    stop.set()
    with interruptible(stop), pytest.raises(Interrupted):
        hemisphere.polarizability(10 + 1e-12)
    assert hemisphere.polarizability(10 + 1e-12).axial == pytest.approx(1.731129128938)


def test_the_library_and_the_command_import_nothing_heavy():
    code = (
        "import sys, hemilab_app.cli; from hemilab import hemisphere, materials;"
        "hemisphere.polarizability(2);"
        "print([name for name in ('panel', 'bokeh', 'holoviews', 'param', 'scipy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_thread_that_waits_for_anothers_result_can_be_stopped():
    started, finish, stop = (threading.Event() for _ in range(3))
    slow = _cache.cached(lambda: started.set() or finish.wait(20))
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(slow)
        started.wait()
        stop.set()
        with interruptible(stop), pytest.raises(Interrupted):
            slow()
        assert not first.done()
        finish.set()
