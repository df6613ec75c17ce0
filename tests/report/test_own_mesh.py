"""The words on a user's own mesh, and fields of every type of cell. Values are set by hand."""

import numpy as np
import pytest

from fe_joints.convergence.estimate import Estimate
from fe_joints.decks.reading.cells import PLANE, SOLID
from fe_joints.fem.elements import ELEMENTS
from fe_joints.report.scene import to_grid
from fe_joints.results import FieldSet, Frame, Quantity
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
