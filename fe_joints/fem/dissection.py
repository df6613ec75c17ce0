"""The order in which the unknowns of a solid are eliminated: METIS's nested dissection.

CHOLMOD's own order, by minimum degree, is as good in a plane but fills a solid's factor far more.
"""

import numpy as np
import pymetis
from scipy import sparse

from fe_joints.arrays import Indices
from fe_joints.fem.equations import Equations
from fe_joints.fem.mesh import NO_NODE


def nested_dissection(equations: Equations) -> Indices:
    """The nodes are ordered, and each unknown takes the place of the last node that it moves."""
    cells = equations.model.mesh.cells
    cell, corner = np.nonzero(cells != NO_NODE)
    shape = len(cells), len(equations.number)
    holds = sparse.csr_array((np.ones(len(cell)), (cell, cells[cell, corner])), shape=shape)
    if equations.tied is not None:  # a cell also joins the nodes that its own are tied to
        nodes = np.arange(equations.number.size) // equations.number.shape[1]
        owner = np.zeros(equations.count, dtype=np.int64)
        owner[equations.number[equations.weight != 0]] = np.nonzero(equations.weight)[0]
        dof, unknown = equations.matrix.nonzero()
        moved_by = np.ones(len(dof)), (nodes[dof], owner[unknown])
        holds = holds @ sparse.csr_array(moved_by, shape=(shape[1], shape[1]))
    neighbours = (holds.T @ holds).tocsr()
    neighbours.setdiag(0)
    neighbours.eliminate_zeros()
    _, places = pymetis.nested_dissection(
        pymetis.CSRAdjacency(neighbours.indptr, neighbours.indices)
    )
    last = np.zeros(equations.count, dtype=np.int64)
    node, component = np.nonzero(equations.weight)
    np.maximum.at(last, equations.number[node, component], np.asarray(places)[node])
    return np.argsort(last, kind="stable")
