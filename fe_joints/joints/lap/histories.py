"""The chart of the energies in any explicit run."""

from typing import TYPE_CHECKING

import numpy as np

from fe_joints.results import Chart, Series

if TYPE_CHECKING:
    from fe_joints.fem.explicit.motion import Energies

TIME = "Time (µs)"
MOST_POINTS = 600


def energy_chart(energies: "Energies") -> Chart:
    parts = {
        "Strain": energies.strain,
        "Kinetic": energies.kinetic,
        "Hourglass": energies.hourglass,
        "Viscous": energies.viscous,
        "Spent in the bond": np.asarray(energies.fracture),
        "Spent in the plates": np.asarray(energies.plastic),
    }
    shown = np.unique(np.linspace(0, len(energies.times) - 1, MOST_POINTS).round().astype(int))
    times = 1e6 * energies.times[shown]
    held = [Series(name, times, y[shown], "fe", name) for name, y in parts.items() if y.any()]
    work = Series("External work", times, energies.external[shown], "limit")
    return Chart("energies", "Energy balance", TIME, "Energy (N mm)", [*held, work])
