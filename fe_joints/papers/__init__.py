"""The five papers as ready studies. Each is a folder whose `study` module defines `run`."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from importlib import import_module
from pathlib import Path
from typing import get_args

from fe_joints.inputs.text import choose
from fe_joints.progress import Progress, silent
from fe_joints.report.folder import check_writable
from fe_joints.report.writer import write_index, write_report
from fe_joints.results import Result, Table
from fe_joints.results.figures import Cell
from fe_joints.results.ledger import Verdict
from fe_joints.results.storage import FILE_NAME, load_result
from fe_joints.sweeps.workers import on_processes
from fe_joints.threads import thread_count, using_threads

PAPERS = "double-lap-rate", "double-lap-yield", "single-lap", "tube", "bolted"
LONGEST = "bolted"  # so it starts first

Published = Iterator[tuple[Result, list[str]]]


def reproduce(name: str, progress: Progress = silent) -> Result:
    """Run one paper's study, and set its published numbers beside ours."""
    folder = choose(name, PAPERS, "paper").replace("-", "_")
    study = import_module(f"{__name__}.{folder}.study")
    with using_threads(None):
        return study.run(progress)


def publish(names: Sequence[str], out: Path, progress: Progress = silent) -> Published:
    """Reproduce each paper into its own folder of `out`, yielding its result and any notices.

    The index page is renewed after each, and also lists the papers of earlier runs. Several papers
    run side by side, one on each core.
    """
    chosen = list(dict.fromkeys(choose(name, PAPERS, "paper") for name in names or PAPERS))
    check_writable(out)
    progress("Papers", 0.0)
    run = _side_by_side if min(len(chosen), thread_count()) > 1 else _in_turn
    for done, (result, notices) in enumerate(run(chosen, out, progress), 1):
        at_rest = [paper for paper in PAPERS if paper not in chosen[done:]]
        present = [paper for paper in at_rest if (out / paper / FILE_NAME).exists()]
        index = _index({paper: load_result(out / paper, fields=False) for paper in present})
        yield result, notices + write_index(index, out)


def _in_turn(names: Sequence[str], out: Path, progress: Progress) -> Published:
    for done, name in enumerate(names, 1):
        result = reproduce(name, progress)
        notices = write_report(result, out / name)
        progress("Papers", done / len(names))
        yield result, notices


def _side_by_side(names: Sequence[str], out: Path, progress: Progress) -> Published:
    """They are yielded in the order of `names`, whichever ends first."""
    jobs = {name: json.dumps([name, str(out.resolve())]) for name in names}
    started = [jobs[name] for name in sorted(names, key=lambda name: name != LONGEST)]
    ended: dict[str, str | BaseException] = {}
    with closing(on_processes(_publish_one, started, thread_count())) as finished:
        for name, job in jobs.items():
            while job not in ended:
                ended.update([next(finished)])
                progress("Papers", len(ended) / len(jobs))
            if isinstance(notices := ended[job], BaseException):
                raise notices
            yield load_result(out / name), json.loads(notices)


def _publish_one(job: str) -> str:
    name, out = json.loads(job)
    with using_threads(1):
        return json.dumps(write_report(reproduce(name), Path(out, name)))


def _index(studies: Mapping[str, Result]) -> Result:
    verdicts = get_args(Verdict)
    counts = {name: Counter(e.verdict for e in study.ledger) for name, study in studies.items()}
    rows: list[list[Cell]] = [
        [studies[name].title, *(count[verdict] for verdict in verdicts)]
        for name, count in counts.items()
    ]
    return Result(
        title="Published joint models against finite elements",
        headline=[
            "Each report reruns one paper's comparisons and mesh study. Its ledger asks two things "
            "of every published number: does the authors' procedure give it, and is it right by FE?"
        ],
        tables=[Table("ledgers", "Ledger entries by verdict", ["Paper", *verdicts], rows)],
        related=dict(studies),
    )
