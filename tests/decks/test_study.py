"""The study's references and decks, against closed forms and published values."""

import numpy as np
import pytest

from benchmarks.problems.decks.profiles import holed, thick_wall
from benchmarks.problems.decks.reference import reference
from benchmarks.problems.decks.sampling import random_deck
from benchmarks.problems.holes import HOWLAND_CONVERGED
from fe_joints.decks import read_deck
from fe_joints.fem.static import solve_static

pytestmark = pytest.mark.slow
NU, STRESS = 0.3, 100.0


def cavity_peak():
    along, around = (27 - 15 * NU) / (14 - 10 * NU), (15 * NU - 3) / (14 - 10 * NU)
    return np.sqrt(along**2 - along * around + around**2)


@pytest.mark.parametrize(
    ("profile", "peak"),
    [
        pytest.param(holed("stress", NU, 0.01, 0.01, 2), 3, id="Kirsch"),
        pytest.param(holed("stress", NU, 0.01, 0.005, 2), 1 + 2 * 2, id="Inglis"),
        pytest.param(holed("stress", NU, 0.5, 0.5, 5), HOWLAND_CONVERGED[0.5], id="Howland"),
        pytest.param(holed("axisymmetric", NU, 0.02, 0.02, 2), cavity_peak(), id="cavity"),
        pytest.param(thick_wall("stress", NU, 0.5), np.sqrt(3 + 0.5**4) / 0.75, id="Lamé"),
        pytest.param(thick_wall("axisymmetric", NU, 0.5), 1.5 / (1 - 0.5**3), id="sphere"),
    ],
)
def test_the_reference_gives_the_known_peaks(profile, peak):
    """Closed form, and for Howland's strip another solver."""
    assert reference(profile, 2).von_mises.max() == pytest.approx(STRESS * peak, rel=5e-4)


@pytest.mark.parametrize("number", [2, 3, 5, 19, 30, 59])
def test_a_deck_carries_the_loads_of_its_profile(tmp_path, number):
    """Other solver: the reference, which a coarse mesh's displacement meets within 2 %."""
    deck = random_deck(number, seed=0)
    (tmp_path / "part.inp").write_text(deck.text())
    moves = solve_static(read_deck(tmp_path / "part.inp").model).displacement
    true = reference(deck.profile, 1).displacement.max()
    assert np.linalg.norm(moves, axis=1).max() == pytest.approx(true, rel=0.02)
