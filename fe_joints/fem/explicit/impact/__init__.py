"""Explicit dynamics with large rotations, yielding solids and cohesive layers that break."""

from fe_joints.fem.explicit.impact.motion import ImpactMotion
from fe_joints.fem.explicit.impact.solver import solve_impact

__all__ = ["ImpactMotion", "solve_impact"]
