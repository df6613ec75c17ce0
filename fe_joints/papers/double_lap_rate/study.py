"""Rerun the paper's tables, figures and mesh study."""

from dataclasses import replace

from fe_joints.papers.double_lap_rate import figures, nonlinear, published, runs
from fe_joints.papers.double_lap_rate.comparison import SpeedRow, compare_speeds
from fe_joints.papers.double_lap_rate.ledger import ledger
from fe_joints.progress import Progress
from fe_joints.results import Result
from fe_joints.verification import verify


def run(progress: Progress) -> Result:
    slowest, *dynamic = published.SPEEDS
    fastest = dynamic[-1]
    main = verify(runs.case_at(fastest), progress=progress)
    rows = compare_speeds()
    meshes = {
        speed: {mesh: runs.static_run(speed, mesh) for mesh in runs.MESHES}
        for speed in (slowest, fastest)
    }
    windows = {
        window: {speed: runs.step_run(speed, window) for speed in dynamic}
        for window in runs.WINDOWS
    }
    large = list(nonlinear.study(dynamic))
    cause = nonlinear.entry(large, [row.fe_summed for row in rows[1:]])
    return replace(
        main,
        title="Double-lap joint: modulus against strain rate",
        source=published.SOURCE,
        question="How much stiffer is a bonded double-lap joint when it is pulled fast?",
        headline=_headline(rows),
        summary=[
            f"The quantities are those of the paper's joint at {fastest} m/s.",
            "The paper gives neither its ramp nor the span that it fitted. The load-window study "
            "shows that a short span lowers the modulus, and more so at higher speed. That may be "
            "why its FE moduli are low, but it is unproven, and no window was picked to match.",
            cause.reason,
            *main.summary,
        ],
        ledger=ledger(rows, meshes[fastest], cause),
        charts=[
            *figures.rate_charts(rows),
            *figures.bondline_charts(rows[0], rows[-1]),
            figures.mesh_chart(meshes),
            figures.window_chart(windows),
            *main.charts,
        ],
        tables=[
            *figures.rate_tables(rows),
            figures.mesh_table(meshes),
            figures.window_table(windows),
            nonlinear.table(large),
        ],
    )


def _headline(rows: list[SpeedRow]) -> list[str]:
    slow, fast = rows[0], rows[-1]
    excess = [
        100 * (row.fe_summed / E - 1) for row, E in zip(rows, published.FE_MODULI, strict=True)
    ][1:]
    return [
        f"Our FE meets the paper's theory to about {max(abs(row.gap) for row in rows):.1f} %, but "
        f"lies {min(excess):.1f} to {max(excess):.1f} % above its dynamic FE moduli.",
        f"At {fast.speed:g} m/s the paper's modulus is {fast.fe_summed / slow.fe_summed:.1f} times "
        "the static one. It sums strains without their lengths: the joint itself is only "
        f"{100 * (fast.fe_apparent / slow.fe_apparent - 1):.0f} % stiffer.",
    ]
