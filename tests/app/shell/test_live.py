"""The two lanes that keep a page in step with its state."""

import asyncio
import threading
import time

from hemilab._interrupt import checkpoint
from hemilab_app.shell.live import Job, Updater
from hemilab_app.shell.plot import Frame


class Stage:
    """A page with one part, whose slow form waits at a gate."""

    def __init__(self):
        self.state, self.shown, self.status, self.calls = {"a": 0, "b": 0}, [], [], []
        self.gate, self.visible = threading.Event(), True
        job = Job(self.part, self.state.get, lambda frame: self.shown.append(frame.text))
        self.updater = Updater(lambda: [job] * self.visible, lambda change: change(), self.status.append)

    def part(self, a, quick):
        self.calls.append((a, quick))
        if a == "bad":
            raise ValueError("a <b> is bad")
        while not quick and not self.gate.is_set():
            checkpoint()
            time.sleep(0.005)
        return Frame(text=f"{'draft' if quick else 'final'} {a}", final=not quick)

    def set(self, **values):
        self.state.update(values)
        self.updater.refresh()


async def until(condition):
    async with asyncio.timeout(20):
        while not condition():
            await asyncio.sleep(0.005)


def scenario(story):
    def test():
        stage = Stage()
        try:
            asyncio.run(story(stage))
        finally:
            stage.gate.set()

    return test


@scenario
async def test_the_latest_value_wins(stage):
    stage.gate.set()
    for value in range(100):
        stage.set(a=value)
    await until(lambda: "final 99" in stage.shown)
    assert stage.shown == ["draft 99", "final 99"]


@scenario
async def test_slow_work_gives_way_to_a_new_value(stage):
    stage.set(a=1)
    await until(lambda: (1, False) in stage.calls)
    stage.set(a=2)
    await until(lambda: (2, False) in stage.calls)
    stage.gate.set()
    await until(lambda: "final 2" in stage.shown)
    assert stage.shown == ["draft 1", "draft 2", "final 2"]


@scenario
async def test_slow_work_shows_progress_and_can_be_cancelled_and_resumed(stage):
    stage.set(a=1)
    await until(lambda: stage.status == ["working"])
    stage.updater.cancel()
    await until(lambda: stage.status.count("cancelled") == 2)  # once when asked, once when it has stopped
    stage.gate.set()
    assert stage.shown == ["draft 1"]
    stage.set()
    await until(lambda: "final 1" in stage.shown)
    assert stage.status[-1] == ""


@scenario
async def test_slow_work_holds_up_nobody_else(stage):
    stage.set(a=1)
    await until(lambda: (1, False) in stage.calls)
    other = Stage()
    other.gate.set()
    other.set(a=5)
    await until(lambda: "final 5" in other.shown)
    assert stage.shown == ["draft 1"]


@scenario
async def test_hidden_or_unaffected_parts_cost_nothing(stage):
    stage.gate.set()
    stage.set(a=1)
    await until(lambda: "final 1" in stage.shown)
    stage.set(b=1)
    await asyncio.sleep(0.05)
    stage.visible = False
    stage.set(a=2)
    await asyncio.sleep(0.3)
    assert stage.calls == [(1, True), (1, False)]


@scenario
async def test_nothing_runs_on_after_the_visitor_has_left(stage):
    stage.set(a=1)
    await until(lambda: (1, False) in stage.calls)
    stage.set(a=2)
    stage.updater.close()
    await until(lambda: len(asyncio.all_tasks()) == 1)
    assert stage.shown == ["draft 1"]


@scenario
async def test_a_failure_is_explained_as_text(stage):
    stage.set(a="bad")
    await until(lambda: stage.shown)
    assert "Not updated: a &lt;b&gt; is bad." in stage.shown[0]
