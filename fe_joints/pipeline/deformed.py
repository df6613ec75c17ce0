"""The picture of the deformed shape, which every joint gets."""

import math
from dataclasses import replace

import numpy as np

from fe_joints.results import FieldSet, Frame, View
from fe_joints.results.fields import DISPLACEMENT

VISIBLE = 0.06  # the largest displacement as drawn, over the size of the model
ROUND_OFF = 1e-6  # of the largest displacement


def with_deformed_shape(fields: FieldSet) -> FieldSet:
    """A view of the displacement is drawn deformed. If there is none, one is added."""
    frame = fields.frames[-1]
    factor = magnification(frame)
    if not factor or frame.motion != DISPLACEMENT:  # a deck draws its own, with no unit
        return fields
    views = list(fields.views)
    if not any(view.array == DISPLACEMENT for view in views):
        title = f"Deformed shape of the {fields.name.replace('_', ' ')}"
        twists = (frame.point_data[DISPLACEMENT] * (1 - frame.spanned_axes)).any()
        legend = "Displacement in this plane (mm)" if twists else ""
        views.append(View(title, DISPLACEMENT, legend=legend))
    views = [replace(v, magnification=factor) if v.array == DISPLACEMENT else v for v in views]
    return replace(fields, views=views)


def magnification(frame: Frame) -> float:
    """1, 2 or 5 times a power of ten; 0 if nothing moves that the picture could show.

    The twist of an axisymmetric section is out of its plane, and so does not count.
    """
    size, moves = np.ptp(frame.points, axis=0).max(), frame.point_data[frame.motion]
    largest = np.linalg.norm(moves * frame.spanned_axes, axis=1).max()
    if not largest > ROUND_OFF * abs(moves).max():
        return 0.0
    wanted = max(1.0, VISIBLE * size / largest)
    decade = 10.0 ** math.floor(math.log10(wanted))
    return decade * max((step for step in (2, 5) if step * decade <= wanted), default=1)
