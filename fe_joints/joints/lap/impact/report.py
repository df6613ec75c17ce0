"""What the report says about a lap joint in an impact. A static solve is told as any other."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from fe_joints.joints.lap.failure import remarks as static_remarks
from fe_joints.joints.lap.failure.report import FailureReport
from fe_joints.joints.lap.impact import figures, remarks, theories
from fe_joints.joints.lap.impact.case import ImpactCase
from fe_joints.joints.lap.sketch import sketch
from fe_joints.pipeline.report import Measure, Notes, Report
from fe_joints.results import FieldSet, Governing, Sketch, View

if TYPE_CHECKING:
    from fe_joints.joints.lap.impact.readings import StaticTrace, Trace

IN_BARS = {
    "one_wave_shear": "Greatest one-wave shear stress",
    "three_wave_shear": "Greatest three-wave shear stress",
    "true_mean_shear": "Greatest true mean shear stress",
    "true_peak_shear": "Greatest true peak shear stress",
}


class ImpactReport(Report[ImpactCase]):
    theory_labels: ClassVar = theories.LABELS
    first_charts = "bar_stresses", "end_forces", *FailureReport.first_charts

    def __init__(self, case: ImpactCase) -> None:
        super().__init__(case)
        self.static = FailureReport(case.at_rate)

    @property
    def title(self) -> str:  # type: ignore[override]
        how = "in a Hopkinson bar" if self.case.bars else f"pulled at {remarks.speed(self.case)}"
        return f"{self.static.elastic.name} {how}"

    def measures(self) -> dict[str, Measure]:
        static = self.static.measures()
        found = {
            "failure_force": static["failure_force"],
            "absorbed_energy": Measure("N mm", "Absorbed energy", erratic=True),
            "time_to_failure": Measure("s", "Time to failure", erratic=True),
        }
        found |= {name: Measure("MPa", label, erratic=True) for name, label in IN_BARS.items()}
        return found | static

    def governing(self) -> list[Governing]:
        return [
            Governing("Failure load", ["failure_force"], "capacity"),
            Governing("Absorbed energy", ["absorbed_energy"], "capacity"),
            Governing("Time to failure", ["time_to_failure"], "property", derived=True),
        ]

    def sketch(self) -> Sketch:
        return sketch(self.case, "striker at " * bool(self.case.bars) + remarks.speed(self.case))

    def theory_notes(self) -> Notes:
        case = self.case
        assumptions = [*static_remarks.card_assumptions(case.adhesive), *remarks.assumptions(case)]
        return Notes(list(static_remarks.warnings(case)), assumptions, [remarks.EVIDENCE])

    def fe_notes(self, trace: "Trace | StaticTrace") -> Notes:
        from fe_joints.joints.lap.impact.readings import StaticTrace  # loads the FE stack

        case = self.case
        if isinstance(trace, StaticTrace):
            notes = self.static.fe_notes(trace.trace)
            notes.headline.append(remarks.solved_statically(case, trace.reason))
            notes.warnings += [remarks.NO_INERTIA] * (trace.reason in ("density", "steps"))
            return notes
        notes = Notes(
            warnings=[*remarks.warnings(case, trace), *trace.motion.warnings],
            assumptions=list(remarks.modelling(case)),
            summary=[remarks.checks(trace)],
            charts=list(figures.charts(case, trace)),
            headline=list(remarks.findings(case, trace)),
        )
        if not trace.motion.broken:  # no criterion's load may then stand in the lead
            notes.governing = [Governing("No failure load", [])]
        return notes

    def views(self, fields: FieldSet) -> list[View]:
        if fields.frames[-1].cell_type != "quad":
            return self.static.views(fields)
        return figures.views(self.case, fields)

    def failure(self, load_fraction: float) -> str:
        return self.static.failure(load_fraction) if load_fraction else "It gives no failure load."

    def study_notes(self, varied: Sequence[str]) -> list[str]:
        _, *others = static_remarks.study_notes(varied)
        held = ["The toughness is held as the speed varies, though a real one changes with it."]
        return [remarks.EVIDENCE, *others, *held * any(key.endswith("speed") for key in varied)]
