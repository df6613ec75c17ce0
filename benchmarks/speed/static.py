"""The static solvers against scikit-fem's stock script and against CalculiX."""

import tomllib
from collections.abc import Iterator

import numpy as np
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

from benchmarks import calculix
from benchmarks.speed.measuring import Figure, in_turns, ratio, seconds
from fe_joints.decks import build_deck
from fe_joints.fem.elements import ELEMENTS
from fe_joints.fem.materials import Isotropic
from fe_joints.fem.model import ElementName, Model, Section, Support, X, Y
from fe_joints.fem.static import solve_static
from fe_joints.joints import analysis_of, build_case, template
from fe_joints.meshing.strips import rectangle
from fe_joints.threads import using_threads

E, NU, STRETCH = 70e3, 0.3, 1e-3


def figures() -> Iterator[Figure]:
    with using_threads(1):
        yield _against_stock_script("quad4", 316)
        yield _against_stock_script("quad9", 158)
        yield _against_calculix()


def _against_stock_script(element: ElementName, cells: int) -> Figure:
    """A square that is clamped at the left and stretched at the right, from its mesh onwards."""
    mesh = rectangle(1, 1, cells, cells, 1 if element == "quad4" else 2)
    left, right = mesh.nodes("left"), mesh.nodes("right")
    supports = [
        Support("left", left, X),
        Support("left", left, Y),
        Support("right", right, X, STRETCH),
    ]
    model = Model(mesh, element, {"body": Section(Isotropic(E, NU), "strain", 1.0)}, supports)
    square = skfem.MeshQuad.init_tensor(*2 * [np.linspace(0, 1, cells + 1)])
    peaks = []

    def stock() -> None:
        rule = ELEMENTS[element]  # the same quadrature, which is cheaper than its default
        basis = skfem.Basis(
            square, skfem.ElementVector(rule.basis), quadrature=(rule.points, rule.weights)
        )
        K = linear_elasticity(*lame_parameters(E, NU)).assemble(basis)
        held, moved = (
            basis.get_dofs(lambda x: x[0] == 0).all(),
            basis.get_dofs(lambda x: x[0] == 1).all("u^1"),
        )
        u = basis.zeros()
        u[moved] = STRETCH
        peaks.append(skfem.solve(*skfem.condense(K, x=u, D=np.concatenate([held, moved]))).min())

    def ours() -> None:
        peaks.append(solve_static(model).displacement.min())

    ours_time, stock_time = in_turns(lambda: seconds(ours), lambda: seconds(stock))
    np.testing.assert_allclose(peaks, peaks[0], rtol=1e-7)
    name = f"Static solve against stock scikit-fem, {element}, {2 * len(mesh.points):,} unknowns"
    return ratio(name, stock_time, ours_time, at_least=2.5)


def _against_calculix() -> Figure:
    """From rest, with no coarser solution to start from."""
    case = build_case(tomllib.loads(template("single-lap")))
    model = analysis_of(case).simulation().model(case.fe.refinements[0])
    deck = build_deck(model)
    ours, theirs = in_turns(lambda: solve_static(model).seconds, lambda: calculix.run(deck).seconds)
    name = f"Nonlinear single-lap solve against CalculiX, {len(model.mesh.cells)} cells"
    return ratio(name, theirs, ours, at_least=10)
