"""`verify`, `new` and `view` as a user runs them."""

import csv
import subprocess
import sys
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

import fe_joints
from fe_joints.results.storage import to_json


def test_a_transient_run_writes_every_file(command, tmp_path, stored):
    (tmp_path / "joint.toml").write_text(command("new", "double-lap-rate").out, encoding="utf-8")
    done = command("verify", "joint.toml", "--out", "out", "--threads", "1")
    assert done.status == 0
    assert "Apparent modulus of the joint: " in done.out
    out = tmp_path / "out"

    record = stored(out)
    assert (record["format"], record["version"]) == (1, fe_joints.__version__)
    assert fe_joints.build_case(record["case"]).as_dict() == record["case"]
    assert [mesh["cells"] / record["meshes"][0]["cells"] for mesh in record["meshes"]] == [1, 4, 9]
    assert all(mesh["steps"] > 1000 and mesh["solve_seconds"] > 0 for mesh in record["meshes"])
    assert record["quantities"]["adhesive_shear_modulus"]["fe"] is None
    fe = record["quantities"]["apparent_modulus"]["fe"]
    with (out / "quantities.csv").open(encoding="utf-8") as file:
        assert float(next(csv.DictReader(file))["fe_value"]) == fe["value"]
    assert (out / "curves" / "end_forces.csv").exists()
    assert (out / "report.html").read_text(encoding="utf-8").count('<img src="data:image/png') == 5

    series = ElementTree.parse(out / "fields" / "joint.pvd").findall("Collection/DataSet")
    assert np.all(np.diff([float(entry.get("timestep")) for entry in series]) > 0)
    last = meshio.read(out / "fields" / series[-1].get("file"))
    cells, regions = last.cells[0].data, last.cell_data["region"][0]
    adhesive, plates = np.unique(cells[regions == 1]), np.unique(cells[regions != 1])
    assert not np.intersect1d(adhesive, plates).size  # so stress is not averaged across them
    axial = last.point_data["stress_MPa"][:, 0]
    assert axial[plates].mean() > 10 * abs(axial[adhesive].mean())

    assert to_json(fe_joints.load_result(out)) == (out / "results.json").read_text(encoding="utf-8")
    assert command("view", "out", "--field", "stress_mpa:XY", "--screenshot", "xy.png").status == 0
    assert (tmp_path / "xy.png").read_bytes().startswith(b"\x89PNG")
    assert "Did you mean 'stress_MPa'" in command("view", "out", "--field", "stress").err


def test_theory_only_loads_no_fe_code(case_file, tmp_path, stored):
    code = (
        "import sys; from fe_joints.cli import main; main(sys.argv[1:]);"
        "print([m for m in ('gmsh', 'numba', 'skfem', 'matplotlib') if m in sys.modules])"
    )
    arguments = ["verify", case_file, "--theory-only", "--out", tmp_path / "out"]
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "[]"
    assert stored(tmp_path / "out")["quantities"]["apparent_modulus"]["fe"] is None


def test_tolerance_adds_meshes_until_the_bars_meet_it(case):
    result = fe_joints.verify(case, tolerance=2e-4, fields=False)
    fe = result.quantities["apparent_modulus"].fe
    assert len(result.meshes) > 3
    assert fe.uncertainty <= 2e-4 * fe.value


def test_a_tolerance_out_of_reach_exits_1_with_the_best_result(
    command, case_file, tmp_path, stored
):
    done = command(
        "verify", case_file, "--out", "out", "--tolerance", "0.001%", "--max-unknowns", 60000
    )
    assert done.status == 1
    assert "not met by apparent_modulus" in done.err
    record = stored(tmp_path / "out")
    assert [round(1 / mesh["size"]) for mesh in record["meshes"]] == [1, 2, 3, 5, 8]
    assert "not met" in record["warnings"][0]


def test_an_unstable_run_exits_1_and_keeps_the_theories(
    command, case_file, case_text, tmp_path, stored
):
    case_file.write_text(case_text + '[fe]\nsolver = "explicit"\ntime_step = "0.1 us"\n')
    done = command("verify", case_file, "--out", "out")
    assert done.status == 1
    assert "unstable" in done.err
    quantity = stored(tmp_path / "out")["quantities"]["apparent_modulus"]
    assert quantity["fe"] is None
    assert "shear_lag" in quantity["theory"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("verify nowhere.toml --out out", "nowhere.toml: cannot be read"),
        ("verify case.toml --out case.toml", "is a file"),
        ("verify case.toml --out out --tolerance 1", "such as 1%"),
        ("verify case.toml --out out --tolerance 0%", "tolerance: must lie between"),
        ("verify case.toml --out out --threads 0", "threads: must be at least 1"),
        ("verify case.toml --out out --fast", "--fast"),
        ("verify case.toml", "--out"),
        ("new double-lap-rat", "Did you mean 'double-lap-rate'?"),
        ("reproduce tubes --out out", "Did you mean 'tube'?"),
        ("view .", "results.json: cannot be read"),
    ],
)
def test_bad_arguments_exit_2(command, case_file, arguments, cause):
    done = command(*arguments.split())
    assert done.status == 2
    assert cause in done.err


def test_a_result_shows_itself_as_a_table(case):
    result = fe_joints.verify(case.with_values({"title": "<b>mine</b>"}), fields=False)
    assert isinstance(result.quantities["apparent_modulus"].fe.by_mesh, np.ndarray)
    assert "<th>Shear lag</th>" in result._repr_html_()
    assert "&lt;b&gt;mine" in result._repr_html_()
    assert "±" in repr(result)


def test_converge_takes_the_size_column_by_name(command, tmp_path, stored):
    """Closed form: 10 + seed² tends to 10."""
    (tmp_path / "t.csv").write_text("my seed,stress\n4,26.000\n2,14.000\n1,11.000\n")
    assert command("converge", "t.csv", "--size", "my seed", "--out", "out").status == 0
    assert stored(tmp_path / "out")["quantities"]["stress"]["fe"]["value"] == pytest.approx(10)
