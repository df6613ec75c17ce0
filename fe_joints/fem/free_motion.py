"""Which body of a model its supports and constraints leave free to move, and how."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fe_joints import limits
from fe_joints.errors import MeshError
from fe_joints.fem.constraints import weight_matrix
from fe_joints.fem.equations import rigid_modes
from fe_joints.fem.mesh import NO_NODE
from fe_joints.fem.model import Model

FREE = 1e-13  # of the largest eigenvalue, which is the square of a resistance


def free_motion(model: Model) -> tuple[int, int | None] | None:
    """A node that can move without strain, and its body's `rigid_modes` number, if it has a body.

    Cells that share a node count as one body, so a hinge is left for the solver to find.
    """
    (count, components), cells = model.shape, model.mesh.cells
    cell, corner = np.nonzero(cells != NO_NODE)
    joined = np.ones(len(cell), dtype=bool), (cells[cell, 0], cells[cell, corner])
    _, piece = connected_components(sparse.coo_array(joined, shape=(count, count)), directed=False)
    nodes = np.flatnonzero(np.bincount(piece)[piece] > 1)
    _, firsts, body = np.unique(piece[nodes], return_index=True, return_inverse=True)
    held = np.zeros(model.shape, dtype=bool)
    for support in model.supports:
        held[support.nodes, support.component] = True
    is_loose = ~held
    is_loose[nodes] = False
    loose = np.flatnonzero(is_loose)
    if len(firsts) + len(loose) / 6 > limits.BODIES:
        raise MeshError(f"The model is over the limit of {limits.BODIES} bodies and leading nodes.")

    # The motions without strain: each body's modes, and each displacement of a node without cells.
    arms = model.mesh.points[nodes] - model.mesh.points[nodes[firsts]][body]
    modes = rigid_modes(model, arms / np.abs(arms).max())
    mode, place, component = np.nonzero(modes)
    places = components * nodes[place] + component, len(modes) * body[place] + mode
    rigid = sparse.csr_array((modes[modes != 0], places), (held.size, len(modes) * len(firsts)))
    identity = sparse.eye_array(held.size, format="csr")
    motions = sparse.hstack([rigid, identity[loose].T], format="csr")

    resisted = sparse.vstack([motions[np.flatnonzero(held)], weight_matrix(model)[0] @ motions])
    squares = (resisted.T @ resisted).toarray()
    # A mode meets weights of about 1, or only their rounding. A loose node's have any size.
    scale = np.sqrt(squares.diagonal())
    scale[: rigid.shape[1]] = np.maximum(scale[: rigid.shape[1]], 1.0)
    scale[scale == 0] = 1.0
    values, vectors = np.linalg.eigh(squares / np.outer(scale, scale))
    shares = np.linalg.norm(vectors[:, values <= FREE * max(values[-1], 1.0)], axis=1)
    if not shares.any():
        return None
    first = int(np.argmax(shares > shares.max() / 2))
    if first >= rigid.shape[1]:
        return int(loose[first - rigid.shape[1]] // components), None
    return int(nodes[firsts[first // len(modes)]]), first % len(modes)
