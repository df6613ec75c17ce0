"""What the kernel asks of its cells, their stiffness in bending, and the step that they allow."""

from collections.abc import Mapping

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.elements import hourglass_vectors
from fe_joints.fem.explicit.tiles import SAFETY
from fe_joints.fem.interface import InterfacePart
from fe_joints.fem.materials import XX, XY, YY, Anisotropic, Cohesive, Isotropic, VonMises
from fe_joints.fem.materials.elastic import NeoHookean
from fe_joints.fem.materials.plasticity import TabulatedVonMises
from fe_joints.fem.model import Model
from fe_joints.fem.parts import Part

FARTHEST_SLIP = 1.5  # of that at which a layer parts; a crack's faces slide on while they touch


def bending_scales(part: Part) -> Floats:
    """[cell, axis]: the shear strain that stores as much as a unit of each hourglass mode.

    A mode is a bending of the cell, and gets the stiffness of that bending, E' V (b·b) / 12. A
    rectangle of any shape is then exact in elastic bending, with no coefficient to choose.
    """
    D = part.moduli
    bending = np.array([D[XX, XX], D[YY, YY]]) * (1 - D[XX, YY] ** 2 / (D[XX, XX] * D[YY, YY]))
    return np.sqrt(bending / D[XY, XY] * (part.rule.gradients[:, 0] ** 2).sum(axis=2) / 12)


def stable_step(parts: Mapping[str, Part], masses: Floats, damping: float) -> float:
    """No cell is stiffer than its largest eigenvalue, so ω² is at most their sum over the mass,
    at some node. A light, stiff layer is thus judged with the mass of the plates on it.
    """
    stiffness = np.zeros(len(masses))
    for region, part in parts.items():
        B = _slipped(part, region) if isinstance(part.material, Cohesive) else part.B[:, :, :4]
        K = np.einsum("cp,cpij->cij", part.volumes, B.mT @ part.moduli @ B)
        if not isinstance(part.material, Cohesive):
            gamma = hourglass_vectors(part.coordinates, part.rule.gradients[:, 0])
            k = part.volumes * part.moduli[XY, XY] * bending_scales(part) ** 2
            for axis in range(2):
                K[:, axis::2, axis::2] += k[:, axis, None, None] * gamma[..., None] * gamma[:, None]
        corners = part.model.mesh.cells_of(region).ravel()
        stiffness += np.bincount(corners, np.repeat(np.linalg.eigvalsh(K)[:, -1], 4), len(masses))
    return float(
        SAFETY * 2 * np.sqrt((masses / stiffness).min()) * (np.hypot(1, damping) - damping)
    )


def _slipped(part: Part, region: str) -> Floats:
    """A layer's B when it has slipped far: a tilt of a short cell then opens or closes it too."""
    layer = InterfacePart(part.model, region, large_displacement=True)
    u = np.zeros(layer.dofs.shape)
    u[:, [4, 6]] = FARTHEST_SLIP * 2 * layer.material.G_IIc / layer.material.shear_strength
    return layer.deformation(u)[1]


def check_supported(model: Model) -> None:
    if model.components != 2 or model.links:
        raise ValueError("The explicit solver takes plane models without links.")
    for region, section in model.sections.items():
        material, element = section.material, model.element_of(region)
        if not material.density:
            raise ValueError(f"The explicit solver needs the density of '{region}'.")
        if material.free_strain or material.softening or material.axes:
            raise ValueError(f"The explicit solver needs '{region}' uniform and unstressed.")
        if isinstance(material, Cohesive):
            corners = model.mesh.points[model.mesh.cells_of(region)]
            across = corners[:, [3, 2]] - corners[:, :2]
            is_level = np.allclose(corners[:, 0, 1], corners[:, 1, 1])
            is_fit = is_level and np.allclose(across, [0, material.thickness])
            if element != "interface4" or not is_fit:
                raise ValueError(f"The layer '{region}' needs interface4 rectangles along x.")
            continue
        is_known = isinstance(material, Isotropic | Anisotropic)
        is_known &= not isinstance(material, NeoHookean | TabulatedVonMises)
        if element != "quad4r" or not is_known or section.moduli[XY, :XY].any():
            raise ValueError(
                f"The explicit solver needs quad4r cells in '{region}', that are elastic and "
                "orthotropic in x and y, or harden linearly."
            )
        if isinstance(material, VonMises) and section.plane != "strain":
            raise ValueError(f"The explicit solver lets '{region}' yield in plane strain only.")
