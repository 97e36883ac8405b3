"""Run the page's parts as the shell does."""

from hemilab_app.hemisphere import map_plot
from hemilab_app.hemisphere.state import HemisphereState
from hemilab_app.shell.live import call, gather


def state_of(**values):
    state = HemisphereState()
    state.load(values)
    return state


def run(function, state, quick=False, **plot):
    known = {"zoom": None, "dark": False, "window": map_plot.VIEW.plot.home} | plot
    return call(
        function, gather(function, lambda name: known.get(name, getattr(state, name, None))), quick=quick
    )


def curve(frame, layer, label):
    columns = frame.layers[layer]
    index = columns["label"].index(label)
    return columns["xs"][index], columns["ys"][index]
