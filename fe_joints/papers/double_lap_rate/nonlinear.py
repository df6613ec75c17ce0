"""The paper ran with geometric nonlinearity. Does that lower its modulus?

In equilibrium the speed only sets the adhesive's modulus, so these runs are static. Each is set
against the linear run on the same mesh. At large strain the answer depends on how an elastic law
is carried beyond small strain, so the adhesive is given two such laws.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fe_joints.fem.materials import Isotropic, NeoHookean
from fe_joints.fem.model import Static, X
from fe_joints.joints import analysis_of
from fe_joints.joints.lap.double.rate.loading import ELASTIC_STRAIN
from fe_joints.papers.double_lap_rate import published, runs
from fe_joints.pipeline.solving import solve
from fe_joints.results import LedgerEntry, Table

LAWS = {"Saint Venant–Kirchhoff": Isotropic, "Neo-Hookean": NeoHookean}
MESH: dict[str, float | str] = {"element": "quad4", "cell_size": 0.5, "plate_rows": 3}


class Row(NamedTuple):
    """The mean `shear` stress of the linear run, and each law's change of the modulus in %."""

    speed: float
    strain: float
    shear: float
    changes: list[float]


def study(speeds: Sequence[float], strains: Sequence[float] = runs.WINDOWS) -> Iterator[Row]:
    for speed in speeds:
        case = runs.case_at(speed, solver="static", **MESH)
        simulation = analysis_of(case).simulation()
        linear, read = simulation.solve(1), simulation.models.probes["summed_strain_modulus"]
        model, gauges = linear.solution.model, linear.solution.gauges
        bond = model.sections["adhesive"]
        assert isinstance(bond.material, Isotropic)
        shear = linear.solution.reaction("clamped", X)[-1] / (2 * case.width * case.overlap)
        for strain in strains:
            factor, changes = strain / ELASTIC_STRAIN, []
            supports = [replace(s, value=factor * s.value) for s in model.supports]
            for law in LAWS.values():
                adhesive = replace(bond, material=law(bond.material.E, bond.material.nu))
                sections = {**model.sections, "adhesive": adhesive}
                large = replace(model, sections=sections, supports=supports, procedure=Static(True))
                modulus = read(solve(large, gauges))
                assert modulus
                changes.append(100 * (modulus.value / linear.values["summed_strain_modulus"] - 1))
            yield Row(speed, strain, float(factor * shear), changes)


def table(rows: Sequence[Row]) -> Table:
    columns = "Speed (m/s)", "Nominal strain (%)", "Mean shear (MPa)"
    return Table(
        "geometric_nonlinearity",
        "Change of the summed-strain modulus with large displacements",
        [*columns, *(f"{law} adhesive (%)" for law in LAWS)],
        [
            [r.speed, 100 * r.strain, round(r.shear), *(round(c, 2) for c in r.changes)]
            for r in rows
        ],
        caption="Static secants from zero. The paper does not say how far it pulled.",
    )


def entry(rows: Sequence[Row], ours: Sequence[float]) -> LedgerEntry:
    """It explains the gap if, at each dynamic speed, some run falls by half of it or more.

    `ours` are our linear moduli at those speeds, in GPa.
    """
    gaps = [100 * (E / own - 1) for E, own in zip(published.FE_MODULI[1:], ours, strict=True)]
    lowest = [min(min(r.changes) for r in rows if r.speed == v) for v in published.SPEEDS[1:]]
    first, last = (
        [row for row in rows if row.strain == end(r.strain for r in rows)] for end in (min, max)
    )

    def span(group: Sequence[Row]) -> str:
        changes = [change for row in group for change in row.changes]
        return f"{min(changes):+.2f} to {max(changes):+.2f} % at {100 * group[0].strain:g} % strain"

    explains = all(change <= gap / 2 for change, gap in zip(lowest, gaps, strict=True))
    return LedgerEntry.assumed(
        "Geometric nonlinearity",
        "Left out",
        f"Geometric nonlinearity {'may explain' if explains else 'does not explain'} the paper's "
        f"FE moduli, which lie {-max(gaps):.1f} to {-min(gaps):.1f} % below ours. It changes ours "
        f"by {span(first)}, where the bond's mean shear is {first[-1].shear:.0f} MPa, and by "
        f"{span(last)}, where it is {last[-1].shear:.0f} MPa. Abaqus's own rate form of elasticity "
        "was not run, and may differ at such large strains.",
        published="Included",
    )
