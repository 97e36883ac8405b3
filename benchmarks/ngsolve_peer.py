"""The hemisphere by finite elements: NGSolve, axisymmetric, on a mesh graded towards the rim."""

import math

import ngsolve as ng
from netgen.geom2d import SplineGeometry

# The outer boundary absorbs a dipole exactly, and higher multipoles have faded to 1e-9 by here.
RADIUS = 24.0


def graded_mesh(order, levels):
    """Mesh the half-plane ρ ≥ 0, with `levels` rings of shrinking elements around the rim."""
    geometry = SplineGeometry()
    rim = geometry.AppendPoint(1, 0, hpref=1)
    centre, top, corner = (geometry.AppendPoint(*p, maxh=0.7) for p in ((0, 0), (0, 1), (1, 1)))
    south, southeast, east, northeast, north = (
        geometry.AppendPoint(RADIUS * x, RADIUS * z) for x, z in ((0, -1), (1, -1), (1, 0), (1, 1), (0, 1))
    )
    for curve, left, right, name in (
        (["line", centre, rim], 2, 1, "base"),
        (["spline3", rim, corner, top], 2, 1, "dome"),
        (["line", top, centre], 2, 0, "axis"),
        (["line", centre, south], 1, 0, "axis"),
        (["spline3", south, southeast, east], 1, 0, "far"),
        (["spline3", east, northeast, north], 1, 0, "far"),
        (["line", north, top], 1, 0, "axis"),
    ):
        geometry.Append(curve, leftdomain=left, rightdomain=right, bc=name)
    geometry.SetMaterial(1, "host")
    geometry.SetMaterial(2, "body")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=RADIUS, grading=0.7, curvaturesafety=1.2, segmentsperedge=1))
    mesh.RefineHP(levels, factor=0.25)
    mesh.Curve(order)
    return mesh


class Hemisphere:
    """The mesh and the spaces are made once, so that a timing covers only what a new ε costs."""

    def __init__(self, order, levels, *, lossy=False):
        self.mesh = graded_mesh(order, levels)
        self.spaces = [ng.H1(self.mesh, order=order, complex=lossy, dirichlet=d) for d in ("", "axis")]

    def polarizability(self, eps):
        return [self._component(eps, m) for m in (0, 1)]

    def _component(self, eps, m):
        space, rho = self.spaces[m], ng.x
        u, v = space.TnT()
        volume, body = ng.dx(bonus_intorder=2), ng.dx("body", bonus_intorder=2)
        energy = rho * ng.grad(u) * ng.grad(v) + (u * v / rho if m else 0)
        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += self.mesh.MaterialCF({"body": eps}, default=1) * energy * volume
        form += 2 / RADIUS * rho * u * v * ng.ds("far")
        load = ng.LinearForm((eps - 1) * (rho * ng.grad(v)[0] + v if m else rho * ng.grad(v)[1]) * body)
        form.Assemble()
        load.Assemble()

        right = load.vec.CreateVector()
        right.data = load.vec + form.harmonic_extension_trans * load.vec
        induced = load.vec.CreateVector()
        induced.data = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * right
        induced.data += form.harmonic_extension * induced + form.inner_solve * load.vec
        return (
            eps - 1 - (2 - m) * math.pi * (load.vec.FV().NumPy() @ induced.FV().NumPy()) / (2 * math.pi / 3)
        )
