"""The verdict on a deck's quantity, from its values and from what the geometry says."""

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.convergence.assess import assess
from fe_joints.convergence.estimate import Estimate
from fe_joints.decks.verifying.findings import DeckQuantity


def verdict(quantity: DeckQuantity, values: Floats, floors: Floats, noise: float) -> Estimate:
    sizes = 0.5 ** np.arange(len(values))
    return assess(sizes, values, resolution=noise, floor=floors[-1])
