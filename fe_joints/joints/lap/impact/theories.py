"""The static hand criteria on the card that holds at this rate, and toughness times area."""

from fe_joints.joints.lap.failure import theories as criteria
from fe_joints.joints.lap.impact.case import ImpactCase
from fe_joints.pipeline.problem import Theory

LABELS = criteria.LABELS | {
    "shear_toughness": "Shear toughness × area",
    "peel_toughness": "Peel toughness × area",
}


def theories_of(case: ImpactCase) -> dict[str, Theory]:
    """A bond that parts in a fixed mix of modes absorbs an energy between the last two."""
    theories, card = criteria.theories_of(case.at_rate), criteria.card_of(case.adhesive)
    if case.form != "doubler":
        theories["shear_toughness"] = lambda: {"absorbed_energy": card.G_IIc * case.bond_area}
        theories["peel_toughness"] = lambda: {"absorbed_energy": card.G_Ic * case.bond_area}
    return theories
