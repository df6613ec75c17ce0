"""The words on a user's own mesh, and fields of every type of cell. Values are set by hand."""

from io import BytesIO

import numpy as np
import pytest
from matplotlib.image import imread

from fe_joints.convergence.estimate import Estimate
from fe_joints.decks.reading.cells import PLANE, SOLID
from fe_joints.fem.elements import ELEMENTS
from fe_joints.report.pictures import take_pictures
from fe_joints.report.scene import to_grid
from fe_joints.results import FieldSet, Frame, Mark, Quantity, View
from fe_joints.results.own_mesh import own_answer, own_grid
from fe_joints.results.vtk import read_frame, write_fields


def spot(number, own, status="converged", value=None, bar=None, order=None, cause=""):
    fe = Estimate(status, value, bar, order, np.array([own, 1.0, 1.0]))
    quantity = Quantity("", {}, fe, f"Hot spot {number}", 100.0, False, (1.0, 1e-17), cause)
    return {f"hot_spot_{number}": quantity}


@pytest.mark.parametrize(
    ("own", "status", "value", "bar", "words"),
    [
        (83, "converged", 100, 1, "17 % low"),
        (104, "converged", 100, 1, "4.0 % high"),
        (100.5, "settled", 100, 1, "within 1.5 %"),
        (100, "converged", 100, 1e-7, "within 0.01 %"),
        (70, "inconclusive", 100, 10, "roughly 30 % low"),
        (0.3, "converged", 1e-6, 1e-4, "off by 0.3"),
        (70, "converged", 100, 120, "not judged"),
        (70, "inconclusive", 100, None, "not judged"),
    ],
)
def test_how_far_off_the_mesh_is(own, status, value, bar, words):
    _, row = own_grid(spot(1, own, status, value, bar))
    assert row[-2:] == [words, "(1, 0)"]


def test_the_answer_groups_singular_peaks_and_gives_the_highest_real_one():
    corner = {"status": "singular", "cause": "a re-entrant corner"}
    spots = spot(1, 300, order=-0.45, **corner) | spot(2, 99, value=100, bar=1)
    spots |= spot(3, 90, order=-0.47, **corner) | spot(4, 83, value=120, bar=1)
    singular, real, undecided = own_answer(spots | spot(5, 50, "inconclusive", 60)).advice
    assert singular.verdict == "Hot spots 1 and 3 are singular."
    assert "h^-0.45 to h^-0.47" in singular.reason
    assert "a re-entrant corner" in singular.reason
    assert (real.verdict, real.trusted) == ("Your mesh is 31 % low at hot spot 4.", False)
    assert undecided.verdict == "Hot spot 5 could not be judged."


@pytest.mark.parametrize("shapes", [PLANE, SOLID])
def test_cells_of_every_type_share_a_file_and_keep_their_size(shapes, tmp_path):
    """Closed form: the area or volume of each reference cell."""
    elements = {shape: ELEMENTS[name] for name, shape in shapes.values()}
    nodes = [element.nodes.T for element in elements.values()]
    points = np.pad(np.concatenate(nodes), [(0, 0), (0, 3 - nodes[0].shape[1])])
    cells = np.split(np.arange(len(points))[None], np.cumsum(list(map(len, nodes)))[:-1], axis=1)
    (first, own), *more = zip(elements, cells, strict=True)
    regions = {"region": np.arange(len(cells))}
    write_fields(FieldSet("all", [Frame(points, own, first, {}, regions, more)]), tmp_path)

    frame = read_frame(tmp_path / "fields" / "all.vtu")
    assert [name for name, _ in frame.blocks] == list(elements)
    assert frame.cell_data["region"].tolist() == list(range(len(cells)))
    sizes = to_grid(frame).compute_cell_sizes()["Volume" if shapes is SOLID else "Area"]
    assert abs(sizes) == pytest.approx([element.weights.sum() for element in elements.values()])


def test_a_small_solid_far_from_the_origin_is_in_its_picture_with_its_marks():
    points = 0.01 * ELEMENTS["hex8"].nodes.T + [5, -3, 2]
    frame = Frame(points, np.arange(8)[None], "hexahedron", {"von_mises": np.ones(8)})
    view = View("Cube", "von_mises", eye=(1, -1, 1), marks=[Mark("1", points[5])], ceiling=1.0)
    (picture,), _ = take_pictures([FieldSet("cube", [frame], views=[view])])
    red, green, blue = imread(BytesIO(picture.png))[:-120, :, :3].transpose(2, 0, 1)
    assert ((green > 0.5) & (blue < 0.3)).mean() > 0.1  # the top of the scale is yellow
    assert ((red > 0.6) & (green < 0.2)).sum() > 300
