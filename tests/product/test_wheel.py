"""The wheel, installed in a clean environment, reproduces the papers outside the checkout."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from fe_joints.papers import PAPERS

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_the_wheel_stands_alone(tmp_path):
    def run(*command):
        return subprocess.run(
            command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)  # by way of the source archive
    (wheel,) = tmp_path.glob("*.whl")
    assert {"analytic/py.typed", "fe_joints/py.typed"} <= set(zipfile.ZipFile(wheel).namelist())
    run(sys.executable, "-m", "venv", "clean")
    run("clean/bin/pip", "install", "--quiet", wheel)

    assert "pictures are missing" not in run("clean/bin/fe-joints", "reproduce", "--out", "out")
    for name in PAPERS:
        record = json.loads((tmp_path / "out" / name / "results.json").read_text(encoding="utf-8"))
        assert "reproduced" in {entry["verdict"] for entry in record["ledger"]}
        assert "joint =" in run("clean/bin/fe-joints", "new", name)
    assert "*STEP" in run("clean/bin/fe-joints", "new", "deck-bar")
