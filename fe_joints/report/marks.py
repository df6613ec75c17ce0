"""Numbered marks on a picture. They are drawn in front, where nothing can hide them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvista as pv

from fe_joints.arrays import Floats
from fe_joints.results import Mark

COLOUR = "#b3261e"
LEADER, REACH = 50, 72  # in pixels: from a point to its label, and to the label's far side
SIDES = np.array([(np.cos(a), np.sin(a), 0) for a in np.radians(np.arange(45, 405, 45))])


def add_marks(
    scene: pv.Plotter, grid: Any, marks: Sequence[Mark], axes: Floats, pixel: float
) -> None:
    """`axes` are the screen's. The label of a point that the body hides is in brackets."""
    if not scene.off_screen:  # the user may turn the model, so the labels stay at their points
        for mark in marks:
            _add_label(scene, mark.label, mark.point)
        return
    nodes = grid.points @ axes.T
    points = np.array([mark.point for mark in marks]) @ axes.T
    front = points.copy()
    front[:, 2] = nodes[:, 2].max() + 10 * pixel
    labels = [
        f"({mark.label})" if _is_hidden(grid, start, end, pixel) else mark.label
        for mark, start, end in zip(marks, points @ axes, front @ axes, strict=True)
    ]
    places = _clear_places(front, nodes, pixel)
    leaders = np.stack([front, places], axis=1).reshape(-1, 3)
    scene.add_lines(leaders @ axes, color=COLOUR, width=3)
    for lift, (colour, size) in enumerate([("white", 16), (COLOUR, 10)], 1):
        dots = front @ axes + lift * pixel * axes[2]
        scene.add_points(dots, color=colour, point_size=size, lighting=False)
    for label, place in zip(labels, places @ axes, strict=True):
        _add_label(scene, label, place)


def _add_label(scene: pv.Plotter, text: str, place: Sequence[float]) -> None:
    label: Any = pv.Label(f" {text} ", place, size=28)
    style = label.prop
    style.color, style.background_color, style.background_opacity = "white", COLOUR, 1.0
    style.justification_horizontal = style.justification_vertical = "center"
    style.bold = True
    scene.add_actor(label)


def _is_hidden(grid: Any, point: Floats, front: Floats, pixel: float) -> bool:
    """Whether the line of sight runs through the body, a few pixels clear of the point."""
    length = np.linalg.norm(front - point)
    steps = np.arange(12 * pixel, length, 4 * pixel)[:, None] / length
    return (
        len(steps) > 0
        and (grid.find_containing_cell(point + steps * (front - point)) >= 0).sum() > 2
    )


def _clear_places(points: Floats, nodes: Floats, pixel: float) -> Floats:
    """For each label, the side of its point that is clear of other marks, and then of the body."""
    taken = list(points)
    for point in points:
        choices = point + LEADER * pixel * SIDES
        to_marks, to_body = (
            np.linalg.norm(choices[:, None, :2] - np.array(others)[:, :2], axis=2).min(axis=1)
            for others in (taken, nodes)
        )
        taken.append(choices[(10 * to_marks.clip(max=0.95 * LEADER * pixel) + to_body).argmax()])
    return np.array(taken[len(points) :])
