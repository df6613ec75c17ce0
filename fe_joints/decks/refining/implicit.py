"""Surfaces f(x) = 0, where f is a quadric and may add |x|² x and |x|⁴.

Those are Darboux's cyclides, which take in planes, cylinders, cones, spheres and tori.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fe_joints.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class Implicit:
    """Each surface has the factors of its `powers`, of x less its origin and over its scale."""

    origins: Floats
    scales: Floats
    factors: Floats

    @classmethod
    def planes(cls, origins: Floats, scales: Floats, normals: Floats) -> Self:
        factors = np.zeros(powers(origins).shape)
        factors[:, 1 : 1 + normals.shape[1]] = normals
        return cls(origins, scales, factors)

    def __add__(self, other: Self) -> Self:
        both = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*map(np.concatenate, both))

    def arms(self, which: Indices, places: Floats) -> Floats:
        return (places - self.origins[which]) / self.scales[which, None]

    def heights(self, which: Indices, places: Floats) -> tuple[Floats, Floats]:
        """How far each place lies over its surface, to first order, and the unit normal there."""
        arms, factors = self.arms(which, places), self.factors[which]
        gradients = (slopes(arms) @ factors[..., None])[..., 0]
        steepness = np.linalg.norm(gradients, axis=-1).clip(1e-12)
        heights = self.scales[which] * (powers(arms) * factors).sum(axis=-1) / steepness
        return heights, gradients / steepness[..., None]


def quadric_terms(dimension: int) -> int:
    return (dimension + 1) * (dimension + 2) // 2


def powers(arms: Floats) -> Floats:
    """1, x, y, x², xy, y², |x|² x, |x|² y and |x|⁴, or the same with z, along a last axis."""
    (i, j), square = np.triu_indices(arms.shape[-1]), (arms**2).sum(axis=-1, keepdims=True)
    terms = [np.ones_like(square), arms, arms[..., i] * arms[..., j], square * arms, square**2]
    return np.concatenate(terms, axis=-1)


def slopes(arms: Floats) -> Floats:
    """The gradients of `powers`, [..., axis, term]."""
    unity, (i, j) = np.eye(arms.shape[-1]), np.triu_indices(arms.shape[-1])
    row, column = arms[..., None, :], arms[..., None]
    square = row @ column
    terms = [0 * column, unity + 0 * square, unity[:, i] * row[..., j] + unity[:, j] * row[..., i]]
    return np.concatenate([*terms, square * unity + 2 * column * row, 4 * square * column], axis=-1)
