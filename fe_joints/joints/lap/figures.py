"""The charts of stress along a lap joint, and the pictures of its fields."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from analytic.laps import Response
from fe_joints.arrays import Floats
from fe_joints.joints.bonded import ALONG, bondline_views
from fe_joints.joints.lap.case import LapCase
from fe_joints.results import Chart, Series, View
from fe_joints.results.fields import VON_MISES
from fe_joints.results.figures import Style

CLOSE_UP = 1.5  # thicknesses of the whole overlap

Curve = tuple[Floats, Floats]


def bondline_charts(
    case: LapCase, stress: str, curves: Mapping[str, Curve], style: Style
) -> Iterator[Chart]:
    """Mid-plane "peel" or "shear" along the bond, and close up at its left end."""
    name, y_label = f"bondline_{stress}", f"{stress.capitalize()} stress (MPa)"
    title = f"{stress.capitalize()} on the adhesive's mid-plane"
    caption = "The right half mirrors the left, which is shown." if case.is_mirrored else ""
    reach = min(CLOSE_UP * sum(part.thickness for part in case.parts.values()), case.overlap / 2)

    def up_to(end: float) -> list[Series]:
        return [Series(label, x[x <= end], y[x <= end], style) for label, (x, y) in curves.items()]

    yield Chart(name, title, ALONG, y_label, up_to(case.outline.length * (1 + 1e-9)), caption)
    if case.form != "scarf":
        title = f"{stress.capitalize()} near the {case.end_words[0]} end"
        yield Chart(f"{name}_left", title, ALONG, y_label, up_to(reach))


def theory_charts(case: LapCase, theories: Mapping[str, Response]) -> Iterator[Chart]:
    peel = {name: (r.x, r.peel) for name, r in theories.items() if r.peel is not None}
    shear = {name: (r.x, r.shear) for name, r in theories.items()}
    for stress, curves in ("peel", peel), ("shear", shear):
        if curves:
            yield from bondline_charts(case, stress, curves, "theory")


def interlaminar_chart(plate: str, curves: Mapping[str, Curve]) -> Chart:
    return Chart(
        f"interlaminar_{plate}",
        f"Between the plies next to the bond: {plate}",
        ALONG,
        "Interlaminar stress (MPa)",
        [Series(f"FE, {stress}", x, y, "fe", group=stress) for stress, (x, y) in curves.items()],
    )


def overlap_window(case: LapCase) -> tuple[float, float, float, float]:
    depth, bonds = max(part.thickness for part in case.parts.values()), case.outline.bonds
    (_, start), (length, end) = bonds[0][0], bonds[-1][1]
    middle = (start + end) / 2
    return -2 * depth, length + 2 * depth, middle - 1.5 * depth, middle + 1.5 * depth


def views(case: LapCase) -> list[View]:
    outline, bondline, window = case.outline, case.adhesive.thickness, overlap_window(case)
    left, right = outline.bonds[0][0], outline.bonds[-1][1]
    if case.form == "scarf":
        left, right = outline.corners
    size = max(bondline, case.fillet / 1.25)
    shear = "-xy" if case.first_on_top else "xy"
    first, second = case.end_words
    close_ups = bondline_views(left, size, f"{first} end", shear)
    first_plate, second_plate = case.plates.values()
    is_symmetric = case.is_plain and first_plate == second_plate
    if case.form != "doubler" and not is_symmetric:
        close_ups += bondline_views(right, size, f"{second} end", shear)[1:]
    if case.form == "scarf":
        close_ups[1:] = (
            replace(view, title=f"{view.title}, in the plates' axes") for view in close_ups[1:]
        )
    title = "Von Mises stress round the overlap"
    return [View(title, VON_MISES, window=window, trimmed=not case.is_plain), *close_ups]
