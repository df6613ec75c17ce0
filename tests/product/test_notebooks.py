"""Each notebook runs from top to bottom, and draws what it promises."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from fe_joints.papers import PAPERS

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


@pytest.mark.slow
@pytest.mark.parametrize("name", [*PAPERS, "your-own-joint", "your-own-deck"])
def test_notebook(name, tmp_path):
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    assert not any(
        "from fe_joints" in cell.source for cell in notebook.cells
    )  # the public API only
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert "text/html" in kinds
    assert "image/png" in kinds
    assert sum(kind.startswith("image") for kind in kinds) >= 2
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
