"""The surfaces that the nodes of curved faces lie on: exactly if they can, or else nearly."""

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.faces import Faces
from fe_joints.decks.refining.grid import incidence
from fe_joints.decks.refining.implicit import Implicit, powers, quadric_terms, slopes
from fe_joints.decks.refining.sides import unit
from fe_joints.fem.mesh import NO_NODE

NONE = -1
ON_SURFACE = 1e-4  # of a side's size
UNIQUE = 100.0  # the next best surface leaves this many times the squared misfit
ALIGNED = 0.8  # the least cosine between a side's normal and its surface's
SPREADS = 12  # how many sides an exact surface may spread over
FURTHER = 1e-2  # the weight of each ring of sides, over that of the one before
RINGS = 3
# The weight of the sides' own normals. The second is for where the first folds the quadric.
TIGHT, LOOSE = 1e-9, 1e-2
SHRINK = 1e-2  # of that weight, on the quadratic terms that nothing else fixes


def exact_surfaces(faces: Faces) -> tuple[Implicit, Indices]:
    """Some surfaces, and on which each side lies. It must pass through more nodes than fix it.

    One is sought round each side. It then spreads to the sides beyond that lie on it too, unless
    they have one with more nodes to spare.
    """
    size, count = faces.centres.shape[1], len(faces.sides)
    curved = np.flatnonzero(~faces.is_flat)
    found = Implicit.planes(faces.centres, faces.sizes, faces.mean_normals)
    at_corner, nodes = faces.at_corners(curved), incidence(faces.own_rows, len(faces.points))
    touching = at_corner @ at_corner.T
    every = np.eye(found.factors.shape[1])
    quadrics = every[:, : quadric_terms(size)]
    circles = np.column_stack([every[:, :3], every[:, 3] + every[:, 5]])
    spare = np.zeros(count, dtype=int)
    for near in (touching, touching @ touching):
        side, node = (near[curved] @ nodes).tocsr().tocoo().coords
        total = sparse.csr_array((np.ones(len(side)), (side, np.arange(len(side)))))
        terms = powers(found.arms(curved[side], faces.points[node]))
        moments = np.stack([total @ (terms * term[:, None]) for term in terms.T], axis=1)
        for family in (circles, quadrics) if size == 2 else (quadrics, every):
            values, vectors = np.linalg.eigh(family.T @ moments @ family)
            factors = vectors[:, :, 0] @ family.T
            outwards = (factors[:, 1 : size + 1] * faces.mean_normals[curved]).sum(axis=1)
            factors *= np.sign(outwards)[:, None]
            trial = Implicit(faces.centres[curved], faces.sizes[curved], factors)
            misses = np.abs(trial.heights(side, faces.points[node])[0]) / trial.scales[side]
            extra = np.bincount(side) - family.shape[1] + 1
            is_better = (total @ (misses > ON_SURFACE) == 0) & (extra > spare[curved])
            is_better &= values[:, 1] > UNIQUE * np.maximum(values[:, 0], 1e-15 * values[:, -1])
            is_better &= _lie_on(faces, curved, trial, np.arange(len(curved)))
            found.factors[curved[is_better]] = factors[is_better]
            spare[curved[is_better]] = extra[is_better]

    which = np.where(spare > 0, np.arange(count), NONE)
    for _ in range(SPREADS):
        here, there = np.vstack([faces.smooth, faces.smooth[:, ::-1]]).T
        offers = np.flatnonzero(spare[here] > spare[there])
        offers = offers[_lie_on(faces, there[offers], found, which[here[offers]])]
        which[there[offers]], spare[there[offers]] = which[here[offers]], spare[here[offers]]
    return found, which


def _lie_on(faces: Faces, sides: Indices, surfaces: Implicit, which: Indices) -> Indices:
    rows = faces.own_rows[sides]
    heights, normals = surfaces.heights(which[:, None], faces.points[rows])
    is_on = np.abs(heights) <= ON_SURFACE * faces.sizes[sides, None]
    is_on &= (normals * faces.mean_normals[sides, None]).sum(axis=2) > ALIGNED
    return (is_on | (rows == NO_NODE)).all(axis=1)


def near_quadrics(faces: Faces, sides: Indices, tangents: tuple[Indices, Floats]) -> Implicit:
    """For each of the faces' `sectors`, a quadric through its node that is near these sides'.

    `tangents` are some sectors, each with a direction that is known to lie in the surface there.
    """
    size = faces.centres.shape[1]
    own = slice(1, quadric_terms(size))
    side, place = np.divmod(np.unique(faces.sectors, return_index=True)[1], faces.sectors.shape[1])
    origins = faces.points[faces.corners[side, place]]
    found = Implicit.planes(origins, faces.sizes[side], faces.mean_normals[side])
    if len(sides) == 0:
        return found
    touching = faces.at_corners(sides).T
    ring = near = touching
    for rings in range(1, RINGS):
        ring = (ring @ touching.T @ touching).sign()
        near = near.maximum(FURTHER**rings * ring)
    near = near.tocoo()
    sector, side = near.coords
    fitted, number = np.unique(sector, return_inverse=True)
    total = sparse.csr_array((near.data, (number, np.arange(len(side)))))

    def summed(terms: Floats) -> Floats:
        return (total @ terms.reshape(len(side), -1)).reshape(-1, *terms.shape[1:])

    rows = faces.own_rows[side]
    terms = powers(found.arms(sector[:, None], faces.points[rows]))[..., own]
    terms *= (rows != NO_NODE)[..., None]
    misfits = terms.mT @ terms
    along = np.zeros((len(origins), size, size))
    np.add.at(along, tangents[0], tangents[1][:, :, None] * tangents[1][:, None])
    for corner, sectors in zip(faces.corners[side].T, faces.sectors[side].T, strict=True):
        gradients = slopes(found.arms(sector, faces.points[corner]))[..., own]
        misfits += gradients.mT @ along[sectors] @ gradients
    gradients = slopes(found.arms(sector, faces.centres[side]))[..., own]
    misfits, normals = summed(misfits), faces.mean_normals[side]
    wanted, guide = summed(gradients.mT @ normals[..., None]), summed(gradients.mT @ gradients)
    guide += SHRINK * np.diag(np.arange(guide.shape[-1]) >= size)

    is_folded = np.ones(len(fitted), dtype=bool)
    for weight in (TIGHT, LOOSE):
        factors = np.linalg.solve(misfits / weight + guide, wanted)[..., 0]
        factors /= np.linalg.norm(factors[:, :size], axis=1, keepdims=True)
        found.factors[fitted[is_folded], own] = factors[is_folded]
        slope = (gradients @ factors[number, :, None])[..., 0]
        is_wrong = (unit(slope) * normals).sum(axis=1) < ALIGNED
        is_wrong |= (np.abs(np.log2(np.linalg.norm(slope, axis=1))) > 1) & (near.data == 1)
        is_folded = np.bincount(number, is_wrong & (near.data >= FURTHER)) > 0
    return found
