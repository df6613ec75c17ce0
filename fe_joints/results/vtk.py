"""Fields as VTU files, with a ParaView collection for a series."""

from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from fe_joints.errors import InputError
from fe_joints.results.fields import FieldSet, Frame

FOLDER = "fields"


def frame_files(field_set: FieldSet) -> list[str]:
    """The path of each frame within a results folder."""
    if len(field_set.times) == 0:
        return [f"{FOLDER}/{field_set.name}.vtu"]
    return [f"{FOLDER}/{field_set.name}_{k:04d}.vtu" for k in range(len(field_set.frames))]


def write_fields(field_set: FieldSet, folder: Path) -> None:
    meshio = _meshio()
    (folder / FOLDER).mkdir(exist_ok=True)
    files = frame_files(field_set)
    for frame, name in zip(field_set.frames, files, strict=True):
        ends = np.cumsum([len(cells) for _, cells in frame.blocks])[:-1]
        cell_data = {key: np.split(values, ends) for key, values in frame.cell_data.items()}
        # Seven digits are more than any mesh earns. Compression would take longer than the solve.
        point_data = {key: values.astype(np.float32) for key, values in frame.point_data.items()}
        cells = [(cell_type, nodes.astype(np.int32)) for cell_type, nodes in frame.blocks]
        mesh = meshio.Mesh(frame.points, cells, point_data, cell_data)
        meshio.vtu.write(folder / name, mesh, compression=None)
    if len(field_set.times):
        root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
        collection = ElementTree.SubElement(root, "Collection")
        for time, name in zip(field_set.times, files, strict=True):
            attributes = {"timestep": repr(float(time)), "part": "0", "file": Path(name).name}
            ElementTree.SubElement(collection, "DataSet", attributes)
        ElementTree.indent(root)
        path = folder / FOLDER / f"{field_set.name}.pvd"
        ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def read_frame(path: Path) -> Frame:
    meshio = _meshio()
    try:
        mesh = meshio.vtu.read(path)
    except (meshio.ReadError, ElementTree.ParseError, ValueError, AssertionError):
        raise InputError(f"{path}: is damaged. Run the case again.") from None
    cell_data = {key: np.concatenate(blocks) for key, blocks in mesh.cell_data.items()}
    (cell_type, cells), *more = ((block.type, block.data) for block in mesh.cells)
    return Frame(mesh.points, cells, cell_type, mesh.point_data, cell_data, more)


def _meshio() -> Any:
    """meshio knows the 15-node wedge by name and number, but its table of dimensions lacks it."""
    import meshio

    meshio._mesh.topological_dimension.setdefault("wedge15", 3)
    return meshio
