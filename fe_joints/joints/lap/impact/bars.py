"""The `[bars]` table: a split Hopkinson bar, whose pulse pulls."""

from analytic.hopkinson import Bar
from fe_joints.inputs.schema import Block, Remarks
from fe_joints.inputs.solids import density_cautions, length_cautions, modulus_cautions
from fe_joints.inputs.units import Density, Length, Speed, Stress, Time

RISE_DIAMETERS = 4  # that a wave crosses while the pulse rises, unless `rise_time` is given
USUAL_BAR_MODULUS = 1000.0, 5e5  # MPa, from nylon to tungsten


class Bars(Block):
    """Two equal bars, and a striker of their impedance."""

    diameter: Length
    E: Stress
    density: Density
    striker_speed: Speed
    striker_length: Length
    rise_time: Time | None = None

    @property
    def bar(self) -> Bar:
        return Bar(self.diameter, self.E, self.density)

    @property
    def pulse_time(self) -> float:
        return self.bar.pulse_time(self.striker_length)

    @property
    def rise(self) -> float:
        usual = min(RISE_DIAMETERS * self.diameter / self.bar.wave_speed, self.pulse_time)
        return usual if self.rise_time is None else self.rise_time

    def problems(self) -> Remarks:
        if self.rise > self.pulse_time:
            yield (
                "rise_time",
                f"is {1e6 * self.rise:.4g} µs, longer than the striker's whole pulse of "
                f"{1e6 * self.pulse_time:.4g} µs. A bare number is in seconds",
            )

    def cautions(self) -> Remarks:
        yield from modulus_cautions(self, "E", *USUAL_BAR_MODULUS)
        yield from density_cautions(self.density)
        yield from length_cautions("diameter", self.diameter, 1, 200)
        yield from length_cautions("striker_length", self.striker_length, 10, 20_000)
