"""A failure in drawing or writing loses neither the new result, nor the old, nor a user's file.

Expected values are the files as they were before, or the result that was given.
"""

import errno
import io
import os
import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread, imsave

import fe_joints
from fe_joints.report import page, viewer, writer
from fe_joints.report.folder import MANIFEST
from fe_joints.report.pictures import Picture
from fe_joints.results import Chart, Result, Series, Table

STORED = Path(__file__).parents[1] / "stored" / "format-1"


def tables(title, *names):
    return Result(title, tables=[Table(name, name, [title], [[1]]) for name in names])


OLD, NEW = tables("old", "both", "outdated"), tables("new", "added", "both", "mine")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def named_folder(error):
    return Path(re.search(r" is in (.*)\.$", str(error.value))[1])


def broken(*_, **__):
    raise RuntimeError("out of order")


def disk_full(*_, **__):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.fixture
def solved():
    """A result with fields, a chart and no pictures to take."""
    result = fe_joints.load_result(STORED)
    chart = Chart("line", "Line", "x", "y", [Series("FE", np.arange(3.0), np.arange(3.0))])
    return replace(result, charts=[chart], fields=[replace(s, views=[]) for s in result.fields])


@pytest.fixture
def out(tmp_path, monkeypatch):
    """A folder with an earlier result, and a file of the user's."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    fe_joints.write_report(OLD, tmp_path / "out")
    (tmp_path / "out" / "mine.csv").write_text("mine")
    return tmp_path / "out"


def hold(monkeypatch, is_held):
    """Refuse to move, replace or remove some files, as Windows does while they are open."""

    def refusing(action):
        def act(*paths, **keywords):
            if any(is_held(Path(path)) for path in paths):
                raise PermissionError(
                    errno.EACCES, "Access is denied", str(paths[0]), None, str(paths[-1])
                )
            return action(*paths, **keywords)

        return act

    for name in "rename", "replace", "unlink":
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))


@pytest.mark.parametrize(
    "damage",
    [
        lambda patch: patch.setattr(writer, "drawing", broken),
        lambda patch: patch.setattr(writer, "drawing", disk_full),
        lambda patch: patch.setattr(page, "chart_html", broken),
        lambda patch: patch.setattr(page, "_environment", broken),
        lambda patch: patch.setitem(sys.modules, page.__name__, None),
    ],
    ids=["pictures", "scratch space", "chart", "template", "import"],
)
def test_a_failure_in_drawing_leaves_the_numbers(solved, tmp_path, monkeypatch, damage):
    damage(monkeypatch)
    (notice,) = fe_joints.write_report(solved, tmp_path)
    assert "could not be drawn" in notice
    stored = fe_joints.load_result(tmp_path)
    assert (repr(stored), len(stored.fields)) == (repr(solved), 1)
    assert (tmp_path / "quantities.csv").exists() and (tmp_path / "curves" / "line.csv").exists()
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "could not be drawn" in report and solved.quantities["apparent_modulus"].label in report


@pytest.mark.parametrize(("step", "fields"), [("write_csv_files", 1), ("write_fields", 0)])
def test_one_kind_of_file_fails_alone(solved, tmp_path, monkeypatch, step, fields):
    monkeypatch.setattr(writer, step, broken)
    (notice,) = fe_joints.write_report(solved, tmp_path)
    assert "out of order" in notice
    assert len(fe_joints.load_result(tmp_path).fields) == fields


@pytest.mark.parametrize("links", [True, False], ids=["hard links", "copies"])
@pytest.mark.parametrize("name", ["both.csv", "outdated.csv", "mine.csv", "results.json", MANIFEST])
def test_a_held_file_leaves_the_old_result_and_the_new_whole(out, monkeypatch, name, links):
    before = contents(out)
    hold(monkeypatch, lambda path: path == out / name)
    if not links:
        monkeypatch.setattr(os, "link", disk_full)
    with pytest.raises(fe_joints.FeJointsError, match=f"{name}: cannot be written") as error:
        fe_joints.write_report(NEW, out)
    assert contents(out) == before
    assert [path for path in out.iterdir() if path.is_dir()] == [named_folder(error)]
    fe_joints.write_report(NEW, out.parent / "unhindered")
    assert contents(named_folder(error)) == contents(out.parent / "unhindered")


def test_files_that_cannot_be_put_back_are_owned_up_to(out, monkeypatch):
    def is_held(path):  # every file, once the first has been replaced
        return path.parent == out and path.is_file() and "new" in (out / "both.csv").read_text()

    hold(monkeypatch, is_held)
    with pytest.raises(fe_joints.FeJointsError, match="some are old and some new") as error:
        fe_joints.write_report(NEW, out)
    assert fe_joints.load_result(named_folder(error)).title == "new"


def test_a_full_disk_sends_the_result_to_another(out, monkeypatch):
    before, write = contents(out), writer.write_csv_files
    monkeypatch.setattr(
        writer, "write_csv_files", lambda r, to: (disk_full if out in to.parents else write)(r, to)
    )
    with pytest.raises(fe_joints.FeJointsError, match="The new result is in") as error:
        fe_joints.write_report(NEW, out)
    assert contents(out) == before
    assert {"results.json", "added.csv", "report.html"} <= contents(named_folder(error)).keys()


def test_with_every_disk_full_the_numbers_are_kept(solved, out, monkeypatch):
    monkeypatch.setattr(writer, "write_fields", disk_full)
    with pytest.raises(fe_joints.FeJointsError, match="As much as could be written") as error:
        fe_joints.write_report(solved, out)
    assert repr(fe_joints.load_result(named_folder(error), fields=False)) == repr(solved)
    assert fe_joints.load_result(out).title == "old"


def test_export_replaces_only_its_own_unedited_deck(command, case_file, tmp_path):
    def export(refinement):
        done = command("export", case_file, "--out", "joint.inp", "--refinement", refinement)
        assert done.status == 0
        return done.out

    deck = tmp_path / "joint.inp"
    deck.write_text("*HEADING\nA week's work\n")
    assert "it is now joint.kept-1.inp" in export(1)
    coarse = deck.read_text()
    assert "Warning" not in export(2)
    edited = deck.read_text().replace("*END STEP", "** mine\n*END STEP")
    deck.write_text(edited)
    assert "it is now joint.kept-2.inp" in export(1)
    assert {path.name: path.read_text() for path in tmp_path.glob("*.inp")} == {
        "joint.inp": coarse,
        "joint.kept-1.inp": "*HEADING\nA week's work\n",
        "joint.kept-2.inp": edited,
    }


def test_a_screenshot_replaces_only_its_own_picture(solved, tmp_path, monkeypatch):
    def screenshot(grey):
        png = io.BytesIO()
        imsave(png, np.full((2, 2, 3), grey))
        monkeypatch.setattr(viewer, "picture", lambda *_: Picture("", "", png.getvalue()))
        fe_joints.view(solved, screenshot=tmp_path / "peel.png")

    (tmp_path / "peel.png").write_bytes(b"a photograph")
    with pytest.warns(UserWarning, match="peel.kept-1.png"):
        screenshot(0.0)
    screenshot(1.0)
    assert contents(tmp_path).keys() == {"peel.png", "peel.kept-1.png"}
    assert (tmp_path / "peel.kept-1.png").read_bytes() == b"a photograph"
    assert np.all(imread(tmp_path / "peel.png") == 1)
