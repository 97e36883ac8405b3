"""A cap by finite elements: NGSolve, axisymmetric, on a mesh graded towards the rim."""

import cmath
import itertools
import math

import ngsolve as ng
from netgen.geom2d import SplineGeometry

# In sizes of the cap. The outer boundary absorbs a dipole exactly, and higher multipoles have faded to 1e-9.
RADIUS = 24.0
HOST, BODY, SUBSTRATE = 1, 2, 3


def dome(degrees):
    """Return the arcs from the rim to the top, each as its control point and its end, in ρ + iz."""
    angle = math.radians(degrees)
    count = math.ceil(degrees / 90)
    radius, centre, half = 1 / math.sin(angle), -1j / math.tan(angle), angle / count / 2
    ends = [centre + 1j * radius * cmath.exp(2j * half * (step - count)) for step in range(count + 1)]
    return [
        (centre + (a - centre) * cmath.exp(1j * half) / math.cos(half), b)
        for a, b in itertools.pairwise(ends)
    ]


def graded_mesh(order, levels, degrees, on_substrate, far):
    """Mesh the half-plane ρ ≥ 0, with `levels` rings of shrinking elements around the rim."""
    geometry = SplineGeometry()
    rim = top = geometry.AppendPoint(1, 0, hpref=1)
    centre = geometry.AppendPoint(0, 0, maxh=0.7)
    below = SUBSTRATE if on_substrate else HOST
    curves = [(["line", centre, rim], BODY, below, "base")]
    for arc in dome(degrees):
        places = ((round(p.real, 14), round(p.imag, 14)) for p in reversed(arc))
        end, control = (geometry.AppendPoint(*place, maxh=0.7 * far / RADIUS) for place in places)
        curves.append((["spline3", top, control, end], BODY, HOST, "dome"))
        top = end
    south, southeast, east, northeast, north = (
        geometry.AppendPoint(far * x, far * z) for x, z in ((0, -1), (1, -1), (1, 0), (1, 1), (0, 1))
    )
    curves += [
        (["line", top, centre], BODY, 0, "axis"),
        (["line", centre, south], below, 0, "axis"),
        (["spline3", south, southeast, east], below, 0, "far_below"),
        (["spline3", east, northeast, north], HOST, 0, "far_above"),
        (["line", north, top], HOST, 0, "axis"),
        *[(["line", rim, east], HOST, SUBSTRATE, "surface")] * on_substrate,
    ]
    for curve, left, right, name in curves:
        geometry.Append(curve, leftdomain=left, rightdomain=right, bc=name)
    for domain, name in enumerate(("host", "body", "substrate")[: max(below, BODY)], 1):
        geometry.SetMaterial(domain, name)
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=far, grading=0.7, curvaturesafety=1.2, segmentsperedge=1))
    mesh.RefineHP(levels, factor=0.25)
    mesh.Curve(order)
    return mesh


class Cap:
    """The mesh and the spaces are made once, so that a timing covers only what a new ε costs."""

    def __init__(self, order, levels, *, degrees=90, lossy=False, on_substrate=False):
        height = math.tan(math.radians(degrees) / 2)
        self.volume, self.far = math.pi * height * (3 + height**2) / 6, RADIUS * max(height, 1)
        self.mesh = graded_mesh(order, levels, degrees, on_substrate, self.far)
        self.spaces = [ng.H1(self.mesh, order=order, complex=lossy, dirichlet=d) for d in ("", "axis")]

    def polarizability(self, eps, substrate=1):
        return [self._component(eps, substrate, m) for m in (0, 1)]

    def _component(self, eps, substrate, m):
        space, rho = self.spaces[m], ng.x
        u, v = space.TnT()
        volume, body = ng.dx(bonus_intorder=2), ng.dx("body", bonus_intorder=2)
        energy = rho * ng.grad(u) * ng.grad(v) + (u * v / rho if m else 0)
        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += self.mesh.MaterialCF({"body": eps, "substrate": substrate}, default=1) * energy * volume
        outside = self.mesh.BoundaryCF({"far_below": substrate}, default=1)
        form += 2 / self.far * outside * rho * u * v * ng.ds("far_.*")
        load = ng.LinearForm((eps - 1) * (rho * ng.grad(v)[0] + v if m else rho * ng.grad(v)[1]) * body)
        form.Assemble()
        load.Assemble()

        right = load.vec.CreateVector()
        right.data = load.vec + form.harmonic_extension_trans * load.vec
        induced = load.vec.CreateVector()
        induced.data = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * right
        induced.data += form.harmonic_extension * induced + form.inner_solve * load.vec
        return eps - 1 - (2 - m) * math.pi * (load.vec.FV().NumPy() @ induced.FV().NumPy()) / self.volume
