"""Run whole commands, in today's code and in the first release."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed.measuring import Figure, in_turns, ratio

FIRST_RELEASE = "9385132"  # a commit, so these figures need a clone with its history


class Cost(NamedTuple):
    seconds: float
    bytes: int


@cache
def scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def saved(name: str, text: str) -> Path:
    path = Path(scratch().name, name)
    path.write_text(text, encoding="utf-8")
    return path


@cache
def first_release() -> Path:
    """The folder of its source."""
    source = Path(scratch().name, "source")
    archive = ["git", "archive", "--format=zip", "--output", f"{source}.zip", FIRST_RELEASE]
    subprocess.run(archive, cwd=Path(__file__).parents[2], check=True)
    shutil.unpack_archive(f"{source}.zip", source)
    for root in source, Path(__file__).parents[2]:  # as an installer would
        for package in "fe_joints", "analytic":
            compileall.compile_dir(root / package, quiet=1)
    return source


@cache
def released_template(name: str) -> Path:
    """Its case file. It is run once, which compiles any kernel that it needs."""
    command, source = [sys.executable, "-m", "fe_joints", "new", name], first_release()
    path = saved(f"released-{name}.toml", subprocess.check_output(command, cwd=source, text=True))
    cost("verify", path, source=source)
    return path


def cost(*arguments: object, source: Path | None = None) -> Cost:
    """Of a command of the installed package, or of the one in `source`.

    Its memory is the peak of its largest process.
    """
    place = None if source is None else os.environ | {"PYTHONPATH": str(source)}
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "fe_joints", *map(str, arguments), "--out", out]
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=source, env=place, stdout=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    if process.returncode:
        raise RuntimeError(f"This failed: {' '.join(command)}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def timed(*arguments: object, source: Path | None = None) -> float:
    return cost(*arguments, source=source).seconds


def against_first_release(
    name: str, case: Path, at_most: float, gigabytes: float | None = None
) -> list[Figure]:
    """`verify` on this file, over that of the first release on its single-lap template."""
    theirs, costs = released_template("single-lap"), list[Cost]()

    def ours() -> float:
        costs.append(cost("verify", case))
        return costs[-1].seconds

    now, then = in_turns(ours, partial(timed, "verify", theirs, source=first_release()))
    speed = ratio(
        f"`verify`, {name}, over the first release's single lap", now, then, at_most=at_most
    )
    memory = Figure("Its memory", max(each.bytes for each in costs) / 1e9, "GB", at_most=gigabytes)
    return [speed, memory] if gigabytes else [speed]
