"""Prints the time that Akantu takes on the paper's mesh. Its quadrilaterals have 2 × 2 points."""

import tempfile
from pathlib import Path

import akantu
import numpy as np

from benchmarks.speed.explicit import paper_model
from benchmarks.speed.measuring import seconds
from fe_joints.fem.equations import Equations
from fe_joints.fem.materials import Isotropic
from fe_joints.fem.model import Model

STEPS = 200


def akantu_nanoseconds(model: Model) -> float:
    """Per cell and step. All cells get the first material, which changes nothing in the cost."""
    material = next(iter(model.sections.values())).material
    assert isinstance(material, Isotropic)
    constants = {"name": "plate", "rho": material.density, "E": material.E, "nu": material.nu}
    lines = "".join(f"{name} = {value}\n" for name, value in constants.items())
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "material.dat")).write_text(f"material elastic [\n{lines}]\n")
        akantu.parseInput(str(path))

    mesh, kind = akantu.Mesh(2), akantu._quadrangle_4
    builder = akantu.MeshAccessor(mesh)
    mesh.addConnectivityType(kind)
    builder.resizeNodes(len(model.mesh.points))
    builder.resizeConnectivity(len(model.mesh.cells), kind)
    mesh.getNodes()[:], mesh.getConnectivity(kind)[:] = model.mesh.points, model.mesh.cells
    builder.makeReady()

    solid, equations = akantu.SolidMechanicsModel(mesh), Equations(model)
    solid.initFull(_analysis_method=akantu._explicit_lumped_mass)
    solid.setTimeStep(0.8 * solid.getStableTimeStep())
    solid.getBlockedDOFs()[:] = equations.held
    solid.getDisplacement()[:] = 1e-3 * equations.prescribed
    solid.solveStep()
    time = seconds(lambda: [solid.solveStep() for _ in range(STEPS)])
    assert np.isfinite(moved := solid.getDisplacement()).all() and moved[~equations.held].any()
    return 1e9 * time / (STEPS * len(model.mesh.cells))


if __name__ == "__main__":
    print(akantu_nanoseconds(paper_model(1)))
