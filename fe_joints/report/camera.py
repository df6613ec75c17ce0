"""Aim the camera of a picture."""

from collections.abc import Sequence

import numpy as np
import pyvista as pv

from fe_joints.arrays import Floats

WIDTH = 1200  # in pixels


def look_at(
    scene: pv.Plotter,
    bounds: Floats,
    pixel: float,
    pixels: int,
    legend: int,
    eye: Sequence[float] | None,
) -> None:
    """Centre `bounds` in the top `pixels` of the window; a blank strip keeps the legend clear."""
    (x, y), width = bounds.mean(axis=1), np.ptp(bounds[0])
    camera, axes = scene.camera, screen_axes(eye)
    camera.parallel_projection = True
    camera.parallel_scale = pixel * (pixels + legend) / 2
    depth = 0.0 if eye is None else axes[2] @ scene.center  # a solid may lie far from the origin
    camera.focal_point = (x, y - pixel * legend / 2, depth) @ axes
    camera.position = (x, y - pixel * legend / 2, depth + 10 * width) @ axes
    camera.up = axes[1]
    if legend and scene.off_screen and eye is None:
        centre = x, y - pixel * (pixels + legend) / 2, width / 100
        strip = pv.Plane(center=centre, i_size=1.1 * pixel * WIDTH, j_size=pixel * legend)
        scene.add_mesh(strip, color="white", lighting=False, reset_camera=False)
    scene.renderer.reset_camera_clipping_range()


def screen_axes(eye: Sequence[float] | None) -> Floats:
    """As rows: to the right, upwards, and towards the eye. A plane is seen from above."""
    if eye is None:
        return np.eye(3)
    right = np.cross((0, 0, 1), eye)
    axes = np.array([right, np.cross(eye, right), eye])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def look_into_cut(scene: pv.Plotter) -> None:
    scene.renderer.view_vector((0.55, 0.75, 1.0), viewup=(0, 1, 0))
    scene.camera.SetWindowCenter(0, -0.12)
