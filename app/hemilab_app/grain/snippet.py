"""Python that reproduces the page's state."""

from hemilab.grain._preview import POLARIZATIONS, Form, Grain, Run

from ..shell import link
from .state import GrainState

_LEVELS = {80: 1, 320: 2, 1280: 3}


def _shape(form: Form, file_name: str) -> str:
    level = f"level={_LEVELS[form.triangles]}"
    if form.kind == "file":
        cuts = 0
        while form.file and len(form.file.faces) * 4 ** (cuts + 1) <= form.triangles:
            cuts += 1
        return f"grain.load({file_name!r})" + ".subdivided()" * cuts
    if form.kind == "gaussian":
        return "grain.gaussian_sphere(seed={}, sigma={!r}, {})".format(*form.numbers, level)
    if form.kind == "ellipsoid":
        return f"grain.ellipsoid({(1, *form.numbers)!r}, {level})"
    return f"grain.{form.kind}({level})"


def _grain(state: GrainState, run: Run, body: Grain) -> str:
    shape = f"""\
shape = {_shape(body.form, state.mesh.name if state.mesh else "grain.obj")}
radius, density = {body.radius!r}, {body.density!r}  # m, kg/m^3
"""
    # Finding the duration may need a solve, which must not hold the server up.
    duration = run.known_duration
    length = repr(duration) if duration else f"steps={round(6.283 * run.length / run.angle) or 1}"
    if not body.is_lit:
        return f"""{shape}
moments, mass = shape.principal_moments(radius, density), shape.mass(radius, density)
path = grain.tumble(moments, omega, {length}, mass=mass, **options)
"""
    return f"""{shape}\
wavelength, polarization = {body.wavelength!r}, {POLARIZATIONS[body.polarization]!r}
eps = {state.material.source}.permittivity(wavelength)

solved = grain.solve(shape, eps, 2 * np.pi * radius / wavelength)
to_mesh = shape.axes @ start.T
here = solved.efficiencies(to_mesh @ (0, 0, 1), polarization and to_mesh @ polarization)
print("qext, qsca, qabs:", here.qext, here.qsca, here.qabs)
print("force and torque efficiencies, in the lab:", here.force @ to_mesh, here.torque @ to_mesh)

light = dict(amplitude={body.amplitude!r}, direction=(0, 0, 1), polarization=polarization)
path = grain.drift(solved, omega, {length}, radius=radius, density=density, **light, **options)
"""


def snippet(state: GrainState) -> str:
    """Return a script that computes the motion and, for a grain, the efficiencies at the start."""
    run = state.run
    if isinstance(body := run.body, Grain):
        motion = _grain(state, run, body)
    else:
        loads = f"weight={body.weight!r}, force=(0, 0, {body.push!r})"
        motion = f"path = grain.tumble({body.inertia!r}, omega, {run.length!r}, {loads}, **options)\n"
    return f'''\
"""A state of hemilab's grain page. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np
from scipy.spatial.transform import Rotation

from hemilab import grain, materials

omega = {run.omega!r}  # rad/s, along the principal axes
start = Rotation.from_euler("zy", [{run.roll!r}, {run.tilt!r}], degrees=True).as_matrix()
options = dict(rotation=start, drag={run.drag!r}, method={run.method!r}, angle={run.angle!r})

{motion}print("final omega, in rad/s:", path.omega[-1], "after", path.time[-1], "s")
print("final velocity, in m/s:", path.velocity[-1])
'''
