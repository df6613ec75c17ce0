"""FE fields as plain arrays, ready for VTK."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fe_joints.arrays import Floats, Indices

DISPLACEMENT, STRESS, VON_MISES = "displacement_mm", "stress_MPa", "von_mises_MPa"
PLASTIC_STRAIN, FAILURE_INDEX = "equivalent_plastic_strain", "failure_index"
DAMAGE = "damage"
# The names in the fields of a deck, whose units are unknown.
UNITLESS = {DISPLACEMENT: "displacement", STRESS: "stress", VON_MISES: "von_mises"}
COMPONENTS = {"xx": 0, "yy": 1, "zz": 2, "xy": 3, "yz": 4, "xz": 5}
DIRECTIONS = "along x", "along y", "along z", "in xy shear", "in yz shear", "in xz shear"
LEGENDS = {
    DISPLACEMENT: "Displacement{} (mm)",
    STRESS: "Stress{} (MPa)",
    VON_MISES: "Von Mises stress (MPa)",
    PLASTIC_STRAIN: "Equivalent plastic strain",
    FAILURE_INDEX: "Failure index",
    DAMAGE: "Damage",
    UNITLESS[DISPLACEMENT]: "Displacement{}",
    UNITLESS[STRESS]: "Stress{}",
    UNITLESS[VON_MISES]: "Von Mises stress",
}


@dataclass(frozen=True, eq=False)
class Frame:
    """A mesh with its fields at one instant.

    `points` has three columns and `cell_type` is meshio's name. Nodes on a material boundary are
    repeated, so stress jumps there. Array names end in their unit, as `displacement_mm` does;
    tensors run xx, yy, zz, xy, yz, xz. The cell array `region` numbers the materials.
    Where types of cell mix, `more_cells` holds each further block with its type, and the cell
    arrays run through all the blocks.
    """

    points: Floats
    cells: Indices
    cell_type: str
    point_data: dict[str, Floats] = field(default_factory=dict)
    cell_data: dict[str, Floats] = field(default_factory=dict)
    more_cells: Sequence[tuple[str, Indices]] = ()

    @property
    def motion(self) -> str:
        """The name of the displacement."""
        return UNITLESS[DISPLACEMENT] if UNITLESS[DISPLACEMENT] in self.point_data else DISPLACEMENT

    @property
    def blocks(self) -> list[tuple[str, Indices]]:
        return [(self.cell_type, self.cells), *self.more_cells]

    @property
    def cell_nodes(self) -> Indices:
        """The nodes of every cell, where a short row repeats its last."""
        most = max(cells.shape[1] for _, cells in self.blocks)
        rows = [np.pad(c, [(0, 0), (0, most - c.shape[1])], "edge") for _, c in self.blocks]
        return np.concatenate(rows)

    @property
    def spanned_axes(self) -> Floats:
        """For x, y and z, 1 if the mesh extends that way and otherwise 0."""
        return np.sign(np.ptp(self.points, axis=0))


@dataclass(frozen=True)
class Mark:
    """A labelled point of a picture."""

    label: str
    point: Sequence[float]


@dataclass(frozen=True)
class View:
    """A picture of the last frame: one array, or the mesh itself if `array` is None.

    `window` zooms to (x min, x max, y min, y max); `regions` keeps only those region numbers;
    `stretch` magnifies y so that a thin layer shows; `cutaway` opens a quarter of a body of
    revolution about x. `trimmed` keeps singular corners from setting the range of colours.
    A solid is seen from the direction `eye`, with z up, and is cut down to the cells in `window`.

    The colours show `factor` times the array, which gives it the sign and the unit that `legend`
    names. With a `magnification`, the shape is deformed by that many times the displacement.
    `edges` draws the cells over the colours, and `axes` the directions of x, y and z. `caption`
    says what is shown, if that is not the finest mesh. The colours run from 0 to any `ceiling`.
    """

    title: str
    array: str | None = None
    component: int | None = None
    window: tuple[float, float, float, float] | None = None
    regions: Sequence[int] | None = None
    stretch: float = 1.0
    cutaway: bool = False
    trimmed: bool = False
    legend: str = ""
    factor: float = 1.0
    magnification: float = 0.0
    eye: Sequence[float] | None = None
    marks: Sequence[Mark] = ()
    edges: bool = False
    axes: bool = False
    caption: str = ""
    ceiling: float | None = None

    @property
    def label(self) -> str:
        """What the colours show, with its unit: the `legend`, or else the array in words."""
        if self.legend or self.array is None:
            return self.legend
        axes = "" if self.component is None else f" {DIRECTIONS[self.component]}"
        return LEGENDS[self.array].format(axes) if self.array in LEGENDS else self.array + axes


@dataclass(frozen=True)
class FieldSet:
    """One VTU file, or a series of them at `times` (seconds, or the load of each step)."""

    name: str
    frames: Sequence[Frame]
    times: Sequence[float] = ()
    views: Sequence[View] = ()
