"""Field pictures. VTK can crash outright without OpenGL, so it runs in a process of its own."""

import pickle
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from fe_joints.results import FieldSet, View

OPENGL_HINT = "On Debian or Ubuntu, run: sudo apt-get install libegl1 libosmesa6 libgl1-mesa-dri"
TIMEOUT = 300  # seconds


@dataclass(frozen=True)
class Picture:
    """A PNG image that shows itself in a notebook."""

    title: str
    caption: str
    png: bytes = field(repr=False)

    def _repr_png_(self) -> bytes:
        return self.png


def take_pictures(field_sets: Sequence[FieldSet]) -> tuple[list[Picture], list[str]]:
    """Every view of every set, and a warning that names any that could not be drawn."""
    views = [view for field_set in field_sets for view in field_set.views]
    if not views:
        return [], []
    last_frames = [replace(field_set, frames=field_set.frames[-1:]) for field_set in field_sets]
    with TemporaryDirectory() as folder:
        cause = _run_renderer(last_frames, folder)
        paths = [Path(folder, f"{index}.png") for index in range(len(views))]
        drawn = {index: path.read_bytes() for index, path in enumerate(paths) if path.exists()}
    pictures = [
        Picture(views[index].title, _caption(views[index]), png) for index, png in drawn.items()
    ]
    missing = [view.title for index, view in enumerate(views) if index not in drawn]
    if not missing:
        return pictures, []
    return pictures, [
        f"These pictures are missing: {'; '.join(missing)}. The VTK files are complete. {cause}"
    ]


def _run_renderer(field_sets: Sequence[FieldSet], folder: str) -> str:
    """Draw into `folder`, and say why the renderer stopped, should pictures be missing."""
    command = [sys.executable, "-P", "-m", "fe_joints.report.scene", folder]
    try:
        with TemporaryFile() as fields:  # writing to the pipe of a dead renderer could kill us
            pickle.dump(field_sets, fields)
            fields.seek(0)
            done = subprocess.run(command, stdin=fields, capture_output=True, timeout=TIMEOUT)
    except (OSError, subprocess.TimeoutExpired) as error:
        return f"The renderer could not run ({type(error).__name__})."
    if done.returncode == 1 and done.stderr.strip():
        cause = done.stderr.decode(errors="replace").strip().splitlines()[-1]
    else:
        cause = f"exit status {done.returncode}"
    return f"The renderer stopped ({cause}). It needs pyvista and OpenGL. {OPENGL_HINT}"


def _caption(view: View) -> str:
    remarks = f"Heights are drawn {view.stretch:.3g} times too large. " if view.stretch != 1 else ""
    remarks += "The colours leave out the sharpest peaks. " if view.trimmed else ""
    if view.magnification:
        size = (
            f"{view.magnification:,.0f} times too large" if view.magnification > 1 else "to scale"
        )
        remarks += f"Displacements are drawn {size}. The outline is the undeformed shape."
        return f"{view.caption} {remarks}".strip()
    return remarks + (
        view.caption or ("Finest mesh, undeformed." if view.array else "Finest mesh.")
    )
