"""A block of cohesive cells, which span the real gap between two faces and turn with them.

With the gap g from the lower face to the upper, and the mid-line's tangent e and normal n, the
opening is the change in g·n and the slip that in g·e. As the mid-line m turns by δθ = n·δm' / |m'|,

    δ(opening) = n·δg - (g·e) δθ      δ(slip) = e·δg + (g·n) δθ

The terms in δθ carry the couple that the shear makes across the gap. The tangent leaves out the
layer's geometric stiffness, which is small beside that of the plates.
"""

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.elements import ELEMENTS
from fe_joints.fem.materials import XY, YY, Cohesive, State
from fe_joints.fem.model import Model
from fe_joints.fem.parts import Part

QUARTER_TURN = np.array([[0.0, 1.0], [-1.0, 0.0]])  # anticlockwise, for row vectors


class InterfacePart(Part):
    """Its strain and stress are in the layer's own axes: y across it, and x along it."""

    material: Cohesive

    def __init__(self, model: Model, region: str, *, large_displacement: bool) -> None:
        super().__init__(model, region)
        if not self.element.startswith("interface") or self.section.plane != "strain":
            raise ValueError("A cohesive layer needs interface cells, in plane strain.")
        self._turns = large_displacement
        element = ELEMENTS[self.element]
        self._along, self._across = element.shape(element.points)[1].swapaxes(0, 1)
        self._places_in_cell = self.coordinates - self.coordinates[:, :1]
        self._at_rest = self._separation(np.zeros(self.dofs.shape))

    def respond(self, u: Floats, old: State | None, load_fraction: float) -> tuple[Floats, State]:
        strain, B = self.deformation(u)
        state, _ = self.material.respond(strain, old)
        return self.nodal_forces(B, state.stress, u), state

    def tangent(
        self,
        u: Floats,
        old: State | None,
        last_step: Floats | None = None,
        load_fraction: float = 1.0,
    ) -> Floats:
        strain, B = self.deformation(u)
        return self.stiffness(B, self.material.respond(strain, old)[1])

    def deformation(self, u: Floats) -> tuple[Floats, Floats]:
        """The strain [cell, point, component], and its derivative by the cell's displacements."""
        first, B = self._at_rest
        if not self._turns:
            return (B @ u[:, None, :, None])[..., 0], B
        now, B = self._separation(u)
        return now - first, B

    def _separation(self, u: Floats) -> tuple[Floats, Floats]:
        """g·n and g·e over the thickness, and their derivatives."""
        places = self._places_in_cell + u.reshape(self.coordinates.shape)
        gap, chord = self._across @ places, self._along @ places
        length = np.linalg.norm(chord, axis=-1, keepdims=True)
        e = chord / length
        n = e @ QUARTER_TURN
        across, along = ((gap * axis).sum(axis=-1, keepdims=True) for axis in (n, e))

        def on_nodes(shape: Floats, direction: Floats) -> Floats:
            return (shape[..., None] * direction[:, :, None]).reshape(*self.x.shape, -1)

        turn = on_nodes(self._along, n / length)
        separation, B = np.zeros((*self.x.shape, 4)), np.zeros((*self.x.shape, 4, u.shape[1]))
        separation[..., YY], separation[..., XY] = across[..., 0], along[..., 0]
        B[:, :, YY] = on_nodes(self._across, n) - along * turn
        B[:, :, XY] = on_nodes(self._across, e) + across * turn
        return separation / self.material.thickness, B / self.material.thickness
