"""Stress and strain as vectors: xx, yy, zz, xy, yz, xz, with engineering shear strains."""

import numpy as np

from fe_joints.arrays import Floats

XX, YY, ZZ, XY, YZ, XZ = range(6)
IN_PLANE = [XX, YY, XY]
AXIS_PAIRS = np.array([(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)])  # of each component
COMPONENTS = np.array([[XX, XY, XZ], [XY, YY, YZ], [XZ, YZ, ZZ]])  # of each pair of axes
IDENTITY = np.array([1.0, 1.0, 1.0, 0.0, 0.0, 0.0])


def stress_rotation(axes: Floats) -> Floats:
    """The matrix T that turns stresses out of `axes`, whose columns are unit vectors.

    A stiffness turns as T C T^T, and a strain by the inverse of T^T.
    """
    i, j = AXIS_PAIRS.T
    first, second = axes[..., i, :], axes[..., j, :]
    direct, crossed = first[..., i] * second[..., j], first[..., j] * second[..., i]
    return direct + crossed * (i != j)


def deviator(stress: Floats) -> Floats:
    """The deviatoric part of stresses: three normal components, then any number of shears."""
    result = stress.copy()
    result[..., :3] -= ((stress[..., XX] + stress[..., YY] + stress[..., ZZ]) / 3)[..., None]
    return result


def von_mises(stress: Floats) -> Floats:
    xx, yy, zz, *shears = np.moveaxis(stress, -1, 0)
    normal = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2
    return np.sqrt(normal + 3 * sum(shear**2 for shear in shears))
