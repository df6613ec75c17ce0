"""Lay a model out in the strips that the kernel reads, and read its state back from them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.explicit import kernel
from fe_joints.fem.explicit.impact import forces
from fe_joints.fem.explicit.impact.cells import bending_scales, check_supported, stable_step
from fe_joints.fem.explicit.impact.forces import LONGEST, PITCH, POINTS, ROWS, VECTOR
from fe_joints.fem.explicit.impact.laws import constants_of
from fe_joints.fem.explicit.impact.stepping import Strips
from fe_joints.fem.explicit.tiles import TiledModel
from fe_joints.fem.materials import XX, XY, YY, ZZ, Cohesive, State, VonMises
from fe_joints.fem.materials.cohesive import BROKEN
from fe_joints.fem.model import Impact, Model
from fe_joints.fem.parts import Part


class Layout:
    """The linear kernel's one `tile`, and the `strips`. `layers` names the cohesive regions."""

    def __init__(self, model: Model, procedure: Impact, gauges: Mapping[str, Floats]) -> None:
        check_supported(model)
        self.model, self.tiled = model, TiledModel(model, procedure, gauges, pieces=1)
        (piece,), (tile,) = self.tiled.pieces, self.tiled.tiles
        u, v, force = np.zeros((3, 2, len(piece.nodes) + VECTOR))  # with nodes for the padding
        self.tile, self._own_number = tile._replace(u=u, v=v, force=force), np.argsort(piece.nodes)
        self._parts = {region: Part(model, region) for region in model.sections}
        self.layers = [r for r, part in self._parts.items() if isinstance(part.material, Cohesive)]
        masses = tile.owned_mass[self._own_number]
        self.stable_step = stable_step(self._parts, masses, procedure.bulk_viscosity)

        runs = [*piece.strips.tolist(), *((cell, 1) for cell in piece.loose.tolist())]
        firsts = np.sort([k for first, n in runs for k in range(first, first + n, LONGEST)])
        counts = np.diff(firsts, append=len(piece.cells))
        places = np.repeat(ROWS * PITCH * np.arange(len(firsts)) - firsts, counts)
        places += np.arange(len(places))
        by_cell = places[np.argsort(piece.cells)]
        self._places = {region: by_cell[model.mesh.regions[region]] for region in model.sections}

        regions = [list(model.sections)[number] for number in tile.material[firsts]]
        constants = {region: constants_of(section) for region, section in model.sections.items()}
        gripped = [self._own_number[grip.nodes] for grip in procedure.grips]
        drives = [(grip.value, 1 / grip.impedance, grip.pinned) for grip in procedure.grips]
        self.strips = Strips(
            table=np.zeros((len(firsts), ROWS * PITCH)),
            nodes=piece.corners[firsts].astype(np.uint64),
            cells=(-(-counts // VECTOR) * VECTOR).astype(np.uint64),
            layer=np.array([self.layers.index(r) if r in self.layers else -1 for r in regions]),
            constants=np.array([constants[region] for region in regions], dtype=float),
            gripped=np.concatenate([np.zeros(0, int), *gripped]),
            grip_starts=np.cumsum([0, *map(len, gripped)]),
            grips=np.array(drives, dtype=float).reshape(-1, 3),
        )
        self._table = self.strips.table.ravel()
        self._viscosity = tile.cell[kernel.VISCOSITY, np.argsort(piece.cells)]
        for row in range(kernel.VOLUME + 1):
            self._table[places + row * PITCH] = tile.cell[row]

    def start(self, dt: float) -> None:
        """Fill in the rows that the linear kernel lacks."""
        padding = self.strips.layer >= 0, slice(int(forces.THICKNESS) + PITCH)
        self.strips.table[padding] = 1.0  # a length and a thickness to divide by
        for region, part in self._parts.items():
            if isinstance(part.material, Cohesive):
                length, thickness = (part.coordinates[:, 2] - part.coordinates[:, 0]).T
                rows = {forces.LENGTH: length, forces.THICKNESS: thickness}
                rows |= {point[forces.DAMAGE]: BROKEN * part.material.cracked for point in POINTS}
            else:
                along, across = bending_scales(part).T
                rows = {forces.BENDING_X: along, forces.BENDING_Y: across}
                rows[forces.VISCOSITY] = self._viscosity[self.model.mesh.regions[region]] / dt
            for row, values in rows.items():
                self._table[self._places[region] + int(row)] = values

    def remove(self, layer: str) -> None:
        """As its faces slide apart, the nodes that it pairs are no longer those that touch."""
        self._table[self._places[layer] + int(forces.VOLUME)] = 0.0

    def displacement(self, dt: float) -> Floats:
        """At the last step whose forces were found. The nodes have since moved on."""
        return (self.tile.u - dt * self.tile.v).T[self._own_number]

    def steps_whole(self, layer: str) -> Floats:
        """For how many steps each point of a layer has held."""
        return self._read(layer, *(point[forces.STEPS_WHOLE] for point in POINTS))

    def area_past(self, plastic_strain: float) -> float:
        """The area of the cells that have flowed further."""
        mesh, area = self.model.mesh, 0.0
        for region, part in self._parts.items():
            if isinstance(part.material, VonMises):
                past = self._read(region, forces.EQUIVALENT)[:, 0] > plastic_strain
                area += float(mesh.areas[mesh.regions[region][past]].sum())
        return area

    def history(self) -> dict[str, Floats]:
        """What `state` needs of each region, beside the displacement."""
        solid = *forces.PLASTIC[:3], forces.EQUIVALENT
        layer = [point[k] for k in (forces.OPENING, forces.SLIP, forces.DAMAGE) for point in POINTS]
        return {r: self._read(r, *(layer if r in self.layers else solid)) for r in self._parts}

    def state(self, region: str, displacement: Floats, history: Floats) -> State:
        """As the static parts give it: Green's strain, and Cauchy's stress or a layer's own."""
        part = self._parts[region]
        strain = np.zeros((*part.x.shape, 4))
        if region in self.layers:
            strain[..., YY], strain[..., XY], damage = np.split(history, 3, axis=1)
            return part.material.respond(strain, State(strain, strain, damage=damage))[0]
        nodal = displacement[self.model.mesh.cells_of(region)][:, None]
        F = np.eye(2) + (part.rule.gradients @ nodal).mT
        E = (F.mT @ F - np.eye(2)) / 2
        strain[..., XX], strain[..., YY], strain[..., XY] = E[..., 0, 0], E[..., 1, 1], E[..., 0, 1]
        strain[..., XY] *= 2
        plastic = np.insert(history[:, :3], ZZ, -history[:, :2].sum(axis=1), axis=1)[:, None]
        stress, in_plane = (strain - plastic) @ part.moduli, [[XX, XY], [XY, YY]]
        stress[..., in_plane] = F @ stress[..., in_plane] @ F.mT
        state = State(strain, stress / np.linalg.det(F)[..., None])
        if not isinstance(part.material, VonMises):
            return state
        return replace(state, plastic_strain=plastic, equivalent_plastic_strain=history[:, 3:])

    def _read(self, region: str, *rows: np.uint64) -> Floats:
        """[cell, row]."""
        return self._table[self._places[region][:, None] + np.array(rows, dtype=int)]
